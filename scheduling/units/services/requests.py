"""Leave and wishes that a head nurse enters herself. Each service returns what it changed and refused."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence

from django.db import transaction

from scheduling.access import Visitor
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.units.selectors.request_clashes import RequestComparer
from scheduling.units.services.request_book import RequestBook
from scheduling.units.services.request_changes import RequestChanges


@transaction.atomic
def record_request(
    entry: Request, people: Sequence[Staff], by: Visitor | None, replace_musts: Collection[int] = ()
) -> RequestChanges:
    """Give each of these people a copy of an unsaved request, in place of whatever it clashes with.

    Only leave replaces leave, and a wish replaces only the musts whose ids are in `replace_musts`.
    The other days on which leave or a must is in the way are refused.
    """
    lock_people(people)
    return _with_entry(entry, people, replace_musts).save(by)


def preview_request(
    entry: Request, people: Sequence[Staff], replace_musts: Collection[int] = ()
) -> RequestChanges:
    """What `record_request` would replace and refuse. Nothing is written."""
    return _with_entry(entry, people, replace_musts).changes


@transaction.atomic
def clear_requests(
    people: Sequence[Staff], first: dt.date, last: dt.date, by: Visitor | None
) -> RequestChanges:
    """Take these days out of every approved request, keeping the days on either side."""
    lock_people(people)
    book = RequestBook(people, first, last)
    book.erase(first, last)
    return book.save(by)


@transaction.atomic
def remove_request(request: Request, by: Visitor | None) -> RequestChanges:
    """Remove an approved request. One that the person asked for stays on their page, as withdrawn."""
    lock_people([request.staff])
    book = RequestBook([request.staff], request.first_day, request.last_day)
    book.remove(request.pk)
    return book.save(by)


def lock_people(people: Iterable[Staff]) -> None:
    """Locks these people for the transaction, so that changes to their requests happen one at a time."""
    staff = Staff.objects.filter(pk__in=[person.pk for person in people])
    list(staff.select_for_update(no_key=True).values_list("pk"))


def are_compatible(old: Request, new: Request) -> bool:
    """Whether both can be met on one day, and the new one is more than a repeat of the old."""
    comparer = RequestComparer()
    return not (comparer.clash(old, new) or comparer.covers(old, new))


def _with_entry(entry: Request, people: Sequence[Staff], replace_musts: Collection[int]) -> RequestBook:
    book = RequestBook(people, entry.first_day, entry.last_day, replace_musts)
    for person in people:
        book.add(entry, person, entry.days())
    return book
