"""Reading saved rosters."""

from collections.abc import Sequence
from dataclasses import replace

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from scheduling.access import Visitor, managed_units
from scheduling.models.rosters import AllowedViolation, Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.findings import Allowance, ViolationPart
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.context import context_of
from scheduling.units.selectors.published import RosterDays, problem_of, published_rosters
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Grid, Problem


def managed_rosters(user: Visitor) -> QuerySet[Roster]:
    return Roster.objects.filter(unit__in=managed_units(user)).select_related("unit__hospital")


def managed_roster_or_404(user: Visitor, unit_id: int, roster_id: int) -> Roster:
    return get_object_or_404(managed_rosters(user), unit=unit_id, pk=roster_id)


def version_in_force(roster: Roster) -> Roster | None:
    """The published roster of this one's days, which may be itself."""
    return published_rosters(roster.unit, roster.start, roster.end).defer("problem").first()


def grid_of(roster: Roster) -> Grid:
    return _cells(roster, list(roster.rows.values_list("codes", flat=True)))[1]


def names_of(roster: Roster) -> list[str]:
    return [person["name"] for person in roster.problem["staff"]]


def staff_of(roster: Roster) -> list[Staff | None]:
    """The staff records in the order of the rows. A row that came from a file may have none."""
    return [row.staff for row in roster.rows.select_related("staff").defer("codes", "pins")]


def allowed_part(allowed: AllowedViolation) -> ViolationPart:
    return ViolationPart(allowed.rule_mark, allowed.position, allowed.day, allowed.short)


def month_of(
    roster: Roster, rows: Sequence[RosterRow] | None = None, draft: RosterDays | None = None
) -> MonthGrid:
    """The roster as it is shown and checked: in context, with its agency shifts and allowed violations.

    Another roster's `draft` is read as if it had been published.
    """
    rows = list(roster.rows.all()) if rows is None else rows
    allowances = {  # Where a part has been allowed twice, the larger amount holds.
        allowed_part(each): Allowance(each.amount, each.reason)
        for each in roster.allowed_violations.order_by("amount", "pk")
    }
    month = replace(unchecked_month_of(roster, rows), allowances=allowances)
    return with_context(month, roster.unit, [row.staff_id for row in rows], draft)


def unchecked_month_of(roster: Roster, rows: Sequence[RosterRow] | None = None) -> MonthGrid:
    """The roster's cells, for a page that shows neither violations nor hours. It reads far less."""
    codes = roster.rows.values_list("codes", flat=True) if rows is None else (row.codes for row in rows)
    return MonthGrid(*_cells(roster, list(codes)), roster.unit.off_label, bookings_of(roster))


def with_context(
    month: MonthGrid, unit: Unit, staff_ids: Sequence[int | None], draft: RosterDays | None = None
) -> MonthGrid:
    """The month with its context and typed leave read afresh, as a change of problem or leave needs."""
    context = context_of(unit, month.problem, month.grid, staff_ids, draft)
    return replace(month, context=context, typed_leave=context.typed)


def bookings_of(roster: Roster) -> list[Booking]:
    return [
        Booking(shift.day, shift.code, shift.name, tuple(shift.stands_for), shift.pk)
        for shift in roster.agency_shifts.all()
    ]


def is_being_worked(roster: Roster) -> bool:
    """Whether today is one of the roster's days, and a version of it is published."""
    return roster.start <= roster.unit.hospital.today() <= roster.end and version_in_force(roster) is not None


def days_gone(roster: Roster) -> int:
    """How many days of a roster that is being worked lie before today."""
    return (roster.unit.hospital.today() - roster.start).days if is_being_worked(roster) else 0


def _cells(roster: Roster, rows: Sequence[Sequence[str]]) -> tuple[Problem, Grid]:
    """The rows are read after the roster, so they may hold a code that somebody has typed in between."""
    problem = problem_of(roster)
    if not set().union(*rows) <= problem.code_index.keys():
        roster.refresh_from_db(fields=("problem",))
        problem = problem_of(roster)
    return problem, grid_from_rows(problem, rows)
