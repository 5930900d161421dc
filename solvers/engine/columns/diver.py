"""Solves one region: its linear relaxation by column generation, and then a roster by diving."""

import copy
import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.columns.dive import adopt, fix_cells, generate, round_mix, settle, tally_cells
from solvers.engine.columns.graph import Graph
from solvers.engine.columns.master import new_master
from solvers.engine.columns.pricing import WIDEST_BEAM, new_pricer
from solvers.engine.columns.region import Cut, open_region
from solvers.engine.scale import Scale
from solvers.problem import Grid, Problem
from solvers.tables.arrays import Floats, Ints, Tables, ints, longs
from solvers.tables.dice import new_dice
from solvers.tables.ledger import Ledger

TABLE_SIZE_PER_DAY = 25_000
SHORTFALL = 50  # a hard cover's price, in dearest steps
BREACH = 10_000  # a hard row rule's
STIFFNESS = 0.35
BEAM = 12
SWEEPS = 25  # of the master, for each round of pricing
RESPONSES = 6
NOISE = 0.1
PROVING_BEAM = WIDEST_BEAM
SURE = 0.98
WORK_BETWEEN_CHECKS = 5e7
STEP_ROUNDS = 3
STEP_TOL = 1.0


class Workshop:
    """What one thread keeps from one region to the next."""

    def __init__(
        self,
        problem: Problem,
        tables: Tables,
        graph: Graph,
        scale: Scale,
        rng: Generator,
        going: Callable[[], bool],
    ) -> None:
        self.tables, self.graph, self.scale, self.rng, self.going = tables, graph, scale, rng, going
        self.dice = new_dice(rng)
        self.weekends = longs([weekend[-1] for weekend in problem.weekends])
        self.pricer = new_pricer(
            tables, graph, TABLE_SIZE_PER_DAY * max(tables.days, 60), 1e-4 * scale.least, scale.most / 12
        )
        self.multipliers: Floats = np.zeros(len(tables.counters.unit) + 1)  # for whole rows
        self.prices: Floats = np.zeros(len(tables.covers.day))
        self.stiffness = STIFFNESS * math.sqrt(scale.least * scale.most)

    @property
    def work(self) -> float:
        return float(self.pricer.work[0])


class Diver:
    """Costs here are the region's own: they differ from the roster's penalty by a constant."""

    def __init__(self, shop: Workshop, ledger: Ledger, cut: Cut) -> None:
        self.shop, self.cut, self.grid = shop, cut, ledger.grid
        tables, most = shop.tables, shop.scale.most
        self.region = open_region(tables, shop.graph, ledger, cut, shop.weekends, BREACH * most)
        self.master = new_master(tables, self.region, SHORTFALL * most, shop.stiffness, shop.prices)
        self.members = ints(range(len(cut.people)))
        self.adopt(ledger.grid)
        self.given_cost, self.best_rows = self._round()
        self.best_cost = self.given_cost
        self.value = math.inf  # of the mix
        self.floor = -math.inf  # a guess at the relaxation's value, from below
        self._batch = 4

    def fork(self) -> "Diver":
        """A copy to dive with, which leaves this one's relaxation as it is."""
        twin = copy.copy(self)
        twin.region, twin.master = copy.deepcopy((self.region, self.master))
        return twin

    def adopt(self, grid: Grid) -> None:
        shop, (people, days, _) = self.shop, self.cut
        rows = np.ascontiguousarray(grid[people, days.start : days.stop])
        adopt(shop.tables, shop.graph, self.region, self.master, shop.pricer, rows)

    def relax(self, rounds: int, tolerance: float, cutoff: float = math.inf) -> bool:
        """Generates rows. Returns whether the mix came within `tolerance`, or will stay over `cutoff`."""
        for _ in range(rounds):
            gain, _ = self._generate(self.shop.rng.permutation(self.members), BEAM, SWEEPS)
            self.value, beneath, _, imbalance = self._settle(SWEEPS // 3)
            self.floor = beneath - gain
            error = self.value - self.floor + imbalance * self.shop.stiffness
            if error <= tolerance or self.floor > cutoff or not self.shop.going():
                return True
        return False

    def proved_bound(self) -> float:
        """A Lagrangian bound on the region, while no cell is fixed."""
        covers = self._settle(SWEEPS)[2]
        return covers + self._generate(self.members, PROVING_BEAM, 0)[1]

    def dive(self, haste: float) -> None:
        """Each step fixes the share `haste` of the undecided cells. Ends where it could only do worse."""
        scale = self.shop.scale
        while self.shop.going():
            cost, rows = self._round()
            if cost <= self.best_cost + 0.5:
                self.best_cost, self.best_rows = cost, rows
            if self.floor > self.best_cost - scale.grain / 2 * (
                1 if cost == self.best_cost < self.given_cost else -1
            ):
                return
            if not self.fix_surest(haste):
                return
            self.relax(STEP_ROUNDS, STEP_TOL * scale.least, self.best_cost + scale.grain / 2)

    def fix_surest(self, share: float) -> bool:
        """Of the undecided cells. False if there are none."""
        likeliest, sureness = self.cells()
        members, days = np.nonzero(sureness < SURE)
        noisy = sureness[members, days] + NOISE * self.shop.rng.random(len(members))
        chosen = np.argsort(-noisy)[: math.ceil(share * len(members))]
        cells = ints(members[chosen]), ints(days[chosen])
        fix_cells(self.region, self.master, *cells, likeliest[cells])
        return bool(len(chosen))

    def respond(self) -> None:
        """For one person: the best row against the cover that the others leave open."""
        shop, covers, gauges = self.shop, self.shop.tables.covers, self.region.gauges
        below = covers.zero + np.minimum(self.region.counts, covers.most - 1)
        costs = covers.soft + self.master.shortfall * covers.hard
        # Without noise, all of a kind of day would tie, and no multiplier could ration them.
        noise = shop.rng.uniform(-1, 1, (2, len(below)))
        self.master.price[:] = (costs[below + 1] - costs[below]) * (
            1 + 0.2 * noise[0]
        ) + shop.stiffness * noise[1]
        gauges.holds[:], gauges.multiplier[:] = True, shop.multipliers[gauges.counter]
        for _ in range(RESPONSES):
            self._generate(self.members, BEAM, 0)
            self.best_cost, self.best_rows = self._round()
            if (
                self.best_cost < self.given_cost
                and self.master.pool.cost[0, : self.master.pool.size[0]].min() < self.region.breach / 100
            ):
                break
        used = slice(gauges.start[1])
        shop.multipliers[gauges.counter[used]] = gauges.multiplier[used]

    def cells(self) -> tuple[Grid, Floats]:
        """For each [member, day], the mix's likeliest code and its share."""
        likeliest, sureness = np.zeros(self.best_rows.shape, np.int16), np.zeros(self.best_rows.shape)
        tally_cells(self.master, np.zeros(self.shop.tables.codes), likeliest, sureness)
        return likeliest, sureness

    def written_into(self, grid: Grid) -> Grid:
        people, days, _ = self.cut
        grid = grid.copy()
        grid[people, days.start : days.stop] = self.best_rows
        return grid

    def _round(self) -> tuple[float, Grid]:
        chosen = np.zeros(len(self.members), np.int32)
        cost = round_mix(self.shop.tables, self.region, self.master, self.region.counts.copy(), chosen)
        return cost, self.master.pool.rows[self.members, chosen]

    def _settle(self, sweeps: int) -> tuple[float, float, float, float]:
        return settle(self.shop.tables, self.region, self.master, self.shop.pricer, self.shop.dice, sweeps)

    def _generate(self, members: Ints, width: int, sweeps: int) -> tuple[float, float]:
        """In batches, short enough to stop on time. If it is stopped, nothing is proved."""
        shop, gain, bound = self.shop, 0.0, 0.0
        while len(members):
            if not shop.going():
                return math.inf, -math.inf
            batch, members, began = members[: self._batch], members[self._batch :], shop.work
            more_gain, more_bound = generate(
                shop.tables,
                shop.graph,
                self.region,
                self.master,
                shop.pricer,
                shop.dice,
                batch,
                width,
                sweeps / len(self.members),
            )
            gain, bound = gain + more_gain, bound + more_bound
            self._batch = math.ceil(WORK_BETWEEN_CHECKS * len(batch) / (shop.work - began + 1))
        return gain, bound
