"""What the checks of a reading work from, and what they find."""

import re
from collections import Counter
from typing import NamedTuple

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.reading.found import CellText, FoundRoster, Hints
from scheduling.sheets.text import same, short

JOINED = re.compile(r"\s*(?:[\n;/+&、,，]|\sand\s)\s*")


class Flaw(NamedTuple):
    """Why a reading cannot be trusted, and where. A fatal flaw rules it out."""

    cause: str
    cell: tuple[int, int]
    is_fatal: bool = False


def flaw_at(cell: CellText, cause: str, is_fatal: bool = False) -> Flaw:
    return Flaw(cause, (cell.row, cell.column), is_fatal)


def one_or_several(name: CellText) -> Flaw:
    return flaw_at(name, _("“%s” may be one person, or several.") % short(name.text))


class ReadFacts:
    """Facts about a roster that was read. `strangers` are its people whom the unit does not know."""

    def __init__(self, roster: FoundRoster, hints: Hints) -> None:
        self.roster, self.page, self.hints = roster, roster.page, hints
        self.strangers = [person for person in roster.people if not hints.knows_name(person.name.text)]
        self.names = {same(person.name.text) for person in roster.people}
        self.entries = [entry for person in roster.people for entry in person.codes.values()]
        self.codes = Counter(entry.text for entry in self.entries)
        self.used = roster.places_read()
        self.used_rows = {row for row, _column in self.used}
        self.day_rows = {cell.row for cell in roster.date_cells}
        self.day_columns = {cell.column for cell in roster.date_cells}
        self.is_grid = len(self.day_columns) > 1
        self.names_in_cells = any(person.name.column in self.day_columns for person in roster.people)

    @cached_property
    def spans(self) -> dict[int, tuple[int, int]]:
        """The first and last column of each row of days."""
        columns = {row: [c.column for c in self.roster.date_cells if c.row == row] for row in self.day_rows}
        return {row: (min(own), max(own)) for row, own in sorted(columns.items())}
