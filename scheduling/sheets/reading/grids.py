"""A roster laid out as a grid, perhaps in several blocks down one sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import takewhile

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import shift_rows, words
from scheduling.sheets.reading.dates import DATED, DayLabel
from scheduling.sheets.reading.dating import Dates, Dating, ask_start, date_columns
from scheduling.sheets.reading.found import (
    Assignments,
    CellText,
    FoundPerson,
    FoundRoster,
    Hints,
    duplicate_name_error,
)
from scheduling.sheets.reading.headers import COUNTED, Header, find_headers, is_roster_file
from scheduling.sheets.reading.lines import (
    SheetRow,
    heading,
    is_figure,
    is_name_heading,
    name_columns,
    read_lines,
)
from scheduling.sheets.reading.people import people_among
from scheduling.sheets.reading.titles import read_clues
from scheduling.sheets.text import is_error, same, some

STAMP = re.compile(r"Wardrota(?: #(\d{1,15}))?$")
MOST_TITLE_ROWS = 20


@dataclass
class Block:
    """A row of days and the rows under it."""

    header: Header
    lines: list[SheetRow]
    people: list[SheetRow]
    by_shift: bool
    titles: list[str]
    offset: int = 0  # the index of its first day among the grid's days

    @cached_property
    def names(self) -> set[str]:
        return {same(line.label.text) for line in self.people}


@dataclass
class GridLayout:
    page: Page
    file_name: str
    hints: Hints
    blocks: list[Block] = field(default_factory=list)
    labels: list[DayLabel] = field(default_factory=list)

    @property
    def weight(self) -> int:
        """How many cells hold a code that is not just a figure."""
        return sum(len(line.filled) for block in self.blocks for line in block.people if not line.is_numeric)

    @property
    def size(self) -> int:
        return sum(len(line.filled) for block in self.blocks for line in block.people)

    @property
    def place(self) -> str:
        header = self.blocks[0].header
        return self.page.place(header.row, header.columns[0])

    def take(self, block: Block) -> bool:
        """Add a block if it holds more people for the same days, or the days that come next."""
        header, last = block.header, self.blocks[-1] if self.blocks else None
        repeats = last and header.days == last.header.days and not (block.names & last.names)
        if last and repeats:
            block.offset = last.offset
        elif not last or (header.continues(last.header) and not self._is_next_month(block)):
            block.offset = len(self.labels)
            self.labels += header.labels
        else:
            return False
        self.blocks.append(block)
        return True

    def dating(self) -> Dating:
        if fault := next((block.header.fault for block in self.blocks if block.header.fault), None):
            raise fault
        style = self.blocks[0].header.style
        has_years = style in DATED and self.labels[0].year
        sources = (self.blocks[0].titles, [self.page.name], [self.file_name.rpartition(".")[0]])
        clues = [] if has_years else [read_clues(lines) for lines in sources]
        dating = date_columns(self.labels, style, clues, self.hints, self.place)
        if not any(dating.dates):
            raise ask_start(self.place, _("none of the days is in the period."))
        if clues and not self.hints.start and clues[2].years and not (clues[0].years or clues[1].years):
            dating.notes.append(_("The sheet does not say when it is for, so the file's name was used."))
        return dating

    def read(self) -> FoundRoster:
        dating = self.dating()
        by_shift = self.blocks[0].by_shift
        people = self._people_in_cells(dating.dates) if by_shift else self._people_in_rows(dating.dates)
        known = sorted(filter(None, dating.dates))
        start = self.hints.start or known[0]
        days = (known[-1] - start).days + 1
        roster = FoundRoster(self.page, start, days, people, dating.notes, lists_everyone=not by_shift)
        roster.skipped_days = sorted({start + timedelta(day) for day in range(days)} - set(known))
        if roster.skipped_days:
            skipped = some([str(day) for day in roster.skipped_days])
            roster.notes.append(_("These days are not on the sheet, and are left empty: %s.") % skipped)
        if not by_shift:
            self._note_left_out(roster)
        return roster

    def _is_next_month(self, block: Block) -> bool:
        """Whether the block is a separate month.

        Whole numbered months, one under the other, have their own titles.
        """
        is_undated = block.header.style not in (*DATED, COUNTED)
        return is_undated and len(self.labels) >= 28 and len(block.header.labels) >= 28

    def _people_in_rows(self, dates: Dates) -> list[FoundPerson]:
        people: dict[str, FoundPerson] = {}
        seen: dict[tuple[str, int], CellText] = {}
        is_exact = is_roster_file(self.page)
        for block in self.blocks:
            self._refuse_nameless(block)
            for line in block.people:
                name = line.label
                self.page.checked_text(name.row, name.column)
                key = name.text if is_exact or name.text in self.hints.names else same(name.text)
                if seen.setdefault((key, block.offset), name) != name:
                    raise duplicate_name_error(self.page, name, seen[key, block.offset])
                people.setdefault(key, FoundPerson(name)).codes.update(
                    self._codes(line, dates[block.offset :])
                )
        return list(people.values())

    def _codes(self, line: SheetRow, dates: Dates) -> Iterator[tuple[date, CellText]]:
        for day, cell in zip(dates, line.cells, strict=False):
            if day and cell.text:
                if is_error(cell.text):
                    self.page.checked_text(cell.row, cell.column)
                yield day, cell

    def _people_in_cells(self, dates: Dates) -> list[FoundPerson]:
        found = Assignments(self.page)
        for block in self.blocks:
            for cell in (cell for line in block.people for cell in line.cells):
                self.page.checked_text(cell.row, cell.column)
            for name, index, shift in shift_rows.assignments(block.lines, self.hints):
                if day := dates[block.offset + index]:
                    found.add(name, day, shift)
        return found.people

    def _refuse_nameless(self, block: Block) -> None:
        """Refuses a row of shifts that has no name, so that it is not dropped silently."""
        codes = {text for line in block.people for text in line.filled}
        for line in block.lines:
            is_nameless = (line.shares_label or not line.label.text) and not line.is_numeric
            if is_nameless and sum(text in codes for text in line.filled) > 0.7 * len(line.filled):
                message = _("these shifts have no name of their own. Give each person one row, with a name.")
                raise self.page.fault(line.label.row, line.label.column, message)

    def _note_left_out(self, roster: FoundRoster) -> None:
        taken = {line.label for block in self.blocks for line in block.people}
        others = [line for block in self.blocks for line in block.lines if line.label not in taken]
        named = {line.label.text: line.label for line in others if line.label.text and not line.shares_label}
        roster.left_out = list(named.values())
        if roster.left_out:
            roster.notes.append(
                _("Not taken for people: %s.") % some([entry.text for entry in roster.left_out], 12)
            )
        seconds = (line.label for line in others if line.filled and not line.is_numeric and line.shares_label)
        if second := next(seconds, None):
            note = _("Second rows under a name are left out, from %s on.")
            roster.notes.append(note % self.page.address(second.row, second.column))


def find_grids(page: Page, file_name: str, hints: Hints) -> list[GridLayout]:
    """The grids on a page, read with the days across or down, whichever is likelier."""
    across = _grids(page, file_name, hints)
    if is_roster_file(page) or stamp_of(page) is not None:
        return across
    down = _grids(page.transposed(), file_name, hints)
    return max(across, down, key=_likelihood)


def stamp_of(page: Page) -> int | None:
    """The roster id on a sheet that Wardrota exported, 0 if it has no id, or None for any other sheet."""
    stamps = (STAMP.search(text) for row in page.rows[:6] for text in row[:3])
    return next((int(stamp[1] or 0) for stamp in stamps if stamp), None)


def _likelihood(grids: list[GridLayout]) -> tuple[int, ...]:
    """Scores one orientation of a page.

    People's row numbers can look like days, but have no dates or weekdays.
    """
    blocks = [block for grid in grids for block in grid.blocks]
    is_dated = any(b.header.style in DATED or b.header.labels[0].weekdays for b in blocks)
    names = [line.label.text for block in blocks for line in block.people]
    has_names = sum(not is_figure(name) for name in names) > len(names) / 2
    fills_month = any(len(grid.labels) >= 28 for grid in grids)
    return bool(grids), is_dated, has_names, fills_month, sum(grid.size for grid in grids)


def _grids(page: Page, file_name: str, hints: Hints) -> list[GridLayout]:
    grids: list[GridLayout] = []
    headers = find_headers(page)
    titles_from = 0
    for header, following in zip(headers, [*headers[1:], None], strict=False):
        rows = range(header.bottom + 1, following.top if following else len(page.rows))
        block = _block(page, header, rows, titles_from, hints)
        if not block:
            continue
        titles_from = block.people[-1].label.row + 1
        if not (grids and grids[-1].take(block)):
            grids.append(GridLayout(page, file_name, hints))
            grids[-1].take(block)
    return grids


def _block(page: Page, header: Header, rows: range, titles_from: int, hints: Hints) -> Block | None:
    names = name_columns(page, header, rows, hints)
    if not names:
        return None
    lines = read_lines(page, header, rows, names)
    by_shift = False
    if stamp_of(page) is not None:
        lines = list(takewhile(lambda line: not _is_section(line), lines))
        people = [line for line in lines if line.label.text]
    elif not is_roster_file(page) and shift_rows.has_names_in_cells(
        lines, heading(page, header, names[0]), hints
    ):
        by_shift, people = True, [line for line in lines if line.filled]
    else:
        people = people_among(lines, hints, is_roster_file(page))
    if not people or _numbers_a_list(page, header, people):
        return None
    return Block(header, lines, people, by_shift, _titles(page, header, titles_from, names))


def _numbers_a_list(page: Page, header: Header, people: list[SheetRow]) -> bool:
    """Whether the supposed days are only row numbers down the side of a staff list or roster."""
    if not page.turned or header.style in DATED:
        return False
    corner = page.cell(header.row, header.columns[0] - 1)
    return words.STAFF_NUMBER.match(corner) or any(is_name_heading(line.label.text) for line in people)


def _is_section(line: SheetRow) -> bool:
    """Whether this is the heading that ends the unit's own people in a Wardrota export."""
    return line.after_gap and not line.filled and not line.has_details


def _titles(page: Page, header: Header, first_row: int, names: list[int]) -> list[str]:
    """The lines of text above and beside the days."""
    days = set(header.columns)
    rows = range(max(first_row, header.top - MOST_TITLE_ROWS), header.bottom + 1)
    lines = [
        [text for column, text in enumerate(page.rows[row]) if row < header.top or column not in days]
        for row in rows
    ]
    lines += [[text] for column in header.columns if len(text := page.cell(header.row, column)) > 4]
    if page.turned:
        above = [column for column in range(min(days)) if column not in names][:MOST_TITLE_ROWS]
        lines = [[text] for line in lines for text in line if text]
        lines += [[page.cell(row, column) for row in range(len(page.rows))] for column in above]
    return [" ".join(filter(None, line)) for line in lines]
