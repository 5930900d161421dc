"""Checks the rules across the boundary between two rosters.

A roster keeps the history that it was made with. If the period before it changes afterwards, or is published
later, only a new check finds a night that is now followed by an early shift.
"""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace

from scheduling.models.rosters import Roster
from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import month_of
from scheduling.timeline.history import HISTORY_DAYS
from scheduling.units.selectors.published import published_rosters
from solvers.problem import OFF, Grid, Problem

DAY = dt.timedelta(1)
GUARDED_DAYS = 3  # the rest required after a shift is seldom longer

Choice = tuple[int, int, str]  # position, day, duty


class PeriodBoundary:
    def __init__(self, earlier: Roster, later: Roster, later_month: MonthGrid) -> None:
        self.later_month = later_month
        places = dict(earlier.rows.exclude(staff=None).values_list("staff", "position"))
        self.places = [places.get(staff) for staff in later.rows.values_list("staff", flat=True)]

    def violations(self, problem: Problem, grid: Grid) -> list[Finding]:
        """The new violations of hard rules in the later roster when it follows this grid."""
        later = self.later_month.problem
        codes = [code if code in later.code_index else OFF for code in problem.codes]
        recent = [tuple(codes[code] for code in row) for row in grid[:, -HISTORY_DAYS:].tolist()]
        staff = tuple(
            person
            if place is None
            else replace(person, history=person.history[: -len(recent[place])] + recent[place])
            for person, place in zip(later.staff, self.places, strict=True)
        )
        known = {finding.key for finding in self.later_month.open_violations}
        month = replace(self.later_month, problem=replace(later, staff=staff))
        return [finding for finding in month.open_violations if finding.key not in known]


def boundary_violations(roster: Roster, month: MonthGrid) -> list[Finding]:
    """The violations between this roster and the published ones before and after it."""
    found = []
    if before := published_rosters(roster.unit, roster.start - DAY).filter(end=roster.start - DAY).first():
        earlier = month_of(before)
        found += PeriodBoundary(before, roster, month).violations(earlier.problem, earlier.grid)
    if boundary := _boundary_after(roster):
        found += boundary.violations(month.problem, month.grid)
    return found


def forbidden_by_next_period(roster: Roster, month: MonthGrid) -> dict[Choice, Finding]:
    """The duties in the last days that would clash with the person's own published days after them."""
    boundary = _boundary_after(roster)
    return dict(_clashes(boundary, month)) if boundary else {}


def _boundary_after(roster: Roster) -> PeriodBoundary | None:
    later = published_rosters(roster.unit).filter(start=roster.end + DAY).first()
    return PeriodBoundary(roster, later, month_of(later)) if later else None


def _clashes(boundary: PeriodBoundary, month: MonthGrid) -> Iterator[tuple[Choice, Finding]]:
    problem = month.problem
    known = {finding.key for finding in boundary.violations(problem, month.grid)}
    for day in range(problem.days)[-GUARDED_DAYS:]:
        for shift in month.shifts:
            duties = [duty.code for duty in problem.duties if duty.shift == shift.code]
            grid = month.grid.copy()
            grid[:, day] = problem.code_index[duties[0]]
            for finding in boundary.violations(problem, grid):
                person = finding.violation.person
                position = None if person is None else boundary.places[person]
                if position is not None and finding.key not in known:
                    yield from (((position, day, duty), finding) for duty in duties)
