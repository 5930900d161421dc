"""Repairs a roster with the fewest changes."""

import dataclasses
from typing import Unpack

from solvers.check import check
from solvers.grid_requests import pin_days, proximity_penalties
from solvers.problem import Grid, Problem
from solvers.result import Result
from solvers.rule_sizes import check_work
from solvers.rules import SCALE, Refusals
from solvers.solve import Options, solve
from solvers.waivers import unavoidable_violations, waive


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
    check_work(problem)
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
        is_fewest=fewest.status == "optimal",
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
