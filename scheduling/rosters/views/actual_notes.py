"""What the grid's tooltips say about actuals. Only those who manage the unit are shown them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from scheduling.rosters.grid.actual_marks import changed_cell, set_aside_words
from scheduling.rosters.grid.lived import LivedGrid
from scheduling.rosters.views.hours_notes import hours
from scheduling.timeline.pieces import BANK, CALL_OUT, EXTRA, FLOAT, NOTE, OVERTIME, Recorded


def day_notes(lived: LivedGrid, row: int) -> dict[int, list[str]]:
    """By day. A note stays in the unit that wrote it."""
    person, found = lived.lived.people[row], dict[int, list[str]]()
    for day, records in lived.days(person):
        for each in records:
            notes = (*record_notes(lived, each), changed_cell(lived, row, day, each))
            found.setdefault(day, []).extend(filter(None, notes))
    for each in person.uncounted:
        said = (
            [set_aside_words(lived, each, each.set_aside)]
            if each.set_aside
            else list(record_notes(lived, each))
        )
        if said:
            found.setdefault(lived.problem.day_of(each.date), []).extend(said)
    return found


def record_notes(lived: LivedGrid, record: Recorded) -> Iterator[str]:
    is_here = record.unit_id == lived.lived.unit_id
    if record.kind != NOTE:
        yield _sentence(record, "" if is_here else lived.lived.unit_names[record.unit_id])
    if record.leave:
        yield _("%(leave)s: %(hours)s h.") % {
            "leave": record.leave.name,
            "hours": hours(record.leave_minutes, 2),
        }
    if record.tag:
        yield {BANK: _("Tagged as bank."), OVERTIME: _("Tagged as overtime.")}[record.tag]
    if record.note and is_here:
        yield _("Note: %(note)s") % {"note": " ".join(record.note.split())}


def _sentence(record: Recorded, elsewhere: str) -> str:
    shift = f"{record.code} {record.hours}".strip()
    words = {"shift": shift, "times": record.hours, "hours": hours(record.paid_minutes, 2), "unit": elsewhere}
    if not record.is_worked:
        return _("Did not work %(code)s.") % {"code": record.code}
    if record.kind == CALL_OUT:
        return _("Called out %(times)s, %(hours)s h.") % words
    if record.kind == FLOAT and elsewhere:
        return _("Floated to %(unit)s: %(shift)s, %(hours)s h.") % words
    if record.kind == FLOAT:
        return _("Floated here: %(shift)s, %(hours)s h.") % words
    if record.kind == EXTRA and elsewhere:
        return _("Extra shift in %(unit)s: %(shift)s, %(hours)s h.") % words
    if record.kind == EXTRA:
        return _("Extra shift: %(shift)s, %(hours)s h.") % words
    return _("Recorded: %(shift)s, %(hours)s h.") % words
