"""The rules that one person's picks go against, by the check in context."""

from dataclasses import replace

import numpy as np

from scheduling.catalogue.chosen import source_of
from scheduling.catalogue.entries.fairness import EvenShare, NightTurns
from scheduling.catalogue.pick_weights import PickWeights
from scheduling.rosters.grid.findings import Finding, worsened
from scheduling.rosters.grid.month import MonthGrid
from scheduling.self_scheduling.selectors.sheet import Picked, PickSheet
from solvers.problem import OFF
from solvers.rules import Mentor, Pattern

LONGEST_EARNED_REST = 7  # days


def breaches_of(sheet: PickSheet, picked: Picked) -> list[Finding]:
    """The hard rules, and then the weighted ones that outweigh a pick. The sheet has the one person.

    What a row with no picks violates as badly is left out, such as too few shifts, and so is whatever
    depends on colleagues.
    """
    if not picked:
        return []
    source, weights = source_of(sheet.problem), PickWeights(sheet.unit.wish_weight)
    passed_over = {
        rule.key
        for rule in (source.rules if source else ())
        if weights.is_mild(rule) or isinstance(rule.entry, EvenShare | NightTurns)
    }
    month = _with_earned_rests(replace(sheet.blank, grid=sheet.grid_of(picked)))
    found = (
        finding
        for finding in worsened(_with_earned_rests(sheet.blank).findings, month.findings)
        if finding.violation.person is not None
        and not isinstance(rule := finding.violation.rule, Mentor)
        and rule.key not in passed_over
        and (rule.hard or rule.price)
    )
    return sorted(found, key=lambda finding: (not finding.violation.hard, finding.violation.days))


def _with_earned_rests(month: MonthGrid) -> MonthGrid:
    """Writes in the rests that a run would place, such as the days off after nights that have a code."""
    problem = month.own_problem
    rests = [problem.code_index[rest.code] for rest in month.problem.rests if not (rest.fixed or rest.shift)]
    for _day in range(LONGEST_EARNED_REST if rests else 0):
        grid = month.grid.copy()
        for violation in (finding.violation for finding in month.open_violations):
            if isinstance(violation.rule, Pattern) and violation.charges[-1][0] < problem.days:
                day, forbidden = violation.charges[-1][0], problem.cells(violation.rule.sequence[-1])
                if problem.codes[grid[0, day]] == OFF:
                    grid[0, day] = next((rest for rest in rests if not forbidden[rest]), grid[0, day])
        if np.array_equal(grid, month.grid):
            break
        month = replace(month, grid=grid)
    return month
