"""The hard rules that a change to a published roster must keep."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from django.utils.functional import cached_property

from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.selectors.versions import Identity, PersonDays, days_by_identity
from scheduling.units.selectors.published import problem_of, published_rosters
from solvers import limits
from solvers.check import Violation
from solvers.edit_check import EditCheck
from solvers.errors import ProblemError
from solvers.problem import Person, Problem

Changes = Mapping[tuple[int, dt.date], str]  # a staff id and a date, to the new code
Lines = Mapping[Identity, PersonDays]
DAY = dt.timedelta(1)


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
    """Checks a swap against the roster's own rules, the unit's present rules, and the next rosters' rules."""

    roster: Roster
    problem: Problem
    people: Mapping[int, Staff]
    lines: Lines

    def first_violation(self, changes: Changes) -> Violation | None:
        return next((broken for rules in self._rule_sets for broken in rules.new_violations(changes)), None)

    @cached_property
    def _rule_sets(self) -> list[RuleSet]:
        return [RuleSet(self.problem, self.lines), *self._todays(), *self._following()]

    def _todays(self) -> Iterator[RuleSet]:
        """The unit's present rules, leave and limits, unless it has dropped some of the roster's codes."""
        roster = self.roster
        lines: Lines = {staff_id: self.lines[staff_id] for staff_id in self.people}
        try:
            problem = build_problem(roster.unit, roster.start, roster.days, None, list(self.people.values()))
            yield RuleSet(problem, lines)
        except ProblemError:
            return

    def _following(self) -> Iterator[RuleSet]:
        first_day = self.roster.end + DAY
        rosters = published_rosters(None, first_day, first_day).filter(start=first_day)
        for roster in rosters.filter(rows__staff__in=self.people).distinct():
            problem, lines = problem_of(roster), days_by_identity(roster)
            staff = tuple(
                _with_published_history(person, self.lines.get(identity), problem)
                for person, identity in zip(problem.staff, lines, strict=True)
            )
            yield RuleSet(replace(problem, staff=staff), lines)


def _with_published_history(person: Person, before: PersonDays | None, problem: Problem) -> Person:
    """The person with their history as it is published now, and not as it was when the problem was made."""
    if before is None:
        return person
    history: list[str] = []
    for back in range(1, limits.HISTORY_DAYS + 1):
        code = before.codes.get(problem.start - back * DAY)
        if code in problem.code_index:
            history.append(code)
        elif back <= len(person.history):
            history.append(person.history[-back])
        else:
            break
    return replace(person, history=tuple(reversed(history)))
