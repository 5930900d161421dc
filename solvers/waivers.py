"""Accepts violations, so that they block no later run or repair."""

import dataclasses
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable

from solvers.check import UNGRANTED, Violation
from solvers.problem import Problem
from solvers.rules import Request, Rule, Waiver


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
