"""Which of annealing and columns makes the better rosters from scratch, on the problem in hand.

Columns win by far where people have few counters, and annealing where they have many. A gain over the
incumbent does not tell which, since either can polish the other's roster.
"""

import math

from solvers.tables.arrays import Longs
from solvers.tables.incremental import HARD, SOFT

CLOSENESS = 0.5


class Contest:
    def __init__(self) -> None:
        self.longest_cooling = 0.0  # seconds
        self.best_annealed = math.inf  # a penalty, with every hard rule kept
        self.best_dived: float | None = None
        self.root_is_of_use = False

    def annealed(self, score: Longs, seconds: float) -> None:
        self.longest_cooling = max(self.longest_cooling, seconds)
        if not score[HARD]:
            self.best_annealed = min(self.best_annealed, int(score[SOFT]))

    def dived(self, cost: float) -> None:
        self.best_dived = cost if self.best_dived is None else min(self.best_dived, cost)

    def concede(self) -> None:
        """For a period too long for a dive. Annealing is then too slow as well, and windows do best."""
        self.dived(-math.inf)

    def relaxed(self, value: float, floor: float, tolerance: float) -> None:
        """Records the root's value, and an estimate of it from below.

        It is of use once it is known more closely than it lies below the best annealed roster.
        """
        room = self.best_annealed - value if self.best_annealed < math.inf else 0
        self.root_is_of_use |= abs(value - floor) < max(tolerance, CLOSENESS * room)

    def is_hopeless(self, value: float) -> bool:
        """Whether a dive whose relaxation has this value should be given up."""
        return not self.root_is_of_use and value > self.best_annealed

    def favours_columns(self, thread: int) -> bool:
        """Even where annealing leads, every other thread stays with columns if their root is of use."""
        if self.best_dived is None:
            return self.root_is_of_use
        return self.best_dived <= self.best_annealed or (self.root_is_of_use and thread % 2 == 0)
