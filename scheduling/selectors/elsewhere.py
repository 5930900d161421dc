"""What has come to bind a roster's people outside it: shifts in other units, new leave, loans and leaving."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduling.models.allocation import Loan
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.selectors.rosters import names_of, published_rosters
from scheduling.sheets.month_grid import MonthGrid

Cell = tuple[int, int]  # position, day


class DoubleBooking(NamedTuple):
    name: str
    date: dt.date
    unit: str


def double_bookings(roster: Roster) -> list[DoubleBooking]:
    """The days on which this roster and another unit's published one both give a person a shift."""
    elsewhere = list(_shifts_elsewhere(roster))
    if not elsewhere:
        return []
    rows = {row.staff_id: row for row in roster.rows.all()}
    duties, names = _duty_codes(roster), names_of(roster)
    return [
        DoubleBooking(names[rows[staff_id].position], date, unit)
        for staff_id, date, unit in elsewhere
        if rows[staff_id].codes[(date - roster.start).days] in duties
    ]


def unavailable_cells(roster: Roster) -> dict[Cell, str]:
    """Where people cannot be called in as things stand today, which the roster's own problem may not know."""
    positions = dict(roster.rows.exclude(staff=None).values_list("staff", "position"))
    return {
        (positions[staff_id], (date - roster.start).days): why
        for staff_id, date, why in _commitments(roster)
        if roster.start <= date <= roster.end
    }


def overtaken_cells(roster: Roster, month: MonthGrid) -> list[tuple[str, dt.date, str]]:
    """Shifts of people who can no longer work them, as (name, date, why), unless the grid already says so."""
    problem = month.problem
    return [
        (problem.staff[position].name, problem.dates[day], why)
        for (position, day), why in sorted(unavailable_cells(roster).items())
        if month.grid[position, day] >= problem.first_duty
        and not any(
            finding.is_unmet_request and finding.violation.hard
            for finding in month.rows[position].marks.get(day, ())
        )
    ]


def _commitments(roster: Roster) -> Iterator[tuple[int, dt.date, str]]:
    people = roster.rows.values("staff")
    dates = [roster.start + dt.timedelta(day) for day in range(roster.days)]
    for staff_id, date, unit in _shifts_elsewhere(roster):
        yield staff_id, date, _("works in %(unit)s") % {"unit": unit}
    away = Q(kind=Request.Kind.LEAVE) | Q(kind=Request.Kind.OFF, must=True)
    requests = Request.objects.approved().touching(roster.start, roster.end).filter(away, staff__in=people)
    for request in requests.select_related("rest"):
        yield from ((request.staff_id, date, str(request)) for date in request.days(roster.start, roster.end))
    loans = Loan.objects.filter(staff__in=people, first_day__lte=roster.end, last_day__gte=roster.start)
    for loan in loans.exclude(to_unit=roster.unit_id).select_related("to_unit"):
        why = _("lent to %(unit)s") % {"unit": loan.to_unit}
        yield from ((loan.staff_id, date, why) for date in dates if loan.first_day <= date <= loan.last_day)
    for staff in Staff.objects.filter(Q(joined__gt=roster.start) | Q(left__lt=roster.end), pk__in=people):
        yield from ((staff.pk, date, _("not employed")) for date in dates if not staff.employed_on(date))


def _shifts_elsewhere(roster: Roster) -> Iterator[tuple[int, dt.date, str]]:
    others = published_rosters(None, roster.start, roster.end).exclude(unit=roster.unit_id)
    rows = RosterRow.objects.filter(roster__in=others, staff__in=roster.rows.values("staff"))
    for row in rows.prefetch_related("roster__unit"):
        duties = _duty_codes(row.roster)
        for day, code in enumerate(row.codes):
            date = row.roster.start + dt.timedelta(day)
            if row.staff_id and code in duties and roster.start <= date <= roster.end:
                yield row.staff_id, date, row.roster.unit.name


def _duty_codes(roster: Roster) -> set[str]:
    return {duty["code"] for duty in roster.problem["duties"]}
