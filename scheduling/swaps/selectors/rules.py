"""The hard rules that a change to a published roster must keep."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from django.utils.functional import cached_property

from scheduling.catalogue.chosen import ChosenRule, reach_of, source_of
from scheduling.codes.parts import CodeError, with_code
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.neighbours import Neighbour, as_draft, neighbours_of
from scheduling.rosters.selectors.rosters import month_of, with_context
from scheduling.rosters.selectors.versions import Identity, PersonDays
from scheduling.timeline.facts import LOOK_AHEAD
from scheduling.units.selectors.published import RosterDays
from solvers.check import Violation
from solvers.edit_check import EditCheck
from solvers.errors import ProblemError
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem

Changes = Mapping[tuple[int, dt.date], str]  # a staff id and a date, to the new code
Lines = Mapping[Identity, PersonDays]


class RowEdit(NamedTuple):
    """One person's side of a swap."""

    staff_id: int
    cells: frozenset[tuple[dt.date, str]]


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
        draft = _with_changes(self._published, changes)
        found = (each for other in self._neighbours for each in other.new_violations(draft))
        return next((each.finding.violation for each in found), None)

    def kept_elsewhere(self, swaps: Sequence[Changes]) -> list[bool]:
        """For each of many swaps, whether it keeps the rules of the other published rosters.

        What those rosters see of a person depends on that person's row alone, so one check of a roster
        judges one edited row of every person.
        """
        edits = [_row_edits(changes) for changes in swaps]
        refused: set[RowEdit] = set()
        for other in self._neighbours if swaps else ():
            waiting: dict[int, list[RowEdit]] = defaultdict(list)
            for edit in self._felt_by(other, {edit for pair in edits for edit in pair} - refused):
                waiting[edit.staff_id].append(edit)
            for batch in zip_longest(*waiting.values()):
                tried = {edit.staff_id: edit for edit in batch if edit}
                changes = {(pk, date): code for pk, edit in tried.items() for date, code in edit.cells}
                broken = other.new_violations(_with_changes(self._published, changes))
                refused.update(tried[each.staff_id] for each in broken if each.staff_id in tried)
        return [refused.isdisjoint(pair) for pair in edits]

    def first_violation_here(self, changes: Changes) -> Violation | None:
        """Quick enough for hundreds of swaps. It reads the days of other rosters, but not their rules."""
        return next((broken for rules in self._rule_sets for broken in rules.new_violations(changes)), None)

    @cached_property
    def month(self) -> MonthGrid:
        return month_of(self.roster)

    @cached_property
    def _neighbours(self) -> list[Neighbour]:
        return neighbours_of(self.roster, self.problem)

    @cached_property
    def _published(self) -> RosterDays:
        return as_draft(self.roster, self.month)

    def _felt_by(self, other: Neighbour, edits: Iterable[RowEdit]) -> Iterator[RowEdit]:
        """The edits that could break a rule of the other roster without breaking one of this roster.

        Where its hard rules are this roster's too and none looks far back, only its nearest days matter.
        """
        ours, theirs = _hard_rules(self.problem) or [], _hard_rules(other.problem)
        sees_more = theirs is None or any(rule.entry.looks_back or rule not in ours for rule in theirs)
        reach = dt.timedelta(reach_of(theirs or ()) if sees_more else LOOK_AHEAD)
        first, last = other.roster.start - reach, other.roster.end + reach
        people = {row.staff_id for row in other.rows}
        for edit in edits:
            if edit.staff_id in people and any(first <= date <= last for date, _code in edit.cells):
                yield edit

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


def _row_edits(changes: Changes) -> list[RowEdit]:
    return [
        RowEdit(staff_id, frozenset((date, code) for (pk, date), code in changes.items() if pk == staff_id))
        for staff_id in {pk for pk, _date in changes}
    ]


def _with_changes(roster: RosterDays, changes: Changes) -> RosterDays:
    rows = {staff_id: list(codes) for staff_id, codes in roster.rows.items()}
    for (staff_id, date), code in changes.items():
        rows[staff_id][roster.codes.problem.day_of(date)] = code
    return roster._replace(rows=rows)


def _hard_rules(problem: Problem) -> list[ChosenRule] | None:
    """None for a roster that does not keep the catalogue's rules that it was made from."""
    source = source_of(problem)
    return None if source is None else [rule for rule in source.rules if rule.weight is None]
