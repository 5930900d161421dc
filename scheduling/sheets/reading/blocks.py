"""One block of a grid: a row of days, and the rows that go with it."""

from dataclasses import dataclass, replace
from itertools import takewhile

from django.utils.functional import cached_property

from scheduling.sheets.page import Page
from scheduling.sheets.reading import shift_rows, unnamed_rows, words
from scheduling.sheets.reading.dates import DATED
from scheduling.sheets.reading.doubts import CLEAR_LEAD
from scheduling.sheets.reading.found import (
    Hints,
)
from scheduling.sheets.reading.headers import Header, is_roster_file
from scheduling.sheets.reading.lines import (
    SheetRow,
    heading,
    is_name_heading,
    name_columns,
    read_lines,
)
from scheduling.sheets.reading.own_files import stamp_of
from scheduling.sheets.reading.people import people_among
from scheduling.sheets.text import same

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
    rows: range = range(0)
    leaning: float = -CLEAR_LEAD  # the evidence that the names are in the cells

    @property
    def size(self) -> int:
        return sum(len(line.filled) for line in self.people)

    @cached_property
    def names(self) -> set[str]:
        return {same(line.label.text) for line in self.people}

    def with_names(self, in_cells: bool, hints: Hints) -> "Block":
        """The block as it is if the names are in the cells, or else beside them."""
        if in_cells:
            posts = [line for _shift, line in shift_rows.post_rows(self.lines, hints)]
            return replace(self, people=posts, by_shift=True)
        lines = unnamed_rows.with_their_names(self.lines)
        return replace(self, lines=lines, people=people_among(lines, hints, False), by_shift=False)


def find_block(page: Page, header: Header, rows: range, titles_from: int, hints: Hints) -> Block | None:
    """The block in these rows, if they hold people. They may begin above the days."""
    names = name_columns(page, header, rows, hints)
    if not names:
        return None
    lines = read_lines(page, header, rows, names)
    block = Block(header, lines, [], False, _titles(page, header, rows, titles_from, names), rows=rows)
    if stamp_of(page) is not None:
        block.lines = list(takewhile(lambda line: not _is_section(line), lines))
        block.people = [line for line in block.lines if line.label.text]
    elif is_roster_file(page):
        block.people = people_among(lines, hints, True)
    else:
        block.leaning = shift_rows.leaning(lines, heading(page, header, names[0]), hints)
        block = block.with_names(block.leaning > 0, hints)
    return None if not block.people or _numbers_a_list(page, header, block.people) else block


def _numbers_a_list(page: Page, header: Header, people: list[SheetRow]) -> bool:
    """Whether the supposed days are only row numbers down the side of a staff list or roster."""
    if not page.turned or header.style in DATED or header.labels[0].weekdays:
        return False
    corner = page.cell(header.row, header.columns[0] - 1)
    return words.STAFF_NUMBER.match(corner) or any(is_name_heading(line.label.text) for line in people)


def _is_section(line: SheetRow) -> bool:
    """Whether this is the heading that ends the unit's own people in a Wardrota export."""
    return line.after_gap and not line.filled and not line.has_details


def _titles(page: Page, header: Header, body: range, first_row: int, names: list[int]) -> list[str]:
    """The lines of text above and beside the days."""
    days = set(header.columns)
    top = min(header.top, body.start)
    rows = [*range(max(first_row, top - MOST_TITLE_ROWS), top), *header.rows]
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
