"""Which weekends people work."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Grid, Problem

WorkedBefore = Callable[[int, int], bool]  # for a row, and a negative day


def weekends_begun(
    problem: Problem, grid: Grid, worked_before: WorkedBefore | None = None
) -> NDArray[np.bool_]:
    """[person, day]: the first day worked of each weekend, so one that spans two rosters counts only once.

    Without `worked_before`, the days before the period are read from the problem's history.
    """
    begun, worked_before = np.zeros(grid.shape, bool), worked_before or partial(worked_in_history, problem)
    for weekend in problem.weekends:
        counted = np.zeros(len(grid), bool)
        for day in weekend:
            if day < 0:
                counted |= [worked_before(row, day) for row in range(len(grid))]
            else:
                begun[:, day] = (grid[:, day] >= problem.first_duty) & ~counted
                counted |= begun[:, day]
    return begun


def worked_in_history(problem: Problem, row: int, day: int) -> bool:
    """Whether the person worked on this day before the period, which is negative."""
    past = problem.histories[row]
    return -day <= len(past) and past[day] >= problem.first_duty
