"""Keeps what has been recorded or claimed from making a run impossible."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.recorded_cells import RECORDED, fitting_codes
from solvers.check import Violation, check
from solvers.problem import Problem
from solvers.rules import Cover, Pattern, Request, Rule, Stretch, Total

Cell = tuple[int, int]  # position, day
GAP_WEIGHT = 10_000  # of a gap that a float leaves, which a run fills if it can


def with_recorded_cells(month: MonthGrid, begun: NDArray[np.bool_]) -> tuple[MonthGrid, set[Cell]]:
    """Puts back each shift that has an actual, as a run will. Also returns the cells that may differ."""
    if not (month.context and month.context.holds):
        return month, set()
    problem, grid = month.problem, month.grid.copy()
    allowed = {
        each.cell for each in month.allowed_violations if each.violation.rule.key == RECORDED and each.cell
    }
    for row, holds in month.context.holds.items():
        for day, hold in holds.items():
            fitting = fitting_codes(problem, hold)
            is_free = not begun[row, day] and (row, day) not in allowed
            if is_free and fitting and problem.codes[grid[row, day]] not in fitting:
                grid[row, day] = problem.code_index[fitting[0]]
    return month if np.array_equal(grid, month.grid) else replace(month, grid=grid), allowed


def staying(month: MonthGrid, kept: Iterable[Cell]) -> NDArray[np.bool_]:
    """[position, day]: the `kept` cells, those of leave, and the shifts that have actuals."""
    stays = np.isin(month.grid, list(month.problem.fixed_rests.values()))
    for cell in (*kept, *_held(month)):
        stays[cell] = True
    return stays


def settled_by_actuals(month: MonthGrid, stays: NDArray[np.bool_]) -> Iterator[Violation]:
    """The hard violations that actuals leave a run no way to avoid.

    Those are the ones beside a real day that remain if the person works only the cells that stay.
    Contract hours that actuals have changed may stay as far off as they are.
    """
    context, problem = month.context, month.own_problem
    if not (context and context.lived):
        return
    grid, held = (month.grid * stays).astype(np.int16), _held(month)
    held |= {
        (row, day) for row, days in context.holds.items() for day, hold in days.items() if not hold.allowed
    }
    real = {row: set(map(problem.day_of, person.actuals)) for row, person in context.lived.people.items()}
    rules = tuple(rule for rule in problem.rules if rule.hard and not isinstance(rule, Cover))
    for each in check(replace(problem, rules=rules), grid).violations:
        if each.person in real and _follows_from(problem, each, real[each.person], held):
            yield each
    for finding in month.open_violations:
        each = finding.violation
        if each.person in real and _is_contract(each.rule) and context.people[each.person].credit:
            yield each


def gaps_left(month: MonthGrid, today: int) -> Iterator[tuple[Violation, Cover]]:
    """Each place that somebody has left by floating or going home, with a weighted rule to fill it."""
    cover, problem = month.real_cover, month.own_problem
    for rule in problem.rules if cover and cover.days else ():
        if cover and isinstance(rule, Cover) and rule.hard and len(days := problem.day_list(rule.days)) == 1:
            missing = -cover.change(problem, rule, days[0])
            if 0 < missing < rule.min and days[0] >= today:
                gap = Violation(rule, None, days, missing, True, (), ((days[0], missing),), str)
                yield gap, replace(rule, max=None, weight=GAP_WEIGHT)


def not_yet_waived(waived: Sequence[Violation], more: Sequence[Violation]) -> list[Violation]:
    """Waivers of one place add up, so a second would make room for a worse violation."""
    places = {(each.rule, each.person, day) for each in (waived if more else ()) for day, _ in each.charges}
    return [
        replace(each, charges=charges)
        for each in more
        if (
            charges := tuple(pair for pair in each.charges if (each.rule, each.person, pair[0]) not in places)
        )
    ]


def _held(month: MonthGrid) -> set[Cell]:
    holds = month.context.holds if month.context else {}
    return {(row, day) for row, days in holds.items() for day, hold in days.items() if hold.kept}


def _is_contract(rule: Rule) -> bool:
    return isinstance(rule, Total) and (rule.per, rule.unit, rule.days) == ("roster", "minutes", None)


def _follows_from(problem: Problem, violation: Violation, real: set[int], held: set[Cell]) -> bool:
    rule, due = violation.rule, violation.charges[-1][0]
    match rule:
        case Request():
            is_leave = problem.granted_rest(rule) is not None
            return rule.key != RECORDED and not is_leave and (violation.person, due) in held
        case Pattern():
            return not real.isdisjoint(range(due + 1 - len(rule.sequence), due + 1))
        case Stretch() if not violation.short and problem.cells(rule.of)[0]:
            return False  # Too many days off, which working mends.
        case Stretch():
            return not real.isdisjoint(range(min(violation.days, default=due) - 1, due + 1))
        case Total():
            return not violation.short and not problem.cells(rule.of)[0] and not _is_contract(rule)
    return False
