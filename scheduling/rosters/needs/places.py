"""Turns what the rows of a demand are short of into whole shifts, as the grid's unfilled shifts do."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from scheduling.rosters.grid.unfilled import fewest_shifts, filling_shifts
from scheduling.rosters.needs.plan import Filler, LineSet, Plan, Who
from solvers.problem import Shift


class Place(NamedTuple):
    """One shift that is needed, or that is missing."""

    code: str  # the shortest work that fills it
    shift: Shift
    minutes: int  # paid
    is_minimum: bool  # False if only the ideal asks for it
    who: Who  # the grade, such as assistants
    skill: Who  # the narrowest group that it is for, such as seniors
    lines: LineSet
    since: dt.datetime | None = None  # where only the rest of a shift is missing


def place_of(plan: Plan, code: str, numbers: LineSet, is_minimum: bool) -> Place:
    work = plan.works[code]
    narrowest = min((plan.lines[number] for number in sorted(numbers)), key=lambda line: line.breadth)
    wider = (line for line in plan.lines if code in line.codes and line.includes(narrowest))
    return Place(code, work.shift, work.minutes, is_minimum, plan.grade(wider), narrowest.who, numbers)


def places_for(
    plan: Plan, closed: frozenset[str], below_minimum: Mapping[int, int], below_ideal: Mapping[int, int]
) -> list[Place]:
    """The fewest shifts that bring every line to its ideal, those that the minimum needs first.

    Args:
        plan: The roster's lines.
        closed: The codes to avoid, if another will do.
        below_minimum: How many people each line lacks, by its number. It has only those that lack any.
        below_ideal: The same for the ideal, so it has every line that `below_minimum` has.
    """
    numbers = list(below_ideal)
    picks = [
        frozenset(numbers[gap] for gap in gaps)
        for gaps in filling_shifts(tuple(below_ideal.values()), _kinds(plan, numbers))
    ]
    urgent = fewest_shifts(tuple(below_minimum.values()), _kinds(plan, list(below_minimum)))
    left, made, places = dict(below_minimum), dict[tuple[LineSet, bool], Place](), list[Place]()
    while picks:
        is_minimum = len(places) < urgent
        pick = (
            max(picks, key=lambda each: sum(left.get(number, 0) > 0 for number in each))
            if is_minimum
            else picks[0]
        )
        picks.remove(pick)
        left = {number: short - (number in pick) for number, short in left.items()}
        if (pick, is_minimum) not in made:
            made[pick, is_minimum] = place_of(plan, _code_for(plan, pick, closed), pick, is_minimum)
        places.append(made[pick, is_minimum])
    return places


def _kinds(plan: Plan, numbers: Sequence[int]) -> frozenset[frozenset[int]]:
    """What one more shift can fill of these lines. One that none of the staff may fill is open to anyone."""
    if len(numbers) < 2:
        return frozenset([frozenset([0])])
    unmet = set(numbers).difference(*(each.lines for each in plan.fillers if each.is_allowed))
    useful = {each.lines for each in plan.fillers if each.is_allowed or each.lines & unmet}
    kinds = (frozenset(gap for gap, number in enumerate(numbers) if number in lines) for lines in useful)
    return frozenset(filter(None, kinds))


def _code_for(plan: Plan, lines: LineSet, closed: frozenset[str]) -> str:
    def cost(filler: Filler) -> tuple[bool, bool, int]:
        work = plan.works[filler.code]
        return bool(work.role), filler.code in closed, work.minutes

    return min((each for each in plan.fillers if lines <= each.lines), key=cost).code
