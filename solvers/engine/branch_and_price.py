"""Branch and price: splits the rosters on one cell at a time, until no part can hold a better one."""

import heapq
import itertools
import math

import numpy as np

from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.incumbent import Team
from solvers.tables.arrays import Flags, ints

MOST_BYTES = 300e6  # in open nodes; past this a part is given up, and keeps its bound
ROUNDS = 12
UNDECIDED = 0.02


class Tree:
    def __init__(self, team: Team, root: Relaxation) -> None:
        self.team, self.order = team, itertools.count(1)
        self.open: list[tuple[float, int, float, Relaxation]] = [(0.0, 0, 0.0, root)]  # value, order, bound
        self.given_up = math.inf  # the least bound of the parts that are neither open nor ruled out
        self.most_open = MOST_BYTES // sum(array.nbytes for array in (*root.master.pool, *root.region.gauges))
        # [resting or not, day]: by how much a split there has raised the relaxation, on average
        self.rise, self.splits = np.zeros((2, 2, team.tables.days))

    def search(self, seconds: float) -> float:
        """Plunges from the most promising open node, again and again. Returns the gain."""
        team, gain = self.team, 0.0
        deadline = team.monitor.seconds + seconds
        while self.open and team.going() and team.monitor.seconds < deadline:
            _, _, bound, mix = heapq.heappop(self.open)
            gain += self._plunge(mix, bound, deadline)
        team.prove(min(self.given_up, self._best(), *(bound for _, _, bound, _ in self.open)))
        return gain

    def _plunge(self, mix: Relaxation, bound: float, deadline: float) -> float:
        gain, split, before = 0.0, None, 0.0
        while not self._is_ruled_out(bound):
            bound = max(bound, self._bound(mix))
            if split is not None:
                self.rise[split] += max(0, min(mix.value, self._best()) - before)
                self.splits[split] += 1
            if mix.round() <= self._best() + 0.5:
                gain += self.team.submit(mix.written_into)
            if self._is_ruled_out(bound):
                break
            choice = self._choose(mix) if self.team.going() and len(self.open) < self.most_open else None
            if choice is None:
                self.given_up = min(self.given_up, bound)
                break
            kind, member, day, codes = choice
            other, split, before = mix.fork(), (kind, day), mix.value
            other.narrow(ints([member]), ints([day]), ~codes[None])
            mix.narrow(ints([member]), ints([day]), codes[None])
            heapq.heappush(self.open, (mix.value, -next(self.order), bound, other))
            if self.team.monitor.seconds > deadline:
                heapq.heappush(self.open, (-math.inf, -next(self.order), bound, mix))  # to go on from first
                break
        return gain

    def _bound(self, mix: Relaxation) -> float:
        """A proof is dear, so it is sought only where it may rule the part out."""
        scale, bound = self.team.scale, -math.inf
        cutoff = self._best() - scale.grain
        mix.converge(ROUNDS, scale.least / 4, cutoff + scale.grain / 2)
        for _ in range(3):
            if mix.value <= cutoff or self._is_ruled_out(bound := mix.proved_bound()):
                break
            mix.converge(ROUNDS, scale.least / 50, cutoff + scale.grain)
        return bound

    def _choose(self, mix: Relaxation) -> tuple[int, int, int, Flags] | None:
        """A cell, and the codes that its likelier side keeps. Working or not comes before which duty."""
        codes, rng = np.arange(self.team.tables.codes), mix.shop.rng
        (likeliest, sureness), resting = mix.cells(), mix.rest_shares()
        doubt = np.stack([np.minimum(resting, 1 - resting), 0.3 * np.minimum(sureness, 1 - sureness)])
        usual = (self.rise.sum() + 1) / (self.splits.sum() + 1)
        promise = (
            doubt * ((self.rise + usual) / (self.splits + 1))[:, None] * rng.uniform(0.9, 1, doubt.shape)
        )
        promise[doubt < 0.3 * UNDECIDED] = 0
        if not promise.any():
            return None
        kind, member, day = map(int, np.unravel_index(promise.argmax(), promise.shape))
        rests = codes < self.team.tables.first_duty
        kept = codes == likeliest[member, day] if kind else rests == (resting[member, day] > 0.5)
        return kind, member, day, kept

    def _best(self) -> float:
        best = self.team.monitor.best
        return best.soft if best is not None and best.hard == 0 else math.inf

    def _is_ruled_out(self, bound: float) -> bool:
        return self.team.rounded_up(bound) >= self._best()
