"""The hints that the roster reader takes, and the roster that it returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.page import Page
from scheduling.sheets.pointing.layout import PointedLayout
from scheduling.sheets.text import same, short, some, word_set


@dataclass(frozen=True)
class Hints:
    """Answers to the reader's questions, and names and codes that are already known."""

    sheet: str = ""
    start: date | None = None
    days: int | None = None  # the period's length, if it is not one month
    order: str = ""
    names: frozenset[str] = frozenset()
    codes: frozenset[str] = frozenset()
    version: int | None = None  # the id of the roster to compare an imported one with
    heading_row: int | None = None  # a list's heading row, counted from 0; -1 if it has none
    columns: dict[str, int | None] = field(default_factory=dict)  # a list's columns by field; None to skip
    reading: int | None = None  # which of a doubt's readings to take, counted from 0
    hours_per: str = ""  # the period that a staff list's hours are for, if it is not plain
    layout: PointedLayout | None = None  # with it, a roster is read exactly as pointed

    def knows_name(self, name: str) -> bool:
        return word_set(name) in self._name_keys

    def knows_code(self, code: str) -> bool:
        return same(code) in self._code_keys

    @cached_property
    def _name_keys(self) -> set[str]:
        return set(map(word_set, self.names))

    @cached_property
    def _code_keys(self) -> set[str]:
        return set(map(same, self.codes))


class CellText(NamedTuple):
    """A text, and the cell that it came from."""

    text: str
    row: int
    column: int


@dataclass
class FoundPerson:
    name: CellText
    codes: dict[date, CellText] = field(default_factory=dict)  # empty cells are left out
    more_cells: list[CellText] = field(default_factory=list)  # those that add a part to a day, or repeat it

    def add(self, day: date, code: CellText, sign: str = "+") -> None:
        """Adds a shift. A second one on the same day makes a day of several parts."""
        earlier = self.codes.setdefault(day, code)
        if earlier is not code:
            self.more_cells.append(code)
            if f"{sign}{same(code.text)}{sign}" not in f"{sign}{same(earlier.text)}{sign}":
                self.codes[day] = earlier._replace(text=f"{earlier.text}{sign}{code.text}")


@dataclass
class FoundRoster:
    page: Page
    start: date
    days: int
    people: list[FoundPerson]
    notes: list[str] = field(default_factory=list)
    left_out: list[CellText] = field(default_factory=list)  # rows that were not taken for people
    skipped_days: list[date] = field(default_factory=list)  # inside the period, but without a column
    lists_everyone: bool = True  # a list of shifts omits those who have none
    date_cells: list[CellText] = field(default_factory=list)  # the headings that were taken for days
    # Other filled cells in the grid's area that were left out, by row and column of `page`, and why.
    accounted: dict[tuple[int, int], str] = field(default_factory=dict)
    second_rows: set[int] = field(default_factory=set)  # rows under a person's that were left out

    @cached_property
    def dates(self) -> list[date]:
        return [self.start + timedelta(day) for day in range(self.days)]

    def rows(self) -> list[list[str]]:
        """Each person's name and codes, as in a roster file."""
        return [
            [person.name.text, *(person.codes[day].text if day in person.codes else "" for day in self.dates)]
            for person in self.people
        ]

    def places_read(self) -> set[tuple[int, int]]:
        """The rows and columns of all names and shifts."""
        cells = (cell for p in self.people for cell in (p.name, *p.codes.values(), *p.more_cells))
        return {(cell.row, cell.column) for cell in cells}

    def first_uses(self) -> dict[str, CellText]:
        """The first cell in which each code is used, in order."""
        uses: dict[str, CellText] = {}
        for person in self.people:
            for entry in person.codes.values():
                uses.setdefault(entry.text, entry)
        return uses

    def fault(self, entry: CellText, message: str) -> SheetError:
        return self.page.fault(entry.row, entry.column, message)


def empty_roster(page: Page, dates: Iterable[date | None], hints: Hints, notes: list[str]) -> FoundRoster:
    """A grid's roster with nobody on it yet. It notes the days of the period that have no column."""
    known = sorted(filter(None, dates))
    start = hints.start or known[0]
    roster = FoundRoster(page, start, (known[-1] - start).days + 1, [], notes)
    roster.skipped_days = sorted(set(roster.dates) - set(known))
    if roster.skipped_days:
        skipped = some([str(day) for day in roster.skipped_days])
        notes.append(_("These days are not on the sheet, and are left empty: %s.") % skipped)
    return roster


class Assignments:
    """Collects who works what, from layouts that give one shift at a time."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._people: dict[str, FoundPerson] = {}
        self._doubles: list[CellText] = []

    @property
    def people(self) -> list[FoundPerson]:
        return list(self._people.values())

    def add(self, name: CellText, day: date, code: CellText) -> None:
        person = self._people.setdefault(same(name.text), FoundPerson(name))
        if code.text:
            earlier = person.codes.get(day)
            person.add(day, code)
            if earlier and earlier != person.codes[day]:
                self._doubles.append(code)

    def notes(self) -> list[str]:
        cells = list(dict.fromkeys(self._page.address(cell.row, cell.column) for cell in self._doubles))
        note = _("Several shifts of one name on one day are read as a day of several parts: %s.")
        return [note % some(cells)] if cells else []


def duplicate_name_error(page: Page, name: CellText, earlier: CellText) -> SheetError:
    message = _("“%(name)s” is also in cell %(cell)s. If they are two people, make their names differ.")
    found = {"name": short(name.text), "cell": page.address(earlier.row, earlier.column)}
    return page.fault(name.row, name.column, message % found)
