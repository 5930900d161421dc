"""The incumbent roster, which the default solver's threads share and improve."""

import copy
import math
import threading
from collections.abc import Callable
from functools import cached_property

import numpy as np

from solvers.engine.columns.pricing_graph import PricingGraph, build_pricing_graph
from solvers.engine.contest import Contest
from solvers.engine.cost_scale import cost_scale_of
from solvers.engine.lanes import Lanes, lanes_of
from solvers.engine.stall_criterion import StallCriterion
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.incremental import COVER, SOFT, IncrementalScore, commit_row, new_incremental_score

SMALL_GRID = 2_000  # in cells; scoring this many afresh is as quick as copying their scores
FEW_CELLS = 0.2


class SharedIncumbent:
    """The roster that all threads work from. Unlike the monitor's best, it also moves to an equal one."""

    def __init__(
        self, tables: Tables, monitor: Monitor, keep_going: Callable[[], bool] | None = None
    ) -> None:
        self.tables, self.monitor, self.scale = tables, monitor, cost_scale_of(tables)
        self.scored: IncrementalScore | None = None  # never written to
        self.busy: set[int] = set()  # people whose rows some thread is working on
        self.lock = threading.RLock()
        self.keep_going = keep_going or self._should_keep_going
        self.contest = Contest()
        self._stall_criterion = StallCriterion(monitor)
        self.budget = monitor.time_limit or self._stall_criterion.budget

    @cached_property
    def graph(self) -> PricingGraph:
        return build_pricing_graph(self.tables)

    @cached_property
    def lanes(self) -> Lanes:
        return lanes_of(self.tables)

    @property
    def current(self) -> IncrementalScore:
        assert self.scored is not None
        return self.scored

    @property
    def seconds_left(self) -> float:
        """Until the time limit or, with none, until the search would stop by itself."""
        monitor = self.monitor
        return max(1e-3, monitor.seconds_left if monitor.time_limit else self._stall_criterion.seconds_left())

    def _should_keep_going(self) -> bool:
        monitor = self.monitor
        if monitor.time_limit is None and self._stall_criterion.is_met():
            return False
        return monitor.keep_going() and not monitor.impossible

    def rounded_up(self, bound: float) -> int:
        """The least penalty that is not below a bound, allowing for the error of floating point."""
        return math.ceil(max(0, bound) * (1 - 1e-9) / self.scale.granularity - 1e-6) * self.scale.granularity

    def prove(self, bound: float) -> None:
        if bound > -math.inf:
            self.monitor.prove(self.rounded_up(bound))

    def within_requests(self, grid: Grid) -> Grid:
        """The grid with each cell that a hard request rules out set to a code that it allows."""
        cells = self.tables.cells
        return np.where(cells.allowed[cells.kind, grid], grid, cells.choices[cells.kind, 0]).astype(np.int16)

    def submit(self, change: Callable[[Grid], Grid]) -> float:
        """Applies a change to the latest roster, and keeps it unless it is worse.

        Returns the gain, as a share of what there was to gain.
        """
        with self.lock:
            before = self.scored
            if before is None:
                after = new_incremental_score(self.tables, change(self.monitor.problem.empty_grid()))
            else:
                after = _rescored(self.tables, before, change(before.grid))
            self.monitor.offer(after.grid, tuple(after.score))
            if before is not None and _rank(after) > _rank(before):
                return 0.0
            self.scored = after
        if before is None:
            return 0.0
        floors = (0, 0, min(self.monitor.bound or 0, _rank(after)[2]))
        parts = zip(_rank(before), _rank(after), floors, strict=True)
        return next(((old - new) / (old - floor) for old, new, floor in parts if old != new), 0.0)


def _rescored(tables: Tables, scored: IncrementalScore, grid: Grid) -> IncrementalScore:
    """Scores another grid. Where few rows differ from the scored one, only those are counted again."""
    changed = np.flatnonzero((grid != scored.grid).any(axis=1))
    if len(changed) * tables.days > FEW_CELLS * (grid.size - SMALL_GRID):
        return new_incremental_score(tables, grid)
    rescored = copy.deepcopy(scored)
    rescored.draft[:] = grid
    for person in changed.tolist():
        commit_row(tables, rescored, person, (0, tables.days, 0, 0))
    return rescored


def _rank(scored: IncrementalScore) -> tuple[float, int, int]:
    return round(float(scored.row_scaled_hard.sum()), 6), int(scored.score[COVER]), int(scored.score[SOFT])
