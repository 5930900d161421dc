"""Who could step in for somebody who is away, the least harmful first."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models.sick_calls import SickCall
from scheduling.selectors.absences import Absence
from scheduling.selectors.elsewhere import Cell, unavailable_cells
from scheduling.sheets.findings import Charge, Finding, charges
from scheduling.sheets.month_grid import Entry, MonthGrid
from solvers.rules import Cover

SHIFTS_RANKED = 14  # for a longer absence, the repair is the practical answer


class StandIn(NamedTuple):
    position: int
    name: str
    breaks: list[str]  # hard rules that calling them in would break, or leave broken
    costs: list[str]  # wishes and weighted rules
    penalty: float
    hours: float
    facts: list[str]


class LostShift(NamedTuple):
    day: int
    date: dt.date
    entry: Entry
    is_needed: bool  # False where the day has enough people without it
    stand_ins: list[StandIn]  # the best first


def lost_shifts(call: SickCall, absence: Absence) -> list[LostShift]:
    """Each shift still to be worked, with those who are free that day. Each day is judged by itself."""
    month, unavailable = absence.month, unavailable_cells(call.roster)
    ahead = [
        (day, code) for day, code in absence.lost.items() if month.problem.dates[day] >= call.repair_from
    ]
    return [
        LostShift(
            day,
            month.problem.dates[day],
            month.legend[code],
            any(gap.level == "hard" for gap in gaps_for(month, day, code)),
            sorted(
                _stand_ins(month, day, code, unavailable),
                key=lambda each: (len(each.breaks), each.penalty, each.hours),
            ),
        )
        for day, code in ahead[:SHIFTS_RANKED]
    ]


def gaps_for(month: MonthGrid, day: int, code: str) -> list[Finding]:
    """The gaps of that day which one more person on that duty would narrow."""
    index = month.problem.code_index[code]
    return [
        finding
        for finding in month.findings
        if isinstance(rule := finding.violation.rule, Cover)
        and finding.is_gap
        and finding.violation.days == (day,)
        and month.problem.cells(rule.of)[index]
    ]


def _stand_ins(month: MonthGrid, day: int, code: str, unavailable: dict[Cell, str]) -> Iterator[StandIn]:
    """A person's own rules read only their own row, so one check with all of them called in judges each."""
    problem = month.problem
    free = [
        row
        for row in month.rows
        if month.grid[row.position, day] < problem.first_duty
        and row.codes[day] not in problem.fixed_rests
        and (row.position, day) not in unavailable
    ]
    grid = month.grid.copy()
    grid[[row.position for row in free], day] = problem.code_index[code]
    before, after = _by_person(month), _by_person(replace(month, grid=grid))
    shared = _cover_findings(month, day, code, [row.position for row in free])
    for row in free:
        new = [*_worsened(before[row.position], after[row.position]), *shared[row.position]]
        penalty = (
            _penalty(after[row.position]) + _penalty(shared[row.position]) - _penalty(before[row.position])
        )
        shifts, hours = row.totals.shifts, row.totals.hours
        facts = [
            ngettext(
                "%(shifts)d shift and %(hours)g hours in this roster",
                "%(shifts)d shifts and %(hours)g hours in this roster",
                shifts,
            )
            % {"shifts": shifts, "hours": hours}
        ]
        if penalty < 0:
            facts.append(_("it suits their own rules better than the day off"))
        breaks = [finding.message for finding in new if finding.level == "hard"]
        costs = [finding.message for finding in new if finding.level == "soft"]
        yield StandIn(row.position, row.name, breaks, costs, round(penalty, 3), hours, facts)


def _cover_findings(month: MonthGrid, day: int, code: str, free: list[int]) -> dict[int, list[Finding]]:
    """For each person, the cover of particular people (skill mix, two apart) that they would leave wrong."""
    problem = month.own_problem
    index = problem.code_index[code]
    found: dict[int, list[Finding]] = {position: [] for position in free}
    for gap in gaps_for(month, day, code):
        for position in found.keys() - problem.people(gap.violation.rule.staff):
            found[position].append(gap)
    for rule in problem.rules:
        if not (isinstance(rule, Cover) and rule.staff and rule.max is not None):
            continue
        people, of = problem.people(rule.staff), problem.cells(rule.of)
        if of[index] and day in problem.day_list(rule.days) and of[month.grid[people, day]].sum() >= rule.max:
            for position in found.keys() & people:
                grid = month.grid.copy()
                grid[position, day] = index
                alone = replace(problem, rules=(replace(rule, days=(problem.dates[day].isoformat(),)),))
                findings = MonthGrid(alone, grid, allowances=month.allowances).findings
                found[position] += [each for each in findings if each.violation.person is None]
    return found


def _by_person(month: MonthGrid) -> defaultdict[int | None, list[Finding]]:
    findings = defaultdict(list)
    for finding in month.findings:
        findings[finding.violation.person].append(finding)
    return findings


def _worsened(before: list[Finding], after: list[Finding]) -> list[Finding]:
    known: dict[Charge, int] = {}
    for finding in before:
        known |= charges(finding.violation)
    return [
        finding
        for finding in after
        if any(amount > known.get(charge, 0) for charge, amount in charges(finding.violation).items())
    ]


def _penalty(findings: list[Finding]) -> float:
    return sum(finding.violation.penalty for finding in findings)
