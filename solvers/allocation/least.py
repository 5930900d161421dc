"""The smallest head count for which a hospital's hard rules allow a roster."""

from dataclasses import dataclass

from solvers import limits
from solvers.allocation.curves import Curves

REACH = 3  # the search gives up at this many times the need


@dataclass(frozen=True)
class Least:
    heads: int | None  # None where no head count that was tried has a roster
    proved: bool = False  # one person fewer is proved impossible, and not merely unsolved


def least_head_count(curves: Curves, place: int) -> Least:
    """Finds a head count that works, starting from the need, and then halves the range below it."""

    def works(heads: int) -> bool:
        return not curves.require([curves.task(place, heads, hard_only=True)])[0].hard

    need, present = curves.network.needs[place], len(curves.network.hospitals[place].problem.staff)
    # Too many people can break hard rules too, through contract hours, so the present staff are tried early.
    rising = (need + 2**power for power in range((REACH * need).bit_length()))
    guesses = (need, present, *(heads for heads in rising if heads <= min(REACH * need, limits.STAFF)))
    enough = next(filter(works, guesses), None)
    if enough is None:
        return Least(None)
    too_few = 0
    while enough - too_few > 1:
        middle = (enough + too_few) // 2
        if works(middle):
            enough = middle
        else:
            too_few = middle
    return Least(enough, not too_few or curves.solved[curves.task(place, too_few, hard_only=True)].impossible)
