"""Records leave that was entered on a roster as the unit's own, so that later runs know of it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable

from django.contrib.auth.models import User

from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import with_leave
from scheduling.rosters.selectors.leave import leave_to_enter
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
    spells: dict[tuple[Staff, RestKind, str], dict[dt.date, int | None]] = defaultdict(dict)
    for day in leave_to_enter(roster, month):
        spells[day.person, day.kind, day.part][day.date] = day.minutes
    # The grid has shown each day's hours. Counted one kind at a time, they could come out differently.
    for (person, kind, part), shown in spells.items():
        for entry in _leave_entries(kind, shown):
            entry.part = part
            entry.minutes = {date.isoformat(): paid for date, paid in shown.items() if paid is not None}
            changes.extend(record_request(entry, [person], by))
    return changes


def _leave_entries(kind: RestKind, dates: Iterable[dt.date]) -> list[Request]:
    return [
        Request(first_day=first, last_day=last, kind=Request.Kind.LEAVE, rest=kind, must=True)
        for first, last in spans(dates)
    ]
