"""Repairs a roster with the fewest changes."""

import dataclasses
from collections.abc import Iterator
from typing import Unpack

import numpy as np

from solvers.check import Violation, check
from solvers.grid_requests import pin_days, proximity_penalties
from solvers.problem import Grid, Problem
from solvers.result import Result
from solvers.rules import SCALE, Refusals
from solvers.solve import Options, solve
from solvers.tables.terms import RowSum, Terms
from solvers.waivers import waive


def repair(problem: Problem, grid: Grid, first_day: int = 0, **options: Unpack[Options]) -> Result:
    """Finds the roster that keeps the hard rules and differs from `grid` in the fewest cells.

    Among rosters with equally few changes, it takes the lowest penalty.

    Args:
        problem: The period as it now stands, with the new absence among its requests.
        grid: The roster to repair.
        first_day: Days before this one, counted from 0, stay as they are.
        options: As for `solve`; see `Options`.

    Returns:
        The repaired roster, with the number of changed cells in `changes`. Violations in the days that stay
        are in its report, but do not affect its status.
    """
    frozen = _freeze(problem, grid, first_day)
    open_days, limit = range(first_day, problem.days), options.get("time_limit")
    # Weighted requests stay, at no weight, because a hard limit on refused wishes counts them.
    counts_wishes = any(isinstance(rule, Refusals) and rule.hard for rule in problem.rules)
    hard_rules = [rule for rule in frozen.rules if rule.hard]
    hard_rules += [dataclasses.replace(wish, weight=0) for wish in frozen.wishes if counts_wishes]
    by_changes = dataclasses.replace(
        frozen, rules=(*hard_rules, *proximity_penalties(problem, grid, open_days, 1))
    )
    fewest = solve(by_changes, start=grid, **(options | Options(time_limit=limit and limit / 2)))

    best, seconds, proved = fewest, fewest.seconds, fewest.status == "optimal"
    penalty = check(frozen, fewest.grid).thousandths
    should_stop = options.get("should_stop")
    if fewest.found and penalty and (fewest.grid != grid).any() and not (should_stop and should_stop()):
        # A change now weighs more than this roster's whole penalty, so no better one has more changes.
        proximity = proximity_penalties(problem, grid, open_days, (penalty + 1) / SCALE)
        by_both = dataclasses.replace(frozen, rules=(*frozen.rules, *proximity))
        left = limit and max(limit - seconds, limit / 10)
        second = solve(by_both, start=fewest.grid, **(options | Options(time_limit=left)))
        seconds, proved = seconds + second.seconds, proved and second.status == "optimal"
        best = min((second, fewest), key=lambda result: _rank(frozen, grid, result.grid))

    repaired = best.grid.copy()
    repaired[:, :first_day] = grid[:, :first_day]
    return Result(
        status=("optimal" if proved else "feasible") if best.found else best.status,
        grid=repaired,
        report=check(problem, repaired),
        seconds=seconds,
        causes=best.causes,
        changes=int((repaired != grid).sum()),
    )


def _rank(problem: Problem, given: Grid, grid: Grid) -> tuple[int, int, int]:
    report = check(problem, grid)
    return report.hard, int((grid != given).sum()), report.thousandths


def _freeze(problem: Problem, grid: Grid, first_day: int) -> Problem:
    """Returns the problem with the past days pinned, and with the unavoidable violations waived."""
    if first_day <= 0:
        return problem
    excused = waive(problem, list(unavoidable_violations(problem, grid, first_day)))
    return dataclasses.replace(
        excused, rules=(*excused.rules, *pin_days(problem, grid, range(first_day), "the past"))
    )


def unavoidable_violations(problem: Problem, grid: Grid, first_day: int) -> Iterator[Violation]:
    """Yields the part of each hard violation that no change from `first_day` on could mend, for `waive`.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        first_day: Days before this one, counted from 0, stay as they are.
    """
    terms = Terms(problem, hard_only=True)
    row_sums = {
        (id(t.rule), t.person, t.coefficients.stop if t.coefficients else problem.days): t
        for t in terms.row_sums
    }
    for violation in check(problem, grid).violations:
        if violation.hard:
            charges = [(day, amount) for day, amount in violation.charges if day < first_day]
            due = violation.charges[-1][0]
            if not charges and (
                row_sum := row_sums.get((id(violation.rule), violation.person or 0, due + 1))
            ):
                charges = [(due, _out_of_reach(terms, row_sum, grid[row_sum.person], first_day))]
            yield dataclasses.replace(violation, charges=tuple(charge for charge in charges if charge[1]))


def _out_of_reach(terms: Terms, row_sum: RowSum, row: Grid, first_day: int) -> int:
    """How far outside its range a row sum ends, whatever the open days hold."""
    if row_sum.coefficients is None:
        weekends, works = terms.open_weekends(row_sum.person), row >= terms.problem.first_duty
        worked = [any(works[day] for day in days if day < first_day) for days in weekends]
        least = sum(worked)
        most = sum(done or days[-1] >= first_day for done, days in zip(worked, weekends, strict=True))
    else:
        sizes, past = (
            row_sum.coefficients.sizes,
            row[row_sum.coefficients.first : min(first_day, row_sum.coefficients.stop)],
        )
        used, ahead = int(sizes[np.arange(len(past)), past].sum()), sizes[len(past) :]
        least, most = used + int(ahead.min(axis=1).sum()), used + int(ahead.max(axis=1).sum())
    return max(0, least - row_sum.high, row_sum.low - most)
