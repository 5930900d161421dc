"""Leave that was typed into the grid. The head nurse grants it by typing it, so it breaks no rule."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from solvers.problem import Grid, Problem
from solvers.rules import Request, words

TypedLeave = Mapping[tuple[int, int], str]  # the code, by position and day


def typed_leave(problem: Problem, grid: Grid) -> TypedLeave:
    """The grid's leave on days for which the problem grants the person none."""
    rows, days = np.nonzero(np.isin(grid, list(problem.fixed_rests.values())))
    cells = set(zip(rows.tolist(), days.tolist(), strict=True))
    for rule in problem.rules if cells else ():
        if isinstance(rule, Request) and problem.granted_rest(rule) is not None:
            cells.difference_update(product(problem.people(rule.staff), problem.day_list(rule.days)))
    return {cell: problem.codes[grid[cell]] for cell in sorted(cells)}


def days_by_person(leave: TypedLeave) -> dict[tuple[int, str], list[int]]:
    """The days of typed leave, by position and code."""
    days = defaultdict(list)
    for (position, day), code in leave.items():
        days[position, code].append(day)
    return days


def with_leave(problem: Problem, leave: TypedLeave) -> Problem:
    """The problem in which this leave is granted, and so has to be kept."""
    names = {rest.code: rest.name or rest.code for rest in problem.rests}
    grants = [
        Request(
            label=names[code],
            staff=(problem.staff[position].name,),
            days=words(problem.dates[day] for day in days),
            want=(code,),
        )
        for (position, code), days in days_by_person(leave).items()
    ]
    return replace(problem, rules=(*problem.rules, *grants)) if grants else problem
