"""Puts a roster's cells under a problem that is built from the unit's rows as they now stand."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from scheduling.catalogue.chosen import source_of
from scheduling.codes.by_hand import with_typed_code
from scheduling.codes.parts import CodeError
from scheduling.models.demand import DemandSetting
from scheduling.models.rosters import Roster
from scheduling.models.runs import Run
from scheduling.models.staff import Staff
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.rule_changes import RuleChanges
from scheduling.timeline.team import period_staff
from scheduling.units.selectors.published import problem_of
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem
from solvers.rules import Request


def latest_run(roster: Roster | None) -> Run | None:
    """The run that the roster descends from, skipping repairs. An imported roster has none."""
    while roster is not None:
        if roster.run and roster.run.purpose != Run.Purpose.REPAIR:
            return roster.run
        roster = roster.parent
    return None


def demand_of(roster: Roster) -> DemandSetting | None:
    run = latest_run(roster)
    return (run and run.demand) or roster.unit.demand_settings.first()


def newcomers(roster: Roster) -> list[Staff]:
    """Those who have come to the unit for this period since the roster was made.

    People who were left out of its run stay out. A roster that does not say who they were is taken to lack
    only those whose records are newer than all of its own.
    """
    source, present = source_of(problem_of(roster)), set(roster.rows.values_list("staff", flat=True))
    newest = max(filter(None, present), default=None)
    missing = (
        each for each in period_staff(roster.unit, roster.start, roster.days) if each.pk not in present
    )
    if source:
        return [each for each in missing if each.pk not in source.left_out]
    return [each for each in missing if newest and each.pk > newest]


def with_codes_of(problem: Problem, rows: Sequence[Sequence[str]]) -> Problem:
    """The problem with the days of several parts, and the half days, that these rows hold and it can make."""
    for code in sorted({code for row in rows for code in row}.difference(problem.codes)):
        with suppress(CodeError):
            extended, made = with_typed_code(problem, code)
            problem = extended if made == code else problem
    return problem


def under_problem(
    month: MonthGrid, problem: Problem, rows: Sequence[Sequence[str]], places: Mapping[int, int]
) -> MonthGrid:
    """The month with another problem and these cells, and no context yet. Unknown codes become days off.

    `places` leads from each person's position in `month` to theirs in `problem`.
    """
    changes = RuleChanges(month.problem, problem, places)
    return replace(
        month,
        problem=problem,
        grid=grid_from_rows(
            problem, [[code if code in problem.code_index else OFF for code in row] for row in rows]
        ),
        bookings=[changes.booking(each) for each in month.bookings],
        allowances={new: each for part, each in month.allowances.items() for new in changes.parts(part)},
        typed_leave={},
        context=None,
    )


def with_absences(problem: Problem, position: int, codes: Sequence[str]) -> list[str]:
    """The person's codes, with their leave and their days away from the unit written over them."""
    written = list(codes)
    for rule in problem.rules:
        rest = problem.granted_rest(rule)
        if rest is not None and isinstance(rule, Request) and position in problem.people(rule.staff):
            for day in problem.day_list(rule.days):
                written[day] = problem.codes[rest]
    return written
