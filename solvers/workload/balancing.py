"""Evens out people's mean workload by exchanging subunits within a day and shift."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Grid, Problem
from solvers.workload.guard import ScoreGuard

Loads = NDArray[np.float64]  # [person]: mean workload per shift worked; NaN for someone with no shift

MOST_PASSES = 30
LEAST_GAIN = 1e-9  # of the variance at the start; less than this is not worth changing anyone's duty
PARTNERS_TRIED = 5


@dataclass(frozen=True)
class BalanceResult:
    """A roster whose workload has been evened out.

    Attributes:
        grid: The new roster.
        before: Each person's mean workload per shift in the old roster; NaN for someone with no shift.
        after: The same in the new roster.
        changes: How many cells hold another duty now.
    """

    grid: Grid
    before: Loads
    after: Loads
    changes: int

    @property
    def sd_before(self) -> float:
        """The standard deviation of the mean workloads in the old roster."""
        return spread(self.before)

    @property
    def sd_after(self) -> float:
        """The standard deviation of the mean workloads in the new roster."""
        return spread(self.after)

    @property
    def spread_reduction(self) -> float:
        """The share by which the standard deviation fell, from 0 to 1."""
        return 1 - self.sd_after / self.sd_before if self.sd_before else 0.0


def mean_loads(problem: Problem, grid: Grid) -> Loads:
    """Returns each person's mean workload per shift worked, or NaN for someone with no shift.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
    """
    totals = problem.workloads[np.arange(problem.days), grid].sum(axis=1)
    shifts = (grid >= problem.first_duty).sum(axis=1)
    return np.divide(totals, shifts, out=np.full(len(grid), np.nan), where=shifts > 0)


def spread(loads: Loads) -> float:
    """Returns the population standard deviation of workloads, over the people who work.

    Args:
        loads: What `mean_loads` returned.
    """
    working = loads[~np.isnan(loads)]
    return float(working.std()) if len(working) else 0.0


def can_balance(problem: Problem) -> bool:
    """Returns whether any shift has duties of different workloads, which balancing needs.

    Args:
        problem: The period, its staff and its rules.
    """
    return bool(_uneven_shifts(problem))


def balance(
    problem: Problem,
    grid: Grid,
    locked: NDArray[np.bool_] | None = None,
    should_stop: Callable[[], bool] | None = None,
    weighed_as: Problem | None = None,
) -> BalanceResult:
    """Evens out people's mean workload by exchanging duties within a day and shift.

    No rule's amount changes, so the roster keeps its score.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster to balance. It is not changed.
        locked: [person, day]: true for the cells that must stay as they are.
        should_stop: Called often. Once it returns true, the exchanges made so far are returned.
        weighed_as: The same problem with newer workloads, to even out in place of its own.
    """
    weighed = weighed_as or problem
    before, result = mean_loads(weighed, grid), grid.copy()
    if spread(before) > 0 and (shifts := _uneven_shifts(weighed)):
        free = np.ones(grid.shape, bool) if locked is None else ~locked
        teams = [
            (day, np.flatnonzero(np.isin(grid[:, day], duties) & free[:, day]))
            for day in range(problem.days)
            for duties in shifts
        ]
        balancer = _Balancer(weighed, result, ScoreGuard(problem, result, shifts))
        for _ in range(MOST_PASSES):
            going = (pair for pair in teams if not (should_stop and should_stop()))
            if not sum(balancer.even_out(day, team) for day, team in going):
                break
    return BalanceResult(result, before, mean_loads(weighed, result), int((result != grid).sum()))


def _uneven_shifts(problem: Problem) -> list[list[int]]:
    """The codes of each shift in which an exchange can move workload."""
    duties: dict[str, list[int]] = defaultdict(list)
    for code, duty in enumerate(problem.duties, problem.first_duty):
        if not duty.parts:
            duties[duty.shift].append(code)
    return [codes for codes in duties.values() if np.ptp(problem.workloads[:, codes], axis=1).any()]


class _Balancer:
    """Descends on the variance. Exchanges keep everyone's number of shifts, so each moves two means."""

    def __init__(self, problem: Problem, grid: Grid, guard: ScoreGuard) -> None:
        self.workloads, self.grid, self.guard = problem.workloads, grid, guard
        self.shifts = (grid >= problem.first_duty).sum(axis=1)
        self.working = int(np.count_nonzero(self.shifts))
        loads = mean_loads(problem, grid)
        self.least_gain = LEAST_GAIN * spread(loads) ** 2
        self.loads = np.nan_to_num(loads)

    def even_out(self, day: int, team: NDArray[np.intp]) -> int:
        """Gives each person on one shift their best permitted exchange. Returns how many were made."""
        made = 0
        for person in team.tolist():
            taken_on = self.workloads[day, self.grid[team, day]] - self.workloads[day, self.grid[person, day]]
            own_move, their_move = (
                taken_on / self.shifts[person],
                -taken_on / self.shifts[team],
            )
            gains = self._gains(person, own_move, team, their_move) * self.guard.open_to(person, team, day)
            for choice in np.argsort(-gains, kind="stable")[:PARTNERS_TRIED]:
                if gains[choice] <= self.least_gain:
                    break
                if self.guard.exchange(person, int(team[choice]), day):
                    self.loads[person] += own_move[choice]
                    self.loads[team[choice]] += their_move[choice]
                    made += 1
                    break
        return made

    def _gains(self, person: int, own_move: Loads, team: NDArray[np.intp], their_move: Loads) -> Loads:
        """[partner]: how far the variance would fall."""
        mean = self.loads.sum() / self.working
        own = own_move * (2 * (self.loads[person] - mean) + own_move)
        theirs = their_move * (2 * (self.loads[team] - mean) + their_move)
        gains: Loads = ((own_move + their_move) / self.working) ** 2 - (own + theirs) / self.working
        return gains
