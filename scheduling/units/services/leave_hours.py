"""Storing the hours of approved leave, so that no later change to a contract or a unit alters them."""

import datetime as dt
from collections.abc import Collection

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.codes.leave import spread
from scheduling.errors import RefusalError
from scheduling.models.requests import Request, RequestQuerySet
from scheduling.models.staff import Staff
from scheduling.units.selectors.leave_hours import Leave, Minutes, count_leave, leave_of_request
from scheduling.units.services.bulk import update_rows
from scheduling.units.signals import leave_changed


def fix_leave_hours(staff_ids: Collection[int], first: dt.date, last: dt.date) -> None:
    """Stores the minutes of each day that has none, in these people's leave that touches those days."""
    uncounted: Leave = {}
    unfixed = []
    for request in _leave(staff_ids, first, last).select_related("rest"):
        if days := {date: day for date, day in leave_of_request(request).items() if day.minutes is None}:
            uncounted.setdefault(request.staff_id, {}).update(days)
            unfixed.append((request, days))
    counted = count_leave(uncounted)
    update_rows(
        Request,
        [
            {
                "id": request.pk,
                "minutes": request.minutes
                | {date.isoformat(): counted[request.staff_id][date] for date in days},
            }
            for request, days in unfixed
        ],
    )


@transaction.atomic
def set_leave_hours(request: Request, total: int | None) -> int:
    """Gives approved leave a new total of minutes, and returns it. With None, it is counted again."""
    list(Staff.objects.filter(pk=request.staff_id).select_for_update(no_key=True).values_list("pk"))
    stored = _leave([request.staff_id], request.first_day, request.last_day)
    if not stored.filter(pk=request.pk, first_day=request.first_day, last_day=request.last_day).exists():
        raise RefusalError(_("That leave has been changed or removed meanwhile. Its hours are not saved."))
    days = leave_of_request(request)
    if total is None or not all(day.minutes is not None for day in days.values()):
        days = {date: day._replace(minutes=None) for date, day in days.items()}
    minutes = count_leave({request.staff_id: days})[request.staff_id]
    if total is not None:
        minutes = dict(zip(minutes, spread(total, list(minutes.values())), strict=True))
    store_leave_minutes({request.staff_id: minutes})
    return sum(minutes.values())


def store_leave_minutes(minutes: Minutes) -> None:
    """Sets these days' minutes in all the leave that has them, since requests can overlap."""
    dates = [date for days in minutes.values() for date in days]
    if not dates:
        return
    rows = []
    for request in _leave(minutes.keys(), min(dates), max(dates)):
        given = minutes[request.staff_id]
        if changed := {date.isoformat(): given[date] for date in request.days() if date in given}:
            rows.append({"id": request.pk, "minutes": request.minutes | changed})
    update_rows(Request, rows)
    leave_changed.send(Request, staff_ids=list(minutes), first=min(dates), last=max(dates))


def _leave(staff_ids: Collection[int], first: dt.date, last: dt.date) -> RequestQuerySet:
    leave = Request.objects.approved().touching(first, last)
    return leave.filter(staff__in=staff_ids, kind=Request.Kind.LEAVE)
