"""The smallest head count for which a hospital's hard rules allow a roster."""

from dataclasses import dataclass

from solvers import limits
from solvers.allocation.curves import PenaltyCurves, RosterScore
from solvers.shortages import count_shortages

LARGEST_MULTIPLE_OF_NEED = 3  # the search gives up at this many times the need
IMPOSSIBLE_BY_COUNTING = RosterScore(1, 0, impossible=True)


@dataclass(frozen=True)
class MinimumHeadCount:
    """The fewest people with whom a hospital was found to have a roster.

    Attributes:
        heads: That number; None if no head count that was tried has a roster.
        proved: Whether one person fewer is proved impossible, and not merely unsolved.
    """

    heads: int | None
    proved: bool = False


def minimum_head_count(curves: PenaltyCurves, place: int) -> MinimumHeadCount:
    """Finds the fewest people with whom a hospital can keep its hard rules.

    It looks for a head count that works, starting from the need, and then bisects the range below it.

    Args:
        curves: The network, with the scores solved so far.
        place: The hospital's index in the network.

    Raises:
        UnsolvedError: Until `curves` holds every roster that the search needs.
    """

    model = curves.network.hospitals[place].problem
    need, present = curves.network.needs[place], len(model.staff)
    impossible = {0}

    def works(heads: int) -> bool:
        task = curves.task(place, heads, hard_only=True)
        score = IMPOSSIBLE_BY_COUNTING if count_shortages(task.problem(model)) else curves.require([task])[0]
        if score.impossible:
            impossible.add(heads)
        return not score.hard

    # Too many people can also violate hard rules (contract hours), so the present staff are tried early.
    rising = (need + 2**power for power in range((LARGEST_MULTIPLE_OF_NEED * need).bit_length()))
    guesses = (
        need,
        present,
        *(heads for heads in rising if heads <= min(LARGEST_MULTIPLE_OF_NEED * need, limits.STAFF)),
    )
    enough = next(filter(works, guesses), None)
    if enough is None:
        return MinimumHeadCount(None)
    too_few = 0
    while enough - too_few > 1:
        middle = (enough + too_few) // 2
        if works(middle):
            enough = middle
        else:
            too_few = middle
    return MinimumHeadCount(enough, too_few in impossible)
