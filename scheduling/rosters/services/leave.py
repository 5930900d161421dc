"""Records leave that was entered on a roster as the unit's own, so that later runs know of it."""

import datetime as dt
from collections.abc import Iterable

from django.contrib.auth.models import User

from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import days_by_person, with_leave
from scheduling.rosters.selectors.rosters import staff_of
from scheduling.units.services.request_changes import RequestChanges
from scheduling.units.services.requests import preview_request, record_request
from solvers.formats.problem_file import problem_to_dict


def record_leave(person: Staff, kind: RestKind, dates: Iterable[dt.date], by: User | None) -> RequestChanges:
    changes = RequestChanges()
    for leave in _leave_entries(kind, dates):
        changes.extend(record_request(leave, [person], by))
    return changes


def preview_leave(person: Staff, kind: RestKind, dates: Iterable[dt.date]) -> RequestChanges:
    """What `record_leave` would replace. Nothing is written."""
    changes = RequestChanges()
    for leave in _leave_entries(kind, dates):
        changes.extend(preview_request(leave, [person]))
    return changes


def grant_typed_leave(roster: Roster, month: MonthGrid, by: User | None) -> RequestChanges:
    """Turns leave typed into a locked draft into ordinary leave, in its problem and in the unit."""
    changes = RequestChanges()
    if not month.typed_leave:
        return changes
    roster.problem = problem_to_dict(with_leave(month.problem, month.typed_leave))
    roster.save(update_fields=("problem",))
    staff = staff_of(roster)
    kinds = {kind.code: kind for kind in roster.unit.rest_kinds.filter(fixed=True)}
    for (position, code), days in days_by_person(month.typed_leave).items():
        if (person := staff[position]) and code in kinds:
            changes.extend(record_leave(person, kinds[code], (month.problem.dates[day] for day in days), by))
    return changes


def _leave_entries(kind: RestKind, dates: Iterable[dt.date]) -> list[Request]:
    return [
        Request(first_day=first, last_day=last, kind=Request.Kind.LEAVE, rest=kind, must=True)
        for first, last in spans(dates)
    ]
