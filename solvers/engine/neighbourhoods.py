"""Large neighbourhood search: solves a part of the roster again by columns. Each call returns its gain."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from numpy.random import Generator

from solvers.engine.columns.diving import best_response, dive
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.problem import Problem
from solvers.tables.arrays import Ints, ints
from solvers.tables.incremental import IncrementalScore

ROOT_ROUNDS = 40
FIX_SHARE = 0.12
ACCURACY = 0.05  # of what a part could gain: the accuracy to which it is solved
FIRST_CELLS, FEWEST_CELLS = 500, 200
ROWS_AT_ONCE = 8
NO_GAIN_POSSIBLE, GAINED, FAILED, TOO_SLOW = 1.12, 1.03, 0.95, 0.8  # what each outcome does to a part's size
LEAST_ATTEMPTS = 40  # a part is too large if the time does not allow this many


class Neighbourhood:
    """Solves subproblems, whose size shrinks while dives fail or are slow, and otherwise grows."""

    def __init__(self, incumbent: SharedIncumbent, workspace: PricingWorkspace, size: float) -> None:
        self.incumbent, self.workspace, self.size = incumbent, workspace, size  # 0 to 1

    def improve(self, scored: IncrementalScore, subproblem: Subproblem) -> float:
        incumbent, workspace, began = self.incumbent, self.workspace, self.incumbent.monitor.seconds
        relaxation = Relaxation(workspace, scored, subproblem)
        cutoff, tolerance = (
            relaxation.initial_cost - workspace.scale.granularity / 2,
            workspace.scale.min_step,
        )
        for _ in range(ROOT_ROUNDS):
            if relaxation.converge(1, tolerance, cutoff):
                break
            tolerance = max(
                workspace.scale.min_step,
                ACCURACY * min(relaxation.initial_cost - relaxation.value, 20 * workspace.scale.max_step),
            )
        workspace.prices, no_gain_possible = relaxation.master.price.copy(), relaxation.floor > cutoff
        dive(relaxation, FIX_SHARE, tolerance)
        gain = incumbent.submit(relaxation.apply_to)
        factor = GAINED if gain else NO_GAIN_POSSIBLE if no_gain_possible else FAILED
        if incumbent.monitor.seconds - began > incumbent.budget / LEAST_ATTEMPTS:
            self.size *= TOO_SLOW
        else:
            self.size = min(1.0, max(self.size * factor, min(self.size, FEWEST_CELLS / scored.grid.size)))
        return gain


class WindowNeighbourhood(Neighbourhood):
    """Frees some people over some days. `shape` is the ratio of people to days."""

    def __init__(self, incumbent: SharedIncumbent, workspace: PricingWorkspace, shape: float) -> None:
        super().__init__(
            incumbent, workspace, min(0.4, FIRST_CELLS / (incumbent.tables.people * incumbent.tables.days))
        )
        self.shape = shape

    def __call__(self) -> float:
        tables = self.incumbent.tables
        cells = self.size * tables.people * tables.days
        length = min(tables.days, max(math.sqrt(cells / self.shape), cells / tables.people, 3))
        count = min(tables.people, max(2, round(cells / length)))
        with reserve_people(self.incumbent, self.workspace.rng, count, violation_weight=20) as people:
            return self.improve(self.incumbent.current, Subproblem(people, self._days(length)))

    def _days(self, about: float) -> range:
        """Draws days that do not end inside a weekend. The period's ends are as likely as its middle."""
        days, rng = self.incumbent.tables.days, self.workspace.rng
        length = min(days, max(1, round(about * rng.uniform(0.85, 1.15))))
        overhang = length // 3
        first = min(max(0, int(rng.integers(-overhang, days - length + overhang + 1))), days - length)
        return range(first, past_the_weekend(self.incumbent.monitor.problem, first + length))


def past_the_weekend(problem: Problem, stop: int) -> int:
    """Moves the day after a window on, if the window would cut a weekend in two."""
    for weekend in problem.weekends:
        if weekend[0] < stop <= weekend[-1]:
            stop = weekend[-1] + 1
    return stop


class RowNeighbourhood:
    """Frees one whole row at a time. This repairs counters, and moves work between distant weeks."""

    def __init__(self, incumbent: SharedIncumbent, workspace: PricingWorkspace) -> None:
        self.incumbent, self.workspace = incumbent, workspace

    def __call__(self) -> float:
        return sum(
            self._resolve_one_row(violation_weight=20)
            for _ in range(ROWS_AT_ONCE)
            if self.incumbent.keep_going()
        )

    def repair_violations(self) -> None:
        """Redoes the rows that violate a hard rule, for as long as that helps."""
        failures = 0
        while (
            failures < ROWS_AT_ONCE and self.incumbent.current.row_hard.any() and self.incumbent.keep_going()
        ):
            failures = 0 if self._resolve_one_row(violation_weight=1e5) else failures + 1

    def _resolve_one_row(self, violation_weight: float) -> float:
        incumbent = self.incumbent
        with reserve_people(incumbent, self.workspace.rng, 1, violation_weight) as person:
            relaxation = Relaxation(
                self.workspace, incumbent.current, Subproblem(person, range(incumbent.tables.days))
            )
            best_response(relaxation)
            return incumbent.submit(relaxation.apply_to)


@contextmanager
def reserve_people(
    incumbent: SharedIncumbent, rng: Generator, count: int, violation_weight: float
) -> Iterator[Ints]:
    """Draws people for a subproblem, and marks them as busy meanwhile.

    Costly rows are likelier, and infeasible ones `violation_weight` times so. Those that another thread is
    working on come last.
    """
    scored = incumbent.current
    odds = 1 + scored.row_soft / (1 + scored.row_soft.mean()) + violation_weight * (scored.row_hard > 0)
    with incumbent.lock:
        odds[list(incumbent.busy)] *= 1e-9
        people = rng.choice(len(odds), count, replace=False, p=odds / odds.sum())
        taken = set(people.tolist()) - incumbent.busy
        incumbent.busy |= taken
    try:
        yield ints(people)
    finally:
        with incumbent.lock:
            incumbent.busy -= taken
