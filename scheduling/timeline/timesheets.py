"""People's totals over any dates, from the published rosters of every unit, and their hours accounts."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from scheduling.codes.days import LeaveDay, leave_codes
from scheduling.models.rosters import RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.timeline.facts import LOOK_BACK
from scheduling.timeline.history import entered_days
from scheduling.timeline.totals import Totals, count_totals
from scheduling.units.selectors.contracts import employments
from scheduling.units.selectors.leave_hours import paid_leave
from scheduling.units.selectors.published import (
    RosterCodes,
    codes_by_roster,
    days_by_date,
    published_rosters,
    published_rows,
)
from solvers.problem import Problem


class RowSheet(NamedTuple):
    """The totals of one row of one roster."""

    unit_id: int
    roster_id: int
    position: int
    staff_id: int | None  # None for a row that came from a file
    codes: RosterCodes
    cells: Mapping[dt.date, str]  # those that were counted
    totals: Totals


class _Row(NamedTuple):
    position: int
    staff_id: int | None
    cells: list[str]


def timesheets(first: dt.date, last: dt.date, staff_ids: Collection[int] | None = None) -> list[RowSheet]:
    """Every published row with days from `first` to `last`, or only these people's. Earliest roster first."""
    stored = RosterRow.objects.filter(roster__in=published_rosters(None, first, last))
    rows: dict[int, list[_Row]] = defaultdict(list)
    stored = stored if staff_ids is None else stored.filter(staff__in=staff_ids)
    for roster_id, position, staff_id, codes in stored.values_list("roster", "position", "staff", "codes"):
        rows[roster_id].append(_Row(position, staff_id, codes))
    return list(_Counter(rows, first, last).sheets()) if rows else []


def person_totals(staff_ids: Collection[int], first: dt.date, last: dt.date) -> dict[int, Totals]:
    """Each person's totals over all the units that they work in, by staff id."""
    found = {staff_id: Totals() for staff_id in staff_ids}
    for sheet in timesheets(first, last, staff_ids):
        found[sheet.staff_id or 0] += sheet.totals
    return found


def hours_balances(
    unit: Unit, before: dt.date, staff_ids: Collection[int] | None = None
) -> dict[int, int] | None:
    """The minutes that each of the unit's people has in hand when that day begins, by staff id.

    That is their opening balance, and how far they were over their contract on each published day since.
    It is None if the unit keeps no accounts on that day. `staff_ids` limits it to some of its people.
    """
    if unit.accounts_from is None or before < unit.accounts_from:
        return None
    people = Staff.objects.filter(unit=unit)
    people = people if staff_ids is None else people.filter(pk__in=staff_ids)
    opening = dict(people.values_list("pk", "opening_minutes"))
    if before == unit.accounts_from:
        return opening
    since = person_totals(opening.keys(), unit.accounts_from, before - dt.timedelta(1))
    return {staff_id: minutes + since[staff_id].over for staff_id, minutes in opening.items()}


def leave_in_cells(
    problem: Problem, away: Collection[str], rows: Sequence[tuple[int | None, Sequence[str]]]
) -> dict[int, dict[dt.date, LeaveDay]]:
    """The leave that these rows hold, by staff id and date. Each row is a staff id and its codes."""
    held = {code: leave for code, leave in leave_codes(problem).items() if code not in away}
    return {
        staff_id: {date: held[code] for date, code in zip(problem.dates, codes, strict=True) if code in held}
        for staff_id, codes in rows
        if staff_id and not held.keys().isdisjoint(codes)
    }


class _Counter:
    def __init__(self, rows: Mapping[int, list[_Row]], first: dt.date, last: dt.date) -> None:
        self.rows, self.first, self.last = rows, first, last
        self.rosters = codes_by_roster(rows)
        ids = {row.staff_id for found in rows.values() for row in found if row.staff_id}
        in_cells: dict[int, dict[dt.date, LeaveDay]] = defaultdict(dict)
        for pk, codes in self.rosters.items():
            for staff_id, days in leave_in_cells(
                codes.problem, codes.away, [row[1:] for row in rows[pk]]
            ).items():
                in_cells[staff_id] |= days
        begins = min(codes.problem.start for codes in self.rosters.values())
        ends = max(codes.problem.dates[-1] for codes in self.rosters.values())
        self.employments = employments(ids)
        self.leave = paid_leave(ids, begins, ends, in_cells, self.employments)
        week_before = begins - dt.timedelta(LOOK_BACK)
        self.known = entered_days(ids, week_before, ends)
        for staff_id, known in days_by_date(
            published_rows(ids, week_before, ends), week_before, ends
        ).items():
            self.known[staff_id] |= known
        units = Unit.objects.filter(pk__in={codes.unit_id for codes in self.rosters.values()})
        self.zones = dict(units.values_list("pk", "hospital__timezone"))
        # A loan that came late can leave a day in two units' rosters. Its leave and hours due count once.
        self.counted: dict[int, set[dt.date]] = defaultdict(set)

    def sheets(self) -> Iterator[RowSheet]:
        for roster_id, codes in self.rosters.items():
            yield from self._sheets(roster_id, codes, self.rows[roster_id])

    def _sheets(self, roster_id: int, codes: RosterCodes, rows: list[_Row]) -> Iterator[RowSheet]:
        problem = codes.problem
        days = range(max(0, problem.day_of(self.first)), min(problem.days, problem.day_of(self.last) + 1))
        grid = np.array([[problem.code_index[code] for code in row.cells] for row in rows], np.int16)
        own = [self._days_to_count(row, codes, days) for row in rows]
        held = leave_codes(problem)
        leave = {
            (index, day): self._leave_minutes(row, problem.dates[day], held[row.cells[day]])
            for index, row in enumerate(rows)
            for day in own[index]
            if row.cells[day] in held
        }

        def worked_before(index: int, day: int) -> bool:
            known = self.known[rows[index].staff_id or 0].get(problem.start + dt.timedelta(day))
            return bool(known and known.shift)

        counted = count_totals(problem, grid, leave, days, codes.away, self._zone(codes), worked_before)
        for row, totals, present in zip(rows, counted, own, strict=True):
            if row.staff_id:
                employment = self.employments[row.staff_id]
                dates = [problem.dates[day] for day in present]
                totals.due = employment.due_minutes(list(filter(employment.covers, dates)))
            cells = {problem.dates[day]: row.cells[day] for day in days}
            yield RowSheet(codes.unit_id, roster_id, row.position, row.staff_id, codes, cells, totals)

    def _days_to_count(self, row: _Row, codes: RosterCodes, days: range) -> list[int]:
        dates, counted = codes.problem.dates, self.counted[row.staff_id] if row.staff_id else set()
        own = [day for day in days if row.cells[day] not in codes.away and dates[day] not in counted]
        counted.update(dates[day] for day in own)
        return own

    def _leave_minutes(self, row: _Row, date: dt.date, held: LeaveDay) -> int:
        return (self.leave[row.staff_id][date].minutes or 0) if row.staff_id else held.usual_minutes

    def _zone(self, codes: RosterCodes) -> ZoneInfo:
        try:
            return ZoneInfo(codes.problem.timezone or self.zones[codes.unit_id])
        except (ZoneInfoNotFoundError, ValueError):
            return ZoneInfo(self.zones[codes.unit_id])
