"""Reading saved rosters."""

import datetime as dt
import json
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from scheduling.access import Visitor, managed_units
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.findings import Allowance, Charge
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import typed_leave
from solvers.formats.problem_file import problem_from_dict
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Duty, Grid, Problem


class PublishedDay(NamedTuple):
    date: dt.date
    code: str
    roster: Roster
    problem: Problem
    position: int

    @property
    def duty(self) -> Duty | None:
        return next((duty for duty in self.problem.duties if duty.code == self.code), None)


def managed_rosters(user: Visitor) -> QuerySet[Roster]:
    return Roster.objects.filter(unit__in=managed_units(user)).select_related("unit__hospital")


def managed_roster_or_404(user: Visitor, unit_id: int, roster_id: int) -> Roster:
    return get_object_or_404(managed_rosters(user), unit=unit_id, pk=roster_id)


def published_rosters(
    unit: Unit | None = None, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> QuerySet[Roster]:
    """The versions in force that touch those days, the earliest first. A unit's never overlap."""
    rosters = Roster.objects.filter(state=Roster.State.PUBLISHED, start__lte=last, end__gte=first)
    return (rosters if unit is None else rosters.filter(unit=unit)).order_by("start", "pk")


def version_in_force(roster: Roster) -> Roster | None:
    """The published roster of this one's days, which may be itself."""
    return published_rosters(roster.unit, roster.start, roster.end).defer("problem").first()


def problem_of(roster: Roster) -> Problem:
    """The problem that the roster was made for. Bank and agency shifts are not in it: see `month_of`."""
    return _parsed(json.dumps(roster.problem))


@lru_cache(maxsize=64)
def _parsed(text: str) -> Problem:
    """Parsing is much of the cost of an edit. A problem is immutable, so requests can share it."""
    return problem_from_dict(json.loads(text))


def grid_of(roster: Roster) -> Grid:
    return grid_from_rows(problem_of(roster), list(roster.rows.values_list("codes", flat=True)))


def names_of(roster: Roster) -> list[str]:
    return [person["name"] for person in roster.problem["staff"]]


def staff_of(roster: Roster) -> list[Staff | None]:
    """In the order of the rows. A row that came from a file may be nobody's."""
    return [row.staff for row in roster.rows.select_related("staff").defer("codes", "pins")]


def month_of(roster: Roster, rows: Sequence[RosterRow] | None = None) -> MonthGrid:
    """The roster as it is shown, with its bank and agency shifts, allowed breaks and typed leave."""
    problem = problem_of(roster)
    grid = grid_of(roster) if rows is None else grid_from_rows(problem, [row.codes for row in rows])
    bookings = [
        Booking(shift.day, shift.code, shift.name, tuple(shift.stands_for), shift.pk)
        for shift in roster.agency_shifts.all()
    ]
    allowances = {
        Charge(each.rule_mark, each.position, each.day): Allowance(each.amount, each.reason)
        for each in roster.accepted_breaks.order_by("pk")
    }
    return MonthGrid(problem, grid, roster.unit.off_label, bookings, allowances, typed_leave(problem, grid))


def published_days(staff: Staff, first: dt.date, last: dt.date) -> list[PublishedDay]:
    """A person's days in every unit, by date. A date comes twice where two units have a row for them."""
    rows = RosterRow.objects.filter(staff=staff, roster__in=published_rosters(None, first, last))
    days = []
    for row in rows.select_related("roster__unit__hospital"):
        problem = problem_of(row.roster)
        days += [
            PublishedDay(date, code, row.roster, problem, row.position)
            for date, code in zip(problem.dates, row.codes, strict=True)
            if first <= date <= last
        ]
    return sorted(days, key=lambda day: day.date)


def is_being_worked(roster: Roster) -> bool:
    """Whether today is one of its days, and a version of it is in force."""
    return roster.start <= roster.unit.hospital.today() <= roster.end and version_in_force(roster) is not None


def days_gone(roster: Roster) -> int:
    """How many days of a roster that is being worked lie before today."""
    return (roster.unit.hospital.today() - roster.start).days if is_being_worked(roster) else 0
