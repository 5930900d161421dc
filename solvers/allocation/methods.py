"""The ways to split a pool. Each gives every hospital its need first, and differs in who gets the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.allocation.curves import PenaltyCurves, RosterScore, total_score

Split = tuple[int, ...]


class AllocationStep(NamedTuple):
    """One step of HRA3, which gives out the spare people one at a time.

    Attributes:
        split: Each hospital's head count before the step.
        scores: Each hospital's score under that split.
        place: The index of the hospital that got the next person.
    """

    split: Split
    scores: tuple[RosterScore, ...]
    place: int


@dataclass(frozen=True)
class AllocationPlan:
    """How a method splits the pool among the hospitals.

    Attributes:
        split: A head count for each hospital, in the network's order.
        scores: Each hospital's score under that split.
        steps: How HRA3 reached the split; empty for the other methods.
    """

    split: Split
    scores: tuple[RosterScore, ...]
    steps: tuple[AllocationStep, ...] = ()

    @property
    def score(self) -> RosterScore:
        """The hospitals' scores added up."""
        return total_score(self.scores)


def by_size(curves: PenaltyCurves, spare: int) -> AllocationPlan:
    """Shares the spare people in proportion to patients, by largest remainders (HRA1).

    Args:
        curves: The network, with the scores solved so far.
        spare: How many people are left once every hospital has its need.
    """
    patients = [Fraction(hospital.monthly_patients) for hospital in curves.network.hospitals]
    quotas = [spare * each / sum(patients) for each in patients]
    extra = [int(quota) for quota in quotas]
    by_remainder = sorted(range(len(extra)), key=lambda place: (-(quotas[place] % 1), -patients[place]))
    for place in by_remainder[: spare - sum(extra)]:
        extra[place] += 1
    return _plan(curves, extra)


def evenly(curves: PenaltyCurves, spare: int) -> AllocationPlan:
    """Shares the spare people equally, and gives the remainder to the largest hospital (HRA2).

    Args:
        curves: The network, with the scores solved so far.
        spare: How many people are left once every hospital has its need.
    """
    patients = [hospital.monthly_patients for hospital in curves.network.hospitals]
    each, remainder = divmod(spare, len(patients))
    extra = [each] * len(patients)
    extra[patients.index(max(patients))] += remainder
    return _plan(curves, extra)


def by_penalty(curves: PenaltyCurves, spare: int) -> AllocationPlan:
    """Gives the spare people, one at a time, to the hospital with the worst score (HRA3).

    In a tie, the hospital with the most patients per head gets the person.

    Args:
        curves: The network, with the scores solved so far.
        spare: How many people are left once every hospital has its need.
    """
    hospitals, split, steps = curves.network.hospitals, list(curves.network.needs), []
    for _ in range(spare):
        scores = curves.scores(split)
        burdens = [
            (score.hard, score.thousandths, hospital.monthly_patients / heads)
            for hospital, heads, score in zip(hospitals, split, scores, strict=True)
        ]
        heaviest = burdens.index(max(burdens))
        steps.append(AllocationStep(tuple(split), tuple(scores), heaviest))
        split[heaviest] += 1
    return AllocationPlan(tuple(split), tuple(curves.scores(split)), tuple(steps))


def best(curves: PenaltyCurves, spare: int) -> AllocationPlan:
    """Finds the split with the lowest total score; in a tie, the one with the most even patients per head.

    A head count not yet solved is taken to score 0, which no roster can beat. So the split that comes out
    best either asks for its own head counts to be solved, or has them all and is the best of every split.

    Args:
        curves: The network, with the scores solved so far.
        spare: How many people are left once every hospital has its need.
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


def _costs(curves: PenaltyCurves, place: int, spare: int) -> NDArray[np.float64]:
    """[extra people, (hard, penalty, crowding)]. Crowding sums least where patients per head are equal."""
    need, patients = curves.network.needs[place], curves.network.hospitals[place].monthly_patients
    scores = (
        (heads, curves.known(place, heads) or RosterScore(0, 0)) for heads in range(need, need + spare + 1)
    )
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


def _plan(curves: PenaltyCurves, extra: list[int]) -> AllocationPlan:
    split = tuple(need + more for need, more in zip(curves.network.needs, extra, strict=True))
    return AllocationPlan(split, tuple(curves.scores(split)))


SPLITTERS: dict[str, Callable[[PenaltyCurves, int], AllocationPlan]] = {
    "size": by_size,
    "even": evenly,
    "penalty": by_penalty,
    "best": best,
}


def plan(curves: PenaltyCurves, method: str, total: int) -> AllocationPlan:
    """Splits a pool among the hospitals by one of the methods.

    Args:
        curves: The network, with the scores solved so far.
        method: The allocation method: "size", "even", "penalty" or "best".
        total: The number of people in the pool.

    Raises:
        UnsolvedError: Until `curves` holds every roster that the method needs. ValueError if the pool is
            smaller than the hospitals' need.
    """
    if curves.network.shortfall(total):
        raise ValueError(f"{total} staff are fewer than the need")
    return SPLITTERS[method](curves, total - sum(curves.network.needs))


def most_rosters(method: str, hospitals: int, spare: int) -> int:
    """Returns how many rosters a method may have to solve, at the worst.

    Args:
        method: The allocation method: "size", "even", "penalty" or "best".
        hospitals: The number of hospitals.
        spare: How many people are left once every hospital has its need.
    """
    return {"penalty": hospitals + spare, "best": hospitals * (spare + 1)}.get(method, hospitals)
