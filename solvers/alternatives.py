"""Finds other rosters that are about as good as a given one, and clearly different from it."""

import dataclasses
import time
from typing import Unpack

import numpy as np

from solvers.check import Report, check
from solvers.grid_requests import diversity_penalties, shift_by_code
from solvers.problem import Grid, Problem
from solvers.result import Result
from solvers.rule_sizes import check_work
from solvers.rules import SCALE
from solvers.solve import Options, solve
from solvers.tables.cells import pack_cells
from solvers.tables.terms import Terms

LEAST_DIFFERENCE = 0.15  # of the cells that no hard request holds, by shift and not merely by subunit
TOLERANCE = 0.10  # of the given roster's penalty
SECONDS_EACH = 5.0


def alternatives(problem: Problem, grid: Grid, count: int, **options: Unpack[Options]) -> list[Result]:
    """Finds rosters that are about as good as `grid`, and differ from it and from each other.

    None has a higher hard score than `grid`. Each one's penalty is at most a tenth above that of `grid`, plus
    the lightest weight.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster to find alternatives to.
        count: How many to look for.
        options: As for `solve`, but `time_limit` is for all of them together; see `Options`.

    Returns:
        Up to `count` results, best first. Each one's `changes` counts the cells that differ from `grid`.
    """
    check_work(problem)
    given, seed, should_stop = check(problem, grid), options.get("seed", 0), options.get("should_stop")
    lightest = min((rule.price for rule in problem.rules if rule.price), default=SCALE)
    ceiling = given.thousandths * (1 + TOLERANCE) + lightest
    deadline = time.monotonic() + (options.get("time_limit") or SECONDS_EACH * count)
    needed = LEAST_DIFFERENCE * _open_cells(problem)
    found: list[Result] = []
    repeat_cost = 0  # in thousandths: what it costs to repeat a cell of an earlier roster
    for attempt in range(1, 3 * count + 1):
        left = deadline - time.monotonic()
        if len(found) == count or left <= 0 or (should_stop and should_stop()):
            break
        earlier = [grid, *(result.grid for result in found)]
        away = [
            rule
            for other in earlier
            if repeat_cost
            for rule in diversity_penalties(problem, other, repeat_cost / SCALE)
        ]
        diversified = dataclasses.replace(problem, rules=(*problem.rules, *away))
        share = Options(time_limit=left / (count - len(found) + 0.5), seed=seed + attempt)
        result = solve(diversified, **(options | share))
        report = check(problem, result.grid)
        if min(_difference(problem, result.grid, other) for other in earlier) < max(1, needed):
            repeat_cost = max(1, 2 * repeat_cost, int((ceiling - given.thousandths) / max(1, needed)))
        elif report.hard <= given.hard and report.thousandths <= ceiling:
            found.append(_as_alternative(result, report, grid))
        else:
            repeat_cost //= 2
    return sorted(found, key=lambda result: (result.report.hard, result.report.penalty))


def _as_alternative(result: Result, report: Report, given: Grid) -> Result:
    status = ("feasible" if report.penalty else "optimal") if result.found else result.status
    changes = int((result.grid != given).sum())
    return Result(status, result.grid, report, result.seconds, causes=result.causes, changes=changes)


def _difference(problem: Problem, one: Grid, other: Grid) -> int:
    kinds = list(shift_by_code(problem).values())
    kind_of = np.array([kinds.index(kind) for kind in kinds])
    return int((kind_of[one] != kind_of[other]).sum())


def _open_cells(problem: Problem) -> int:
    cells = pack_cells(Terms(problem, hard_only=True))
    return int((cells.choice_count[cells.kind] > 1).sum())
