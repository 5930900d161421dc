"""The smallest head count for which a hospital's hard rules allow a roster."""

from dataclasses import dataclass

from solvers import limits
from solvers.allocation.curves import Curves, Score
from solvers.shortages import count_shortages

REACH = 3  # the search gives up at this many times the need
COUNTED_OUT = Score(1, 0, impossible=True)


@dataclass(frozen=True)
class Least:
    heads: int | None  # None where no head count that was tried has a roster
    proved: bool = False  # one person fewer is proved impossible, and not merely unsolved


def least_head_count(curves: Curves, place: int) -> Least:
    """Finds a head count that works, starting from the need, and then halves the range below it."""

    model = curves.network.hospitals[place].problem
    need, present = curves.network.needs[place], len(model.staff)
    impossible = {0}

    def works(heads: int) -> bool:
        task = curves.task(place, heads, hard_only=True)
        score = COUNTED_OUT if count_shortages(task.problem(model)) else curves.require([task])[0]
        if score.impossible:
            impossible.add(heads)
        return not score.hard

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
    return Least(enough, too_few in impossible)
