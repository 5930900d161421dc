"""A roster kept as a list, with one row for each shift that someone works."""

from dataclasses import dataclass
from datetime import date
from statistics import mean

from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.dates import DAY_FIRST, MONTH_FIRST, list_dates, readings
from scheduling.sheets.reading.dating import Dating, ask_start
from scheduling.sheets.reading.found import Assignments, Entry, FoundRoster, Hints
from scheduling.sheets.reading.lines import is_figure
from scheduling.sheets.reading.shift_rows import split_names
from scheduling.sheets.reading.tables import NAME_FIELDS, Listing, find_listing

FIELDS = {**NAME_FIELDS, "date": words.DATE, "shift": words.SHIFT}
LONGEST_QUIET_START = 7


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
        return len(self._rows())

    weight = size

    @property
    def place(self) -> str:
        return self.page.place(self.listing.heading_row + 1, self.listing.columns["date"])

    def dating(self) -> Dating:
        cells = [(row, self.listing.columns["date"]) for row in self._rows()]
        dates = list(list_dates(self.page, cells, self.hints.order or self._order_from_start(cells)).values())
        start = self.hints.start or min(dates)
        if start > max(dates) or (min(dates) - start).days > LONGEST_QUIET_START:
            reason = _("the dates run from %(first)s to %(last)s, which does not take in %(start)s.")
            raise ask_start(self.place, reason % {"first": min(dates), "last": max(dates), "start": start})
        notes = [_("Shifts before %s are left out.") % start] if min(dates) < start else []
        return Dating([day if day >= start else None for day in dates], notes)

    def read(self) -> FoundRoster:
        dating = self.dating()
        found = Assignments(self.page)
        for row, day in zip(self._rows(), dating.dates, strict=True):
            if day:
                self._add(found, row, day)
        known = sorted(filter(None, dating.dates))
        start = self.hints.start or known[0]
        days = max((known[-1] - start).days + 1, self.hints.days or 0)
        notes = [self.note, *dating.notes] if self.note else dating.notes
        return FoundRoster(self.page, start, days, found.people, notes, lists_everyone=False)

    def _order_from_start(self, cells: list[tuple[int, int]]) -> str:
        """The one order of day and month, if any, under which the list begins on the given start."""
        found = [readings(self.page.shown(*cell)) for cell in cells]
        styles = [style for style in (DAY_FIRST, MONTH_FIRST) if all(style in each for each in found)]
        fitting = [style for style in styles if min(each[style].on() for each in found) == self.hints.start]
        return fitting[0] if len(fitting) == 1 else ""

    def _add(self, found: Assignments, row: int, day: date) -> None:
        listing = self.listing
        shift = Entry(listing.text(row, "shift"), row, listing.columns["shift"])
        name = listing.name(row)
        if not name:
            raise self.page.fault(
                row, listing.name_column, _("this shift has no name. Fill it in, or delete the row.")
            )
        is_several = any(sign in name for sign in ";\n、") or name.count(",") > 1
        for one in split_names(name, self.hints) if is_several else [name]:
            found.add(Entry(one, row, listing.name_column), day, shift)

    def _rows(self) -> list[int]:
        """A line with only one cell filled is a remark."""
        columns = self.listing.columns.values()
        return [row for row in self.listing.rows() if sum(bool(self.page.shown(row, c)) for c in columns) > 1]


def find_shift_list(page: Page, hints: Hints) -> ListLayout | None:
    listing = find_listing(page, FIELDS)
    if listing and listing.has_names and {"date", "shift"} <= listing.columns.keys():
        layout = ListLayout(listing, hints)
        dated = [_is_date(page.shown(row, listing.columns["date"])) for row in listing.rows()]
        if layout.size and mean(dated) > 0.5:
            return layout
    return _by_content(page, hints)


def _by_content(page: Page, hints: Hints) -> ListLayout | None:
    """With unknown headings: dates that repeat, and two columns of words. A name stands once a day."""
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
    return ListLayout(
        Listing(page, rows[0] - 1, {"name": name, "date": dated[0], "shift": shift}), hints, note
    )


def _is_date(text: str) -> bool:
    return any(label.year for style, label in readings(text).items() if style in (DAY_FIRST, MONTH_FIRST))
