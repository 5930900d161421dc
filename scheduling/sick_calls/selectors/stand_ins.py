"""Who could step in for somebody who is away, the least harmful first."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from scheduling.models.sick_calls import SickCall
from scheduling.rosters.grid.findings import Finding, ViolationPart, violation_parts
from scheduling.rosters.grid.month import GridRow, LegendEntry, MonthGrid
from scheduling.rosters.selectors.availability import unavailable_cells
from scheduling.rosters.selectors.period_boundaries import Choice, forbidden_by_next_period
from scheduling.sick_calls.selectors.absences import Absence
from solvers.rules import Cover, Mentor

SHIFTS_RANKED = 14  # for a longer absence, the automatic repair is more practical


class StandIn(NamedTuple):
    row: GridRow
    breaks: list[Finding]  # the hard rules that calling them in would break, or leave broken
    costs: list[Finding]  # the same for wishes and weighted rules
    penalty: float  # below 0 where the shift suits their own rules better than the day off

    @property
    def rank(self) -> tuple[int, float, float]:
        return len(self.breaks), self.penalty, self.row.totals.hours


class LostShift(NamedTuple):
    day: int
    date: dt.date
    entry: LegendEntry
    is_needed: bool  # False where the day has enough people without it
    stand_ins: list[StandIn]  # the best first


def lost_shifts(call: SickCall, absence: Absence) -> list[LostShift]:
    """Each of the absent person's coming shifts, with ranked stand-ins. Each day is judged by itself."""
    month = absence.month
    unavailable, barred = unavailable_cells(call.roster), forbidden_by_next_period(call.roster, month)
    ahead = [day for day in absence.lost if month.problem.dates[day] >= call.repair_from]
    shifts = []
    for day in ahead[:SHIFTS_RANKED]:
        code = absence.lost[day]
        free = [
            row for row in month.rows if _is_free(month, row, day) and (row.position, day) not in unavailable
        ]
        ranked = sorted(_stand_ins(month, day, code, free, barred), key=lambda each: each.rank)
        is_needed = any(gap.level == "hard" for gap in gaps_for(month, day, code))
        shifts.append(LostShift(day, month.problem.dates[day], month.legend[code], is_needed, ranked))
    return shifts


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


def _is_free(month: MonthGrid, row: GridRow, day: int) -> bool:
    problem, code = month.problem, row.codes[day]
    return problem.code_index[code] < problem.first_duty and code not in problem.fixed_rests


def _stand_ins(
    month: MonthGrid, day: int, code: str, free: list[GridRow], barred: dict[Choice, Finding]
) -> Iterator[StandIn]:
    positions = {row.position for row in free}
    before, after = _by_person(month), _if_called_in(month, day, code, positions)
    shared = defaultdict(list)
    for position, finding in (
        *_unmet_skill_needs(month, day, code, positions),
        *_exceeded_limits(month, day, code, positions),
    ):
        shared[position].append(finding)
    for row in free:
        was, now, together = before[row.position], after[row.position], shared[row.position]
        new = [*_worsened(was, now), *together]
        if clash := barred.get((row.position, day, code)):
            new.append(clash)
        yield StandIn(
            row,
            breaks=[finding for finding in new if finding.level == "hard"],
            costs=[finding for finding in new if finding.level == "soft"],
            penalty=round(_penalty([*now, *together]) - _penalty(was), 3),
        )


def _if_called_in(month: MonthGrid, day: int, code: str, free: set[int]) -> dict[int, list[Finding]]:
    """The findings in each free person's row if they were called in.

    Such findings depend only on the person's own row, so one check can judge many people at once. Mentors are
    checked separately, or they would seem to be there for the trainees.
    """
    problem = month.problem
    found: dict[int, list[Finding]] = {}
    mentors = {
        person
        for rule in problem.rules
        if isinstance(rule, Mentor)
        for person in problem.people(rule.mentors)
    }
    for batch in filter(None, (free & mentors, free - mentors)):
        grid = month.grid.copy()
        grid[list(batch), day] = problem.code_index[code]
        findings = _by_person(replace(month, grid=grid))
        found |= {position: findings[position] for position in batch}
    return found


def _unmet_skill_needs(
    month: MonthGrid, day: int, code: str, free: set[int]
) -> Iterator[tuple[int, Finding]]:
    """Yields each free person who is not the skilled person or mentor that the shift needs, and why."""
    problem = month.problem
    needs = [(gap, gap.violation.rule.staff) for gap in gaps_for(month, day, code)]
    for finding in month.findings:
        rule = finding.violation.rule
        if (
            isinstance(rule, Mentor)
            and day in finding.violation.days
            and problem.cells(rule.of)[problem.code_index[code]]
        ):
            needs.append((finding, rule.mentors))
    for finding, able in needs:
        yield from ((position, finding) for position in free.difference(problem.people(able)))


def _exceeded_limits(month: MonthGrid, day: int, code: str, free: set[int]) -> Iterator[tuple[int, Finding]]:
    """Yields each free person who would exceed a limit on particular people, such as two kept apart."""
    problem, index = month.own_problem, month.problem.code_index[code]
    for rule in problem.rules:
        if not (isinstance(rule, Cover) and rule.staff and rule.max is not None):
            continue
        people, of = problem.people(rule.staff), problem.cells(rule.of)
        if (
            not of[index]
            or day not in problem.day_list(rule.days)
            or not (among := free.intersection(people))
        ):
            continue
        grid = month.grid.copy()
        grid[min(among), day] = index  # Each of them would add one person, so checking one is enough.
        alone = replace(problem, rules=(replace(rule, days=(problem.dates[day].isoformat(),)),))
        for finding in MonthGrid(alone, grid, allowances=month.allowances).findings:
            if finding.violation.person is None and not finding.is_gap:
                yield from ((position, finding) for position in among)


def _by_person(month: MonthGrid) -> defaultdict[int | None, list[Finding]]:
    findings = defaultdict(list)
    for finding in month.findings:
        findings[finding.violation.person].append(finding)
    return findings


def _worsened(before: list[Finding], after: list[Finding]) -> list[Finding]:
    known: dict[ViolationPart, int] = {}
    for finding in before:
        known |= violation_parts(finding.violation)
    return [
        finding
        for finding in after
        if any(amount > known.get(charge, 0) for charge, amount in violation_parts(finding.violation).items())
    ]


def _penalty(findings: list[Finding]) -> float:
    return sum(finding.violation.penalty for finding in findings)
