"""Checks a roster that has actuals.

To the solver, a day that has actuals is one that something else decides. It keeps the hard rules around such
a day, and is silent where it has no cell to change. The grid must show those violations too, so it checks the
rules on rest and working time against the days as they were worked.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from solvers.check import UNGRANTED, Report, Violation, check
from solvers.problem import Grid, Problem
from solvers.rules import SCALE, Pattern, Rule, Stretch, Total


def reads_real_days(rule: Rule) -> bool:
    """A count over the whole roster, or a weighted count of shifts, shares out the rostered work."""
    if isinstance(rule, Total):
        return rule.per != "roster" and rule.days is None and (rule.hard or rule.unit == "minutes")
    return isinstance(rule, Pattern | Stretch)


def as_worked(problem: Problem, grid: Grid, recorded: Mapping[int, Iterable[int]]) -> tuple[Problem, Grid]:
    """The problem in context and its grid, with these days in the cells. `recorded` is by position."""
    staff, grid = list(problem.staff), grid.copy()
    for row, days in recorded.items():
        dates = {problem.dates[day] for day in days}
        for day in days:
            grid[row, day] = problem.decided[row][day]
        others = tuple(pair for pair in staff[row].elsewhere if pair[0] not in dates)
        staff[row] = replace(staff[row], elsewhere=others)
    return replace(problem, staff=tuple(staff)), grid


def real_violations(problem: Problem, grid: Grid, recorded: Mapping[int, Iterable[int]]) -> list[Violation]:
    if not recorded:
        return list(check(problem, grid).violations)
    of_cells = replace(problem, rules=tuple(rule for rule in problem.rules if not reads_real_days(rule)))
    real, cells = as_worked(problem, grid, recorded)
    of_days = check(replace(real, rules=tuple(filter(reads_real_days, problem.rules))), cells)
    return [
        *check(of_cells, grid).violations,
        *(each for each in of_days.violations if each.rule is not UNGRANTED),
    ]


def scored(violations: Iterable[Violation]) -> Report:
    found, by_rule = tuple(violations), Counter[str]()
    for each in found:
        by_rule[each.rule.title] += each.amount
    hard = sum(each.amount for each in found if each.hard)
    return Report(hard, sum(each.amount * each.rule.price for each in found) / SCALE, dict(by_rule), found)
