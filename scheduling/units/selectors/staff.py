"""Lists of a unit's people."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Count, QuerySet

from scheduling.models.requests import Request
from scheduling.models.staff import Group, Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.contracts import employments
from scheduling.units.selectors.leave_hours import request_minutes
from scheduling.units.selectors.request_clashes import TARGETS

EARLIER_LEAVE = dt.timedelta(366)  # how far back a person's page lists their leave


class WeeklyHours(NamedTuple):
    today: float
    changes_on: dt.date | None
    then: float | None


def staff_listing(unit: Unit, search: str = "", *, former: bool = False) -> QuerySet[Staff]:
    """The present and future staff, or the `former` staff, with their related rows prefetched."""
    today = unit.hospital.today()
    people = unit.staff.filter(left__lt=today) if former else unit.staff.exclude(left__lt=today)
    return people.filter(name__icontains=search).prefetch_related("groups", "subunits", "limits__shift")


def groups_with_sizes(unit: Unit) -> QuerySet[Group]:
    return unit.groups.annotate(size=Count("members")).order_by("pk")


def coming_requests(person: Staff) -> QuerySet[Request]:
    coming = person.requests.approved().filter(last_day__gte=person.unit.hospital.today())
    return coming.select_related(*TARGETS)


def earlier_leave(person: Staff) -> QuerySet[Request]:
    """The person's leave that ended in the last year, latest first."""
    today = person.unit.hospital.today()
    leave = person.requests.approved().filter(kind=Request.Kind.LEAVE, last_day__lt=today)
    return leave.filter(last_day__gte=today - EARLIER_LEAVE).select_related("rest").reverse()


def with_minutes(requests: QuerySet[Request]) -> list[tuple[Request, int | None]]:
    minutes = request_minutes(list(requests))
    return [(request, minutes.get(request.pk)) for request in requests]


def with_weekly_hours(people: Sequence[Staff], today: dt.date) -> list[tuple[Staff, WeeklyHours]]:
    """Each person with today's hours, and the next change. A leaver's are those of their last day."""
    found, stored = [], employments([person.pk for person in people])
    for person in people:
        employment = stored[person.pk]
        day = min(max(today, person.joined or today), person.left or dt.date.max)
        change = employment.next_change(day)
        change = change if change and employment.covers(change) else None
        then = employment.weekly_minutes(change) / 60 if change else None
        found.append((person, WeeklyHours(employment.weekly_minutes(day) / 60, change, then)))
    return found
