"""Simulated annealing: cooling schedules over the walk."""

import os

import numpy as np
from numpy.random import Generator

from solvers.engine.scale import Scale
from solvers.engine.start import first_grid
from solvers.engine.walk import Walk, reprice, wander
from solvers.jit import lean
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.dice import new_dice
from solvers.tables.ledger import HARD, SOFT, Ledger, open_ledger

HOT = float(os.environ.get("HOT", 0.15))  # of the dearest step
COLD = float(os.environ.get("COLD", 0.12))  # of the cheapest
PRICE_FLOOR = float(os.environ.get("FLOOR", 6.0))  # temperatures
MOVES_BETWEEN_CHECKS = 20_000


class Annealer:
    def __init__(self, tables: Tables, scale: Scale, rng: Generator, monitor: Monitor) -> None:
        self.tables, self.scale, self.monitor = tables, scale, monitor
        self.hot, self.cold = max(HOT * scale.most, 2 * COLD * scale.least), COLD * scale.least
        dice = new_dice(rng)
        self.ledger = open_ledger(tables, first_grid(tables, dice))
        self.walk = Walk(
            dice=dice,
            row_price=np.zeros(tables.people),
            cover_price=np.zeros(len(tables.covers.day)),
            best_grid=self.ledger.grid.copy(),
            best_score=self.ledger.score.copy(),
        )
        self._offer()

    def restart_from(self, grid: Grid) -> None:
        self.ledger = open_ledger(self.tables, grid)

    def cool(self, moves: int, heat: float = 1.0) -> None:
        """Cools once, in about this many moves. `heat` is how far up the scale of temperatures it starts."""
        stages = max(20, moves // MOVES_BETWEEN_CHECKS)
        for temperature in np.geomspace(self.cold * (self.hot / self.cold) ** heat, self.cold, stages):
            if not self.monitor.keep_going():
                return
            goal = self.monitor.bound or 0
            _hold(
                self.tables,
                self.ledger,
                self.walk,
                temperature,
                moves // stages,
                goal,
                20 * self.scale.most,
                PRICE_FLOOR,
            )
            self._offer()

    def _offer(self) -> None:
        self.monitor.offer(self.walk.best_grid, tuple(self.walk.best_score))


@lean
def _hold(
    tables: Tables,
    ledger: Ledger,
    walk: Walk,
    temperature: float,
    moves: int,
    goal: int,
    ceiling: float,
    floor: float,
) -> None:
    batch = min(moves, max(500, tables.people * tables.days))
    for _ in range(max(1, moves // max(1, batch))):
        reprice(tables, ledger, walk, floor * temperature, ceiling)
        wander(tables, ledger, walk, temperature, batch, goal)
        if ledger.score[HARD] == 0 and ledger.score[SOFT] <= goal:
            return
