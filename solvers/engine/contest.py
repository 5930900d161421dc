"""Which of annealing and columns makes the better rosters from scratch, on the problem in hand.

Columns win by far where people have few counters, and annealing where they have many. A gain over the
incumbent does not tell which, since either can polish the other's roster.
"""

import math

import numpy as np

from solvers.engine.lanes import breadths_of
from solvers.tables.arrays import Longs, Tables
from solvers.tables.incremental import HARD, SOFT

CLOSENESS = 0.5
SHORT_DAYS, ROLLING = 28, 4  # limits roll where a day counts towards this many short totals


class Contest:
    def __init__(self) -> None:
        self.longest_cooling = 0.0  # seconds
        self.best_annealed = math.inf  # a penalty, with every hard rule kept
        self.best_dived: float | None = None
        self.root_value = -math.inf
        self.pricing_is_sound = False  # it has proved a bound close to the root's value

    def annealed(self, score: Longs, seconds: float) -> None:
        self.longest_cooling = max(self.longest_cooling, seconds)
        if not score[HARD]:
            self.best_annealed = min(self.best_annealed, int(score[SOFT]))

    def dived(self, cost: float) -> None:
        self.best_dived = cost if self.best_dived is None else min(self.best_dived, cost)

    def decide_without_a_root(self, tables: Tables) -> None:
        """For a period too long for a dive. Windows then do best, unless limits roll from day to day."""
        counters = tables.counters
        breadths = breadths_of(tables)
        short_totals = np.array([each[each <= SHORT_DAYS].sum() / tables.days for each in breadths])
        self.root_value = math.inf
        self.pricing_is_sound = bool(short_totals[counters.profile].mean() < ROLLING)

    def is_close(self, value: float, floor: float, tolerance: float) -> bool:
        """Whether the root's value is known much more closely than it lies below the best annealed roster."""
        room = self.best_annealed - value if self.best_annealed < math.inf else 0
        return value - floor < max(tolerance, CLOSENESS * room)

    def is_hopeless(self, value: float) -> bool:
        """Whether a relaxation that has this value should be given up."""
        return not self.pricing_is_sound and value > self.best_annealed

    def favours_columns(self, thread: int) -> bool:
        """Every other thread stays with columns for as long as they may still win."""
        if self.pricing_is_sound and (self.best_dived is None or self.best_dived <= self.best_annealed):
            return True
        return thread % 2 == 0 and not self.is_hopeless(self.root_value)
