"""How a grid shows actuals: a mark in the cell, rows for visitors, and what the head nurse should look at."""

import datetime as dt
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.rosters.grid.lived import LivedGrid, LivedPerson
from scheduling.timeline.named_roles import names_a_role
from scheduling.timeline.pieces import EXTRA, FLOAT, NOTE, Recorded, plain_code
from scheduling.timeline.totals import Totals
from solvers.problem import OFF

TIMES, ADDED, MOVED, ABSENT = "\N{PLUS-MINUS SIGN}", "+", "\N{RIGHTWARDS ARROW}", "\N{MULTIPLICATION SIGN}"


class ExtraRow(NamedTuple):
    """Someone's extra shifts and floats in the unit. Two on one day take two rows."""

    name: str
    home: str  # a visitor's unit; empty for someone who has a row
    shifts: dict[int, Recorded]  # by day
    totals: Totals | None = None  # in a visitor's first row

    def codes(self, days: int) -> list[str]:
        return [self.shifts[day].code if day in self.shifts else OFF for day in range(days)]

    @property
    def signs(self) -> dict[int, str]:
        """By day. The row itself says that a shift is an extra one or a float."""
        found = {day: _sign(record) for day, record in self.shifts.items()}
        return {day: sign for day, sign in found.items() if sign in (ABSENT, TIMES)}


class Clash(NamedTuple):
    """An actual that the roster, or an absence, has overtaken."""

    date: dt.date
    name: str
    text: str


def mark_key() -> dict[str, str]:
    return {
        TIMES: _("Other times, or a call-out"),
        ADDED: _("Extra shift"),
        MOVED: _("Floated to another unit"),
        ABSENT: _("Absent for all or the rest of it"),
    }


def mark_of(records: Sequence[Recorded]) -> str:
    """The signs for a day's records, which say nothing of times or reasons."""
    return "".join(dict.fromkeys(map(_sign, records)))


def extra_rows(lived: LivedGrid) -> Iterator[ExtraRow]:
    """The unit's own people first, and then its visitors."""
    for row, person in sorted(lived.lived.people.items()):
        for shifts in _lines(lived, person):
            yield ExtraRow(lived.problem.staff[row].name, "", shifts)
    for visitor in lived.lived.visitors:
        for number, shifts in enumerate(_lines(lived, visitor.person, everything=True)):
            totals = None if number else lived.change(visitor.person)
            yield ExtraRow(visitor.name, visitor.home, shifts, totals)


def clashes(lived: LivedGrid) -> list[Clash]:
    found = []
    for row, person in lived.lived.people.items():
        name = lived.problem.staff[row].name
        for each in person.uncounted:
            if each.set_aside:
                found.append(Clash(each.date, name, set_aside_words(lived, each, each.set_aside)))
        for day, records in lived.days(person):
            found += [
                Clash(each.date, name, text)
                for each in records
                if (text := changed_cell(lived, row, day, each))
            ]
    for visitor in lived.lived.visitors:
        for each in visitor.person.uncounted:
            if each.set_aside and each.unit_id == lived.lived.unit_id:
                found.append(Clash(each.date, visitor.name, set_aside_words(lived, each, _("Away"))))
    return sorted(found)


def set_aside_words(lived: LivedGrid, record: Recorded, reason: str) -> str:
    words = {"code": record.code, "unit": lived.lived.unit_names[record.unit_id], "reason": reason}
    if names_a_role(record):
        return _("Taking over as %(code)s in %(unit)s no longer counts (%(reason)s).") % words
    if record.kind == FLOAT:
        return (
            _("The float to %(code)s in %(unit)s no longer counts, for hours or cover (%(reason)s).") % words
        )
    return (
        _("The extra shift %(code)s in %(unit)s no longer counts, for hours or cover (%(reason)s).") % words
    )


def changed_cell(lived: LivedGrid, row: int, day: int, record: Recorded) -> str:
    """What counts where a cell no longer has the shift that a record was made for. Empty if it has."""
    if record.rostered_unit_id != lived.lived.unit_id:
        return ""
    parts = lived.own_parts(row, day)
    part = next((part for part in parts if part.actual == record), None)
    if part and plain_code(part.meaning.code) == plain_code(record.rostered_code):
        return ""
    cell = lived.maker.meanings[lived.problem.codes[lived.grid[row, day]]]
    words = {"recorded": record.rostered_code, "cell": cell.title}
    if cell.kind == "leave" and (record.leave or not record.is_worked):
        return ""  # The cell has caught up with the record.
    if cell.kind == "leave":
        return (
            _("%(recorded)s was recorded, and the cell now has %(cell)s. Its hours come off that leave.")
            % words
        )
    if part:
        return (
            _("%(recorded)s was recorded, and the cell now has %(cell)s. The record counts in its place.")
            % words
        )
    if parts:
        return _("%(recorded)s was recorded, and the cell now has %(cell)s. Both count.") % words
    return _("%(recorded)s was recorded, and the cell no longer has it. The record still counts.") % words


def _sign(record: Recorded) -> str:
    if record.kind == NOTE:
        return ""
    if record.leave or not record.is_worked:
        return ABSENT
    if names_a_role(record):
        return TIMES + record.code  # The code says who has taken the role over.
    return ADDED + record.code if record.kind == EXTRA else MOVED if record.kind == FLOAT else TIMES


def _lines(lived: LivedGrid, person: LivedPerson, everything: bool = False) -> list[dict[int, Recorded]]:
    """With `everything`, also the shifts that were not worked, and call-outs."""
    lines: list[dict[int, Recorded]] = []
    for day, records in lived.days(person):
        for each in records:
            if each.unit_id == lived.lived.unit_id and (
                everything or (each.kind in (EXTRA, FLOAT) and each.is_worked)
            ):
                if (free := next((line for line in lines if day not in line), None)) is None:
                    lines.append(free := {})
                free[day] = each
    return lines
