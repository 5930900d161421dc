"""Accepts violations, so that they block no later run or repair."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from solvers.check import UNGRANTED, Violation, check
from solvers.problem import Grid, Problem
from solvers.rules import Request, Rule, Waiver
from solvers.tables.terms import RowSum, Terms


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
