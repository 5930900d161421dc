"""What people worked just before a period, and their shifts on other published rosters."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence

from scheduling.catalogue.chosen import USUAL_REACH
from scheduling.codes.days import KnownDay, distance
from scheduling.codes.roles import without_roles
from scheduling.models.staff import HistoryDay, Staff
from scheduling.models.units import Duty, RestKind
from scheduling.units.selectors.published import RosterDays, days_by_date, published_rows
from scheduling.units.selectors.vocabulary import UnitCells, solver_shift
from solvers.problem import OFF

HISTORY_DAYS = USUAL_REACH

KnownDays = dict[dt.date, KnownDay]


def known_days(unit_id: int, staff: Sequence[Staff], start: dt.date, days: int) -> dict[int, KnownDays]:
    """Each person's published and entered days, by staff id, up to the day after the period.

    What this unit has published for the period itself is left out.
    """
    ids = [person.pk for person in staff]
    found = days_around(unit_id, ids, start, days, HISTORY_DAYS)
    return {pk: {date: day for date, day in found[pk].items() if (date - start).days <= days} for pk in ids}


def days_around(
    unit_id: int,
    staff_ids: Collection[int],
    start: dt.date,
    days: int,
    reach: int,
    draft: RosterDays | None = None,
) -> dict[int, KnownDays]:
    """As `known_days`, for `reach` days on each side. A `draft` is read as if it had been published."""
    first, last = start - dt.timedelta(reach), start + dt.timedelta(days + reach - 1)
    rosters = with_draft(published_rows(staff_ids, first, last), draft)
    others = [each for each in rosters if each.codes.unit_id != unit_id]
    known = entered_days(staff_ids, first, start)
    for part in (
        days_by_date(rosters, first, start - dt.timedelta(1)),
        days_by_date(others, start, start + dt.timedelta(days - 1)),
        days_by_date(rosters, start + dt.timedelta(days), last),
    ):
        for staff_id, found in part.items():
            known[staff_id] |= found
    return known


def with_draft(rosters: list[RosterDays], draft: RosterDays | None) -> list[RosterDays]:
    """The rosters as they would be once the draft is published."""
    if draft is None:
        return rosters
    unit, dates = draft.codes.unit_id, draft.codes.problem.dates
    kept = (each for each in rosters if each.codes.unit_id != unit or each.codes.problem.start not in dates)
    return [*kept, draft]


def last_days(person: Staff, known: KnownDays, start: dt.date) -> list[KnownDay]:
    """The person's consecutive known days up to `start`, oldest first."""
    days = []
    while (start := start - dt.timedelta(1)) in known and person.employed_on(start):
        days.append(known[start])
    return days[::-1]


def local_code(day: KnownDay, cells: UnitCells) -> str | None:
    """Translates a known day into the unit's present codes. None for an absence that it has no code for.

    Another unit's shift, or one whose duty has since been renamed, becomes the duty nearest to it in time.
    """
    if day.shift is None:
        if day.unit_id == cells.unit.pk and day.code in cells.standby:
            return day.code
        if any(rest.code == day.code and rest.fixed == day.absent for rest in cells.rests):
            return day.code
        return None if day.absent else OFF
    duties = [duty for duty in cells.duties if duty.shift.is_work]
    codes = cells.with_roles(duties)
    if day.unit_id == cells.unit.pk and (code := without_roles(day.code, codes)) in codes:
        return code
    worked = day.shift
    nearest = min(duties, key=lambda duty: distance(solver_shift(duty.shift), worked), default=None)
    return nearest.code if nearest else None


def entered_days(staff_ids: Collection[int], first: dt.date, start: dt.date) -> dict[int, KnownDays]:
    """The days from `first` until `start` that were entered for the time before the first roster."""
    entered = HistoryDay.objects.filter(staff__in=staff_ids, date__gte=first, date__lt=start).order_by()
    rows = list(entered.values_list("staff", "date", "staff__unit", "duty", "rest"))
    duties = Duty.objects.select_related("shift").in_bulk({row[3] for row in rows} - {None})
    rests = RestKind.objects.in_bulk({row[4] for row in rows} - {None})
    shifts = {pk: solver_shift(duty.shift) if duty.shift.is_work else None for pk, duty in duties.items()}
    known: dict[int, KnownDays] = defaultdict(dict)
    for staff_id, date, unit_id, duty, rest in rows:
        if duty:
            known[staff_id][date] = KnownDay(unit_id, duties[duty].code, shifts[duty])
        elif rest:
            known[staff_id][date] = KnownDay(unit_id, rests[rest].code, absent=rests[rest].fixed)
        else:
            known[staff_id][date] = KnownDay(unit_id, OFF)
    return known
