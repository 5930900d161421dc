"""The default solver's annealing heuristics. Each returns its gain."""

import math

from numpy.random import Generator

from solvers.engine import kernel_sets
from solvers.engine.annealing import Annealer
from solvers.engine.exchanges import new_exchanges
from solvers.engine.incumbent import SharedIncumbent

MOVES_PER_CELL = 400  # in a first cooling
QUENCH_HEAT = 0.3
MOST_FIRST_MOVES = 2_000_000
GROWTH = 4  # of each cooling from hot, over the one before
STRETCH = 2.5  # a cooling is made up to this much longer, since no longer one could follow it
TRAILING_SHARE = 0.04  # of the budget: the longest cooling where columns do better
FAIR_TRIAL_SECONDS = 4  # a cooling up to this long is finished, even if columns take the lead meanwhile
LAST_SHARE = 0.88  # of the time left, so that the last cooling ends and its roster can be polished


class Coolings:
    def __init__(self, incumbent: SharedIncumbent, rng: Generator, thread: int = 0) -> None:
        self.incumbent, self.rng, self.thread = incumbent, rng, thread
        tables = incumbent.tables
        self.is_long = False  # the cooling under way is longer than it would be if columns did better
        self.annealer = Annealer(tables, incumbent.scale, rng, incumbent.monitor, self._keep_going)
        self.first_moves = min(MOVES_PER_CELL * tables.people * tables.days, MOST_FIRST_MOVES)

    def quench(self) -> float:
        """Starts nearly cold. For an easy problem this is the quickest way to a penalty of 0."""
        self.annealer.cool(self.first_moves // 2, QUENCH_HEAT)
        return self._submit()

    def cool_from_hot(self) -> float:
        """Cools from the highest temperature, more slowly than any thread has before."""
        incumbent, contest = self.incumbent, self.incumbent.contest
        self._take_up_exchanges()
        began, left = incumbent.monitor.seconds, LAST_SHARE * incumbent.seconds_left
        seconds = GROWTH * contest.longest_cooling
        if contest.favours_columns(self.thread):
            seconds = min(seconds, TRAILING_SHARE * incumbent.budget)
        elif left < contest.longest_cooling / 2:
            return self.reheat()
        elif left < STRETCH * seconds:
            seconds = left
        self.annealer.melt()
        self.is_long = seconds > max(TRAILING_SHARE * incumbent.budget, FAIR_TRIAL_SECONDS)
        if seconds:
            self.annealer.cool(math.inf, seconds=seconds)
        else:
            self.annealer.cool(self.first_moves, seconds=left)
        self.is_long = False
        contest.annealed(self.annealer.chain.best_score, incumbent.monitor.seconds - began)
        return self._submit()

    def reheat(self) -> float:
        """Restarts from the incumbent roster, at a moderate temperature."""
        self._take_up_exchanges()
        self.annealer.restart_from(self.incumbent.current.grid)
        self.annealer.cool(
            self.first_moves, self.rng.uniform(0.2, 0.8), LAST_SHARE * self.incumbent.seconds_left
        )
        return self._submit()

    def _keep_going(self) -> bool:
        is_overtaken = self.is_long and self.incumbent.contest.favours_columns(self.thread)
        return not is_overtaken and self.incumbent.keep_going()

    def _take_up_exchanges(self) -> None:
        annealer = self.annealer
        if annealer.exchanges is None and annealer.tables.people > 1 and not kernel_sets.EXCHANGES.is_awaited:
            annealer.use_exchanges(new_exchanges(self.incumbent.lanes, self.rng))

    def _submit(self) -> float:
        return self.incumbent.submit(lambda _: self.annealer.chain.best_grid)
