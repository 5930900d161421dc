"""People's shifts, hours, leave and weekends, counted from their cells. No database is read.

The grid, Excel, the portal, payroll and the hours accounts all take their figures from here.
"""

import datetime as dt
from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from django.utils.functional import cached_property
from numpy.typing import NDArray

from scheduling.catalogue.clock import DAY
from scheduling.codes.days import leave_codes
from scheduling.codes.meanings import Meaning, meanings
from scheduling.codes.weekends import WorkedBefore, weekends_begun
from solvers.problem import OFF, Grid, Problem

LeaveMinutes = Mapping[tuple[int, int], int]  # by row and day


@dataclass
class Totals:
    """One person's figures for some days. Times are in minutes, and a shift belongs to the day of its column.

    Night, weekend and holiday are parts of `worked` that may overlap, and `plain` is the rest. All go by
    local clock times. `clock_change` is the real time worked beyond them, or short of them.
    """

    shifts: int = 0  # a double shift is two, and standby is none
    weekend_shifts: int = 0
    weekends: int = 0  # each counts on the first of its days that is worked
    standbys: int = 0
    worked: int = 0  # study and management too, and no unpaid break
    other: int = 0  # the part of `worked` that gives no cover
    plain: int = 0
    night: int = 0
    weekend: int = 0
    holiday: int = 0
    clock_change: int = 0
    standby: int = 0  # its credit
    leave: int = 0  # and any other paid rest
    due: float = 0  # by their contract
    by_shift: Counter[str] = field(default_factory=Counter)  # by the shift's code; standby too
    leave_days: Counter[str] = field(default_factory=Counter)  # by the kind's name; half days are halves
    # These come from actuals alone. Tagged hours are parts of `worked`, and are paid beside the contract.
    bank: int = 0
    overtime: int = 0
    tagged_credit: int = 0  # the part of `standby` and `leave` that comes from a tagged extra shift
    call_outs: int = 0  # they are not among `shifts`
    called_out: int = 0  # their part of `worked`
    # Only in a grid's row: what floats and extra shifts in other units add towards the contract.
    elsewhere: int = 0

    @property
    def tagged(self) -> int:
        return self.bank + self.overtime + self.tagged_credit

    @property
    def credited(self) -> int:
        """All that counts towards the contract."""
        return self.worked + self.standby + self.leave - self.tagged + self.elsewhere

    @property
    def over(self) -> int:
        """How far they are over their contract. Below 0, they are short of it."""
        return round(self.credited - self.due)

    def __add__(self, other: "Totals") -> "Totals":
        sums: dict[str, Any] = {
            each.name: getattr(self, each.name) + getattr(other, each.name) for each in fields(self)
        }
        return Totals(**sums)

    def add(self, other: "Totals", times: int = 1) -> None:
        """Adds in place. Unlike `+`, it keeps the counts that are below 0, as a difference has."""
        for name, value in vars(other).items():
            if not value:
                continue
            if isinstance(value, Counter):
                counts = getattr(self, name)
                for key, count in value.items():
                    counts[key] += count * times
                    if not counts[key]:
                        del counts[key]
            else:
                setattr(self, name, getattr(self, name) + value * times)


def count_totals(
    problem: Problem,
    grid: Grid,
    leave_minutes: LeaveMinutes,
    days: range | None = None,
    away: Container[str] = (),
    zone: dt.tzinfo | None = None,
    worked_before: WorkedBefore | None = None,
) -> list[Totals]:
    """The totals of each row of a grid, but for `due`.

    Args:
        problem: The roster's calendar and codes.
        grid: Any rows of it.
        leave_minutes: What each cell of leave is paid. A cell that is not in it is not counted.
        days: The days to count; None for all.
        away: The fixed rests that are not leave, but days outside the unit.
        zone: The time zone, if `clock_change` is wanted.
        worked_before: Who worked the days before the period, if the problem's history does not say.
    """
    counter = GridCounter(problem, grid, leave_minutes, away, zone, worked_before)
    return counter.count(range(problem.days) if days is None else days)


class GridCounter:
    """Counts one grid for several ranges of days. The arguments are those of `count_totals`."""

    def __init__(
        self,
        problem: Problem,
        grid: Grid,
        leave_minutes: LeaveMinutes,
        away: Container[str] = (),
        zone: dt.tzinfo | None = None,
        worked_before: WorkedBefore | None = None,
    ) -> None:
        self.problem, self.grid, self.leave_minutes = problem, grid, leave_minutes
        self.known = list(map(meanings(problem).__getitem__, problem.codes))
        self.tables = _tables(problem, self.known, zone)
        self.worked_before = worked_before
        self.held = {code: leave for code, leave in leave_codes(problem).items() if code not in away}

    @cached_property
    def weekends(self) -> NDArray[np.bool_]:
        return weekends_begun(self.problem, self.grid, self.worked_before)

    def by_cell(self, name: str, days: range) -> NDArray[np.int64]:
        """[row, day]: what each cell adds to that field of `Totals`, but for the leave that is granted."""
        return self.tables[name][np.array(days, int), self.grid[:, days]]

    def count(self, days: range) -> list[Totals]:
        cells = self.grid[:, days]
        sums = {name: self.by_cell(name, days).sum(axis=1).tolist() for name in self.tables}
        sums["weekends"] = self.weekends[:, days].sum(axis=1).tolist()
        totals = [Totals(**dict(zip(sums, row, strict=True))) for row in zip(*sums.values(), strict=True)]
        for index in np.unique(cells).tolist():
            for row, times in enumerate((cells == index).sum(axis=1).tolist()):
                for part in self.known[index].parts if times else ():
                    if part.shift:
                        totals[row].by_shift[part.shift.code] += times
                    elif part.kind == "rest" and part.minutes:
                        totals[row].leave_days[part.title] += times
        for (row, day), minutes in self.leave_minutes.items():
            if day in days and (leave := self.held.get(self.problem.codes[self.grid[row, day]])):
                totals[row].leave += minutes
                totals[row].leave_days.update({leave.name: 0.5 if leave.part else 1})
        return totals


def count_cells(
    problem: Problem,
    cells: Mapping[dt.date, str],
    leave_minutes: Mapping[dt.date, int],
    zone: dt.tzinfo | None = None,
) -> Totals:
    """As `count_totals`, for some days of one person, of whose other days nothing is known."""
    grid = np.array([[problem.code_index[cells.get(date, OFF)] for date in problem.dates]], np.int16)
    leave = {(0, problem.day_of(date)): minutes for date, minutes in leave_minutes.items() if date in cells}
    return count_totals(problem, grid, leave, zone=zone, worked_before=lambda _row, _day: False)[0]


def code_totals(problem: Problem) -> dict[str, Totals]:
    """What one cell of each code adds, on the period's first day. Granted leave has no hours of its own."""
    grid = np.repeat(np.arange(len(problem.codes), dtype=np.int16)[:, None], problem.days, axis=1)
    counted = count_totals(problem, grid, {}, range(1), worked_before=lambda _row, _day: False)
    return dict(zip(problem.codes, counted, strict=True))


def _tables(problem: Problem, known: list[Meaning], zone: dt.tzinfo | None) -> dict[str, NDArray[np.int64]]:
    """[day, code]: what a cell adds to each figure."""
    work = [[part for part in cell.parts if part.kind in ("work", "other")] for cell in known]
    standby = [[part for part in cell.parts if part.kind == "standby"] for cell in known]
    shifts = np.array(list(map(len, work)))
    worked = np.array([sum(part.minutes for part in parts) for parts in work])
    night = np.array(
        [sum(part.minutes for part in parts if part.shift and part.shift.night) for parts in work]
    )
    every_day = np.ones((problem.days, 1), np.int64)
    weekend, holiday = np.zeros((2, problem.days, 1), bool)
    weekend[list(problem.day_list(problem.weekend))] = holiday[list(problem.day_list("holiday"))] = True
    tables = {
        "shifts": every_day * shifts,
        "weekend_shifts": weekend * shifts,
        "standbys": every_day * list(map(len, standby)),
        "worked": every_day * worked,
        "other": every_day * [sum(part.minutes for part in parts if part.kind == "other") for parts in work],
        "plain": ~(weekend | holiday) * (worked - night),
        "night": every_day * night,
        "weekend": weekend * worked,
        "holiday": holiday * worked,
        "standby": every_day * [sum(part.minutes for part in parts) for parts in standby],
        "leave": every_day * [cell.minutes * (cell.kind == "rest") for cell in known],
    }
    if zone and _has_a_clock_change(problem, known, zone):
        gained = [
            [sum(_minutes_gained(part, date, zone) for part in parts) for parts in work]
            for date in problem.dates
        ]
        tables["clock_change"] = np.array(gained)
    return tables


def _has_a_clock_change(problem: Problem, known: list[Meaning], zone: dt.tzinfo) -> bool:
    """Whether the clocks change on any day that one of the period's shifts can touch."""
    ends = (clock[1] for cell in known if cell.shift and (clock := cell.shift.clock))
    days = range(-1, problem.days + max(ends, default=0) // DAY + 1)
    midnight = dt.datetime.combine(problem.start, dt.time())
    return len({zone.utcoffset(midnight + dt.timedelta(day)) for day in days}) > 1


def _minutes_gained(shift: Meaning, day: dt.date, zone: dt.tzinfo) -> int:
    """The minutes by which the clocks go back during that day's shift."""
    span = shift.span(day, zone)
    if span is None:
        return 0
    start, end = (moment.utcoffset() or dt.timedelta() for moment in span)
    return (start - end) // dt.timedelta(minutes=1)
