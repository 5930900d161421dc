"""From head counts to people: who is lent where. The paper stops at the counts; this part is ours."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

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
    from ortools.sat.python import cp_model  # slow to import, and most pages never need it

    matter = {skill for site in sites for skill in (*site.required, *site.minimums)}
    kinds: dict[Worker, list[int]] = defaultdict(list)
    for index, worker in enumerate(workers):
        kinds[Worker(worker.home, worker.skills & matter, worker.movable)].append(index)

    model = cp_model.CpModel()
    placed = {
        (kind, place): model.new_int_var(0, len(members), "")
        for kind, members in kinds.items()
        for place, site in enumerate(sites)
        if place == kind.home or (kind.movable and site.required <= kind.skills)
    }
    for kind, members in kinds.items():
        model.add(sum(placed.get((kind, place), 0) for place in range(len(sites))) == len(members))

    def lack(place: int, wanted: int, skill: str | None = None) -> cp_model.IntVar:
        counted = [kind for kind in kinds if skill is None or skill in kind.skills]
        at_first = sum(len(kinds[kind]) for kind in counted if kind.home == place)
        short = model.new_int_var(0, max(0, wanted - at_first), "")
        model.add(sum(placed.get((kind, place), 0) for kind in counted) + short >= wanted)
        return short

    surplus = model.new_int_var(0, len(workers), "")
    for place, site in enumerate(sites):
        model.add(sum(placed.get((kind, place), 0) for kind in kinds) - site.target <= surplus)

    lent = {(kind, place): count for (kind, place), count in placed.items() if place != kind.home}
    aims = (
        [
            lack(place, least, skill)
            for place, site in enumerate(sites)
            for skill, least in site.minimums.items()
        ],
        [lack(place, site.target) for place, site in enumerate(sites)],
        list(lent.values()),
        [cost(kind.home, place) * count for (kind, place), count in lent.items()],
        [surplus],  # where the pool has people over, take from the site that has most
        [len(kind.skills) * count for (kind, _), count in lent.items()],  # lend no more skill than is needed
    )
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = SECONDS_A_STAGE
    solver.parameters.catch_sigint_signal = False
    counts = dict.fromkeys(lent, 0)
    for terms in filter(None, aims):
        model.minimize(sum(terms))
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            break
        model.add(sum(terms) <= round(solver.objective_value))
        counts = {key: solver.value(count) for key, count in lent.items()}
    return sorted(
        Move(kinds[kind].pop(0), place) for (kind, place), count in counts.items() for _ in range(count)
    )
