"""Simulated annealing: the cooling schedules that drive the moves of `metropolis`."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.construction import construct_grid
from solvers.engine.cost_scale import CostScale
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.metropolis import MarkovChain, run_at_temperature
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.incremental import HARD, new_incremental_score
from solvers.tables.rng import new_rng_state

HOT = 0.15  # the highest temperature, as a share of the scale's max_step
COLD = 0.12  # the lowest temperature, as a share of min_step
PRICE_FLOOR = 15.0  # the least price of a hard violation, as a multiple of the temperature
PRICE_CEILING = 20  # the greatest price of a hard violation, as a multiple of max_step
MOVES_BETWEEN_CHECKS = 20_000
FEASIBILITY_STAGES = 40
MOVES_PER_CELL = 400  # in a first cooling
QUENCH_HEAT = 0.3
MOST_FIRST_MOVES = 2_000_000
MOVES_PER_BUDGET_SECOND = 150_000  # so that no cooling takes more than about a tenth of the time


class Annealer:
    """Anneals one roster, starting from a constructed grid, and reports its best to the monitor."""

    def __init__(
        self,
        tables: Tables,
        scale: CostScale,
        rng: Generator,
        monitor: Monitor,
        keep_going: Callable[[], bool],
    ) -> None:
        self.tables, self.scale, self.monitor, self.keep_going = tables, scale, monitor, keep_going
        self.hot, self.cold = max(HOT * scale.max_step, 2 * COLD * scale.min_step), COLD * scale.min_step
        self.ceiling, rng_state = PRICE_CEILING * scale.max_step, new_rng_state(rng)
        self.scored = new_incremental_score(tables, construct_grid(tables, scale, rng_state, keep_going))
        self.chain = MarkovChain(
            rng_state=rng_state,
            row_price=np.zeros(tables.people),
            cover_price=np.zeros(len(tables.covers.day)),
            best_grid=self.scored.grid.copy(),
            best_score=self.scored.score.copy(),
            differs_from_best=np.zeros(tables.people, bool),
            violating_rows=np.zeros(tables.people, np.int32),
        )
        self._offer()

    def restart_from(self, grid: Grid) -> None:
        self.scored = new_incremental_score(self.tables, grid)
        self.chain.best_grid[:], self.chain.best_score[:] = grid, self.scored.score

    def cool(self, moves: int, heat: float = 1.0) -> None:
        """Cools once, in about this many moves. `heat` is how far up the scale of temperatures it starts."""
        stages = max(20, moves // MOVES_BETWEEN_CHECKS)
        for temperature in np.geomspace(self.cold * (self.hot / self.cold) ** heat, self.cold, stages):
            if not self.keep_going():
                return
            self._run_at(temperature, moves // stages, PRICE_FLOOR * temperature)
        self._restore_feasibility(min(stages, FEASIBILITY_STAGES), moves // stages)

    def _restore_feasibility(self, stages: int, moves: int) -> None:
        """Raises the prices of hard rules for a while, to remove the few violations left after a cooling."""
        chain = self.chain
        learnt = chain.row_price.copy(), chain.cover_price.copy()
        for floor in np.geomspace(PRICE_FLOOR * self.cold, self.ceiling, stages):
            if self.scored.score[HARD] and self.keep_going():
                self._run_at(self.cold, moves, floor)
        chain.row_price[:], chain.cover_price[:] = learnt

    def _run_at(self, temperature: float, moves: int, floor: float) -> None:
        goal = self.monitor.bound or 0
        run_at_temperature(
            self.tables, self.scored, self.chain, temperature, moves, goal, (floor, self.ceiling)
        )
        self._offer()

    def _offer(self) -> None:
        self.monitor.offer(self.chain.best_grid, tuple(self.chain.best_score))


class AnnealingHeuristics:
    """The default solver's annealing heuristics. Each returns its gain."""

    def __init__(self, incumbent: SharedIncumbent, rng: Generator) -> None:
        self.incumbent, self.rng = incumbent, rng
        self.annealer = Annealer(
            incumbent.tables, incumbent.scale, rng, incumbent.monitor, incumbent.keep_going
        )
        self.first_moves = min(
            MOVES_PER_CELL * incumbent.tables.people * incumbent.tables.days, MOST_FIRST_MOVES
        )
        self.moves = self.first_moves

    def quench(self) -> float:
        """Starts nearly cold. For an easy problem this is the quickest way to a penalty of 0."""
        self.annealer.cool(self.first_moves // 2, QUENCH_HEAT)
        return self._submit()

    def cool_from_hot(self) -> float:
        """Cools from the highest temperature, twice as slowly as last time."""
        self.moves = min(self.moves, int(MOVES_PER_BUDGET_SECOND * max(2, self.incumbent.budget)))
        self.annealer.cool(self.moves)
        self.moves *= 2
        return self._submit()

    def reheat(self) -> float:
        """Restarts from the incumbent roster, at a moderate temperature."""
        self.annealer.restart_from(self.incumbent.current.grid)
        self.annealer.cool(self.first_moves, self.rng.uniform(0.2, 0.9))
        return self._submit()

    def _submit(self) -> float:
        return self.incumbent.submit(lambda _: self.annealer.chain.best_grid)
