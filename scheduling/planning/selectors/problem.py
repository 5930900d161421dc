"""Turns a unit's rows into the Problem that a run solves."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from scheduling.catalogue.facts import UnitFacts
from scheduling.models.demand import DemandSetting
from scheduling.models.periods import period_name
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.planning.selectors.demand_and_requests import demand_rules, personal_rules
from scheduling.timeline.fairness import ledger_before
from scheduling.timeline.history import HISTORY_DAYS
from scheduling.timeline.team import PeriodTeam, period_staff
from scheduling.units.selectors.holidays import holidays_between
from scheduling.units.selectors.rules import DescribedRule, describe
from scheduling.units.selectors.vocabulary import UnitCells, solver_duty, solver_shift
from solvers.problem import WEEKDAYS, Problem
from solvers.rules import SCALE, Rule

__all__ = ["build_problem", "period_staff"]


def build_problem(
    unit: Unit,
    start: dt.date,
    days: int,
    demand: DemandSetting | None,
    staff: Sequence[Staff] | None = None,
    *,
    for_counting: bool = False,
) -> Problem:
    """Builds the problem, with a row for each of `staff` in order, by default everyone in the unit then.

    `for_counting` leaves out the weighted fair shares, which are slow to work out and no hard rule reads.
    """
    cells = UnitCells(unit)
    team = PeriodTeam(cells, period_staff(unit, start, days) if staff is None else staff, start, days)
    holidays = holidays_between(unit, team.date(-HISTORY_DAYS), team.date(days - 1))
    # This may add rests, so it comes before they are listed.
    personal = tuple(personal_rules(team))
    problem = Problem(
        name=f"{unit.name}, {period_name(start, days)}",
        start=start,
        days=days,
        holidays=tuple(date for date in holidays if date >= start),
        weekend=tuple(WEEKDAYS[day] for day in unit.weekend),
        timezone=unit.hospital.timezone,
        shifts=tuple(map(solver_shift, cells.shifts)),
        duties=tuple(map(solver_duty, cells.duties)),
        rests=tuple(team.rests.values()),
        staff=tuple(member.person for member in team.members),
    )
    covers = demand_rules(problem, team, demand) if demand else ()
    ledger = cache(lambda: ledger_before(unit, start))
    facts = UnitFacts(
        problem=replace(problem, rules=(*covers, *personal)),
        words=cells.vocabulary(),
        people=tuple(team.members),
        selectors=team.selectors,
        holidays=tuple(map(problem.day_of, holidays)),
        carried=lambda measure: ledger().carried(measure),
    )
    chosen = [describe(row, facts.words) for row in unit.rules.filter(enabled=True)]
    if for_counting:
        chosen = [rule for rule in chosen if rule.row.hard or not rule.entry.comes_last]
    for last in (False, True):
        stage = [rule for rule in chosen if rule.entry.comes_last == last and not rule.broken]
        added = tuple(found for rule in stage for found in _solver_rules(rule, facts))
        facts = replace(facts, problem=replace(facts.problem, rules=facts.problem.rules + added))
    return facts.problem


def _solver_rules(rule: DescribedRule, facts: UnitFacts) -> Iterator[Rule]:
    row, scope = rule.row, None
    if row.scope:
        scope = facts.named(row.scope)
        facts = replace(facts, people=tuple(facts.people[index] for index in facts.problem.people(scope)))
    if not facts.people:
        return
    weight = None
    if row.weight is not None:
        thousandths = round(row.weight * SCALE / rule.entry.weight_divisor)
        weight = max(thousandths, 1 if row.weight else 0) / SCALE
    for found in rule.entry.rules(facts):
        staff = scope if found.staff is None else found.staff
        label = f"{rule.label}, {found.label}" if found.label else rule.label
        yield replace(found, label=label, weight=weight, key=row.key, staff=staff)
