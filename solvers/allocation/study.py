"""Several methods, totals and replications on one network, as a list of questions to answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from solvers.allocation.curves import Curves, Score, Task
from solvers.allocation.least import least_head_count
from solvers.allocation.methods import most_rosters, plan
from solvers.allocation.network import Network

CURVE_SPANS = 4


@dataclass(frozen=True)
class Study:
    network: Network
    methods: tuple[str, ...]
    total: int
    other_totals: tuple[int, ...] = ()
    seeds: range = range(1)

    @property
    def workable_totals(self) -> list[int]:
        totals = dict.fromkeys((self.total, *self.other_totals))
        return [total for total in totals if not self.network.shortfall(total)]

    @property
    def most_rosters(self) -> int:
        """How many rosters the methods may have to solve, at the worst."""
        hospitals, totals = len(self.network.hospitals), self.workable_totals
        spare = max(totals, default=0) - sum(self.network.needs)
        asked = sum(most_rosters(method, hospitals, spare) for method in self.methods) * len(totals)
        return min(asked, most_rosters("best", hospitals, spare)) * len(self.seeds)

    def questions(self, solved: Mapping[Task, Score]) -> list[Callable[[], object]]:
        """Always in the same order. Each raises UnsolvedError until `solved` holds what it needs."""
        first = Curves(self.network, solved, self.seeds[0])
        places = range(len(self.network.hospitals))
        return [
            *(
                partial(plan, Curves(self.network, solved, seed), method, total)
                for total in self.workable_totals
                for seed in self.seeds
                for method in self.methods
            ),
            *(partial(least_head_count, first, place) for place in places),
            *(partial(self._sketch_curve, first, place) for place in places),
        ]

    def _sketch_curve(self, curves: Curves, place: int) -> None:
        """The methods visit only the head counts that they need; a few more show the whole curve."""
        need, spare = self.network.needs[place], self.total - sum(self.network.needs)
        curves.require(
            [curves.task(place, need + spare * span // CURVE_SPANS) for span in range(CURVE_SPANS + 1)]
        )
