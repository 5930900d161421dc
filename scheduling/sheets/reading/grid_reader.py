"""Reads the cells of a grid whose layout is settled, and says what it leaves out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from scheduling.sheets.page import Page
from scheduling.sheets.reading import shift_rows, unnamed_rows
from scheduling.sheets.reading.accounting import account_for
from scheduling.sheets.reading.blocks import Block
from scheduling.sheets.reading.dating import Dates, Dating
from scheduling.sheets.reading.found import (
    Assignments,
    CellText,
    FoundPerson,
    FoundRoster,
    Hints,
    duplicate_name_error,
    empty_roster,
)
from scheduling.sheets.reading.headers import is_roster_file
from scheduling.sheets.reading.lines import (
    SheetRow,
    is_figure,
)
from scheduling.sheets.reading.splitting import Splitting
from scheduling.sheets.text import is_error, same, some


@dataclass
class GridReader:
    page: Page
    blocks: list[Block]
    hints: Hints

    def with_names_beside(
        self, dating: Dating, second_rows: list[unnamed_rows.SecondRow], joins_unclear: bool
    ) -> FoundRoster:
        """Reads a row for each person. `joins_unclear` also reads the doubtful second rows."""
        roster = empty_roster(self.page, dating.dates, self.hints, dating.notes)
        self._read_rows(roster, dating.dates, second_rows, joins_unclear)
        self._account(roster, dating.dates)
        return roster

    def with_names_in_cells(self, dating: Dating, splitting: Splitting) -> FoundRoster:
        roster = empty_roster(self.page, dating.dates, self.hints, dating.notes)
        roster.lists_everyone = False
        self._read_cells(roster, dating.dates, splitting)
        self._account(roster, dating.dates)
        return roster

    def _read_rows(
        self,
        roster: FoundRoster,
        dates: Dates,
        second_rows: list[unnamed_rows.SecondRow],
        joins_unclear: bool,
    ) -> None:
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
        for second in second_rows:
            if second.sign and (second.is_clear or joins_unclear):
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

    def _read_cells(self, roster: FoundRoster, dates: Dates, splitting: Splitting) -> None:
        found = Assignments(self.page)
        repeats = []
        for block in self.blocks:
            for cell in (cell for line in block.people for cell in (line.label, *line.cells)):
                self.page.checked_text(cell.row, cell.column)
            lines, marks = shift_rows.with_repeats(block.lines, self.page.turned)
            repeats += [self.page.address(mark.row, mark.column) for mark in marks]
            for name, index, shift in shift_rows.assignments(lines, self.hints, splitting):
                if day := dates[block.offset + index]:
                    found.add(name, day, shift)
        roster.people = found.people
        roster.notes += found.notes()
        if repeats:
            roster.notes.append(_("These cells are read as the same as the day before: %s.") % some(repeats))

    def _account(self, roster: FoundRoster, dates: Dates) -> None:
        """Records the days' cells and what was left out, and says what that is."""
        used = roster.places_read()
        remarks = []
        top = min(self.blocks[0].header.top, self.blocks[0].rows.start)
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
