"""The figures by which a nurse would judge one roster, counted from its cells."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scheduling.catalogue.shares import Shares
from solvers.problem import Grid, Problem, Shift
from solvers.rules import Total


def most_hours_in_seven_days(problem: Problem, grid: Grid) -> float:
    worked = problem.history_sizes(Total(of=("work",), unit="minutes"))[grid]
    return max(int(worked[:, day : day + 7].sum(axis=1).max()) for day in range(problem.days)) / 60


def least_days_between_nights(problem: Problem, grid: Grid) -> int | None:
    """Between two blocks of nights, for those who work other shifts too. None if nobody has two."""
    nights = np.zeros(grid.shape, np.bool_)
    for shift, cells in _by_shift(problem, grid).items():
        nights |= cells & shift.night
    gaps = (
        later - day - 1
        for row in np.flatnonzero(((grid >= problem.first_duty) & ~nights).any(axis=1))
        for day, later in pairwise(np.flatnonzero(nights[row]).tolist())
    )
    return min((gap for gap in gaps if gap), default=None)


def weekday_staffing_range(problem: Problem, grid: Grid) -> int:
    """The most by which the number on any one shift differs between two ordinary weekdays."""
    special = problem.day_list((*problem.weekend, "holiday"))
    weekdays = [day for day in range(problem.days) if day not in special]
    return max(int(np.ptp(cells[:, weekdays].sum(axis=0))) for cells in _by_shift(problem, grid).values())


def range_among_equals(problem: Problem, grid: Grid) -> int:
    """The most by which a shift's count differs between two people alike in team, contract and leave."""
    away = np.isin(grid, list(problem.fixed_rests.values())).sum(axis=1)
    equals = defaultdict(list)
    for number, team in enumerate(Shares(problem).teams):
        for row in np.flatnonzero(team.members):
            equals[number, problem.staff[row].contract, away[row]].append(row)
    shifts = _by_shift(problem, grid).values()
    return max(int(np.ptp(cells[rows].sum(axis=1))) for cells in shifts for rows in equals.values())


def share_of_room_changes(problem: Problem, grid: Grid) -> float | None:
    """Of the pairs of following days that are both worked in a subunit, those in two different ones."""
    subunits = {duty.subunit for duty in problem.duties if duty.subunit}
    rooms = [
        problem.cells(tuple(d.code for d in problem.duties if d.subunit == each))[grid] for each in subunits
    ]
    in_any = np.any(rooms, axis=0)
    if len(rooms) < 2 or not (pairs := (in_any[:, 1:] & in_any[:, :-1]).sum()):
        return None
    return float(1 - sum((room[:, 1:] & room[:, :-1]).sum() for room in rooms) / pairs)


def _by_shift(problem: Problem, grid: Grid) -> dict[Shift, NDArray[np.bool_]]:
    """[person, day] for each shift and standby: whether it is the day's, or one of its parts."""
    codes = defaultdict(list)
    for code, shift in enumerate(problem.shift_of):
        if shift and code not in problem.part_minutes:
            codes[shift].append(problem.codes[code])
    return {shift: problem.cells(tuple(its))[grid] for shift, its in codes.items()}
