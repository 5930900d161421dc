"""A roster kept as a list, with one row for each shift that someone works."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from statistics import mean
from typing import NamedTuple

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.dates import DAY_FIRST, MONTH_FIRST, NUMBERED, DayLabel, list_dates, readings
from scheduling.sheets.reading.dating import Dating, ask_start, date_columns
from scheduling.sheets.reading.found import Assignments, CellText, FoundRoster, Hints
from scheduling.sheets.reading.lines import is_figure
from scheduling.sheets.reading.shift_rows import split_names
from scheduling.sheets.reading.tables import NAME_FIELDS, Listing, find_listing
from scheduling.sheets.reading.titles import read_clues
from scheduling.sheets.text import some

FIELDS = {**NAME_FIELDS, "date": words.DATE, "shift": words.SHIFT}
LONGEST_QUIET_START = 7
DAYS_OF_A_MONTH = {str(day) for day in range(1, 32)}
SAMPLE_ROWS = 200


class ListedShift(NamedTuple):
    name: CellText  # empty where nobody has the shift
    date_cell: tuple[int, int]
    code: CellText


@dataclass
class ListLayout:
    listing: Listing
    hints: Hints
    note: str = ""

    @property
    def page(self) -> Page:
        return self.listing.page

    @property
    def size(self) -> int:
        return len(self._shifts)

    @property
    def weight(self) -> int:
        return self.size

    @property
    def place(self) -> str:
        return self.page.place(self.listing.heading_row + 1, self.listing.columns["date"])

    def dating(self) -> Dating:
        cells = [shift.date_cell for shift in self._shifts]
        if {self.page.shown(*cell) for cell in cells} <= DAYS_OF_A_MONTH:
            return self._numbered(cells)
        found = list_dates(self.page, cells, self.hints.order or self._order_from_start(cells))
        first, last = min(found.values()), max(found.values())
        start = self.hints.start or first
        if start > last or (first - start).days > LONGEST_QUIET_START:
            reason = _("the dates run from %(first)s to %(last)s, which does not take in %(start)s.")
            raise ask_start(self.place, reason % {"first": first, "last": last, "start": start})
        notes = [_("Shifts before %s are left out.") % start] if first < start else []
        return Dating([found[cell] if found[cell] >= start else None for cell in cells], notes)

    def read(self) -> FoundRoster:
        dating = self.dating()
        known = sorted(filter(None, dating.dates))
        if not known:
            raise ask_start(self.place, _("none of the days is in the period."))
        found = Assignments(self.page)
        for shift, day in zip(self._shifts, dating.dates, strict=True):
            if day:
                self._add(found, shift, day)
        notes = [*filter(None, [self.note]), *dating.notes]
        if unfilled := [str(shift.name.row + 1) for shift in self._shifts if not shift.name.text]:
            notes.append(_("These rows name nobody, and are left out: %s.") % some(unfilled))
        start = self.hints.start or known[0]
        days = max((known[-1] - start).days + 1, self.hints.days or 0)
        return FoundRoster(self.page, start, days, found.people, notes, lists_everyone=False)

    def _numbered(self, cells: list[tuple[int, int]]) -> Dating:
        days = [int(self.page.shown(*cell)) for cell in cells]
        titles = [" ".join(row) for row in self.page.rows[: max(self.listing.heading_row, 0)]]
        clues = [read_clues(titles), read_clues([self.page.name])]
        labels = [DayLabel(day) for day in range(1, max(days) + 1)]
        month = date_columns(labels, NUMBERED, clues, self.hints, self.place)
        return Dating([month.dates[day - 1] for day in days], month.notes, month.against_title)

    def _order_from_start(self, cells: list[tuple[int, int]]) -> str:
        """The one order of day and month, if any, under which the list begins on the given start."""
        found = [readings(self.page.shown(*cell)) for cell in cells]
        styles = [style for style in (DAY_FIRST, MONTH_FIRST) if all(style in each for each in found)]
        fitting = [style for style in styles if min(each[style].on() for each in found) == self.hints.start]
        return fitting[0] if len(fitting) == 1 else ""

    def _add(self, found: Assignments, shift: ListedShift, day: date) -> None:
        """Adds a shift for each name in its cell.

        One comma may separate two people, or a surname and a given name.
        """
        text = shift.name.text
        names = split_names(text, self.hints)
        stand_alone = all(" " in name or name in self._names or self.hints.knows_name(name) for name in names)
        is_several = stand_alone or len(names) > 2 or any(sign in text for sign in ";\n、")
        for name in names if is_several and len(names) > 1 else filter(None, [text]):
            found.add(shift.name._replace(text=name), day, shift.code)

    @cached_property
    def _names(self) -> set[str]:
        return {shift.name.text for shift in self._shifts}

    @cached_property
    def _shifts(self) -> list[ListedShift]:
        return list(self._each_shift())

    def _each_shift(self) -> Iterator[ListedShift]:
        """Yields the listed shifts.

        A date, or a name in an earlier column, is often written once for several rows.
        """
        listing, page, columns = self.listing, self.page, self.listing.columns
        more_names = [
            column
            for column, heading in enumerate(listing.headings)
            if heading[-1:].isdigit() and words.NAME.match(heading[:-1]) and column not in columns.values()
        ]
        name, date_cell = CellText("", 0, 0), None
        for row in listing.rows():
            if sum(bool(page.shown(row, column)) for column in columns.values()) < 2:
                continue  # a remark, or a day with nothing on it
            if listing.name(row) or listing.name_column > columns["date"]:
                name = CellText(listing.name(row), row, listing.name_column)
            if date_cell is None or page.shown(row, columns["date"]):
                date_cell = row, columns["date"]
            code = CellText(listing.text(row, "shift"), row, columns["shift"])
            others = [
                CellText(text, row, column)
                for column in more_names
                if (text := page.checked_text(row, column))
            ]
            yield from (ListedShift(each, date_cell, code) for each in (name, *others))


def find_shift_list(page: Page, hints: Hints) -> ListLayout | None:
    listing = find_listing(page, FIELDS)
    if listing and listing.has_names and "shift" in listing.columns:
        column = _date_column(listing)
        if column is not None and column not in (listing.name_column, listing.columns["shift"]):
            listing.columns["date"] = column
            if _is_surely_a_list(listing) and (layout := ListLayout(listing, hints)).size:
                return layout
    return _by_content(page, hints)


def _is_surely_a_list(listing: Listing) -> bool:
    """Whether this is a list, and not a grid with its days down, which has each date only once.

    Such a grid may have headings like a list's, such as "Nurse 1" and "On duty".
    """
    rows = range(listing.heading_row + 1, min(listing.heading_row + SAMPLE_ROWS, len(listing.page.rows)))
    dates, shifts = ([listing.page.shown(row, listing.columns[f]) for row in rows] for f in ("date", "shift"))
    worked = [day for day, shift in zip(dates, shifts, strict=True) if shift]
    is_headed = words.SHIFT.match(listing.headings[listing.columns["shift"]])
    return len(worked) > sum(map(bool, dates)) / 2 and (is_headed or len(set(worked)) < 0.8 * len(worked))


def _date_column(listing: Listing) -> int | None:
    """The column headed as dates, or else the first that holds them. None if the headings are days too."""
    page = listing.page
    if sum(bool(readings(heading)) for heading in listing.headings) > 2:
        return None
    rows = range(listing.heading_row + 1, listing.heading_row + SAMPLE_ROWS)
    for column in sorted(range(page.width), key=lambda column: column != listing.columns.get("date")):
        texts = [text for row in rows if (text := page.cell(row, column))]
        is_day = words.DAY.match(listing.headings[column]) or column == listing.columns.get("date")
        if texts and mean(_is_date(text) or (is_day and text in DAYS_OF_A_MONTH) for text in texts) > 0.5:
            return column
    return None


def _by_content(page: Page, hints: Hints) -> ListLayout | None:
    """Recognises a list with unknown headings: repeating dates and two columns of words.

    The names are the column whose values appear only once a day.
    """
    rows = [row for row, texts in enumerate(page.rows) if page.width <= 8 and sum(map(_is_date, texts)) == 1]
    columns = [
        [page.cell(row, column) for row in rows] for column in range(page.width if len(rows) > 3 else 0)
    ]
    dated = [
        n
        for n, texts in enumerate(columns)
        if all(map(_is_date, texts)) and len(set(texts)) < 0.7 * len(rows)
    ]
    worded = [
        n for n, texts in enumerate(columns) if n not in dated and any(t and not is_figure(t) for t in texts)
    ]
    if len(dated) != 1 or len(worded) != 2:
        return None

    def name_likeness(column: int) -> tuple[int, float]:
        return len(set(zip(columns[column], columns[dated[0]], strict=True))), mean(map(len, columns[column]))

    shift, name = sorted(worded, key=name_likeness)
    note = _("Names were read from cell %(name)s down, and shifts from cell %(shift)s down.")
    note %= {"name": page.address(rows[0], name), "shift": page.address(rows[0], shift)}
    layout = ListLayout(
        Listing(page, rows[0] - 1, {"name": name, "date": dated[0], "shift": shift}), hints, note
    )
    return layout if layout.size else None


def _is_date(text: str) -> bool:
    return any(label.year for style, label in readings(text).items() if style in (DAY_FIRST, MONTH_FIRST))
