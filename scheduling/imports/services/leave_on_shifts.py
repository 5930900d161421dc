"""Says where imported leave falls on shifts that are already published."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from scheduling.codes.meanings import Meaning, day_name, meanings
from scheduling.codes.parts import is_during
from scheduling.models.requests import Request
from scheduling.sheets.text import some
from scheduling.units.selectors.published import RosterDays, published_rows
from scheduling.units.services.request_changes import RequestDays

MOST_NAMED_SHIFTS = 10


def leave_on_shifts(saved: Iterable[RequestDays]) -> list[str]:
    """A sentence for each stretch of leave, or of days that must be off, with published work or standby."""
    absences = (Request.Kind.LEAVE, Request.Kind.OFF)
    away = [days for days in saved if days.request.is_hard and days.request.kind in absences]
    if not away:
        return []
    first, last = min(days.first for days in away), max(days.last for days in away)
    published = published_rows({days.person.pk for days in away}, first, last)
    rosters = [(roster, meanings(roster.codes.problem)) for roster in published]
    wording = _("%(name)s: “%(request)s” falls on published shifts: %(shifts)s. Change them in the roster.")
    lines = []
    for days in away:
        if shifts := [shift for roster, cells in rosters for shift in _shifts_during(days, roster, cells)]:
            lines.append(wording % (days.words() | {"shifts": some(shifts, MOST_NAMED_SHIFTS)}))
    return lines


def _shifts_during(days: RequestDays, roster: RosterDays, cells: dict[str, Meaning]) -> Iterator[str]:
    problem, half = roster.codes.problem, days.request.part
    wanted = slice(max(0, problem.day_of(days.first)), max(0, problem.day_of(days.last) + 1))
    for date, code in zip(problem.dates[wanted], roster.rows.get(days.person.pk, ())[wanted], strict=False):
        shifts = [part.shift for part in cells[code].parts if part.shift]
        if any(not half or is_during(shift, half) for shift in shifts):
            yield _("%(code)s on %(day)s") % {"code": code, "day": day_name(date)}
