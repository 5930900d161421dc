"""Lists the calculations that compare several methods, pool sizes and replications on one network."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from solvers.allocation.curves import PenaltyCurves, RosterScore, RosterTask
from solvers.allocation.methods import most_rosters, plan
from solvers.allocation.minimum_staff import minimum_head_count
from solvers.allocation.network import Network

CURVE_SPANS = 4


@dataclass(frozen=True)
class AllocationStudy:
    """A comparison of allocation methods on one network.

    Attributes:
        network: The hospitals that share their staff.
        methods: The names of the allocation methods to compare.
        total: The number of people in the pool.
        other_totals: Other pool sizes to try.
        seeds: One seed for each replication.
    """

    network: Network
    methods: tuple[str, ...]
    total: int
    other_totals: tuple[int, ...] = ()
    seeds: range = range(1)

    @property
    def workable_totals(self) -> list[int]:
        """The pool sizes that are large enough for every hospital's need."""
        totals = dict.fromkeys((self.total, *self.other_totals))
        return [total for total in totals if not self.network.shortfall(total)]

    @property
    def most_rosters(self) -> int:
        """How many rosters the methods may have to solve, at the worst."""
        hospitals, totals = len(self.network.hospitals), self.workable_totals
        spare = max(totals, default=0) - sum(self.network.needs)
        asked = sum(most_rosters(method, hospitals, spare) for method in self.methods) * len(totals)
        return min(asked, most_rosters("best", hospitals, spare)) * len(self.seeds)

    def questions(self, solved: Mapping[RosterTask, RosterScore]) -> list[Callable[[], object]]:
        """Returns the study's calculations as functions to call, always in the same order.

        Each raises UnsolvedError until `solved` holds what it needs.

        Args:
            solved: The score of each roster that has been solved so far.
        """
        first = PenaltyCurves(self.network, solved, self.seeds[0])
        places = range(len(self.network.hospitals))
        return [
            *(
                partial(plan, PenaltyCurves(self.network, solved, seed), method, total)
                for total in self.workable_totals
                for seed in self.seeds
                for method in self.methods
            ),
            *(partial(minimum_head_count, first, place) for place in places),
            *(partial(self._sketch_curve, first, place) for place in places),
        ]

    def _sketch_curve(self, curves: PenaltyCurves, place: int) -> None:
        """The methods visit only the head counts that they need; a few more show the whole curve."""
        need, spare = self.network.needs[place], self.total - sum(self.network.needs)
        curves.require(
            [curves.task(place, need + spare * span // CURVE_SPANS) for span in range(CURVE_SPANS + 1)]
        )
