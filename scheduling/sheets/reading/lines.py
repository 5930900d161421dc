"""The rows under a row of days: which column holds the names, and what each row holds."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from statistics import mean

from django.utils.functional import cached_property

from scheduling.sheets.page import Page
from scheduling.sheets.reading import words
from scheduling.sheets.reading.calendar_words import weekday_meanings, weekday_shifts
from scheduling.sheets.reading.dates import are_serial_names, readings
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.headers import Header, weekday_row
from scheduling.sheets.reading.looks import CLOCK, LIKELY, SURE, likeness
from scheduling.sheets.reading.ticks import ticked_shifts
from scheduling.sheets.text import is_error, number, text_width

FRACTION = re.compile(r"\d+ ?/ ?\d+|\d+(\.\d+)? ?%|\(\d+\)")
MOST_SIDE_COLUMNS = 16


@dataclass
class SheetRow:
    """One row, with a cell for each day of its header."""

    label: CellText
    cells: list[CellText]
    has_details: bool  # something beside the name and the days, such as a grade or a total
    spans_days: bool  # the label is merged over the days, as a heading is
    shares_label: bool  # the label is merged down from the row above
    after_gap: bool
    day_width: int = 1  # how many columns each day has
    ticks: list[CellText] = field(default_factory=list)  # its ticked cells, and their columns' headings

    @cached_property
    def filled(self) -> list[str]:
        return [cell.text for cell in self.cells if cell.text]

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.filled) and all(map(is_figure, self.filled))


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Whether the text looks like a count: 3, 2/3, 80%, or a formula's error value."""
    return number(text) is not None or is_error(text) or FRACTION.fullmatch(text) is not None


def name_columns(page: Page, header: Header, rows: range, hints: Hints) -> list[int]:
    """The column of names, or those of given and family names; [] where the rows have no names."""
    first, last = min(header.columns), max(header.columns)
    before = range(max(first - MOST_SIDE_COLUMNS, 0), first)
    after = range(last + 1, min(last + 1 + MOST_SIDE_COLUMNS, page.width))
    used = [
        row
        for row in rows
        if row not in header.rows and any(page.cell(row, column) for column in header.columns)
    ]
    codes = (page.cell(row, column) for row in used for column in header.columns)
    if any(text and not is_figure(text) for text in codes):
        rows = range(rows.start, min(used[-1] + 2, rows.stop))  # a name may stand below its shifts
    for side in (before, after):
        named = [
            row for row in rows if row not in header.rows and any(page.cell(row, column) for column in side)
        ]
        headings = {column: heading(page, header, column) for column in side}
        merits = {column: _merit(page, column, named, headings[column], hints) for column in side}
        best = max(merits, key=merits.__getitem__, default=None)
        if best is not None and merits[best] > 0:
            halves = _name_halves({column: headings[column] for column in side if merits[column] > 0})
            return halves or _unheaded_halves(page, best, headings, named) or [best]
    return []


def heading(page: Page, header: Header, column: int) -> str:
    texts = (
        page.shown(row, column) for row in (*range(header.bottom, header.top - 1, -1), header.bottom + 1)
    )
    return next((text for text in texts if is_name_heading(text)), page.shown(header.row, column))


def read_lines(page: Page, header: Header, rows: range, names: list[int]) -> list[SheetRow]:
    """The rows that hold anything, less repeated headings."""
    lines = []
    after_gap = True
    days = range(min(header.columns), max(header.columns) + 1)
    widths = _day_widths(page, header)
    ticked = ticked_shifts(page, header.row, [range(day, day + widths) for day in header.columns], rows)
    headings = {*header.rows, *(cell.row for cell in ticked.values())}
    for row in (row for row in rows if row not in headings):
        label = " ".join(filter(None, (page.shown(row, column) for column in names)))
        merge = page.merge_at(row, names[0])
        spans_days = bool(merge and merge.left <= days[0] <= merge.right)
        cells = [] if spans_days else [_day_cell(page, row, day, widths, ticked) for day in header.columns]
        details = any(
            text for column, text in enumerate(page.rows[row]) if column not in days and column not in names
        )
        shares_label = bool(merge and merge.top < row)
        line = SheetRow(
            CellText(label, row, names[0]), cells, details, spans_days, shares_label, after_gap, widths
        )
        for cell in ((row, column) for column in days if (row, column) in ticked) if ticked else ():
            line.ticks += [CellText(page.cell(*cell), *cell), ticked[cell]]
        is_heading = (is_name_heading(label) and not line.filled) or bool(
            weekday_row(page, row, header.columns)
        )
        after_gap = is_heading or not (label or line.filled)
        if not after_gap and not (merge and merge.top <= header.bottom < row):
            lines.append(line)
    return lines


def _day_widths(page: Page, header: Header) -> int:
    """How many columns each day has. With two, the second often holds the hours."""
    gaps = {after - before for before, after in zip(header.columns, header.columns[1:], strict=False)}
    width = min(gaps, default=1)
    return width if width > 1 and not page.cell(header.row, header.columns[0] + 1) else 1


def _day_cell(
    page: Page, row: int, column: int, width: int, ticked: dict[tuple[int, int], CellText]
) -> CellText:
    if width == 1:
        return CellText(page.shown(row, column), row, column)
    cells = [(row, column + offset) for offset in range(width)]
    texts = (ticked[cell].text if cell in ticked else page.shown(*cell) for cell in cells)
    parts = list(dict.fromkeys(filter(None, texts)))
    if any(cell in ticked for cell in cells):
        return CellText("+".join(parts), row, column)
    codes = [part for part in parts if not is_figure(part)]
    sign = "-" if len(parts) == 2 and all(map(CLOCK.fullmatch, parts)) else "/"
    return CellText(sign.join(codes or parts), row, column)


def is_name_heading(text: str) -> bool:
    return any(kind.match(text) for kind in (words.NAME, words.GIVEN_NAME, words.FAMILY_NAME))


def _merit(page: Page, column: int, rows: list[int], title: str, hints: Hints) -> float:
    """Scores a column as the names: words that are each used once, longer than grades or staff numbers."""
    texts = [text for row in rows if (text := page.cell(row, column))]
    if not texts:
        return 0
    labels = [label for text in texts for label in list(readings(text).values())[:1]]
    dated = 0 if are_serial_names(labels) else len(labels) / len(texts)
    if len(texts) > 4 and weekday_shifts(enumerate(map(weekday_meanings, texts[:5]))):
        dated = 1
    named = words.NAME.match(title) and not page.turned
    known = mean(map(hints.knows_name, texts))
    if dated > 0.6 and len(texts) > 2 and not named and known < 0.5:
        return 0  # these are the days, so the page is the wrong way round
    letters = mean(map(_name_likeness, texts))
    distinct = len(set(texts)) / len(rows)
    if not letters and distinct < 0.7:
        return 0  # totals
    is_number = words.STAFF_NUMBER.match(title)
    return (
        distinct * (0.05 + letters) * (0.3 if is_number else 1) * (1 + 4 * is_name_heading(title))
        + 10 * known
    )


def _name_likeness(text: str) -> float:
    """How much a text looks like a name, from 0 to 1. "Nurse 3" may be one, but not "Staff nurse"."""
    letters = min(sum(text_width(letter) for letter in text[:30] if letter.isalpha()), 7) / 7
    is_detail = "@" in text or (words.ROLE.occur_in(text) and not text[-1].isdigit())
    if likeness(text) >= SURE and "@" not in text:
        return 1.2
    return letters / 4 if is_detail else letters * (0.6 if likeness(text) < -0.5 else 1)


def _unheaded_halves(page: Page, best: int, headings: dict[int, str], rows: list[int]) -> list[int]:
    """Two columns of single words under one heading or none, if they look like given and family names."""
    for other in (best - 1, best + 1):
        if other not in headings or headings[max(best, other)] not in ("", headings[min(best, other)]):
            continue
        both = [row for row in rows if page.cell(row, best) and page.cell(row, other)]
        halves = [[page.cell(row, column) for row in both] for column in (best, other)]
        if len(both) > 2 and all(map(_are_name_words, halves)):
            return sorted((best, other))
    return []


def _are_name_words(texts: list[str]) -> bool:
    single = mean(" " not in text and (text.istitle() or likeness(text) >= LIKELY) for text in texts)
    return single >= 0.7 and mean(map(likeness, texts)) > -0.3 and len(set(texts)) > 0.6 * len(texts)


def _name_halves(headings: dict[int, str]) -> list[int]:
    given = [column for column, text in headings.items() if words.GIVEN_NAME.match(text)]
    family = [
        column for column, text in headings.items() if words.FAMILY_NAME.match(text) or text.lower() == "name"
    ]
    return sorted((given[0], family[0])) if given and family else []
