"""Leave and wishes that a head nurse enters herself."""

import copy
import datetime as dt
from collections.abc import Iterable, Iterator, Sequence

from django.db import transaction
from django.utils import timezone

from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.selectors.access import Visitor

DAY = dt.timedelta(1)


def spans(dates: Iterable[dt.date]) -> Iterator[tuple[dt.date, dt.date]]:
    """The first and last day of each unbroken stretch of these dates."""
    days = set(dates)
    firsts = sorted(day for day in days if day - DAY not in days)
    lasts = sorted(day for day in days if day + DAY not in days)
    return zip(firsts, lasts, strict=True)


@transaction.atomic
def record_request(entry: Request, people: Sequence[Staff], by: Visitor | None) -> None:
    """Give each of these people a copy of an unsaved request, in place of whatever it contradicts.

    A wish goes round granted leave, so that a careless drag never takes leave away.
    """
    _lock(people)
    for person in people:
        days = set(entry.days())
        for old in person.requests.approved().touching(entry.first_day, entry.last_day):
            if old.kind == Request.Kind.LEAVE and entry.kind != Request.Kind.LEAVE:
                days -= set(old.days())
            elif not stand_together(old, entry):
                _cut(old, entry.first_day, entry.last_day, by)
        for first, last in spans(days):
            _copy(entry, first, last, staff=person, created_by_id=by and by.pk)


@transaction.atomic
def clear_requests(people: Sequence[Staff], first: dt.date, last: dt.date, by: Visitor | None) -> None:
    """Take these days out of every approved request, keeping the days on either side."""
    _lock(people)
    for request in Request.objects.filter(staff__in=people).approved().touching(first, last):
        _cut(request, first, last, by)


@transaction.atomic
def remove_request(request: Request, by: Visitor | None) -> None:
    """What a person asked for themselves is declined and not deleted, so they see what became of it."""
    if request.from_portal:
        request.status = Request.Status.DECLINED
        request.decided_by_id, request.decided_at = by.pk if by else None, timezone.now()
        request.save()
    else:
        request.delete()


def _lock(people: Sequence[Staff]) -> None:
    list(Staff.objects.select_for_update().filter(pk__in=[person.pk for person in people]))


def stand_together(old: Request, new: Request) -> bool:
    """A request against some work stands beside a day off, and beside any request about other work."""
    kinds = {old.kind, new.kind}
    if Request.Kind.AVOID not in kinds or Request.Kind.LEAVE in kinds:
        return False
    if old.duty and new.duty:
        return old.duty_id != new.duty_id
    old_shift, new_shift = (each.duty.shift_id if each.duty else each.shift_id for each in (old, new))
    return old_shift != new_shift


def _cut(request: Request, first: dt.date, last: dt.date, by: Visitor | None) -> None:
    kept = list(spans(day for day in request.days() if not first <= day <= last))
    if not kept:
        remove_request(request, by)
        return
    request.first_day, request.last_day = kept[0]
    request.save()
    for span in kept[1:]:
        _copy(request, *span, from_portal=False)  # The person asked once, and the quota counts it once.


def _copy(request: Request, first: dt.date, last: dt.date, **changes: object) -> None:
    twin = copy.copy(request)
    for field, value in {"pk": None, "first_day": first, "last_day": last, **changes}.items():
        setattr(twin, field, value)
    twin.save(force_insert=True)
