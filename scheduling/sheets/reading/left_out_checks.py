"""Checks that what a reading leaves out is no part of the roster."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from scheduling.sheets.reading import words
from scheduling.sheets.reading.calendar_words import weekday_meanings
from scheduling.sheets.reading.dates import readings
from scheduling.sheets.reading.flaws import JOINED, Flaw, ReadFacts, flaw_at
from scheduling.sheets.reading.found import CellText
from scheduling.sheets.reading.headers import find_headers
from scheduling.sheets.reading.lines import is_figure
from scheduling.sheets.reading.looks import (
    LIKELY,
    SURE,
    is_blank_mark,
    is_post,
    likeness,
    mean_likeness,
    other_kind,
)
from scheduling.sheets.text import same, short

LONGEST_USUAL_CODE = 4


def no_row_is_lost(read: ReadFacts) -> Iterator[Flaw]:
    """No row that is left out holds the roster's shifts or people, or more days."""
    rows: dict[int, list[CellText]] = defaultdict(list)
    for row, column in sorted(read.roster.accounted):
        if column in read.day_columns and row not in read.day_rows:
            rows[row].append(CellText(read.page.cell(row, column), row, column))
    name_column = read.roster.people[0].name.column
    for row, cells in rows.items():
        if row in read.used_rows or row in read.roster.second_rows:
            continue
        texts = [cell.text for cell in cells if not is_blank_mark(cell.text)]
        label = CellText(read.page.shown(row, name_column), row, name_column)
        if not _are_weekdays(texts):
            if _are_like_the_grid(read, texts) and (
                read.names_in_cells or _may_be_shifts(read, label, texts)
            ):
                yield _lost_cells(cells[0])
            if not read.names_in_cells and _may_be_a_person(read, label, texts):
                yield flaw_at(label, _("“%s” would be left out, but may be a person.") % short(label.text))
        heads_shifts = any(map(words.SHIFT.match, read.page.rows[row][: min(read.day_columns)]))
        if read.names_in_cells and heads_shifts and len(texts) > len(read.day_columns) / 2:
            yield flaw_at(cells[0], _("these cells look like shifts, but would be left out."))
        if _are_next_days(read, cells):
            yield flaw_at(cells[0], _("more days seem to start here, but would not be read as days."))


def nothing_is_before_the_days(read: ReadFacts) -> Iterator[Flaw]:
    """No row above the first days holds people or shifts, as where the dates stand between two posts."""
    for row in (row for row in range(min(read.day_rows)) if row not in read.used_rows):
        cells = [CellText(read.page.cell(row, column), row, column) for column in sorted(read.day_columns)]
        texts = [cell.text for cell in cells if not is_blank_mark(cell.text)]
        if len(texts) < 3 or _are_weekdays(texts):
            continue
        are_alike = _are_like_the_grid(read, texts)
        are_names = len(set(texts)) < len(texts) / 2 and mean_likeness(texts, read.hints) >= SURE
        # Under days of their own, they are another period's roster.
        if (are_alike or are_names) and not any(header.row < row for header in find_headers(read.page)):
            yield _lost_cells(next(cell for cell in cells if cell.text))


def no_day_is_lost(read: ReadFacts) -> Iterator[Flaw]:
    """No shifts stand just outside the days, as under a heading that was not understood."""
    sides = [(top, at) for top, (first, last) in read.spans.items() for at in (first - 1, last + 1)]
    filled = sorted({entry.row for entry in read.entries})
    for top, column in sides:
        rows = [row for row in filled if _block_of(read, row) == _block_of(read, top + 1)]
        heading = read.page.shown(top, column)
        if heading and not (heading[0].isdigit() or weekday_meanings(heading) or heading[0] == "#"):
            continue
        if heading in read.codes:
            continue  # it heads the totals of that code
        cells = [CellText(read.page.cell(row, column), row, column) for row in rows]
        cells = [c for c in cells if c.text and c[1:] not in read.used and c[1:] not in read.roster.accounted]
        ours = [cell for cell in cells if not is_figure(cell.text) and _is_like_the_grid(read, cell.text)]
        is_key = any(len(read.page.cell(cell.row, column + 1)) > 3 for cell in ours[:1]) and len(
            {cell.text for cell in ours}
        ) == len(ours)
        if ours and len(ours) > 0.7 * len(cells) and not is_key:
            yield flaw_at(ours[0], _("“%s” has no day, and would be left out.") % short(ours[0].text))


def no_cell_is_lost(read: ReadFacts) -> Iterator[Flaw]:
    """Every filled cell between the first and last day, down to the last person, is used or explained."""
    known = read.used | read.roster.accounted.keys()
    first, last = read.spans[min(read.day_rows)]
    for row in range(min(read.day_rows | read.used_rows), max(read.used_rows) + 1):
        if row in read.day_rows:
            first, last = read.spans[row]
        for column, text in enumerate(read.page.rows[row][first : last + 1], first):
            if text and row not in read.day_rows and (row, column) not in known:
                is_on_a_day = read.names_in_cells and column in read.day_columns
                cause = (
                    _("“%s” is no name, and would be left out.")
                    if is_on_a_day
                    else _("“%s” has no day, and would be left out.")
                )
                yield Flaw(cause % short(text), (row, column))


def most_cells_are_read(read: ReadFacts) -> Iterator[Flaw]:
    """What is read is not dwarfed by cells that repeat as shifts do, and are left out."""
    places = (place for place in sorted(read.roster.accounted) if place[1] in read.day_columns)
    cells = [
        CellText(text, row, column)
        for row, column in places
        if row not in read.day_rows and row not in read.roster.second_rows
        if not (is_figure(text := read.page.cell(row, column)) or weekday_meanings(text))
    ]
    repeats = len(cells) > 4 * len({cell.text for cell in cells})
    if read.entries and repeats and len(cells) > 4 * len(read.entries):
        yield flaw_at(cells[0], _("most of the cells under the days would be left out."))


def _may_be_shifts(read: ReadFacts, label: CellText, codes: list[str]) -> bool:
    """Whether a row of codes is no key: they repeat, or stand by a name."""
    own = [code for code in codes if code in read.codes and not is_figure(code)]
    if len(own) > len(set(own)) or likeness(label.text) >= SURE or same(label.text) in read.names:
        return True
    beside = (read.page.shown(label.row + step, label.column) for step in (-1, 1))
    return not label.text and any(same(text) in read.names for text in beside)


def _may_be_a_person(read: ReadFacts, label: CellText, texts: list[str]) -> bool:
    worded = [text for text in texts if not is_figure(text)]
    has_codes = any(len(text) <= LONGEST_USUAL_CODE or text in read.codes for text in worded)
    has_days_off = 0 < len(texts) < len(read.day_columns) and not worded  # Counts stand on every day.
    if likeness(label.text) > LIKELY and (has_codes or has_days_off) and same(label.text) not in read.names:
        return True
    if likeness(label.text) >= LIKELY:
        is_busy = len(worded) > max(len(read.day_columns) / 2, len(set(worded))) and len(set(worded)) > 1
        return is_busy or (len(set(texts)) > 1 and not worded and all(text in read.codes for text in texts))
    # A surname may be a word for a shift, as in "Effie Day".
    is_written_as_name = label.text.istitle() and " " in label.text
    is_among_people = bool(read.used_rows & {label.row - 1, label.row + 1})
    return (
        is_written_as_name
        and is_among_people
        and has_codes
        and not (is_post(label.text) or other_kind(label.text))
    )


def _are_like_the_grid(read: ReadFacts, texts: list[str]) -> bool:
    return sum(not is_figure(text) and _is_like_the_grid(read, text) for text in texts) > 0.7 * len(texts)


def _are_weekdays(texts: list[str]) -> bool:
    return len(set(texts)) > 3 and all(map(weekday_meanings, texts))


def _lost_cells(first: CellText) -> Flaw:
    return flaw_at(first, _("these cells look like part of the roster, but would be left out."))


def _is_like_the_grid(read: ReadFacts, text: str) -> bool:
    if read.names_in_cells:
        return any(same(part) in read.names for part in JOINED.split(text))
    return text in read.codes


def _are_next_days(read: ReadFacts, cells: list[CellText]) -> bool:
    """Whether the cells are the days that follow the row of days above them."""
    above = [cell for cell in read.roster.date_cells if cell.row < cells[0].row]
    if not above or (len(cells) == 1 and not read.names_in_cells):
        return False
    days = [{label.day for label in readings(cell.text).values()} for cell in (above[-1], *cells)]
    is_next = (any(day + 1 in after for day in before) for before, after in pairwise(days))
    return all(is_next) and cells[0].column == min(read.day_columns)


def _block_of(read: ReadFacts, row: int) -> int:
    return max(sum(top < row for top in read.day_rows), 1)
