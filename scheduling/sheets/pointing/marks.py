"""A sheet as the preview shows it: each cell marked with what it was taken for."""

from dataclasses import dataclass
from typing import NamedTuple

from scheduling.sheets.page import Page
from scheduling.sheets.pointing.layout import NAMES, Cell, PointedLayout, column_letters
from scheduling.sheets.pointing.tracing import used_cells
from scheduling.sheets.reading.found import FoundRoster
from scheduling.sheets.reading.headers import weekday_row
from scheduling.sheets.text import same, short

NAME, DATE, SHIFT, LEFT_OUT = "name", "date", "shift", "out"
MOST_CELLS, MOST_ROWS, MOST_COLUMNS = 6000, 150, 80
AT_THE_END, AROUND = 8, 5  # how many lines are shown at a large sheet's end, and beside the cell in question


class ShownCell(NamedTuple):
    text: str
    mark: str
    reason: str  # why it was left out
    in_question: bool


class ShownLine(NamedTuple):
    """A row or column. `follows_cut` says that some before it are not shown."""

    heading: str
    follows_cut: bool
    cells: list[ShownCell]


@dataclass
class ShownSheet:
    page: Page
    columns: list[ShownLine]
    rows: list[ShownLine]

    @property
    def is_cut(self) -> bool:
        return len(self.rows) < len(self.page.rows) or len(self.columns) < self.page.width


def show_sheet(
    page: Page, layout: PointedLayout, found: FoundRoster | None, question: Cell | None, focus: Cell | None
) -> ShownSheet:
    """`page`, `question` and `focus` are as on the sheet itself. Without a reading, the layout is marked."""
    marks = _marks(found, layout) if found else _layout_marks(page, layout)
    reasons = {_upright(found.page, cell): why for cell, why in found.accounted.items()} if found else {}
    wanted = [cell for cell in (question, focus) if cell]
    columns = _window(page.width, MOST_COLUMNS, [cell[1] for cell in wanted])
    most_rows = min(MOST_ROWS, MOST_CELLS // max(len(columns), 1))
    rows = _window(len(page.rows), most_rows, [cell[0] for cell in wanted])

    def cell(at: Cell) -> ShownCell:
        merge = page.merge_at(*at)
        origin = (merge.top, merge.left) if merge else at
        text = short(page.cell(*origin), 60)
        if text and origin != at:
            text = "←" if origin[0] == at[0] else "↑"
        return ShownCell(text, marks.get(at) or marks.get(origin, ""), reasons.get(at, ""), at == question)

    return ShownSheet(
        page,
        [ShownLine(column_letters(n), n > 0 and n - 1 not in columns, []) for n in columns],
        [ShownLine(str(n + 1), n > 0 and n - 1 not in rows, [cell((n, c)) for c in columns]) for n in rows],
    )


def _window(size: int, most: int, wanted: list[int]) -> list[int]:
    if size <= most:
        return list(range(size))
    around = {n for at in wanted for n in range(max(at - AROUND, 0), min(at + AROUND + 1, size))}
    return sorted({*range(most - AT_THE_END), *around, *range(size - AT_THE_END, size)})


def _upright(page: Page, cell: Cell) -> Cell:
    return (cell[1], cell[0]) if page.turned else cell


def _marks(found: FoundRoster, layout: PointedLayout) -> dict[Cell, str]:
    page = found.page
    marks = {(cell.row, cell.column): DATE for cell in found.date_cells}
    date_rows = {cell.row for cell in found.date_cells}
    for row in date_rows:
        columns = [cell.column for cell in found.date_cells if cell.row == row]
        for beside in (row - 1, row + 1):
            if weekday_row(page, beside, columns):
                marks |= {(beside, column): DATE for column in columns}
    codes = [(code.row, code.column) for code in used_cells(found)]
    if not found.date_cells and not found.lists_everyone and layout.holds != NAMES:
        return _list_marks(found, codes)
    marks |= dict.fromkeys(codes, NAME if layout.holds == NAMES else SHIFT)
    names = {same(person.name.text) for person in found.people}
    code_rows = {row for row, _column in codes}
    for row in range(max(min(date_rows | code_rows, default=0), 0), len(page.rows)):
        labels = [(row, column) for column in layout.labels if (row, column) not in found.accounted]
        if layout.holds == NAMES:
            marks |= dict.fromkeys(labels if row in code_rows else (), SHIFT)
        elif same(" ".join(dict.fromkeys(filter(None, (page.shown(*at) for at in labels))))) in names:
            marks |= dict.fromkeys(labels, NAME)
        for column, text in enumerate(page.rows[row]):
            if text and (row, column) not in marks and row not in date_rows:
                marks[row, column] = LEFT_OUT
    marks |= {at: LEFT_OUT for at in found.accounted if at not in marks}
    for person in found.people:
        if (at := (person.name.row, person.name.column)) not in marks or marks[at] == LEFT_OUT:
            marks[at] = NAME
    return {_upright(page, cell): mark for cell, mark in marks.items()}


def _list_marks(found: FoundRoster, codes: list[Cell]) -> dict[Cell, str]:
    """The marks of a list with a row for each shift."""
    name_column = found.people[0].name.column
    marks = dict.fromkeys(found.accounted, LEFT_OUT) | dict.fromkeys(codes, SHIFT)
    return marks | {(row, name_column): NAME for row, _column in codes}


def _layout_marks(page: Page, layout: PointedLayout) -> dict[Cell, str]:
    page = layout.turn(page)
    top = min((row for row, _column in layout.dates), default=-1) + 1
    end = len(page.rows) if layout.last_row is None else min(layout.last_row + 1, len(page.rows))
    marks = {
        (row, column): SHIFT if layout.holds == NAMES else NAME
        for row in range(top, end)
        for column in layout.labels
    }
    for row, first in layout.dates:
        marks |= {(row, column): "" for column in layout.labels}
        marks |= {(row, column): DATE for column in range(first, page.width)}
    for row, texts in enumerate(page.rows):
        for column in range(len(texts)):
            if (
                row in layout.skipped_rows
                or row >= end
                or (column in layout.skipped_columns and row >= top - 1)
            ):
                marks[row, column] = LEFT_OUT
    return {layout.swap(cell): mark for cell, mark in marks.items() if page.cell(*cell)}
