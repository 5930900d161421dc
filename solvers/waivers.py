"""Accepts violations, so that they block no later run or repair."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from solvers.check import UNGRANTED, Violation, check
from solvers.problem import Grid, Problem
from solvers.rules import Request, Rule, Waiver
from solvers.tables.terms import RowSum, Terms, WeekendLimit


def waive(problem: Problem, violations: Iterable[Violation]) -> Problem:
    """Returns a copy of the problem in which some violations no longer count. Worse ones still do.

    Args:
        problem: The period, its staff and its rules.
        violations: The violations to accept, as `check` found them on this problem.
    """
    waivers: defaultdict[Rule, list[Waiver]] = defaultdict(list)
    grants: list[Rule] = []
    for violation in violations:
        name = None if violation.person is None else problem.staff[violation.person].name
        for day, amount in violation.charges:
            waiver = Waiver(problem.start + dt.timedelta(day), name, amount)
            if violation.rule is UNGRANTED:
                grants.extend(_grants(problem, waiver))
            elif waiver not in waivers[violation.rule]:  # twin rules share their waivers
                waivers[violation.rule].append(waiver)
    rules = [
        dataclasses.replace(rule, waived=(*rule.waived, *waivers[rule])) if rule in waivers else rule
        for rule in problem.rules
    ]
    return dataclasses.replace(problem, rules=(*rules, *grants))


def _grants(problem: Problem, waiver: Waiver) -> list[Rule]:
    """Requests that let a fixed rest stand in a cell without demanding it."""
    staff, days = (waiver.staff or "",), (waiver.day.isoformat(),)
    return [
        Request(label=UNGRANTED.label, staff=staff, days=days, want=(code,), waived=(waiver,))
        for code in problem.fixed_rests
    ]


def unavoidable_violations(problem: Problem, grid: Grid, first_day: int) -> Iterator[Violation]:
    """Yields the part of each hard violation that no change from `first_day` on could mend, for `waive`.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        first_day: Days before this one, counted from 0, stay as they are.
    """
    terms = Terms(problem, hard_only=True)
    counts: dict[tuple[int, int, int], RowSum | WeekendLimit] = {
        (id(t.rule), t.person, t.coefficients.stop if t.coefficients else problem.days): t
        for t in terms.row_sums
    }
    counts |= {(id(limit.rule), limit.person, limit.due + 1): limit for limit in terms.weekend_limits}
    for violation in check(problem, grid).violations:
        if violation.hard:
            charges = [(day, amount) for day, amount in violation.charges if day < first_day]
            due = violation.charges[-1][0]
            if not charges and (count := counts.get((id(violation.rule), violation.person or 0, due + 1))):
                charges = [(due, _out_of_reach(terms, count, grid[count.person], first_day))]
            yield dataclasses.replace(violation, charges=tuple(charge for charge in charges if charge[1]))


def _out_of_reach(terms: Terms, count: RowSum | WeekendLimit, row: Grid, first_day: int) -> int:
    """How far outside its range a count ends, whatever the open days hold."""
    if isinstance(count, WeekendLimit):
        least, most = _weekends_in_reach(terms, count.weekends, row, first_day)
    elif count.coefficients is None:
        least, most = _weekends_in_reach(terms, terms.open_weekends(count.person), row, first_day)
    else:
        sizes = count.coefficients.sizes
        past = row[count.coefficients.first : min(first_day, count.coefficients.stop)]
        used, ahead = int(sizes[np.arange(len(past)), past].sum()), sizes[len(past) :]
        least, most = used + int(ahead.min(axis=1).sum()), used + int(ahead.max(axis=1).sum())
    return max(0, least - count.high, count.low - most)


def _weekends_in_reach(
    terms: Terms, weekends: Sequence[tuple[int, ...]], row: Grid, first_day: int
) -> tuple[int, int]:
    """The fewest and the most of these weekends that the row can end with."""
    works = row >= terms.problem.first_duty
    worked = [any(works[day] for day in days if day < first_day) for days in weekends]
    return sum(worked), sum(
        done or days[-1] >= first_day for done, days in zip(worked, weekends, strict=True)
    )
