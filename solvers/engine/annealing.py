"""Simulated annealing: cooling schedules over the walk."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.construction import first_grid
from solvers.engine.cost_scale import Scale
from solvers.engine.incumbent import Team
from solvers.engine.metropolis import Walk, hold
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.incremental import HARD, open_ledger
from solvers.tables.rng import new_dice

HOT = 0.15  # of the dearest step
COLD = 0.12  # of the cheapest
PRICE_FLOOR = 15.0  # of a broken hard rule, in temperatures
PRICE_CEILING = 20  # in dearest steps
MOVES_BETWEEN_CHECKS = 20_000
LANDING_STAGES = 40
MOVES_PER_CELL = 400  # in a first cooling
QUENCH_HEAT = 0.3
MOST_FIRST_MOVES = 2_000_000
MOVES_PER_BUDGET_SECOND = 150_000  # so that no cooling takes more than about a tenth of the time


class Annealer:
    def __init__(
        self, tables: Tables, scale: Scale, rng: Generator, monitor: Monitor, going: Callable[[], bool]
    ) -> None:
        self.tables, self.scale, self.monitor, self.going = tables, scale, monitor, going
        self.hot, self.cold = max(HOT * scale.most, 2 * COLD * scale.least), COLD * scale.least
        self.ceiling, dice = PRICE_CEILING * scale.most, new_dice(rng)
        self.ledger = open_ledger(tables, first_grid(tables, scale, dice, going))
        self.walk = Walk(
            dice=dice,
            row_price=np.zeros(tables.people),
            cover_price=np.zeros(len(tables.covers.day)),
            best_grid=self.ledger.grid.copy(),
            best_score=self.ledger.score.copy(),
            strayed=np.zeros(tables.people, bool),
            broken=np.zeros(tables.people, np.int32),
        )
        self._offer()

    def restart_from(self, grid: Grid) -> None:
        self.ledger = open_ledger(self.tables, grid)
        self.walk.best_grid[:], self.walk.best_score[:] = grid, self.ledger.score

    def cool(self, moves: int, heat: float = 1.0) -> None:
        """Cools once, in about this many moves. `heat` is how far up the scale of temperatures it starts."""
        stages = max(20, moves // MOVES_BETWEEN_CHECKS)
        for temperature in np.geomspace(self.cold * (self.hot / self.cold) ** heat, self.cold, stages):
            if not self.going():
                return
            self._hold(temperature, moves // stages, PRICE_FLOOR * temperature)
        self._land(min(stages, LANDING_STAGES), moves // stages)

    def _land(self, stages: int, moves: int) -> None:
        """A large roster often ends cold with a few hard rules broken. Steeper prices, for now, mend them."""
        walk = self.walk
        learnt = walk.row_price.copy(), walk.cover_price.copy()
        for floor in np.geomspace(PRICE_FLOOR * self.cold, self.ceiling, stages):
            if self.ledger.score[HARD] and self.going():
                self._hold(self.cold, moves, floor)
        walk.row_price[:], walk.cover_price[:] = learnt

    def _hold(self, temperature: float, moves: int, floor: float) -> None:
        goal = self.monitor.bound or 0
        hold(self.tables, self.ledger, self.walk, temperature, moves, goal, (floor, self.ceiling))
        self._offer()

    def _offer(self) -> None:
        self.monitor.offer(self.walk.best_grid, tuple(self.walk.best_score))


class Annealing:
    """The default solver's annealing tactics. Each returns its gain."""

    def __init__(self, team: Team, rng: Generator) -> None:
        self.team, self.rng = team, rng
        self.annealer = Annealer(team.tables, team.scale, rng, team.monitor, team.going)
        self.first_moves = min(MOVES_PER_CELL * team.tables.people * team.tables.days, MOST_FIRST_MOVES)
        self.moves = self.first_moves

    def quench(self) -> float:
        """Starts nearly cold. For an easy problem this is the quickest way to a penalty of 0."""
        self.annealer.cool(self.first_moves // 2, QUENCH_HEAT)
        return self._submit()

    def afresh(self) -> float:
        """From the top temperature, and twice as slowly as last time."""
        self.moves = min(self.moves, int(MOVES_PER_BUDGET_SECOND * max(2, self.team.budget)))
        self.annealer.cool(self.moves)
        self.moves *= 2
        return self._submit()

    def reheat(self) -> float:
        """From the team's roster, and only partly melted."""
        self.annealer.restart_from(self.team.current.grid)
        self.annealer.cool(self.first_moves, self.rng.uniform(0.2, 0.9))
        return self._submit()

    def _submit(self) -> float:
        return self.team.submit(lambda _: self.annealer.walk.best_grid)
