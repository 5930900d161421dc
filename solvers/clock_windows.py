"""Windows that begin at a time of day, such as any 168 hours from 20:30."""

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Problem
from solvers.rules import Total

DAY = 24 * 60
REACH = 2  # a shift ends at most this many days after its column


def window_sizes(problem: Problem, total: Total) -> tuple[int, NDArray[np.int64]]:
    """Returns what each cell adds to one window of a total that has `starts_at`.

    A shift that the window cuts counts for the same share of its paid minutes. A code without times counts
    whole, on the window's first `per` days.

    Args:
        problem: The period, its staff and its rules.
        total: The rule. Its `per` is a number of days, and its unit is minutes.

    Returns:
        The first column that can count, in days from the one on which the window begins, and the minutes as
        [column, code], from there to the last column that can count.
    """
    assert total.starts_at is not None
    assert isinstance(total.per, int)
    hours, minutes = map(int, total.starts_at.split(":"))
    opens = hours * 60 + minutes
    columns = np.arange(-REACH, total.per + 1)
    whole, counted = problem.history_sizes(total), problem.cells(total.of)
    sizes = np.zeros((len(columns), len(problem.codes)))
    for code in np.flatnonzero(whole).tolist():
        parts = {part: size for part, size in problem.part_minutes.get(code, {}).items() if counted[part]}
        for part, size in (parts or {code: int(whole[code])}).items():
            shift = problem.shift_of[part]
            start, end = shift.clock if shift and shift.clock and shift.minutes else (opens, opens + 1)
            starts, ends = columns * DAY + start - opens, columns * DAY + end - opens
            inside = np.minimum(ends, total.per * DAY) - np.maximum(starts, 0)
            sizes[:, code] += size * np.maximum(inside, 0) / (end - start)
    used = np.flatnonzero(sizes.any(axis=1)).tolist() or [REACH]
    return used[0] - REACH, np.rint(sizes[used[0] : used[-1] + 1]).astype(np.int64)
