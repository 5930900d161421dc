"""Branch and price: branches on one cell at a time, until no open node can hold a better roster."""

import heapq
import itertools
import math

import numpy as np

from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.incumbent import SharedIncumbent
from solvers.tables.arrays import Flags, ints

MOST_BYTES = 300e6  # of open nodes; past this a node is abandoned, and its bound is kept
ROUNDS = 12
UNDECIDED = 0.02


class BranchAndPrice:
    def __init__(self, incumbent: SharedIncumbent, root: Relaxation) -> None:
        self.incumbent, self.order = incumbent, itertools.count(1)
        self.open: list[tuple[float, int, float, Relaxation]] = [(0.0, 0, 0.0, root)]  # value, order, bound
        self.abandoned_bound = math.inf  # the least bound of the abandoned nodes
        self.most_open = MOST_BYTES // sum(array.nbytes for array in (*root.master.pool, *root.sub.resources))
        # [kind of branch, day]: pseudocosts, as the total rise of the relaxation and the number of branches
        self.bound_gain, self.branch_count = np.zeros((2, 2, incumbent.tables.days))

    def search(self, seconds: float) -> float:
        """Plunges from the most promising open node, again and again. Returns the gain."""
        incumbent, gain = self.incumbent, 0.0
        deadline = incumbent.monitor.seconds + seconds
        while self.open and incumbent.keep_going() and incumbent.monitor.seconds < deadline:
            _, _, bound, relaxation = heapq.heappop(self.open)
            gain += self._plunge(relaxation, bound, deadline)
        incumbent.prove(min(self.abandoned_bound, self._best(), *(bound for _, _, bound, _ in self.open)))
        return gain

    def _plunge(self, relaxation: Relaxation, bound: float, deadline: float) -> float:
        gain, branch, before = 0.0, None, 0.0
        while not self._can_prune(bound):
            bound = max(bound, self._bound(relaxation))
            if branch is not None:
                self.bound_gain[branch] += max(0, min(relaxation.value, self._best()) - before)
                self.branch_count[branch] += 1
            if relaxation.round() <= self._best() + 0.5:
                gain += self.incumbent.submit(relaxation.apply_to)
            if self._can_prune(bound):
                break
            choice = (
                self._choose_branch(relaxation)
                if self.incumbent.keep_going() and len(self.open) < self.most_open
                else None
            )
            if choice is None:
                self.abandoned_bound = min(self.abandoned_bound, bound)
                break
            kind, member, day, codes = choice
            other, branch, before = relaxation.copy_for_branching(), (kind, day), relaxation.value
            other.restrict(ints([member]), ints([day]), ~codes[None])
            relaxation.restrict(ints([member]), ints([day]), codes[None])
            heapq.heappush(self.open, (relaxation.value, -next(self.order), bound, other))
            if self.incumbent.monitor.seconds > deadline:
                heapq.heappush(
                    self.open, (-math.inf, -next(self.order), bound, relaxation)
                )  # this node is resumed first
                break
        return gain

    def _bound(self, relaxation: Relaxation) -> float:
        """Solves a node. Proving a bound is slow, so it is tried only where it may prune the node."""
        scale, bound = self.incumbent.scale, -math.inf
        cutoff = self._best() - scale.granularity
        relaxation.converge(ROUNDS, scale.min_step / 4, cutoff + scale.granularity / 2)
        for _ in range(3):
            if relaxation.value <= cutoff or self._can_prune(bound := relaxation.proved_bound()):
                break
            relaxation.converge(ROUNDS, scale.min_step / 50, cutoff + scale.granularity)
        return bound

    def _choose_branch(self, relaxation: Relaxation) -> tuple[int, int, int, Flags] | None:
        """Chooses the cell to branch on, and the codes that its likelier branch keeps.

        Whether a person works is decided before which duty they work.
        """
        codes, rng = np.arange(self.incumbent.tables.codes), relaxation.workspace.rng
        (leading_code, largest_share), resting = relaxation.leading_codes(), relaxation.rest_shares()
        fractionality = np.stack(
            [np.minimum(resting, 1 - resting), 0.3 * np.minimum(largest_share, 1 - largest_share)]
        )
        usual = (self.bound_gain.sum() + 1) / (self.branch_count.sum() + 1)
        priority = (
            fractionality
            * ((self.bound_gain + usual) / (self.branch_count + 1))[:, None]
            * rng.uniform(0.9, 1, fractionality.shape)
        )
        priority[fractionality < 0.3 * UNDECIDED] = 0
        if not priority.any():
            return None
        kind, member, day = map(int, np.unravel_index(priority.argmax(), priority.shape))
        rests = codes < self.incumbent.tables.first_duty
        kept = codes == leading_code[member, day] if kind else rests == (resting[member, day] > 0.5)
        return kind, member, day, kept

    def _best(self) -> float:
        best = self.incumbent.monitor.best
        return best.soft if best is not None and best.hard == 0 else math.inf

    def _can_prune(self, bound: float) -> bool:
        return self.incumbent.rounded_up(bound) >= self._best()
