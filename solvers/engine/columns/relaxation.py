"""One subproblem's linear relaxation, and the best rows that rounding it has given so far."""

import copy
import math
import time

import numpy as np

from solvers.engine.columns.generation import (
    add_rows,
    find_leading_codes,
    generate_columns,
    restrict_cells,
    round_shares,
    solve_master,
)
from solvers.engine.columns.master import new_master
from solvers.engine.columns.pricing import WIDEST_BEAM
from solvers.engine.columns.subproblem import Subproblem, new_subproblem_data
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, ints
from solvers.tables.incremental import IncrementalScore

HARD_COVER_COST = 50  # of a hard cover's violation, as a multiple of the scale's max_step
HARD_ROW_COST = 10_000  # of a hard violation in a row, likewise
BEAM_WIDTH = 12
PROVING_BEAM_WIDTH = WIDEST_BEAM
DUTIES_PRICED = 6  # a day's duties that pricing tells apart, unless it is to prove a bound
SWEEPS = 25  # of the master, for each round of pricing
SECONDS_BETWEEN_CHECKS = 0.03


class Relaxation:
    """Solves a subproblem by column generation.

    Its costs differ from the roster's penalty by a constant, which is 0 for the whole problem.
    """

    def __init__(self, workspace: PricingWorkspace, scored: IncrementalScore, subproblem: Subproblem) -> None:
        tables, max_step = workspace.tables, workspace.scale.max_step
        self.workspace, self.subproblem = workspace, subproblem
        self.members = ints(range(len(subproblem.people)))
        self.sub = new_subproblem_data(
            tables, workspace.graph, scored, subproblem, workspace.weekends, HARD_ROW_COST * max_step
        )
        self.master = new_master(
            tables, self.sub, HARD_COVER_COST * max_step, workspace.admm_penalty, workspace.prices
        )
        self.best_rows = np.ascontiguousarray(
            scored.grid[subproblem.people, subproblem.days.start : subproblem.days.stop]
        )
        self.add_rows(self.best_rows)
        self.best_cost = math.inf
        self.initial_cost = self.round()
        self.value = math.inf  # of the fractional solution
        self.floor = -math.inf  # an estimate of the relaxation's value from below; not a proved bound
        self._batches: dict[int, int] = {}  # by the beam's width: how many people to price at once

    def add_rows(self, rows: Grid) -> None:
        """Adds each member's row of [member, day] as a column."""
        workspace = self.workspace
        add_rows(workspace.tables, workspace.graph, self.sub, self.master, workspace.pricer, rows)

    def copy_for_branching(self) -> "Relaxation":
        """Returns a copy whose cells can be restricted without changing this one."""
        branch = copy.copy(self)
        branch.sub, branch.master = copy.deepcopy((self.sub, self.master))
        return branch

    def converge(self, rounds: int, tolerance: float, cutoff: float = math.inf) -> bool:
        """Generates columns. Returns whether the value is within `tolerance`, or will stay over `cutoff`."""
        for _ in range(rounds):
            gain, _ = self.price(BEAM_WIDTH, DUTIES_PRICED, SWEEPS)
            self.value, lower, _, imbalance = self.solve_master(SWEEPS // 3)
            self.floor = lower - gain
            error = self.value - self.floor + imbalance * self.workspace.admm_penalty
            if error <= tolerance or self.floor > cutoff or not self.workspace.keep_going():
                return True
        return False

    def proved_bound(self, sweeps: int = SWEEPS, width: int | None = None) -> float:
        """Returns a lower bound on every choice of allowed rows, and adds the rows that it finds."""
        _, _, covers, _ = self.solve_master(sweeps)
        return covers + self.price(width or PROVING_BEAM_WIDTH, self.workspace.tables.codes, sweeps=0)[1]

    def price(self, width: int, duties: int, sweeps: int) -> tuple[float, float]:
        """Prices everyone, in batches short enough to stop on time. Returns the gain, and the rows' bound."""
        workspace, gain, bound = self.workspace, 0.0, 0.0
        parts = (
            workspace.tables,
            workspace.graph,
            self.sub,
            self.master,
            workspace.pricer,
            workspace.rng_state,
        )
        workspace.pricer.table.most_duties[0], waiting = duties, workspace.rng.permutation(self.members)
        while len(waiting):
            if not workspace.keep_going():
                return math.inf, -math.inf
            size, began = self._batches.get(width, 1), time.perf_counter()
            batch, waiting = waiting[:size], waiting[size:]
            more_gain, more_bound = generate_columns(*parts, batch, width, sweeps / len(self.members))
            gain, bound = gain + more_gain, bound + more_bound
            each = (time.perf_counter() - began) / len(batch)
            self._batches[width] = min(4 * size, math.ceil(SECONDS_BETWEEN_CHECKS / (each + 1e-9)))
        return gain, bound

    def leading_codes(self) -> tuple[Grid, Floats]:
        """For each [member, day], the code with the largest share, and that share."""
        leading_code, largest_share = np.zeros(self.best_rows.shape, np.int16), np.zeros(self.best_rows.shape)
        find_leading_codes(self.master, np.zeros(self.workspace.tables.codes), leading_code, largest_share)
        return leading_code, largest_share

    def rest_shares(self) -> Floats:
        """For each [member, day], the share of the fractional solution that does not work."""
        pool = self.master.pool
        return np.einsum("mc,mcd->md", pool.share, pool.rows < self.workspace.tables.first_duty)

    def restrict(self, members: Ints, days: Ints, codes: Flags) -> None:
        restrict_cells(self.sub, self.master, members, days, codes)

    def round(self) -> float:
        """Rounds to one row each, and returns their cost. They are kept unless the best rows cost less."""
        chosen = np.zeros(len(self.members), np.int32)
        cost = round_shares(self.workspace.tables, self.sub, self.master, self.sub.counts.copy(), chosen)
        if cost <= self.best_cost + 0.5:
            self.best_cost, self.best_rows = cost, self.master.pool.rows[self.members, chosen]
        return cost

    def apply_to(self, grid: Grid) -> Grid:
        people, days, _ = self.subproblem
        grid = grid.copy()
        grid[people, days.start : days.stop] = self.best_rows
        return grid

    def solve_master(self, sweeps: int) -> tuple[float, float, float, float]:
        return solve_master(
            self.workspace.tables,
            self.sub,
            self.master,
            self.workspace.rng_state,
            sweeps,
        )
