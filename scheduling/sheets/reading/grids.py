"""A roster laid out as a grid, perhaps in several blocks down one sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import takewhile
from statistics import fmean

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import shift_rows, unnamed_rows, words
from scheduling.sheets.reading.accounting import account_for
from scheduling.sheets.reading.checks import Flaw
from scheduling.sheets.reading.dates import DATED, DayLabel
from scheduling.sheets.reading.dating import Dates, Dating, ask_start, date_columns
from scheduling.sheets.reading.doubts import CLEAR_LEAD, Reading, settle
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
from scheduling.sheets.reading.looks import LIKELY, likeness
from scheduling.sheets.reading.people import people_among
from scheduling.sheets.reading.splitting import Splitting, choose_splitting
from scheduling.sheets.reading.titles import read_clues
from scheduling.sheets.text import is_error, same, short, some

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


@dataclass
class GridLayout:
    page: Page
    file_name: str
    hints: Hints
    blocks: list[Block] = field(default_factory=list)
    labels: list[DayLabel] = field(default_factory=list)
    leaning: float = -CLEAR_LEAD  # the evidence that the names are in the cells
    splitting: Splitting | None = None  # None for the likeliest
    joins_rows: bool | None = None  # whether second rows are read; None to go by what they hold
    crosswise: "GridLayout | None" = None  # the grid that the page has if its days run the other way
    is_tied: bool = False  # nothing speaks for either way

    @property
    def weight(self) -> int:
        """How many cells hold a code that is not just a figure."""
        return sum(len(line.filled) for block in self.blocks for line in block.people if not line.is_numeric)

    @property
    def size(self) -> int:
        return sum(block.size for block in self.blocks)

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

    def checked(self) -> FoundRoster:
        """The roster, unless the reading is in doubt. Wardrota's own files leave none."""
        if is_roster_file(self.page) or stamp_of(self.page) is not None:
            if doubt := self._doubt():
                raise self.page.fault(*doubt.cell, doubt.cause)
            return self.read()
        return settle(Reading(self._wording(), self.read), self._rivals(), self.hints, self._doubt())

    def read(self) -> FoundRoster:
        dating = self.dating()
        by_shift = self.blocks[0].by_shift
        known = sorted(filter(None, dating.dates))
        start = self.hints.start or known[0]
        days = (known[-1] - start).days + 1
        roster = FoundRoster(self.page, start, days, [], dating.notes, lists_everyone=not by_shift)
        if by_shift:
            self._read_cells(roster, dating.dates)
        else:
            self._read_rows(roster, dating.dates)
        roster.skipped_days = sorted({start + timedelta(day) for day in range(days)} - set(known))
        if roster.skipped_days:
            skipped = some([str(day) for day in roster.skipped_days])
            roster.notes.append(_("These days are not on the sheet, and are left empty: %s.") % skipped)
        self._account(roster, dating.dates)
        return roster

    def _wording(self) -> str:
        if not self.blocks[0].by_shift:
            wording = _("Names beside the days")
            if self._unclear_rows and self.joins_rows:
                return _("%s, and a row without a name adds to the one above") % wording
            return _("%s, and rows without a name are left out") % wording if self._unclear_rows else wording
        wording = _("Names in the cells")
        chosen, close = self._splittings
        own, other = (self.splitting, chosen) if self.splitting else (chosen, close)
        return f"{wording}: {own.wording(other)}" if other else wording

    def _rivals(self) -> Iterator[Reading]:
        """The other ways to read the grid. They are worked out only if they are needed."""
        by_shift = self.blocks[0].by_shift
        label = self.blocks[0].people[0].label
        if by_shift:
            chosen, close = self._splittings
            texts = (text for block in self.blocks for line in block.people for text in line.filled)
            names = (name for text in texts for name in chosen.names(text, self.hints))
            if close or all(len(name.split()) <= 3 and "(" not in name for name in names):
                grid = replace(self, splitting=close or replace(chosen, spaces=not chosen.spaces))
                yield Reading(grid._wording(), grid.read)
        elif self._unclear_rows:
            grid = replace(self, joins_rows=True)
            yield Reading(grid._wording(), grid.read)
        if not by_shift:
            yield Reading(_("Names beside the days, with those that have no shifts"), self._with_everyone)
        cause = _("“%s” may be a person, or a post with its people's names in the cells.") % short(label.text)
        tie = Flaw(cause, (label.row, label.column)) if abs(self.leaning) < CLEAR_LEAD else None
        yield Reading(_("Names beside the days") if by_shift else _("Names in the cells"), self._swapped, tie)
        if self.crosswise:
            cause = _("the days may run across the sheet, or down it.")
            tie = Flaw(cause, (label.row, label.column)) if self.is_tied else None
            wording = _("Days across the sheet") if self.page.turned else _("Days down the sheet")
            yield Reading(wording, self.crosswise.read, tie)

    def _with_everyone(self) -> FoundRoster:
        labels = (line.label.text for block in self.blocks for line in block.lines if not line.filled)
        hints = replace(self.hints, names=self.hints.names | {t for t in labels if likeness(t) >= LIKELY})
        return replace(self, blocks=[block.with_names(False, hints) for block in self.blocks]).read()

    def _swapped(self) -> FoundRoster:
        blocks = [block.with_names(not block.by_shift, self.hints) for block in self.blocks]
        return replace(self, blocks=blocks).read()

    def _doubt(self) -> Flaw | None:
        """What the reader itself could not decide."""
        if self.blocks[0].by_shift:
            chosen, close = self._splittings
            for cell in (c for block in self.blocks for line in block.people for c in line.cells if close):
                if close and chosen.names(cell.text, self.hints) != close.names(cell.text, self.hints):
                    cause = _("“%s” may be one person, or several.") % short(cell.text)
                    return Flaw(cause, (cell.row, cell.column))
        elif self._unclear_rows:
            cause = _("these shifts have no name of their own. Give each person one row, with a name.")
            label = self._unclear_rows[0].label
            return Flaw(cause, (label.row, label.column))
        return None

    @cached_property
    def _splittings(self) -> tuple[Splitting, Splitting | None]:
        texts = (text for block in self.blocks for line in block.people for text in line.filled)
        return choose_splitting(texts, self.hints)

    @cached_property
    def _second_rows(self) -> list[unnamed_rows.SecondRow]:
        return unnamed_rows.judge_second_rows([(block.lines, block.people) for block in self.blocks])

    @property
    def _unclear_rows(self) -> list[SheetRow]:
        return [second.line for second in self._second_rows if not second.is_clear]

    def _is_next_month(self, block: Block) -> bool:
        """Whether the block is a separate month.

        Whole numbered months, one under the other, have their own titles.
        """
        is_undated = block.header.style not in (*DATED, COUNTED)
        return is_undated and len(self.labels) >= 28 and len(block.header.labels) >= 28

    def _read_rows(self, roster: FoundRoster, dates: Dates) -> None:
        people: dict[str, FoundPerson] = {}
        seen: dict[tuple[str, int], CellText] = {}
        is_exact = is_roster_file(self.page)
        owners: dict[CellText, tuple[FoundPerson, Dates]] = {}
        for block in self.blocks:
            for line in block.people:
                name = line.label
                self.page.checked_text(name.row, name.column)
                key = name.text if is_exact or name.text in self.hints.names else same(name.text)
                if seen.setdefault((key, block.offset), name) != name:
                    raise duplicate_name_error(self.page, name, seen[key, block.offset])
                person = people.setdefault(key, FoundPerson(name))
                person.codes.update(self._codes(line, dates[block.offset :]))
                person.more_cells += self._further_columns(line) + line.ticks
                owners[name] = person, dates[block.offset :]
        roster.people = list(people.values())
        joined = []
        for second in self._second_rows:
            if second.sign and (second.is_clear or self.joins_rows):
                person, days = owners[second.first.label]
                for day, cell in self._codes(second.line, days):
                    unnamed_rows.add_to_day(person, day, cell, second.sign)
                joined.append(second.line.label)
            else:
                roster.second_rows.add(second.line.label.row)
        if joined:
            note = _("Rows without a name are read as part of the row above: %s.")
            roster.notes.append(note % some([self.page.address(cell.row, cell.column) for cell in joined]))

    def _further_columns(self, line: SheetRow) -> list[CellText]:
        """The cells beside a day's first one that were read with it."""
        cells = (
            CellText(self.page.cell(day.row, column), day.row, column)
            for day in (line.cells if line.day_width > 1 else ())
            for column in range(day.column + 1, day.column + line.day_width)
            if self.page.cell(day.row, column) in day.text
        )
        return [cell for cell in cells if cell.text and not is_figure(cell.text)]

    def _codes(self, line: SheetRow, dates: Dates) -> Iterator[tuple[date, CellText]]:
        for day, cell in zip(dates, line.cells, strict=False):
            if day and cell.text:
                if is_error(cell.text):
                    self.page.checked_text(cell.row, cell.column)
                yield day, cell

    def _read_cells(self, roster: FoundRoster, dates: Dates) -> None:
        found = Assignments(self.page)
        splitting = self.splitting or self._splittings[0]
        for block in self.blocks:
            for cell in (cell for line in block.people for cell in (line.label, *line.cells)):
                self.page.checked_text(cell.row, cell.column)
            for name, index, shift in shift_rows.assignments(block.lines, self.hints, splitting):
                if day := dates[block.offset + index]:
                    found.add(name, day, shift)
        roster.people = found.people
        roster.notes += found.notes()

    def _account(self, roster: FoundRoster, dates: Dates) -> None:
        """Records the days' cells and what was left out, and says what that is."""
        used = {cell[1:] for p in roster.people for cell in (p.name, *p.codes.values(), *p.more_cells)}
        remarks = []
        top = self.blocks[0].header.top
        for block in self.blocks:
            header = block.header
            roster.date_cells += [
                CellText(self.page.cell(header.row, c), header.row, c) for c in header.columns
            ]
            dated = [day is not None for day in dates[block.offset : block.offset + len(header.columns)]]
            remarks += account_for(roster, header, range(top, block.rows.stop), block.people, dated, used)
            top = block.rows.stop
        taken = {line.label for block in self.blocks for line in block.people}
        others = [line for block in self.blocks for line in block.lines if line.label not in taken]
        named = {line.label.text: line.label for line in others if not unnamed_rows.is_unnamed(line)}
        if self.blocks[0].by_shift:
            note = _("Not taken for shifts: %s.")
        else:
            note, roster.left_out = _("Not taken for people: %s."), list(named.values())
        if named:
            roster.notes.append(note % some(list(named), 12))
        if roster.second_rows:
            note = _("Second rows under a name are left out, from %s on.")
            column = self.blocks[0].people[0].label.column
            roster.notes.append(note % self.page.address(min(roster.second_rows), column))
        unnamed = {line.label.row for line in others if unnamed_rows.is_unnamed(line)}
        if cells := [self.page.address(*cell) for cell in remarks if cell[0] in unnamed]:
            roster.notes.append(_("These cells belong to nobody, and are left out: %s.") % some(cells))


def find_grids(page: Page, file_name: str, hints: Hints) -> list[GridLayout]:
    """The grids on a page, read with the days across or down, whichever is likelier."""
    across = _grids(page, file_name, hints)
    if is_roster_file(page) or stamp_of(page) is not None:
        return across
    down = _grids(page.transposed(), file_name, hints)
    likelier, other = sorted((across, down), key=_likelihood, reverse=True)
    for grid in likelier if other else ():
        grid.crosswise = max(other, key=lambda each: each.size)
        grid.is_tied = _likelihood(likelier)[:-1] == _likelihood(other)[:-1]
    return likelier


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
    if stamp_of(page) is None and not is_roster_file(page):
        for grid in grids:
            _agree_on_names(grid)
    return [grid for grid in grids if grid.blocks[0].people]


def _agree_on_names(grid: GridLayout) -> None:
    """Has all blocks of a grid take their names from the same place."""
    grid.leaning = fmean([block.leaning for block in grid.blocks], [block.size + 1 for block in grid.blocks])
    in_cells = grid.leaning > 0
    grid.blocks = [b if b.by_shift == in_cells else b.with_names(in_cells, grid.hints) for b in grid.blocks]
    if in_cells or len(grid.blocks) == 1:
        return
    # A short week shows too little to tell people from headings, so it follows the fullest block.
    main = max(grid.blocks, key=lambda block: block.size)
    others = {same(line.label.text) for line in main.lines} - main.names
    for block in (block for block in grid.blocks if block is not main):
        own = {line.label for line in block.people}
        sure = {line.label for line in block.people if line.filled and not line.is_numeric}
        named = [(line, same(line.label.text)) for line in block.lines if not unnamed_rows.is_unnamed(line)]
        block.people = [
            line for line, key in named if key in main.names or line.label in (sure if key in others else own)
        ]


def _block(page: Page, header: Header, rows: range, titles_from: int, hints: Hints) -> Block | None:
    names = name_columns(page, header, rows, hints)
    if not names:
        return None
    lines = read_lines(page, header, rows, names)
    block = Block(header, lines, [], False, _titles(page, header, titles_from, names), rows=rows)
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
