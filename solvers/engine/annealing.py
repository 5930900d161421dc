"""Simulated annealing: the cooling schedules that drive the moves of `metropolis`."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from solvers.engine.chain import new_chain
from solvers.engine.construction import construct_grid
from solvers.engine.cost_scale import CostScale
from solvers.engine.exchanges import Exchanges
from solvers.engine.metropolis import Stage, run_plain_moves, run_with_exchanges
from solvers.monitor import Monitor
from solvers.problem import Grid
from solvers.tables.arrays import Tables
from solvers.tables.incremental import HARD, new_incremental_score
from solvers.tables.rng import new_rng_state

HOT = 0.15  # the highest temperature of plain moves, as a share of the scale's max_step
COLD = 0.12  # the lowest temperature, as a share of min_step
PRICE_FLOOR = 15.0  # the least price of a hard violation, as a multiple of a temperature
PRICE_CEILING = 20  # the greatest price of a hard violation, as a multiple of max_step
MOVES_BETWEEN_CHECKS = 10_000
MOVES_PER_SECOND = 1e6  # roughly
FEASIBILITY_STAGES = 40
MELTED = 0.013  # the share of the moves that raise the penalty, at the highest temperature of exchanges
FROZEN = 0.0003  # and at the temperature where a cooling has little left to gain
FROZEN_SHARE = 0.12  # of a cooling, for the temperatures below that
FINEST = 8  # an exchange can move a total of minutes by a small part of a shift, and so of min_step
WARMING = 1.35  # from one temperature to the next, on the way up
REACH = 4  # how much a block may cost in the hope that its counters pay, in highest temperatures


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
        self.chain = new_chain(tables, self.scored, rng_state)
        self.exchanges: Exchanges | None = None
        self.frozen = self.cold  # as the last cooling from hot found it
        self._offer()

    def restart_from(self, grid: Grid) -> None:
        self.scored = new_incremental_score(self.tables, grid)
        self._forget_best()

    def _forget_best(self) -> None:
        self.chain.best_grid[:], self.chain.best_score[:] = self.scored.grid, self.scored.score

    def use_exchanges(self, exchanges: Exchanges) -> None:
        """Searches for exchanges from now on, and warms the roster until it melts, to learn how hot that is.

        The largest cost would be a poor guide, since it is often that of a rule which is easy to keep.
        """
        self.exchanges, temperature = exchanges, 4 * self.cold
        hottest = max(2 * self.hot, self.scale.min_step)
        step = max(WARMING, (hottest / temperature) ** (1 / 20))
        while temperature < hottest and self.keep_going():
            exchanges.reach[0] = REACH * temperature
            if self._run_at(temperature, 2 * MOVES_BETWEEN_CHECKS, PRICE_FLOOR * temperature) > MELTED:
                break
            temperature *= step
        self.hot = min(temperature, hottest)
        self.cold = COLD * max(self.scale.granularity, self.scale.min_step / FINEST)
        exchanges.reach[0] = REACH * self.hot

    def melt(self) -> None:
        """Stirs the roster at the highest temperature and forgets the best, for a fresh start."""
        self._run_at(self.hot, MOVES_BETWEEN_CHECKS, PRICE_FLOOR * self.hot)
        self._forget_best()

    def cool(self, moves: float, heat: float = 1.0, seconds: float = math.inf) -> None:
        """Cools once, in about this many moves or seconds, whichever are sooner over.

        `heat` is how far up the scale of temperatures it starts.
        """
        at_once = int(min(moves / 20, MOVES_PER_SECOND * seconds / 20, MOVES_BETWEEN_CHECKS)) + 1
        first = self.cold * (self.hot / self.cold) ** heat
        levels = np.log([first, min(first, self.frozen), self.cold])
        done, stages, lively = 0.0, 0, first
        while done < 1:
            if not self.keep_going():
                return
            began, temperature = self.monitor.seconds, math.exp(np.interp(done, (0, self._bend, 1), levels))
            floor = PRICE_FLOOR * (temperature if self.exchanges is None else self.hot)
            if self._run_at(temperature, at_once, floor) > FROZEN:
                lively = temperature
            done, stages = done + max(at_once / moves, (self.monitor.seconds - began) / seconds), stages + 1
        if heat == 1 and self.exchanges is not None:
            self.frozen = max(lively, COLD * self.scale.min_step)
        self._restore_feasibility(min(stages, FEASIBILITY_STAGES), at_once)

    @property
    def _bend(self) -> float:
        return 1 - FROZEN_SHARE * (self.frozen > self.cold)

    def _restore_feasibility(self, stages: int, moves: int) -> None:
        """Raises the prices of hard rules for a while, to remove the few violations left after a cooling."""
        chain = self.chain
        learnt = chain.row_price.copy(), chain.cover_price.copy()
        for floor in np.geomspace(PRICE_FLOOR * self.cold, self.ceiling, stages):
            if self.scored.score[HARD] and self.keep_going():
                self._run_at(self.cold, moves, floor)
        chain.row_price[:], chain.cover_price[:] = learnt

    def _run_at(self, temperature: float, moves: int, floor: float) -> float:
        """Returns the share of the moves that raised the penalty."""
        stage = Stage(float(temperature), moves, self.monitor.bound or 0, float(floor), float(self.ceiling))
        self.chain.climbs[0] = 0
        if self.exchanges is None:
            run_plain_moves(self.tables, self.scored, self.chain, stage)
        else:
            run_with_exchanges(self.tables, self.scored, self.chain, self.exchanges, stage)
        self._offer()
        return int(self.chain.climbs[0]) / moves

    def _offer(self) -> None:
        self.monitor.offer(self.chain.best_grid, tuple(self.chain.best_score))
