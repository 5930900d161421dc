"""Tactics that solve a part of the roster again by columns. Each learns how large a part pays."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.random import Generator

from solvers.engine.columns.diver import Diver, Workshop
from solvers.engine.columns.region import Cut
from solvers.engine.team import Team
from solvers.tables.arrays import Ints, ints
from solvers.tables.ledger import Ledger

ROOT_ROUNDS = 40
HASTE = 0.12
FIRST_CELLS = 500
ROWS_AT_ONCE = 8
GROW, SHRINK, TOO_SLOW = 1.12, 0.95, 0.8
LEAST_ATTEMPTS = 40  # a part is too large if the time does not allow this many


class Neighbourhood:
    """`size` is from 0 to 1."""

    def __init__(self, team: Team, shop: Workshop, size: float) -> None:
        self.team, self.shop, self.size = team, shop, size

    def improve(self, ledger: Ledger, cut: Cut) -> float:
        team, shop, began = self.team, self.shop, self.team.monitor.seconds
        diver = Diver(shop, ledger, cut)
        room = diver.given_cost - shop.scale.grain
        diver.relax(ROOT_ROUNDS, shop.scale.least, room + shop.scale.grain / 2)
        shop.prices = diver.master.price.copy()
        hopeless = diver.floor > room + shop.scale.grain / 2
        diver.dive(HASTE)
        gain = team.submit(diver.written_into)
        if team.monitor.seconds - began > team.budget / LEAST_ATTEMPTS:
            self.size *= TOO_SLOW
        elif not gain:
            self.size = min(1.0, self.size * (GROW if hopeless else SHRINK))
        return gain


class Window(Neighbourhood):
    """Some people over some days. `shape` is how many people there are for each day."""

    def __init__(self, team: Team, shop: Workshop, shape: float) -> None:
        tables = team.tables
        super().__init__(team, shop, min(0.4, FIRST_CELLS / (tables.people * tables.days)))
        self.shape = shape

    def __call__(self) -> float:
        tables, rng = self.team.tables, self.shop.rng
        cells = self.size * tables.people * tables.days
        length = min(tables.days, max(math.sqrt(cells / self.shape), cells / tables.people, 3))
        count = min(tables.people, max(2, round(cells / length)))
        length = min(tables.days, round(length * rng.uniform(0.85, 1.15)))
        first = min(
            max(0, int(rng.integers(-length // 3, tables.days - length + length // 3 + 1))),
            tables.days - length,
        )
        stop = first + length
        for weekend in self.team.monitor.problem.weekends:
            if weekend[0] < stop <= weekend[-1]:
                stop = weekend[-1] + 1
        with _people(self.team, rng, count) as people:
            return self.improve(self.team.current, Cut(people, range(first, stop)))


class Rows:
    """One whole row after another. This mends counters, and moves work between far-off weeks."""

    def __init__(self, team: Team, shop: Workshop) -> None:
        self.team, self.shop = team, shop

    def __call__(self) -> float:
        return sum(self._redo_one(20) for _ in range(ROWS_AT_ONCE) if self.team.going())

    def mend(self) -> None:
        """Redoes the rows that break a hard rule, for as long as that helps."""
        failures = 0
        while failures < ROWS_AT_ONCE and self.team.current.row_hard.any() and self.team.going():
            failures = 0 if self._redo_one(1e5) else failures + 1

    def _redo_one(self, urgency: float) -> float:
        team = self.team
        with _people(team, self.shop.rng, 1, urgency) as person:
            diver = Diver(self.shop, team.current, Cut(person, range(team.tables.days)))
            diver.respond()
            return team.submit(diver.written_into)


class Whole:
    """The whole problem's relaxation, which gives the bound, and dives from it."""

    def __init__(self, team: Team, shop: Workshop) -> None:
        self.team, self.shop = team, shop
        self.cut = Cut(ints(range(team.tables.people)), range(team.tables.days))
        self.root: Diver | None = None
        self.near = Neighbourhood(team, shop, 0.5)
        self.haste = 2 * HASTE

    def __call__(self) -> float:
        root = self._relax()
        diver = root.fork()
        diver.best_cost = math.inf
        diver.dive(self.haste)
        self.haste = HASTE * self.shop.rng.uniform(0.3, 1.0)
        gain = self.team.submit(diver.written_into)
        ledger = self.team.current
        if not gain and self.team.going():
            gain = self.near.improve(ledger, self.cut._replace(held=diver.best_rows == ledger.grid))
        return gain

    def around_root(self) -> float:
        """Holds the cells where the roster and the relaxation agree most, as RINS does."""
        if self.root is None:
            return self()
        ledger, rng = self.team.current, self.shop.rng
        likeliest, sureness = self.root.cells()
        agreement = np.where(likeliest == ledger.grid, sureness, 0)
        agreement += 0.3 * rng.random((len(agreement), 1)) + 0.1 * rng.random(agreement.shape)
        held = agreement > np.quantile(agreement, self.near.size)
        return self.near.improve(ledger, self.cut._replace(held=held))

    def rehearse(self) -> None:
        diver = Diver(self.shop, self.team.current, self.cut)
        diver.relax(1, 0)
        diver.fix_surest(1)

    def _relax(self) -> Diver:
        """Each call takes the relaxation further, until it has settled."""
        team, scale = self.team, self.team.scale
        if self.root is None:
            self.root = Diver(self.shop, team.current, self.cut)
        elif self.root.value - self.root.floor < scale.least / 100:
            return self.root
        deadline = team.monitor.seconds + team.budget / 8
        for _ in range(12):
            if self.root.relax(5, scale.least / 5) or team.monitor.seconds > deadline:
                break
        self.shop.prices = self.root.master.price.copy()
        bound = self.root.proved_bound()
        if bound > 0 and not team.tables.cells.hard[team.tables.cells.allowed].any():
            team.monitor.prove(math.ceil(bound * (1 - 1e-9) / scale.grain - 1e-6) * scale.grain)
        return self.root


@contextmanager
def _people(team: Team, rng: Generator, count: int, urgency: float = 20) -> Iterator[Ints]:
    """Those with broken or costly rows are likelier, and those that another thread holds come last."""
    ledger = team.current
    odds = 1 + ledger.row_soft / (1 + ledger.row_soft.mean()) + urgency * (ledger.row_hard > 0)
    with team.lock:
        odds[list(team.busy)] *= 1e-9
        people = rng.choice(len(odds), count, replace=False, p=odds / odds.sum())
        taken = set(people.tolist()) - team.busy
        team.busy |= taken
    try:
        yield ints(people)
    finally:
        with team.lock:
            team.busy -= taken
