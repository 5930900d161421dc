"""Lets a run off a violation, and not off its opposite."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from scheduling.rosters.grid.findings import Finding, amounts_of, violation_parts
from solvers.check import Violation
from solvers.problem import Problem
from solvers.rules import Cover, Ranged, words
from solvers.waivers import waive


def waive_one_side(problem: Problem, violations: Iterable[Violation]) -> Problem:
    """As `waive`, but a gap that is waived makes no room for one too many, nor the other way round.

    A waiver widens both ends of a rule's range, so the other end is stated again for those days or people.
    """
    waived = list(violations)
    by_side: dict[tuple[Ranged, bool], list[Violation]] = defaultdict(list)
    for each in waived:
        if each.charges and isinstance(each.rule, Ranged) and each.rule.min and each.rule.max is not None:
            by_side[each.rule, each.short].append(each)
    limits = []
    for (rule, short), found in by_side.items():
        limit = replace(rule, min=0) if short else replace(rule, max=None)
        if isinstance(limit, Cover):
            limit = replace(limit, days=words(problem.dates[each.days[0]] for each in found))
        else:
            rows = sorted({each.person for each in found if each.person is not None})
            limit = replace(limit, staff=tuple(problem.staff[row].name for row in rows))
            opposite = by_side.get((rule, not short), ())
            waived += [replace(each, rule=limit) for each in opposite if each.person in rows]
        limits.append(limit)
    return waive(replace(problem, rules=(*problem.rules, *limits)), waived)


def standing_violations(before: Iterable[Finding], now: Iterable[Finding]) -> Iterator[Violation]:
    """As much of each violation as was there before, which a repair need not mend."""
    known = amounts_of(before)
    for finding in now:
        parts = violation_parts(finding.violation).items()
        charges = tuple((part.day, min(amount, known[part])) for part, amount in parts if part in known)
        yield replace(finding.violation, charges=charges)
