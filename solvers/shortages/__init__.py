"""Proves by counting that no roster can keep the hard rules, quickly enough to warn before a run."""

from solvers.errors import ProblemError
from solvers.problem import Problem
from solvers.result import Cause
from solvers.rule_sizes import check_work
from solvers.shortages.capacity import capacity_causes
from solvers.shortages.days import day_causes
from solvers.shortages.open_cells import OpenCells
from solvers.shortages.rows import row_causes
from solvers.tables.terms import Terms

MOST_CAUSES = 31


def count_shortages(problem: Problem, each_day: bool = False) -> list[Cause]:
    """Finds too few people, figures that contradict each other and fixed cells that break a rule.

    It makes no search.

    Args:
        problem: The period, its staff and its rules.
        each_day: Whether too few people on several days are a cause for each day, and not one for them all.

    Returns:
        Causes that each prove the problem impossible. An empty list does not prove it possible.
        A problem that is too large to solve has none.
    """
    try:
        check_work(problem)
    except ProblemError:
        return []
    return shortages_in(Terms(problem, hard_only=True), each_day)


def shortages_in(terms: Terms, each_day: bool = False) -> list[Cause]:
    """Does the same as `count_shortages`, for a problem whose rules are already expanded.

    Args:
        terms: The problem's expanded rules. Only the hard ones are read.
        each_day: As for `count_shortages`.
    """
    cells = OpenCells(terms.hard_part())
    causes = [*row_causes(cells), *day_causes(cells, each_day), *capacity_causes(cells)]
    return causes if each_day else causes[:MOST_CAUSES]
