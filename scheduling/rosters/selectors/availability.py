"""Leave, loans, leaving dates and other units' shifts that were added after a roster was made."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduling.models.allocation import Loan
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import version_in_force
from scheduling.rosters.selectors.versions import days_by_identity
from scheduling.units.selectors.published import published_rosters

Cell = tuple[int, int]  # position, day


class Commitment(NamedTuple):
    staff_id: int
    date: dt.date
    why: str


def double_bookings(roster: Roster) -> list[tuple[str, dt.date, str]]:
    """Shifts on days when the person belongs to or works in another unit, as (name, date, why).

    Shifts that are already published are left out, so that a later loan does not block an unrelated change.
    """
    commitments = [*_shifts_in_other_units(roster), *_days_in_other_units(roster)]
    if not commitments:
        return []
    in_force = version_in_force(roster)
    lines, published = days_by_identity(roster), days_by_identity(in_force) if in_force else {}
    duties = _duty_codes(roster)
    return [
        (lines[staff_id].name, date, why)
        for staff_id, date, why in commitments
        if (code := lines[staff_id].codes[date]) in duties
        and not (staff_id in published and published[staff_id].codes.get(date) == code)
    ]


def unavailable_cells(roster: Roster) -> dict[Cell, str]:
    """The cells in which people cannot be called in today, with the reason.

    The roster's problem may not know.
    """
    positions = dict(roster.rows.exclude(staff=None).values_list("staff", "position"))
    return {
        (positions[staff_id], (date - roster.start).days): why
        for staff_id, date, why in (
            *_absences(roster),
            *_days_in_other_units(roster),
            *_shifts_in_other_units(roster),
        )
    }


def conflicting_cells(roster: Roster, month: MonthGrid) -> list[tuple[str, dt.date, str]]:
    """Shifts that people can no longer work, as (name, date, why).

    Those that the grid already marks are left out.
    """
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


def _absences(roster: Roster) -> Iterator[Commitment]:
    people = roster.rows.values("staff")
    away = Q(kind=Request.Kind.LEAVE) | Q(kind=Request.Kind.OFF, must=True)
    requests = Request.objects.approved().touching(roster.start, roster.end).filter(away, staff__in=people)
    for request in requests.select_related("rest"):
        for date in request.days(roster.start, roster.end):
            yield Commitment(request.staff_id, date, str(request))
    for staff in Staff.objects.filter(Q(joined__gt=roster.start) | Q(left__lt=roster.end), pk__in=people):
        yield from (
            Commitment(staff.pk, date, _("not employed"))
            for date in roster.dates
            if not staff.employed_on(date)
        )


def _days_in_other_units(roster: Roster) -> Iterator[Commitment]:
    """The days on which a person belongs to another unit: lent there, or no longer lent here."""
    people = roster.rows.values("staff")
    loans = Loan.objects.filter(staff__in=people, first_day__lte=roster.end, last_day__gte=roster.start)
    visitors = Staff.objects.filter(pk__in=people).exclude(unit=roster.unit_id).select_related("unit")
    posts = {(staff.pk, date): staff.unit for staff in visitors for date in roster.dates}
    for loan in loans.select_related("to_unit"):
        posts |= {
            (loan.staff_id, date): loan.to_unit
            for date in roster.dates
            if loan.first_day <= date <= loan.last_day
        }
    for (staff_id, date), unit in posts.items():
        if unit.pk != roster.unit_id:
            yield Commitment(staff_id, date, _("belongs to %(unit)s") % {"unit": unit})


def _shifts_in_other_units(roster: Roster) -> Iterator[Commitment]:
    others = published_rosters(None, roster.start, roster.end).exclude(unit=roster.unit_id)
    rows = RosterRow.objects.filter(roster__in=others, staff__in=roster.rows.values("staff"))
    for row in rows.prefetch_related("roster__unit"):
        duties, why = _duty_codes(row.roster), _("works in %(unit)s") % {"unit": row.roster.unit}
        for date, code in zip(row.roster.dates, row.codes, strict=True):
            if row.staff_id and code in duties and roster.start <= date <= roster.end:
                yield Commitment(row.staff_id, date, why)


def _duty_codes(roster: Roster) -> set[str]:
    return {duty["code"] for duty in roster.problem["duties"]}
