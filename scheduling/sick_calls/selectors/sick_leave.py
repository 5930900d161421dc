"""The leave that accepting a sick call records: its days, its hours and the later rosters it reaches."""

import datetime as dt
from typing import NamedTuple

from scheduling.codes.days import LeaveDay
from scheduling.codes.parts import away_codes
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.sick_calls.selectors.absences import Absence
from scheduling.units.selectors.leave_hours import paid_leave
from scheduling.units.selectors.published import problem_of, published_rosters


class LaterAbsence(NamedTuple):
    """The part of an absence that falls in a later published roster, which does not show it yet."""

    roster: Roster
    position: int
    shifts: int  # that the person still has there


def absent_person(call: SickCall) -> Staff | None:
    return call.roster.rows.get(position=call.position).staff


def dates_after(call: SickCall, end: dt.date) -> list[dt.date]:
    return [end + dt.timedelta(day + 1) for day in range((call.last_day - end).days)]


def absent_dates(call: SickCall, absence: Absence) -> list[dt.date]:
    """The days to record, including those after the roster's end."""
    return [*(absence.month.problem.dates[day] for day in absence.days), *dates_after(call, call.roster.end)]


def dates_with_other_leave(call: SickCall, absence: Absence) -> list[dt.date]:
    """The call's days in its roster that keep the other kind of leave that they hold."""
    problem, row = absence.month.problem, absence.month.grid[absence.position]
    kept = problem.fixed_rests.keys() - {call.leave.code, *away_codes(problem)}
    days = zip(problem.dates, row, strict=True)
    return [
        date for date, code in days if call.first_day <= date <= call.last_day and problem.codes[code] in kept
    ]


def paid_hours(call: SickCall, absence: Absence) -> float | None:
    """What the absence will be paid. None for a row that has no staff record, and so no leave to record."""
    staff, kind = absent_person(call), call.leave
    if staff is None:
        return None
    days = dict.fromkeys(absent_dates(call, absence), LeaveDay(kind.code, str(kind), kind.minutes))
    leave = paid_leave([staff.pk], call.first_day, call.last_day, {staff.pk: days})[staff.pk]
    return sum(leave[date].minutes or 0 for date in days if staff.employed_on(date)) / 60


def later_absences(call: SickCall) -> list[LaterAbsence]:
    roster = call.roster
    if call.last_day <= roster.end or (staff := absent_person(call)) is None:
        return []
    later = published_rosters(roster.unit, roster.end, call.last_day).filter(start__gt=roster.end)
    rows = RosterRow.objects.filter(roster__in=later, staff=staff).select_related("roster")
    found = []
    for row in rows.order_by("roster__start"):
        problem, last_day = problem_of(row.roster), min(call.last_day, row.roster.end)
        codes = [
            code for code in row.codes[: problem.day_of(last_day) + 1] if code not in problem.fixed_rests
        ]
        if codes:
            shifts = sum(problem.shift_of[problem.code_index[code]] is not None for code in codes)
            found.append(LaterAbsence(row.roster, row.position, shifts))
    return found
