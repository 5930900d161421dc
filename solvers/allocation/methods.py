"""The ways to split a pool. Each gives every hospital its need first, and differs in who gets the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.allocation.curves import Curves, Score, summed

Split = tuple[int, ...]


class Step(NamedTuple):
    """One of HRA3's steps: at `split`, with `scores`, the next person went to the hospital at `place`."""

    split: Split
    scores: tuple[Score, ...]
    place: int


@dataclass(frozen=True)
class Plan:
    split: Split
    scores: tuple[Score, ...]
    steps: tuple[Step, ...] = ()

    @property
    def score(self) -> Score:
        return summed(self.scores)


def by_size(curves: Curves, spare: int) -> Plan:
    """HRA1: in the ratio of patients, by largest remainders."""
    patients = [Fraction(hospital.monthly_patients) for hospital in curves.network.hospitals]
    quotas = [spare * each / sum(patients) for each in patients]
    extra = [int(quota) for quota in quotas]
    by_remainder = sorted(range(len(extra)), key=lambda place: (-(quotas[place] % 1), -patients[place]))
    for place in by_remainder[: spare - sum(extra)]:
        extra[place] += 1
    return _plan(curves, extra)


def evenly(curves: Curves, spare: int) -> Plan:
    """HRA2: the same number each, and what does not divide to the largest hospital."""
    patients = [hospital.monthly_patients for hospital in curves.network.hospitals]
    each, remainder = divmod(spare, len(patients))
    extra = [each] * len(patients)
    extra[patients.index(max(patients))] += remainder
    return _plan(curves, extra)


def by_penalty(curves: Curves, spare: int) -> Plan:
    """HRA3: one at a time to the heaviest penalty; in a tie, to the most patients per head."""
    hospitals, split, steps = curves.network.hospitals, list(curves.network.needs), []
    for _ in range(spare):
        scores = curves.scores(split)
        burdens = [
            (score.hard, score.thousandths, hospital.monthly_patients / heads)
            for hospital, heads, score in zip(hospitals, split, scores, strict=True)
        ]
        heaviest = burdens.index(max(burdens))
        steps.append(Step(tuple(split), tuple(scores), heaviest))
        split[heaviest] += 1
    return Plan(tuple(split), tuple(curves.scores(split)), tuple(steps))


def best(curves: Curves, spare: int) -> Plan:
    """The split of least total score; in a tie, the one with the most even patients per head.

    A head count not yet solved is taken to score 0, which no roster can beat. So the split that comes out
    best either asks for its own head counts to be solved, or has them all and is the best of every split.
    """
    first, *others = (_costs(curves, place, spare) for place in range(len(curves.network.hospitals)))
    least, choices = first, []
    for costs in others:
        least, choice = _combine(least, costs)
        choices.append(choice)
    extra: list[int] = []
    for choice in reversed(choices):
        extra.insert(0, int(choice[spare - sum(extra)]))
    return _plan(curves, [spare - sum(extra), *extra])


def _costs(curves: Curves, place: int, spare: int) -> NDArray[np.float64]:
    """[extra people, (hard, penalty, crowding)]. Crowding sums least where patients per head are equal."""
    need, patients = curves.network.needs[place], curves.network.hospitals[place].monthly_patients
    scores = ((heads, curves.known(place, heads) or Score(0, 0)) for heads in range(need, need + spare + 1))
    return np.array([(score.hard, score.thousandths, patients**2 / heads) for heads, score in scores])


def _combine(
    earlier: NDArray[np.float64], costs: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """For each number of extra people: their least cost with one more hospital, and that hospital's share."""
    least, choice = np.empty_like(earlier), np.empty(len(earlier), np.intp)
    for people in range(len(earlier)):
        options = earlier[people::-1] + costs[: people + 1]
        choice[people] = np.lexsort(options.T[::-1])[0]
        least[people] = options[choice[people]]
    return least, choice


def _plan(curves: Curves, extra: list[int]) -> Plan:
    split = tuple(need + more for need, more in zip(curves.network.needs, extra, strict=True))
    return Plan(split, tuple(curves.scores(split)))


SPLITTERS: dict[str, Callable[[Curves, int], Plan]] = {
    "size": by_size,
    "even": evenly,
    "penalty": by_penalty,
    "best": best,
}


def plan(curves: Curves, method: str, total: int) -> Plan:
    """Raises UnsolvedError until `curves` holds every roster that the method needs."""
    if curves.network.shortfall(total):
        raise ValueError(f"{total} staff are fewer than the need")
    return SPLITTERS[method](curves, total - sum(curves.network.needs))


def most_rosters(method: str, hospitals: int, spare: int) -> int:
    """How many rosters a method may have to solve, at the worst."""
    return {"penalty": hospitals + spare, "best": hospitals * (spare + 1)}.get(method, hospitals)
