"""One region's linear relaxation, and the best rows that rounding it has given so far."""

import copy
import math

import numpy as np

from solvers.engine.columns.generation import adopt, generate, narrow_cells, round_mix, settle, tally_cells
from solvers.engine.columns.master import new_master
from solvers.engine.columns.pricing import WIDEST_BEAM
from solvers.engine.columns.subproblem import Cut, open_region
from solvers.engine.columns.workspace import Workshop
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, ints
from solvers.tables.incremental import Ledger

SHORTFALL = 50  # a hard cover's price, in dearest steps
BREACH = 10_000  # a hard row rule's
BEAM = 12
PROVING_BEAM = WIDEST_BEAM
DUTIES = 6  # a day's duties that pricing tells apart, unless it is to prove a bound
SWEEPS = 25  # of the master, for each round of pricing
WORK_BETWEEN_CHECKS = 5e7


class Relaxation:
    """Costs are the region's own: they differ from the roster's penalty by a constant, 0 for the whole."""

    def __init__(self, shop: Workshop, ledger: Ledger, cut: Cut) -> None:
        tables, most = shop.tables, shop.scale.most
        self.shop, self.cut, self.members = shop, cut, ints(range(len(cut.people)))
        self.region = open_region(tables, shop.graph, ledger, cut, shop.weekends, BREACH * most)
        self.master = new_master(tables, self.region, SHORTFALL * most, shop.stiffness, shop.prices)
        self.best_rows = np.ascontiguousarray(ledger.grid[cut.people, cut.days.start : cut.days.stop])
        adopt(tables, shop.graph, self.region, self.master, shop.pricer, self.best_rows)
        self.best_cost = math.inf
        self.given_cost = self.round()
        self.value = math.inf  # of the mix
        self.floor = -math.inf  # a guess at the relaxation's value, from below
        self._batch = 4

    def fork(self) -> "Relaxation":
        """A copy to narrow, which leaves this one as it is."""
        twin = copy.copy(self)
        twin.region, twin.master = copy.deepcopy((self.region, self.master))
        return twin

    def converge(self, rounds: int, tolerance: float, cutoff: float = math.inf) -> bool:
        """Generates rows. Returns whether the mix came within `tolerance`, or will stay over `cutoff`."""
        for _ in range(rounds):
            gain, _ = self.price(BEAM, DUTIES, SWEEPS)
            self.value, beneath, _, imbalance = self._settle(SWEEPS // 3)
            self.floor = beneath - gain
            error = self.value - self.floor + imbalance * self.shop.stiffness
            if error <= tolerance or self.floor > cutoff or not self.shop.going():
                return True
        return False

    def proved_bound(self) -> float:
        """No choice of rows within the allowed cells costs less. It also adds the rows that it finds."""
        _, _, covers, _ = self._settle(SWEEPS)
        return covers + self.price(PROVING_BEAM, self.shop.tables.codes, sweeps=0)[1]

    def price(self, width: int, duties: int, sweeps: int) -> tuple[float, float]:
        """Prices everyone, in batches short enough to stop on time. Returns the gain, and the rows' bound."""
        shop, gain, bound = self.shop, 0.0, 0.0
        parts = (shop.tables, shop.graph, self.region, self.master, shop.pricer, shop.dice)
        shop.pricer.table.most_duties[0], waiting = duties, shop.rng.permutation(self.members)
        while len(waiting):
            if not shop.going():
                return math.inf, -math.inf
            batch, waiting, began = waiting[: self._batch], waiting[self._batch :], shop.work
            more_gain, more_bound = generate(*parts, batch, width, sweeps / len(self.members))
            gain, bound = gain + more_gain, bound + more_bound
            self._batch = math.ceil(WORK_BETWEEN_CHECKS * len(batch) / (shop.work - began + 1))
        return gain, bound

    def cells(self) -> tuple[Grid, Floats]:
        """For each [member, day], the mix's likeliest code and its share."""
        likeliest, sureness = np.zeros(self.best_rows.shape, np.int16), np.zeros(self.best_rows.shape)
        tally_cells(self.master, np.zeros(self.shop.tables.codes), likeliest, sureness)
        return likeliest, sureness

    def rest_shares(self) -> Floats:
        """For each [member, day], the share of the mix that does not work."""
        pool = self.master.pool
        return np.einsum("mc,mcd->md", pool.share, pool.rows < self.shop.tables.first_duty)

    def narrow(self, members: Ints, days: Ints, codes: Flags) -> None:
        narrow_cells(self.region, self.master, members, days, codes)

    def round(self) -> float:
        """Rounds the mix, keeps the rows unless they are worse than the best, and returns their cost."""
        chosen = np.zeros(len(self.members), np.int32)
        cost = round_mix(self.shop.tables, self.region, self.master, self.region.counts.copy(), chosen)
        if cost <= self.best_cost + 0.5:
            self.best_cost, self.best_rows = cost, self.master.pool.rows[self.members, chosen]
        return cost

    def written_into(self, grid: Grid) -> Grid:
        people, days, _ = self.cut
        grid = grid.copy()
        grid[people, days.start : days.stop] = self.best_rows
        return grid

    def _settle(self, sweeps: int) -> tuple[float, float, float, float]:
        return settle(self.shop.tables, self.region, self.master, self.shop.pricer, self.shop.dice, sweeps)
