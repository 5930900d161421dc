"""People beyond the demand. A rising cost takes a rule for each step, and a page shows them as one."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from scheduling.catalogue.chosen import source_of
from scheduling.catalogue.entries.staffing import RisingSurplus
from solvers.check import Violation
from solvers.problem import Problem
from solvers.rules import Cover
from solvers.wording import among_whom, cell_names, day_names


def with_each_surplus_once(problem: Problem, violations: Iterable[Violation]) -> list[Violation]:
    """The violations, with the steps of each day's and shift's surplus added up. The penalty is the same."""
    source = source_of(problem)
    keys = {rule.key for rule in source.rules if isinstance(rule.entry, RisingSurplus)} if source else ()
    others, steps = [], dict[object, list[Violation]]()
    for each in violations:
        if isinstance(rule := each.rule, Cover) and rule.key in keys and not rule.hard:
            steps.setdefault((each.days, rule.key, rule.of, rule.staff), []).append(each)
        else:
            others.append(each)
    return [
        *others,
        *sorted((_added_up(problem, found) for found in steps.values()), key=lambda each: each.days),
    ]


def _added_up(problem: Problem, steps: list[Violation]) -> Violation:
    first, amount = max(steps, key=lambda step: step.amount), sum(step.amount for step in steps)
    detail = partial(_detail, problem, first)
    return replace(
        first,
        amount=amount,
        charges=((first.days[0], amount),),
        explain=lambda: f"{capfirst(first.rule.title)}: {detail()}",
        explain_detail=detail,
    )


def _detail(problem: Problem, first: Violation) -> str:
    assert isinstance(first.rule, Cover)
    return _("%(shift)s on %(day)s has %(over)d more than needed%(among)s.") % {
        "shift": cell_names(problem, first.rule.of),
        "day": day_names(problem, first.days),
        "over": first.amount,
        "among": among_whom(problem, first.rule.staff),
    }
