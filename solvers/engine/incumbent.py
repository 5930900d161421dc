"""What the default solver's threads share."""

import copy
import math
import threading
from collections.abc import Callable
from functools import cached_property

import numpy as np

from solvers.engine.columns.pricing_graph import Graph, build_graph
from solvers.engine.cost_scale import scale_of
from solvers.engine.stall_criterion import Patience
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.incremental import COVER, SOFT, Ledger, commit_row, open_ledger

SMALL_GRID = 2_000  # cells; counting these afresh is as quick as copying their ledger
FEW_CELLS = 0.2


class Team:
    """Holds the roster that all threads work from. Unlike the monitor's, it also moves to an equal one."""

    def __init__(self, tables: Tables, monitor: Monitor, going: Callable[[], bool] | None = None) -> None:
        self.tables, self.monitor, self.scale = tables, monitor, scale_of(tables)
        self.ledger: Ledger | None = None  # never written to
        self.busy: set[int] = set()  # people whose rows some thread is working on
        self.lock = threading.RLock()
        self.going = going or self._is_worth_going_on
        self._patience = Patience(monitor)
        self.budget = monitor.time_limit or self._patience.budget

    @cached_property
    def graph(self) -> Graph:
        return build_graph(self.tables)

    @property
    def current(self) -> Ledger:
        assert self.ledger is not None
        return self.ledger

    def _is_worth_going_on(self) -> bool:
        monitor = self.monitor
        if monitor.time_limit is None and self._patience.has_run_out():
            return False
        return monitor.keep_going() and not monitor.impossible

    def rounded_up(self, bound: float) -> int:
        """The least penalty that is not below a bound, allowing for the error of floating point."""
        return math.ceil(max(0, bound) * (1 - 1e-9) / self.scale.grain - 1e-6) * self.scale.grain

    def prove(self, bound: float) -> None:
        if bound > 0:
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
            before = self.ledger
            if before is None:
                after = open_ledger(self.tables, change(self.monitor.problem.empty_grid()))
            else:
                after = _amended(self.tables, before, change(before.grid))
            self.monitor.offer(after.grid, tuple(after.score))
            if before is not None and _rank(after) > _rank(before):
                return 0.0
            self.ledger = after
        if before is None:
            return 0.0
        floors = (0, 0, min(self.monitor.bound or 0, _rank(after)[2]))
        parts = zip(_rank(before), _rank(after), floors, strict=True)
        return next(((old - new) / (old - floor) for old, new, floor in parts if old != new), 0.0)


def _amended(tables: Tables, ledger: Ledger, grid: Grid) -> Ledger:
    """The ledger of another grid. Where few rows differ, only those are counted again."""
    changed = np.flatnonzero((grid != ledger.grid).any(axis=1))
    if len(changed) * tables.days > FEW_CELLS * (grid.size - SMALL_GRID):
        return open_ledger(tables, grid)
    amended = copy.deepcopy(ledger)
    amended.draft[:] = grid
    for person in changed.tolist():
        commit_row(tables, amended, person, (0, tables.days, 0, 0))
    return amended


def _rank(ledger: Ledger) -> tuple[float, int, int]:
    return round(float(ledger.row_strain.sum()), 6), int(ledger.score[COVER]), int(ledger.score[SOFT])
