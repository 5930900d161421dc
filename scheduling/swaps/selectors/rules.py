"""The hard rules that a change to a published roster must keep."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from django.utils.functional import cached_property

from scheduling.codes.parts import CodeError, with_code
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.neighbours import neighbour_violations
from scheduling.rosters.selectors.rosters import month_of, with_context
from scheduling.rosters.selectors.versions import Identity, PersonDays
from solvers.check import Violation
from solvers.edit_check import EditCheck
from solvers.errors import ProblemError
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem

Changes = Mapping[tuple[int, dt.date], str]  # a staff id and a date, to the new code
Lines = Mapping[Identity, PersonDays]


class RuleSet:
    """Checks changes, given by staff id and date, against one problem's hard rules."""

    def __init__(self, problem: Problem, lines: Lines) -> None:
        self.problem = problem
        self.positions = {identity: position for position, identity in enumerate(lines)}
        self.edits = EditCheck(problem, [list(line.codes.values()) for line in lines.values()])

    def new_violations(self, changes: Changes) -> list[Violation]:
        cells = {
            (self.positions[staff_id], self.problem.day_of(date)): code
            for (staff_id, date), code in changes.items()
            if staff_id in self.positions and code in self.problem.code_index
        }
        return self.edits.new_violations(cells)


@dataclass(frozen=True)
class SwapRules:
    """Checks a swap in context, against the roster's own rules and against the unit's present ones."""

    roster: Roster
    problem: Problem
    people: Mapping[int, Staff]
    lines: Lines

    def first_violation(self, changes: Changes) -> Violation | None:
        """The first hard rule that the changes break, in this roster or in another that is published."""
        if broken := self.first_violation_here(changes):
            return broken
        grid = self.month.grid.copy()
        for (staff_id, date), code in changes.items():
            grid[self.lines[staff_id].position, self.problem.day_of(date)] = self.problem.code_index[code]
        elsewhere = neighbour_violations(self.roster, replace(self.month, grid=grid))
        return elsewhere[0].finding.violation if elsewhere else None

    def first_violation_here(self, changes: Changes) -> Violation | None:
        """Quick enough for hundreds of swaps. It reads the days of other rosters, but not their rules."""
        return next((broken for rules in self._rule_sets for broken in rules.new_violations(changes)), None)

    @cached_property
    def month(self) -> MonthGrid:
        return month_of(self.roster)

    @cached_property
    def _rule_sets(self) -> list[RuleSet]:
        return [RuleSet(self.month.own_problem, self.lines), *filter(None, [self._present_rules()])]

    def _present_rules(self) -> RuleSet | None:
        """None if the unit has since dropped a shift that somebody has in this roster."""
        roster, staff = self.roster, list(self.people.values())
        try:
            problem = build_problem(roster.unit, roster.start, roster.days, None, staff, for_counting=True)
        except ProblemError:
            return None
        for code in self.problem.codes:  # Days of several parts that were typed are not the unit's.
            with suppress(CodeError):
                problem = with_code(problem, code)[0]
        shifts = zip(self.problem.codes, self.problem.shift_of, strict=True)
        dropped = {code: shift for code, shift in shifts if code not in problem.code_index}
        lines: dict[Identity, PersonDays] = {}
        for staff_id in self.people:
            line = self.lines[staff_id]
            if any(dropped.get(code) for code in line.codes.values()):
                return None
            codes = {date: OFF if code in dropped else code for date, code in line.codes.items()}
            lines[staff_id] = line._replace(codes=codes)
        grid = grid_from_rows(problem, [list(line.codes.values()) for line in lines.values()])
        month = with_context(MonthGrid(problem, grid), roster.unit, list(self.people))
        return RuleSet(month.own_problem, lines)
