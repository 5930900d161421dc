"""The figures of `timesheets` day by day, for very many people at once.

A roster's cells come as arrays, and only the days that have actuals as `Totals`.
"""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.codes.meanings import Meaning
from scheduling.codes.parts import is_during
from scheduling.timeline.actuals import approved_actuals, by_day
from scheduling.timeline.differences import differences
from scheduling.timeline.sheet_counter import CountedRow, DayKey, SheetCounter
from scheduling.timeline.totals import GridCounter, Totals
from scheduling.timeline.worked import PublishedCells
from scheduling.units.selectors.published import RosterCodes, RosterDays


class GridDays(NamedTuple):
    """The wanted days of one roster, as it is published. Its arrays are [row, day], in minutes."""

    roster_id: int
    codes: RosterCodes
    rows: Sequence[CountedRow]
    first: dt.date
    meanings: Sequence[Meaning]  # by the index of a code
    cells: NDArray[np.int16]
    other: NDArray[np.int64]
    credited: NDArray[np.int64]
    weekly: NDArray[np.float64]  # of the contract, of which a seventh is due. 0 where nothing is.


class PaidLeave(NamedTuple):
    """A part of `Totals.leave`, with its kind. It is below 0 where a record takes it from a cell."""

    unit_id: int
    staff_id: int | None
    date: dt.date
    code: str
    name: str
    minutes: int
    is_recorded: bool = False  # Its kind is then one of the person's own unit, and not of the roster's.


class DaySheets:
    """Counts all who work in these units, wherever they work, and the people whose ids are `others`."""

    def __init__(
        self, first: dt.date, last: dt.date, unit_ids: Collection[int], others: Collection[int] = ()
    ) -> None:
        self._counter = counter = SheetCounter(first, last, None, unit_ids, others)
        self.leave: list[PaidLeave] = []  # Sickness on a tagged extra shift is no part of it.
        # The unit and date of each cell that holds a shift, although leave has since been granted on it.
        self.overtaken: list[tuple[int, dt.date]] = []
        self.not_employed: list[tuple[int, dt.date]] = []  # The same, where the person is not on the staff.
        self.replaced: list[tuple[int, dt.date]] = []  # Those that hold other leave than is now booked.
        self.actuals = approved_actuals(first, last, counter.staff_ids)
        self.records = by_day(self.actuals)
        self.grids = [self._grid(pk, codes) for pk, codes in counter.rosters.items()]
        self.cells = PublishedCells(
            RosterDays(grid.codes, rows)
            for grid in self.grids
            if (rows := {pk: cells for _position, pk, cells in grid.rows if pk and pk in self.records})
        )
        self.changes: dict[DayKey, Totals] = {}  # what the actuals add to the cells, but for weekends
        for pk, days in self.records.items():
            held, paid = partial(self.cells.on, pk), partial(counter.leave_paid, pk)
            for (unit_id, date), change in differences(pk, held, days, paid, weekends=False).items():
                self.changes[unit_id, pk, date] = change
                self.leave += self._leave_in_change(unit_id, pk, date, change)

    def _grid(self, roster_id: int, codes: RosterCodes) -> GridDays:
        rows, dates = self._counter.rows[roster_id], codes.problem.dates
        counter, days, own = self._counter.prepared(codes, rows)
        arrays: dict[str, Any] = {
            name: counter.by_cell(name, days) for name in ("worked", "other", "standby", "leave")
        }
        cells = counter.grid[:, days]
        for row, day in np.argwhere(arrays["leave"]).tolist():
            rest = counter.known[cells[row, day]]
            where = codes.unit_id, rows[row].staff_id, dates[days[day]]
            self.leave.append(PaidLeave(*where, rest.code, rest.title, rest.minutes))
        for (row, day), minutes in counter.leave_minutes.items():
            kind = counter.held[rows[row].cells[day]]
            arrays["leave"][row, day - days.start] += minutes
            where = codes.unit_id, rows[row].staff_id, dates[day]
            self.leave.append(PaidLeave(*where, kind.code, kind.name, minutes))
            if (pk := rows[row].staff_id) and self._counter.leave[pk][dates[day]].is_replaced:
                self.replaced.append((codes.unit_id, dates[day]))
        weekly = np.zeros(cells.shape)
        for index, (person, present) in enumerate(zip(rows, own, strict=True)):
            if person.staff_id and present:
                self._fill_contract(weekly[index], person.staff_id, dates, days, present)
        self._find_unworked(counter, codes, rows, days)
        credited: Any = Totals(**arrays).credited
        first = dates[days.start]
        return GridDays(
            roster_id, codes, rows, first, counter.known, cells, arrays["other"], credited, weekly
        )

    def _fill_contract(
        self, weekly: NDArray[np.float64], pk: int, dates: Sequence[dt.date], days: range, own: list[int]
    ) -> None:
        employment, first, last = self._counter.employments[pk], dates[own[0]], dates[own[-1]]
        is_whole = len(own) == len(days) and employment.covers(first) and employment.covers(last)
        if is_whole and (employment.next_change(first) or dt.date.max) > last:
            weekly[:] = employment.weekly_minutes(first)
            return
        for day in own:
            if employment.covers(dates[day]):
                weekly[day - days.start] = employment.weekly_minutes(dates[day])

    def _find_unworked(
        self, counter: GridCounter, codes: RosterCodes, rows: Sequence[CountedRow], days: range
    ) -> None:
        """Adds to `overtaken` and `not_employed`. A day that has a record counts as that says."""
        dates = codes.problem.dates[days.start : days.stop]
        for index, (_position, pk, _cells) in enumerate(rows):
            if not pk:
                continue
            employment, leave = self._counter.employments[pk], self._counter.leave.get(pk, {})
            if not leave and employment.covers(dates[0]) and employment.covers(dates[-1]):
                continue
            for date, code in zip(dates, counter.grid[index, days].tolist(), strict=True):
                if not (shift := counter.known[code].shift) or date in self.records.get(pk, ()):
                    continue
                if not employment.covers(date):
                    self.not_employed.append((codes.unit_id, date))
                elif date in leave and (not leave[date].part or is_during(shift, leave[date].part)):
                    self.overtaken.append((codes.unit_id, date))

    def _leave_in_change(self, unit_id: int, pk: int, date: dt.date, change: Totals) -> Iterator[PaidLeave]:
        from_cell = change.leave
        for each in self.records[pk][date]:
            if each.leave and (each.rostered_unit_id or each.unit_id) == unit_id:
                from_cell -= each.leave_minutes
                if each.rostered_unit_id or not each.tag:
                    kind = each.leave
                    yield PaidLeave(unit_id, pk, date, kind.code, kind.name, each.leave_minutes, True)
        if from_cell:
            kind = self._counter.leave[pk][date]
            yield PaidLeave(unit_id, pk, date, kind.code, kind.name, from_cell)
