"""What a sick call does to a roster."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.access import Visitor, managed_units
from scheduling.models.rosters import Roster
from scheduling.models.sick_calls import SickCall
from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import with_leave
from scheduling.rosters.selectors.period_boundaries import boundary_violations
from scheduling.rosters.selectors.rosters import month_of, with_context
from scheduling.rosters.selectors.versions import ChangedCell, differences
from solvers.formats.roster_file import grid_from_rows, rows_from_grid
from solvers.problem import Problem, Rest


@dataclass(frozen=True)
class Absence:
    """An absence in a roster. `month` is the roster with the person on leave and nobody else moved yet."""

    position: int
    days: list[int]
    lost: dict[int, str]  # the duty that they had, by day
    month: MonthGrid

    @property
    def name(self) -> str:
        return self.month.problem.staff[self.position].name


class Repair(NamedTuple):
    roster: Roster
    month: MonthGrid
    changes: list[ChangedCell]  # the absent person's too
    breaks: list[Finding]  # the violations that need the head nurse's reason
    seam_breaks: list[Finding]  # the violations across the boundary with a neighbouring roster


def managed_sick_calls(user: Visitor) -> QuerySet[SickCall]:
    calls = SickCall.objects.filter(roster__unit__in=managed_units(user))
    return calls.select_related("roster__unit__hospital", "leave", "run__job")


def is_out_of_date(call: SickCall) -> bool:
    """Whether the roster has changed since the call came, so that its answers no longer fit."""
    roster = call.roster
    return roster.state == roster.State.SUPERSEDED or roster.revision != call.revision


def absence_of(call: SickCall) -> Absence:
    """Applies the call's leave to its roster. Days that already hold other leave keep it."""
    month = month_of(call.roster)
    problem, rows = month.problem, rows_from_grid(month.problem, month.grid)
    row = rows[call.position]
    days = [
        day
        for day, date in enumerate(problem.dates)
        if call.first_day <= date <= call.last_day and row[day] not in problem.fixed_rests
    ]
    lost = {day: row[day] for day in days if month.grid[call.position, day] >= problem.first_duty}
    for day in days:
        row[day] = call.leave.code
    problem = _with_leave(problem, call, days)
    month = replace(month, problem=problem, grid=grid_from_rows(problem, rows))
    staff_ids = list(call.roster.rows.values_list("staff", flat=True))
    return Absence(call.position, days, lost, with_context(month, call.roster.unit, staff_ids))


def repair_of(call: SickCall) -> Repair | None:
    """The repaired draft that the call's run has found, or None if there is none yet."""
    draft = call.run.rosters.filter(state=Roster.State.DRAFT).first() if call.run else None
    if draft is None:
        return None
    month = month_of(draft)
    violations = [each for each in month.open_violations if not is_unavoidable(call, each)]
    return Repair(
        draft, month, differences(call.roster, draft), violations, boundary_violations(draft, month)
    )


def is_unavoidable(call: SickCall, finding: Finding) -> bool:
    """Whether a violation is in the absent person's own row or on past days, where nobody can avoid it."""
    violation = finding.violation
    return violation.person == call.position or finding.falls_before(
        (call.repair_from - call.roster.start).days
    )


def _with_leave(problem: Problem, call: SickCall, days: list[int]) -> Problem:
    leave = call.leave
    rests = problem.rests
    if leave.code not in problem.code_index:
        rests += (Rest(leave.code, leave.name or None, leave.minutes, fixed=True),)
    return with_leave(replace(problem, rests=rests), {(call.position, day): leave.code for day in days})
