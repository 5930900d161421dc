"""Records leave that was entered on a roster as the unit's own, so that later runs know of it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable

from django.contrib.auth.models import User

from scheduling.codes.days import leave_codes
from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import with_leave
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
    in_cells, people = leave_codes(month.problem), month.context.people if month.context else None
    spells: dict[tuple[Staff, RestKind, str], list[dt.date]] = defaultdict(list)
    for position, day in month.typed_leave:
        typed = in_cells[month.problem.codes[month.grid[position, day]]]
        known = people[position].leave.get(day) if people else None
        if (person := staff[position]) and typed.code in kinds and not (known and known.is_booked):
            spells[person, kinds[typed.code], typed.part].append(month.problem.dates[day])
    # The grid has shown each day's hours. Counted one kind at a time, they could come out differently.
    shown = month.context.leave_minutes if month.context else {}
    for (person, kind, part), dates in spells.items():
        cells = {date: (staff.index(person), month.problem.day_of(date)) for date in dates}
        for entry in _leave_entries(kind, dates):
            entry.part = part
            entry.minutes = {date.isoformat(): shown[cell] for date, cell in cells.items() if cell in shown}
            changes.extend(record_request(entry, [person], by))
    return changes


def _leave_entries(kind: RestKind, dates: Iterable[dt.date]) -> list[Request]:
    return [
        Request(first_day=first, last_day=last, kind=Request.Kind.LEAVE, rest=kind, must=True)
        for first, last in spans(dates)
    ]
