"""Reading saved rosters."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from scheduling.access import Visitor, managed_units
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.findings import Allowance, ViolationPart
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import typed_leave
from scheduling.units.selectors.published import problem_of, published_rosters
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Grid


def managed_rosters(user: Visitor) -> QuerySet[Roster]:
    return Roster.objects.filter(unit__in=managed_units(user)).select_related("unit__hospital")


def managed_roster_or_404(user: Visitor, unit_id: int, roster_id: int) -> Roster:
    return get_object_or_404(managed_rosters(user), unit=unit_id, pk=roster_id)


def version_in_force(roster: Roster) -> Roster | None:
    """The published roster of this one's days, which may be itself."""
    return published_rosters(roster.unit, roster.start, roster.end).defer("problem").first()


def grid_of(roster: Roster) -> Grid:
    return grid_from_rows(problem_of(roster), list(roster.rows.values_list("codes", flat=True)))


def names_of(roster: Roster) -> list[str]:
    return [person["name"] for person in roster.problem["staff"]]


def staff_of(roster: Roster) -> list[Staff | None]:
    """The staff records in the order of the rows. A row that came from a file may have none."""
    return [row.staff for row in roster.rows.select_related("staff").defer("codes", "pins")]


def month_of(roster: Roster, rows: Sequence[RosterRow] | None = None) -> MonthGrid:
    """The roster as it is shown, with its bank and agency shifts, allowed violations and typed leave."""
    problem = problem_of(roster)
    grid = grid_of(roster) if rows is None else grid_from_rows(problem, [row.codes for row in rows])
    allowances = {  # Where a part has been allowed twice, the larger amount holds.
        ViolationPart(each.rule_mark, each.position, each.day): Allowance(each.amount, each.reason)
        for each in roster.allowed_violations.order_by("amount", "pk")
    }
    bookings = bookings_of(roster)
    return MonthGrid(problem, grid, roster.unit.off_label, bookings, allowances, typed_leave(problem, grid))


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
