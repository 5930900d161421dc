"""Chooses who is lent to which hospital to reach the head counts. The paper stops at the counts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

Term = Any  # a CP-SAT expression
SECONDS_A_STAGE = 5.0  # in CP-SAT's deterministic time, so that a proposal can be made again


@dataclass(frozen=True)
class StaffingTarget:
    """The staff that one hospital should end up with.

    Attributes:
        target: Its head count.
        required: The skills that anyone lent to it must have.
        minimums: For each skill, how many people with it the hospital needs.
    """

    target: int
    required: frozenset[str] = frozenset()
    minimums: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class TransferCandidate:
    """A person in the pool.

    Attributes:
        home: The index of their own hospital.
        skills: Their skills.
        movable: Whether they may be lent.
    """

    home: int
    skills: frozenset[str] = frozenset()
    movable: bool = True


class ProposedMove(NamedTuple):
    """A proposal to lend one person to another hospital.

    Attributes:
        worker: The person's index in `workers`.
        site: The borrowing hospital's index in `sites`.
    """

    worker: int
    site: int


def propose_moves(
    sites: Sequence[StaffingTarget], workers: Sequence[TransferCandidate], cost: Callable[[int, int], int]
) -> list[ProposedMove]:
    """Finds the fewest and cheapest loans that come nearest to the skill minimums, then the targets.

    No hospital ends further below a minimum than it began.

    Args:
        sites: What each hospital should end up with.
        workers: The people in the pool. Of those who are alike, the earlier are lent first.
        cost: Gives the cost of one loan, from the indices of the lending and the borrowing hospital.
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
        ProposedMove(next(queues[kind]), place)
        for (kind, place), count in counts.items()
        for _ in range(count)
    )


class _Placement:
    """A CP-SAT model of how many workers of each kind each site gets. A kind is workers who are alike."""

    def __init__(self, sites: Sequence[StaffingTarget], workers: Sequence[TransferCandidate]) -> None:
        from ortools.sat.python import cp_model  # slow to import, and most pages never need it

        self.sites, self.head_count, self.model = sites, len(workers), cp_model.CpModel()
        asked_for = {skill for site in sites for skill in (*site.required, *site.minimums)}
        self.kinds: dict[TransferCandidate, list[int]] = defaultdict(list)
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

    def minimise_in_turn(self, *aims: Sequence[Term]) -> dict[tuple[TransferCandidate, int], int]:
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

    def _count(self, place: int, kinds: Iterable[TransferCandidate]) -> Term:
        return sum(self.placed.get((kind, place), 0) for kind in kinds)
