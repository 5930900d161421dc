"""The gaps that can still be offered, and whether an offer's shift is still short."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from django.utils import timezone

from scheduling.models.open_shifts import OpenShift
from scheduling.models.staff import Group
from scheduling.models.units import Unit
from scheduling.open_shifts.selectors.duties import DAY, PublishedDuty, coming_rosters, duties_in
from scheduling.rosters.needs.day import Count, DayCover
from scheduling.rosters.needs.places import Place
from scheduling.rosters.needs.plan import Line, Who
from scheduling.rosters.selectors.needs import days_of_units


class Gap(NamedTuple):
    """The places that are missing on one duty and date, for the same people."""

    duty: PublishedDuty
    group: Group | None
    group_excluded: bool
    since: dt.time | None  # where only the rest of the shift is missing
    places: int  # that are not on offer yet
    below_minimum: int
    on_offer: int

    @property
    def key(self) -> str:
        people = f"{'-' * self.group_excluded}{self.group.pk}" if self.group else ""
        return f"{self.duty.date}|{people}|{self.since or ''}|{self.places}|{self.duty.meaning.code}"


def coming_gaps(unit: Unit, only: dt.date | None = None) -> list[Gap]:
    """The gaps of the published rosters in shifts that are not over, earliest first."""
    rosters = coming_rosters(unit)
    if not rosters:
        return []
    first, last = (only, only) if only else (unit.hospital.today() - DAY, rosters[-1].end)
    days, groups = days_of_units([unit.pk], first, last)[unit.pk], list(unit.groups.all())
    offered, found = _places_on_offer(unit), list[Gap]()
    for roster in rosters:
        duties = duties_in(roster, roster.start)
        for date in (date for date in roster.dates if date in days):
            alike: dict[tuple[str, Group | None, bool, dt.time | None], list[Place]] = {}
            for place in days[date].gaps:
                group = _group_of(place.skill, groups)
                since = place.since.time() if place.since else None
                alike.setdefault((place.code, group, bool(group) and place.skill.excluded, since), []).append(
                    place
                )
            for (code, group, excluded, since), places in alike.items():
                duty = duties[code]._replace(date=date)
                if duty.over_at <= timezone.now():
                    continue
                taken = _take(offered, len(places), (date, code, group and group.pk, excluded))
                taken += _take(offered, len(places) - taken, (date, code, None, False))
                urgent = sum(place.is_minimum for place in places)
                found.append(Gap(duty, group, excluded, since, len(places) - taken, urgent, taken))
    return sorted(found, key=lambda gap: (gap.duty.date, gap.duty.span[0] or gap.duty.over_at))


def day_of(shift: OpenShift) -> DayCover | None:
    return days_of_units([shift.unit_id], shift.date, shift.date)[shift.unit_id].get(shift.date)


def places_short(shift: OpenShift, day: DayCover | None) -> int:
    """How many more people of the kind that it asks for would still narrow a gap."""
    counts = list(short_counts(shift, day)) if day else []
    if not (day and counts):
        return 0
    lines = {count.line.number for count in counts}
    return max(sum(bool(place.lines & lines) for place in day.gaps), *(count.short for count in counts))


def short_counts(shift: OpenShift, day: DayCover) -> Iterator[Count]:
    """The rows of the demand that are short, and on which somebody who took the shift could count."""
    short = counts_short_of(day, shift.code)
    rows = None
    if short and shift.group:
        members = set(shift.group.members.values_list("pk", flat=True))
        people = day.roster.presence.rows
        rows = {row.position for row in people if (row.staff_id in members) != shift.group_excluded}
    return (count for count in short if rows is None or _could_count(shift, rows, count.line))


def counts_short_of(day: DayCover, code: str) -> list[Count]:
    """The short rows that count this duty. A second person in charge is no help where hands are short."""
    work = day.plan.works.get(code)
    short = [count for count in day.counts if count.short and code in count.line.held]
    return [count for count in short if count.line.role] if work and work.role else short


def _could_count(shift: OpenShift, rows: set[int], line: Line) -> bool:
    if shift.group_id == line.who.group_id:
        return shift.group_excluded == line.who.excluded
    return line.people is None or not rows or not rows.isdisjoint(line.people)


def _group_of(who: Who, groups: list[Group]) -> Group | None:
    """A problem file's rules know their groups only by name."""
    if who.group_id:
        return next((group for group in groups if group.pk == who.group_id), None)
    return next((group for group in groups if (group.name,) == who.names), None)


def _places_on_offer(unit: Unit) -> Counter[object]:
    offered: Counter[object] = Counter()
    for shift in unit.open_shifts.with_places():
        offered[shift.date, shift.code, shift.group_id, shift.group_excluded] += shift.places_left
    return offered


def _take(offered: Counter[object], wanted: int, key: object) -> int:
    taken = min(wanted, offered[key])
    offered[key] -= taken
    return taken
