"""Picks as a problem holds them: a weighted request for each person and shift, known by its key."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Mask, Problem
from solvers.rules import Cover, Request, Rule

PICK = "pick:"  # with the shift's id, the key of a person's picks of that shift
RISING_COST = "picks_refused"  # the key of the rules that make each further refusal cost more


class HeldPick(NamedTuple):
    position: int
    day: int
    shift_id: int
    rule: Request


def is_pick(rule: Rule) -> bool:
    return rule.key is not None and rule.key.startswith(PICK)


def refusing_codes(problem: Problem, rule: Request) -> Mask:
    """[code]: what goes against a wish or a pick. Sickness or other leave makes a pick lapse instead."""
    against = problem.unwanted(rule)
    return against & ~np.isin(problem.codes, list(problem.fixed_rests)) if is_pick(rule) else against


def picks_in(problem: Problem) -> list[HeldPick]:
    """By position, and then by day."""
    found = (
        HeldPick(position, day, int((rule.key or "").removeprefix(PICK)), rule)
        for rule in filter(is_pick, problem.wishes)
        if (rule.key or "").removeprefix(PICK).isdecimal()
        for position in problem.people(rule.staff)
        for day in problem.day_list(rule.days)
    )
    return sorted(found, key=lambda pick: (pick.position, pick.day))


def allowed_cells(problem: Problem) -> NDArray[np.bool_]:
    """[person, day, code]: what is open to a run, given leave, limits, musts, use by hand and closed days."""
    cells = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
    for rule in problem.rules:
        if rule.hard and (isinstance(rule, Request) or (isinstance(rule, Cover) and rule.max == 0)):
            shut = problem.unwanted(rule) if isinstance(rule, Request) else problem.cells(rule.of)
            rows, days = np.array(problem.people(rule.staff), int), np.array(problem.day_list(rule.days), int)
            cells[rows[:, None], days] &= ~shut
    return cells
