"""Keeps hours that are tagged as overtime or bank out of the rules that state the contract.

The solver counts a day as it was worked, whatever its tag. So such a rule waives, in each of its periods,
what the tagged work adds. The check and a run then agree, and the rule stays the one that was allowed.
"""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.facts import Member, UnitFacts
from scheduling.catalogue.settings import Input, setting
from solvers.problem import Problem
from solvers.rules import Rule, Total, Waiver


def besides_overtime_setting() -> Any:
    """The setting by which a head nurse says that a count states the contract."""
    hint = _(
        "Tick this if the rule states the contract, so that people can still take open shifts beyond it. "
        "Leave it empty for a safety or legal limit."
    )
    return setting(False, Input.FLAG, _("Do not count overtime and bank hours"), help=hint, by_keyword=True)


def label_besides_overtime(label: str, applies: bool) -> str:
    return gettext("{rule}, besides overtime").format(rule=label) if applies else label


def without_tagged_work(rule: Rule, unit: UnitFacts) -> Iterator[Rule]:
    """For a count by week, cycle or window. An average and a whole roster allow for it in their limits."""
    if not isinstance(rule, Total) or rule.per == "roster":
        yield rule
    elif rule.min and rule.max is not None:  # A waiver would widen both ends.
        yield from without_tagged_work(replace(rule, max=None), unit)
        yield from without_tagged_work(replace(rule, min=0), unit)
    else:
        bound = unit.problem.people(rule.staff)
        people = (member for member in unit.people if member.tagged and member.row in bound)
        yield replace(rule, waived=tuple(each for one in people for each in _waivers(rule, unit, one)))


def _waivers(rule: Total, unit: UnitFacts, member: Member) -> Iterator[Waiver]:
    problem, added = unit.problem, unit.added_by_tags(member, rule)
    if not rule.hard and rule.unit == "days":  # Within the roster, it counts the cells.
        added = {day: amount for day, amount in added.items() if day < 0}
    sizes, history = problem.history_sizes(rule), problem.histories[member.row]
    for days, due in periods_of(rule, problem):
        amount = sum(added.get(day, 0) for day in days)
        if rule.max is None:
            amount = -amount  # It took away days off.
        elif amount and days.start < 0:  # What earlier rosters hold beyond the limit is let off already.
            amount -= max(0, int(sizes[list(history[days.start :])].sum()) - rule.max)
        if amount > 0:
            yield Waiver(problem.start + dt.timedelta(due), member.name, amount)


def periods_of(rule: Total, problem: Problem) -> list[tuple[range, int]]:
    """The days of each week, cycle or window, and the day that it is charged to."""
    last = problem.days - 1
    if cycle := problem.cycle(rule):
        return [(range(day, day + cycle.step), min(day + cycle.step - 1, last)) for day in cycle]
    assert isinstance(rule.per, int)
    return [(range(day + 1 - rule.per, day + 1), day) for day in range(last + rule.per)]
