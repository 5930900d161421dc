"""Tactics that solve a part of the roster again by columns. Each returns its gain."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from numpy.random import Generator

from solvers.engine.columns.diving import dive, respond
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Cut
from solvers.engine.columns.workspace import Workshop
from solvers.engine.incumbent import Team
from solvers.tables.arrays import Ints, ints
from solvers.tables.incremental import Ledger

ROOT_ROUNDS = 40
HASTE = 0.12
SLOPPINESS = 0.05  # of what a part could gain: the accuracy to which it is solved
FIRST_CELLS, FEWEST_CELLS = 500, 200
ROWS_AT_ONCE = 8
HOPELESS, GAINED, FAILED, TOO_SLOW = 1.12, 1.03, 0.95, 0.8  # what each outcome does to a part's size
LEAST_ATTEMPTS = 40  # a part is too large if the time does not allow this many


class Neighbourhood:
    """Learns how large a part pays: it shrinks while dives fail or take too long, and otherwise grows."""

    def __init__(self, team: Team, shop: Workshop, size: float) -> None:
        self.team, self.shop, self.size = team, shop, size  # from 0 to 1

    def improve(self, ledger: Ledger, cut: Cut) -> float:
        team, shop, began = self.team, self.shop, self.team.monitor.seconds
        mix = Relaxation(shop, ledger, cut)
        cutoff, tolerance = mix.given_cost - shop.scale.grain / 2, shop.scale.least
        for _ in range(ROOT_ROUNDS):
            if mix.converge(1, tolerance, cutoff):
                break
            tolerance = max(
                shop.scale.least, SLOPPINESS * min(mix.given_cost - mix.value, 20 * shop.scale.most)
            )
        shop.prices, hopeless = mix.master.price.copy(), mix.floor > cutoff
        dive(mix, HASTE, tolerance)
        gain = team.submit(mix.written_into)
        factor = GAINED if gain else HOPELESS if hopeless else FAILED
        if team.monitor.seconds - began > team.budget / LEAST_ATTEMPTS:
            self.size *= TOO_SLOW
        else:
            self.size = min(1.0, max(self.size * factor, min(self.size, FEWEST_CELLS / ledger.grid.size)))
        return gain


class Window(Neighbourhood):
    """Some people over some days. `shape` is how many people there are for each day."""

    def __init__(self, team: Team, shop: Workshop, shape: float) -> None:
        super().__init__(team, shop, min(0.4, FIRST_CELLS / (team.tables.people * team.tables.days)))
        self.shape = shape

    def __call__(self) -> float:
        tables = self.team.tables
        cells = self.size * tables.people * tables.days
        length = min(tables.days, max(math.sqrt(cells / self.shape), cells / tables.people, 3))
        count = min(tables.people, max(2, round(cells / length)))
        with _people(self.team, self.shop.rng, count, urgency=20) as people:
            return self.improve(self.team.current, Cut(people, self._days(length)))

    def _days(self, about: float) -> range:
        """The period's ends are drawn as often as its middle, and no weekend is cut at the far end."""
        days, rng = self.team.tables.days, self.shop.rng
        length = min(days, max(1, round(about * rng.uniform(0.85, 1.15))))
        overhang = length // 3
        first = min(max(0, int(rng.integers(-overhang, days - length + overhang + 1))), days - length)
        stop = first + length
        for weekend in self.team.monitor.problem.weekends:
            if weekend[0] < stop <= weekend[-1]:
                stop = weekend[-1] + 1
        return range(first, stop)


class Rows:
    """One whole row after another. This mends counters, and moves work between far-off weeks."""

    def __init__(self, team: Team, shop: Workshop) -> None:
        self.team, self.shop = team, shop

    def __call__(self) -> float:
        return sum(self._redo_one(urgency=20) for _ in range(ROWS_AT_ONCE) if self.team.going())

    def mend(self) -> None:
        """Redoes the rows that break a hard rule, for as long as that helps."""
        failures = 0
        while failures < ROWS_AT_ONCE and self.team.current.row_hard.any() and self.team.going():
            failures = 0 if self._redo_one(urgency=1e5) else failures + 1

    def _redo_one(self, urgency: float) -> float:
        team = self.team
        with _people(team, self.shop.rng, 1, urgency) as person:
            mix = Relaxation(self.shop, team.current, Cut(person, range(team.tables.days)))
            respond(mix)
            return team.submit(mix.written_into)


@contextmanager
def _people(team: Team, rng: Generator, count: int, urgency: float) -> Iterator[Ints]:
    """Costly rows are likelier, broken ones `urgency` times so. Those that another thread holds come last."""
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
