"""One person's published days, in whichever unit they work them."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import groupby
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from django.utils import timezone

from scheduling.codes.colours import Tone, code_tones
from scheduling.codes.meanings import Meaning, meanings
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Subunit
from scheduling.units.selectors.published import PublishedDay, published_days
from solvers.problem import OFF, Problem


@dataclass(frozen=True)
class ScheduledDay:
    date: dt.date
    cell: Meaning
    tone: Tone
    roster: Roster
    problem: Problem
    staff_id: int | None = None

    @property
    def is_off(self) -> bool:
        return self.cell.code == OFF

    @property
    def is_leave(self) -> bool:
        return self.cell.code in self.problem.fixed_rests

    @property
    def is_weekend(self) -> bool:
        return self.problem.day_of(self.date) in self.problem.day_list(self.problem.weekend)

    @property
    def span(self) -> tuple[dt.datetime, dt.datetime] | None:
        return self.cell.span(self.date, zone_of(self.roster, self.problem))

    @property
    def is_to_come(self) -> bool:
        """Whether this is a shift or standby, and no part of it has begun."""
        return bool(self.cell.shift) and not has_begun(
            self.cell, self.date, zone_of(self.roster, self.problem)
        )

    @property
    def shifts(self) -> list[ScheduledDay]:
        """Each part that is work or standby, as a day of its own."""
        if not self.cell.several:
            return [self] if self.cell.shift else []
        tones = code_tones(self.problem)
        return [replace(self, cell=part, tone=tones[part.code]) for part in self.cell.parts if part.shift]


def person_schedule(staff: Staff, first: dt.date, last: dt.date) -> list[ScheduledDay]:
    """The person's published days, one for each date.

    If two units roster them on a date, a shift wins, then standby, then the unit that has them that day.
    """
    loans = list(staff.loans.filter(first_day__lte=last, last_day__gte=first))

    def precedence(day: PublishedDay) -> tuple[bool, bool, bool]:
        hosts = (loan.to_unit_id for loan in loans if loan.first_day <= day.date <= loan.last_day)
        has_times = day.problem.shift_of[day.problem.code_index[day.code]] is not None
        return day.duty is not None, has_times, day.roster.unit_id == next(hosts, staff.unit_id)

    by_date = groupby(published_days(staff, first, last), key=lambda day: day.date)
    chosen = [max(days, key=precedence) for _date, days in by_date]
    problems = {day.roster.pk: day.problem for day in chosen}
    rosters = {day.roster.pk: day.roster for day in chosen}
    names = _subunit_names({rosters[key].unit_id for key in problems if _has_subunits(problems[key])})
    words = {key: meanings(problem, names[rosters[key].unit_id]) for key, problem in problems.items()}
    tones = {key: code_tones(problem) for key, problem in problems.items()}
    return [
        ScheduledDay(
            day.date,
            words[day.roster.pk][day.code],
            tones[day.roster.pk][day.code],
            day.roster,
            day.problem,
            staff.pk,
        )
        for day in chosen
    ]


def staff_meanings(roster: Roster, problem: Problem) -> dict[str, Meaning]:
    """What the roster's codes mean, with each subunit called by its name."""
    return meanings(
        problem, _subunit_names([roster.unit_id] if _has_subunits(problem) else [])[roster.unit_id]
    )


def zone_of(roster: Roster, problem: Problem) -> ZoneInfo:
    """The time zone that the roster was made in, which a later edit to the hospital does not change."""
    try:
        return ZoneInfo(problem.timezone) if problem.timezone else roster.unit.hospital.zone
    except (ZoneInfoNotFoundError, ValueError):
        return roster.unit.hospital.zone


def has_begun(cell: Meaning, day: dt.date, zone: ZoneInfo) -> bool:
    span = cell.span(day, zone)
    return span[0] <= timezone.now() if span else day < timezone.localdate(timezone=zone)


def _has_subunits(problem: Problem) -> bool:
    return any(duty.subunit for duty in problem.duties)


def _subunit_names(unit_ids: Collection[int]) -> defaultdict[int, dict[str, str]]:
    """The subunits' names, by unit id and then by code."""
    names: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for subunit in Subunit.objects.filter(unit__in=unit_ids):
        names[subunit.unit_id][subunit.code] = str(subunit)
    return names
