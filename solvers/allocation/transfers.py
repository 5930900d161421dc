"""From head counts to people: who is lent where. The paper stops at the counts; this part is ours."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

Term = Any  # a CP-SAT expression
SECONDS_A_STAGE = 5.0  # in CP-SAT's deterministic time, so that a proposal can be made again


@dataclass(frozen=True)
class Site:
    target: int
    required: frozenset[str] = frozenset()  # the skills that anyone lent to it must have
    minimums: Mapping[str, int] = field(default_factory=dict)  # how many people with a skill it needs


@dataclass(frozen=True)
class Worker:
    home: int  # a site's place
    skills: frozenset[str] = frozenset()
    movable: bool = True


class Move(NamedTuple):
    worker: int
    site: int


def propose_moves(
    sites: Sequence[Site], workers: Sequence[Worker], cost: Callable[[int, int], int]
) -> list[Move]:
    """Reach the skill minimums, then the targets, as nearly as can be, by the fewest and cheapest moves.

    No site ends further below a minimum than it began. Of workers who are alike, the earlier are lent first.
    """
    placement = _Placement(sites, workers)
    lent = placement.lent
    counts = placement.minimise_in_turn(
        [
            placement.lack(place, least, skill)
            for place, site in enumerate(sites)
            for skill, least in site.minimums.items()
        ],
        [placement.lack(place, site.target) for place, site in enumerate(sites)],
        list(lent.values()),
        [cost(kind.home, place) * count for (kind, place), count in lent.items()],
        [placement.largest_surplus()],  # where the pool has people over, take from the site that has most
        [len(kind.skills) * count for (kind, _), count in lent.items()],  # lend no more skill than is needed
    )
    queues = {kind: iter(members) for kind, members in placement.kinds.items()}
    return sorted(
        Move(next(queues[kind]), place) for (kind, place), count in counts.items() for _ in range(count)
    )


class _Placement:
    """A CP-SAT model of how many workers of each kind each site gets. A kind is workers who are alike."""

    def __init__(self, sites: Sequence[Site], workers: Sequence[Worker]) -> None:
        from ortools.sat.python import cp_model  # slow to import, and most pages never need it

        self.sites, self.head_count, self.model = sites, len(workers), cp_model.CpModel()
        asked_for = {skill for site in sites for skill in (*site.required, *site.minimums)}
        self.kinds: dict[Worker, list[int]] = defaultdict(list)
        for index, worker in enumerate(workers):
            self.kinds[replace(worker, skills=worker.skills & asked_for)].append(index)
        self.placed = {
            (kind, place): self.model.new_int_var(0, len(members), "")
            for kind, members in self.kinds.items()
            for place, site in enumerate(sites)
            if place == kind.home or (kind.movable and site.required <= kind.skills)
        }
        self.lent = {
            (kind, place): count for (kind, place), count in self.placed.items() if place != kind.home
        }
        for kind, members in self.kinds.items():
            self.model.add(
                sum(self.placed.get((kind, place), 0) for place in range(len(sites))) == len(members)
            )

    def lack(self, place: int, wanted: int, skill: str | None = None) -> Term:
        """How many a site is short of, which may not be more than at first."""
        counted = [kind for kind in self.kinds if skill is None or skill in kind.skills]
        at_first = sum(len(self.kinds[kind]) for kind in counted if kind.home == place)
        short = self.model.new_int_var(0, max(0, wanted - at_first), "")
        self.model.add(self._count(place, counted) + short >= wanted)
        return short

    def largest_surplus(self) -> Term:
        surplus = self.model.new_int_var(0, self.head_count, "")
        for place, site in enumerate(self.sites):
            self.model.add(self._count(place, self.kinds) - site.target <= surplus)
        return surplus

    def minimise_in_turn(self, *aims: Sequence[Term]) -> dict[tuple[Worker, int], int]:
        """Each aim's sum is made least without giving up anything on those before it. Returns the loans."""
        from ortools.sat.python import cp_model

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = SECONDS_A_STAGE
        solver.parameters.catch_sigint_signal = False
        counts = {}
        for terms in filter(None, aims):
            self.model.minimize(sum(terms))
            if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                break
            self.model.add(sum(terms) <= round(solver.objective_value))
            counts = {key: solver.value(count) for key, count in self.lent.items()}
        return counts

    def _count(self, place: int, kinds: Iterable[Worker]) -> Term:
        return sum(self.placed.get((kind, place), 0) for kind in kinds)
