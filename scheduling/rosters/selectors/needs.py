"""What each day needs and who is present, for any number of units at once.

Demand is read from figures that are stored with each published roster, which never changes. All that can
change afterwards is read afresh.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from django.db.models import F, Q

from scheduling.models.allocation import Loan
from scheduling.models.needs import RosterNeeds
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Group, Staff
from scheduling.rosters.needs import presence
from scheduling.rosters.needs.day import DayCover, RosterCover
from scheduling.rosters.needs.figures import FORMAT, Figures, figures_of, is_read
from scheduling.rosters.needs.plan import Plan
from scheduling.rosters.needs.presence import Absence, Changes, Presence, Row, VisitorGroups
from scheduling.rosters.selectors.rosters import bookings_of
from scheduling.timeline.actuals import approved_actuals
from scheduling.timeline.pieces import EXTRA, FLOAT, Recorded
from scheduling.timeline.team import groups_in
from scheduling.units.selectors.published import published_rosters
from solvers.formats.problem_file import problem_from_dict

DAY = dt.timedelta(1)


class _Published(NamedTuple):
    pk: int
    unit_id: int
    start: dt.date
    end: dt.date
    figures: Figures | None


def visitor_groups(groups: Collection[Group]) -> VisitorGroups:
    return VisitorGroups(frozenset(group.pk for group in groups), frozenset(group.name for group in groups))


def days_of_units(
    unit_ids: Collection[int],
    first: dt.date,
    last: dt.date,
    *,
    absences: bool = True,
    actuals: Sequence[Recorded] | None = None,
) -> dict[int, dict[dt.date, DayCover]]:
    """Each unit's days that have a published roster, by its id and the date.

    Args:
        unit_ids: The units.
        first: The first date, which is that of a column.
        last: The last date.
        absences: Whether to take off those whose cell holds a shift that they will not work, because of an
            open sick call, or leave, a loan or a last day that came later. The grid still counts them.
        actuals: The approved actuals of those units and dates, if the caller has read them.
    """
    found: dict[int, dict[dt.date, DayCover]] = {unit_id: {} for unit_id in unit_ids}
    stored = published_rosters(None, first, last).filter(unit__in=found.keys())
    rosters = [_Published(*row) for row in stored.values_list("pk", "unit", "start", "end", "needs__figures")]
    if not rosters:
        return found
    figures, rows = _figures(rosters), _rows([roster.pk for roster in rosters])
    actuals = approved_actuals(first, last, unit_ids=found.keys()) if actuals is None else actuals
    away = _absences([roster.pk for roster in rosters], first, last) if absences else {}
    changes = _changes(found.keys(), actuals, away)
    for roster in rosters:
        plan = Plan(roster.start, figures[roster.pk])
        cover = RosterCover(
            roster.pk, Presence(roster.unit_id, plan, rows[roster.pk], changes[roster.unit_id])
        )
        begins, ends = max(first, roster.start), min(last, roster.end)
        dates = (begins + DAY * ahead for ahead in range((ends - begins).days + 1))
        found[roster.unit_id] |= {date: DayCover(cover, date) for date in dates}
    return found


def count_needs(roster: Roster) -> RosterNeeds:
    """The roster's figures, not yet saved."""
    problem = problem_from_dict(roster.problem | {"rules": list(filter(is_read, roster.problem["rules"]))})
    groups = dict(Group.objects.filter(unit=roster.unit_id).values_list("pk", "name"))
    return RosterNeeds(roster=roster, figures=figures_of(problem, bookings_of(roster), groups))


def _figures(rosters: Sequence[_Published]) -> dict[int, Figures]:
    """Those that were not stored at publishing are made now, and kept."""
    found = {each.pk: each.figures for each in rosters if each.figures and each.figures["format"] == FORMAT}
    if missing := [each.pk for each in rosters if each.pk not in found]:
        older = Roster.objects.filter(pk__in=missing).prefetch_related("agency_shifts")
        made = {roster.pk: count_needs(roster).figures for roster in older.iterator(chunk_size=20)}
        RosterNeeds.objects.bulk_create(
            [RosterNeeds(roster_id=pk, figures=figures) for pk, figures in sorted(made.items())],
            update_conflicts=True,
            update_fields=("figures",),
            unique_fields=("roster",),
        )
        found |= made
    return found


def _rows(roster_ids: Collection[int]) -> dict[int, list[Row]]:
    rows: dict[int, list[Row]] = defaultdict(list)
    stored = RosterRow.objects.filter(roster__in=roster_ids)
    for roster_id, position, staff_id, cells in stored.values_list("roster", "position", "staff", "codes"):
        rows[roster_id].append(Row(position, staff_id, cells))
    return rows


def _changes(
    unit_ids: Collection[int], actuals: Sequence[Recorded], absences: Mapping[int, Sequence[Absence]]
) -> dict[int, Changes]:
    changes = {unit_id: Changes(absences=absences) for unit_id in unit_ids}
    for each in actuals:
        for unit_id in changes.keys() & {each.unit_id, each.rostered_unit_id or 0}:
            changes[unit_id].actuals.setdefault(each.date, {}).setdefault(each.staff_id, []).append(each)
    visits = {(each.unit_id, each.staff_id) for each in actuals if each.kind in (EXTRA, FLOAT)}
    for unit_id, staff_id, groups in _groups_of_visitors({each for each in visits if each[0] in changes}):
        changes[unit_id].groups[staff_id] = groups
    return changes


def _groups_of_visitors(visits: Collection[tuple[int, int]]) -> Iterator[tuple[int, int, VisitorGroups]]:
    """A visit is the id of the host unit, and that of the person."""
    if not visits:
        return
    hosts, theirs = defaultdict(list), defaultdict(list)
    for group in Group.objects.filter(unit__in={unit_id for unit_id, _staff_id in visits}):
        hosts[group.unit_id].append(group)
    joined = Group.objects.filter(members__in={staff_id for _unit_id, staff_id in visits})
    for each in joined.annotate(member=F("members")):
        theirs[each.member].append(each)
    for unit_id, staff_id in visits:
        yield unit_id, staff_id, visitor_groups(groups_in(hosts[unit_id], theirs[staff_id]))


def _absences(roster_ids: Collection[int], first: dt.date, last: dt.date) -> dict[int, list[Absence]]:
    """By staff id. Where several hold on a day, the first is the one that is shown."""
    people = RosterRow.objects.filter(roster__in=roster_ids).values("staff")
    touching = Q(first_day__lte=last, last_day__gte=first)
    found: dict[int, list[Absence]] = defaultdict(list)
    calls = SickCall.objects.filter(
        touching,
        state=SickCall.State.OPEN,
        roster__rows__position=F("position"),
        roster__rows__staff__in=people,
    )
    for pk, begins, ends in calls.values_list("roster__rows__staff", "first_day", "last_day"):
        found[pk].append(Absence(begins, ends, presence.SICK_CALL))
    leave = Request.objects.approved().filter(touching, kind=Request.Kind.LEAVE, staff__in=people)
    for pk, begins, ends, part in leave.values_list("staff", "first_day", "last_day", "part"):
        found[pk].append(Absence(begins, ends, presence.ON_LEAVE, part))
    loans = Loan.objects.filter(touching, staff__in=people)
    for pk, begins, ends, unit_id in loans.values_list("staff", "first_day", "last_day", "to_unit"):
        found[pk].append(Absence(begins, ends, presence.LENT, to_unit_id=unit_id))
    changing = Staff.objects.filter(Q(left__lt=last) | Q(joined__gt=first), pk__in=people)
    for pk, joined, left in changing.values_list("pk", "joined", "left"):
        if left and left < last:
            found[pk].append(Absence(left + DAY, last, presence.NOT_EMPLOYED))
        if joined and joined > first:
            found[pk].append(Absence(first, joined - DAY, presence.NOT_EMPLOYED))
    return dict(found)
