"""Reads staff's own requests: deadlines, quotas, and those that wait for the head nurse."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F, QuerySet

from scheduling.codes.meanings import Meaning
from scheduling.codes.parts import is_during
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.portal.selectors.shifts import Month
from scheduling.timeline.schedule import ScheduledDay, person_schedule
from scheduling.units.selectors.leave_hours import request_minutes
from scheduling.units.selectors.published import published_rosters
from scheduling.units.selectors.request_clashes import TARGETS

STANDING = (Request.Status.PENDING, Request.Status.APPROVED)
RECENT = dt.timedelta(days=92)

MOST_DECIDED_AT_ONCE = 200


class RequestStatus(NamedTuple):
    """A request and its status. `met` says whether the published roster grants it, or is None without one."""

    request: Request
    met: bool | None
    can_withdraw: bool
    minutes: int | None = None  # of approved leave that is paid


def first_open_day(unit: Unit) -> dt.date:
    """The earliest day for which a request can be made.

    A month closes `request_notice_days` before it begins.
    """
    today = unit.hospital.today()
    if not unit.request_notice_days:
        return today + dt.timedelta(1)
    return Month((today + dt.timedelta(unit.request_notice_days - 1)).replace(day=1)).after


def deadline_for(unit: Unit, day: dt.date) -> dt.date | None:
    """The deadline for requests in that day's month, or None if the unit has none."""
    return day.replace(day=1) - dt.timedelta(unit.request_notice_days) if unit.request_notice_days else None


def months_of(request: Request) -> Iterator[Month]:
    month = Month(request.first_day.replace(day=1))
    while month.first <= request.last_day:
        yield month
        month = Month(month.after)


def quota_used(staff: Staff, month: Month) -> int:
    """How many of the month's requests count towards the quota. Declined and withdrawn ones do not."""
    return (
        staff.requests.touching(month.first, month.last).filter(from_portal=True, status__in=STANDING).count()
    )


def own_requests(staff: Staff) -> list[RequestStatus]:
    """The person's requests: current and future ones first, then those of the last three months."""
    today = staff.unit.hospital.today()
    requests = list(_with_targets(staff.requests.filter(last_day__gte=today - RECENT)))
    days = person_schedule(staff, min((each.first_day for each in requests), default=today), dt.date.max)
    requests.sort(key=lambda each: each.last_day < today)
    paid = request_minutes(requests)
    return [
        RequestStatus(each, _is_met(each, days), can_withdraw(each), paid.get(each.pk)) for each in requests
    ]


def can_withdraw(request: Request) -> bool:
    """Whether the person may withdraw it.

    Once its roster is published, only the head nurse can undo an approved one.
    """
    if not request.from_portal or request.status not in STANDING:
        return False
    if request.status == Request.Status.PENDING:
        return True
    rostered = published_rosters(None, request.first_day, request.last_day).filter(
        rows__staff=request.staff_id
    )
    return request.first_day > request.staff.unit.hospital.today() and not rostered.exists()


def unit_requests(unit: Unit) -> QuerySet[Request]:
    return _with_targets(Request.objects.filter(staff__unit=unit)).select_related("staff__unit__hospital")


def pending_requests(unit: Unit) -> QuerySet[Request]:
    """The requests that wait for an answer, except those for days after the person has left."""
    waiting = unit_requests(unit).filter(status=Request.Status.PENDING)
    return waiting.exclude(staff__left__lt=unit.hospital.today(), first_day__gt=F("staff__left"))


def pending_during(roster: Roster) -> list[Request]:
    """The waiting requests of a roster's people for its days, leave first. Borrowed people's count too."""
    during = Request.objects.touching(roster.start, roster.end).filter(staff__in=roster.rows.values("staff"))
    found = [
        request
        for unit in Unit.objects.filter(pk__in=roster.rows.values("staff__unit")).select_related("hospital")
        for request in pending_requests(unit).filter(pk__in=during)
    ]
    return sorted(found, key=lambda each: (each.kind != Request.Kind.LEAVE, each.first_day))


def _is_met(request: Request, days: list[ScheduledDay]) -> bool | None:
    cells = [day.cell for day in days if request.first_day <= day.date <= request.last_day]
    if not cells or request.status != Request.Status.APPROVED:
        return None
    wanted = request.kind == Request.Kind.WANT
    return all(is_work_named(request, cell) == wanted for cell in cells)


def is_work_named(request: Request, cell: Meaning) -> bool:
    """Whether the cell has work or standby that the request is about.

    Leave and days off are about any at all, and half a day of leave is about that in its half.
    """
    if both := request.combination:
        return {both.first.code, both.second.code} <= {part.code for part in cell.parts}
    if request.duty:
        return any((part.role.duty if part.role else part.code) == request.duty.code for part in cell.parts)
    shifts = [part.shift for part in cell.parts if part.shift]
    if request.part:
        return any(is_during(shift, request.part) for shift in shifts)
    return any(request.shift is None or shift.code == request.shift.code for shift in shifts)


def _with_targets(requests: QuerySet[Request]) -> QuerySet[Request]:
    return requests.select_related(*TARGETS)


def first_asked(unit: Unit) -> list[Request]:
    """As many of the waiting requests as can be answered at once, in the order in which they were asked."""
    return list(pending_requests(unit).order_by("created_at", "pk")[:MOST_DECIDED_AT_ONCE])
