"""Fixing the hours of approved leave, so that no later change to a contract or a unit alters them."""

import datetime as dt
from collections.abc import Collection

from scheduling.models.requests import Request
from scheduling.units.selectors.leave_hours import Leave, count_leave, leave_of_request
from scheduling.units.services.bulk import update_rows


def fix_leave_hours(staff_ids: Collection[int], first: dt.date, last: dt.date) -> None:
    """Stores the minutes of each day that has none, in these people's leave that touches those days."""
    leave = (
        Request.objects.approved().touching(first, last).filter(staff__in=staff_ids, kind=Request.Kind.LEAVE)
    )
    uncounted: Leave = {}
    unfixed = []
    for request in leave.select_related("rest"):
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
