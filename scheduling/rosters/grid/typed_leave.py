"""Leave that was typed into the grid. The head nurse grants it by typing it, so it breaks no rule."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from scheduling.codes.parts import leave_in
from solvers.problem import Grid, Problem, Rest
from solvers.rules import Request, Rule, words

TypedLeave = Mapping[tuple[int, int], str]  # the code, by position and day


def typed_leave(problem: Problem, grid: Grid) -> TypedLeave:
    """The grid's leave on days for which the problem grants the person none."""
    held = held_leave(problem, grid)
    return not_granted(held, granted_leave(problem) if held else {})


def not_granted(held: TypedLeave, granted: Container[tuple[int, int]]) -> TypedLeave:
    return {cell: code for cell, code in held.items() if cell not in granted}


def held_leave(problem: Problem, grid: Grid) -> TypedLeave:
    """The fixed rest in each cell that is one, or has one as a part."""
    held = {problem.code_index[code]: rest.code for code, rest in leave_in(problem).items()}
    cells = np.argwhere(np.isin(grid, list(held))).tolist()
    return {(row, day): held[grid[row, day]] for row, day in cells}


def granted_leave(problem: Problem) -> dict[tuple[int, int], set[str]]:
    """The fixed rests that the problem grants, by position and day."""
    granted = defaultdict(set)
    for rule in problem.rules:
        if isinstance(rule, Request) and (code := problem.granted_rest(rule)) is not None:
            for cell in product(problem.people(rule.staff), problem.day_list(rule.days)):
                granted[cell].add(problem.codes[code])
    return dict(granted)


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


def with_kind_of_leave(problem: Problem, code: str, name: str, minutes: int) -> Problem:
    """The problem with a kind of leave that it was made without. A code that it has keeps its meaning."""
    if code in problem.code_index:
        return problem
    return replace(problem, rests=(*problem.rests, Rest(code, name or None, minutes, fixed=True)))


def without_grants(problem: Problem, position: int, days: Collection[int]) -> Problem:
    """The problem that no longer grants this person leave on these days."""
    rules = (kept for rule in problem.rules for kept in _less_grants(problem, rule, position, days))
    return replace(problem, rules=tuple(rules))


def _less_grants(problem: Problem, rule: Rule, position: int, days: Collection[int]) -> Iterator[Rule]:
    if not isinstance(rule, Request) or problem.granted_rest(rule) is None:
        yield rule
        return
    people, granted = problem.people(rule.staff), problem.day_list(rule.days)
    if position not in people or set(granted).isdisjoint(days):
        yield rule
        return
    if others := tuple(problem.staff[row].name for row in people if row != position):
        yield replace(rule, staff=others)
    if kept := [problem.dates[day] for day in granted if day not in days]:
        yield replace(rule, staff=(problem.staff[position].name,), days=words(kept))
