"""Changes a layout by one thing that the user says about one cell."""

from dataclasses import replace

from scheduling.sheets.page import Page
from scheduling.sheets.pointing.days import runs_from
from scheduling.sheets.pointing.layout import NAMES, SHIFTS, Cell, PointedLayout


def point(page: Page, layout: PointedLayout, what: str, cell: Cell) -> PointedLayout:
    """`cell` is on the sheet itself. Saying the same of it again takes back a skip, an end or an addition."""
    if what == "date":
        return _first_date(page, layout, cell)
    row, column = at = layout.swap(cell)
    match what:
        case "names" | "shifts":
            holds = SHIFTS if what == "names" else NAMES
            skipped = layout.skipped_columns - {column}
            return replace(layout, holds=holds, labels=(column,), title="", skipped_columns=skipped)
        case "more-names":
            return replace(layout, labels=tuple(sorted({*layout.labels} ^ {column})))
        case "block":
            ends_before = layout.last_row is not None and layout.last_row <= row
            return replace(
                layout,
                dates=tuple(sorted({*layout.dates} ^ {at})),
                skipped_rows=layout.skipped_rows - {row},
                last_row=None if ends_before else layout.last_row,
            )
        case "start":
            return replace(layout, first=None if layout.first == at else at)
        case "end":
            return _end(layout, at)
        case "skip-row" | "skip-column":
            if (what == "skip-row") == layout.down:
                return replace(layout, skipped_columns=layout.skipped_columns ^ {column})
            return _skip_row(page, layout, row)
    return layout


def _first_date(page: Page, layout: PointedLayout, cell: Cell) -> PointedLayout:
    """The days run the way in which more of them follow. If that is a new way, the rest no longer holds."""

    def length(down: bool) -> int:
        bare = PointedLayout(down, layout.holds)
        runs = runs_from(bare.turn(page), bare, bare.swap(cell))
        return runs[0].merit[0] if runs else 0

    if length(not layout.down) > length(layout.down):
        layout = PointedLayout(not layout.down, layout.holds, title=layout.title, separator=layout.separator)
    row, column = at = layout.swap(cell)
    return replace(
        layout,
        dates=(at, *(start for start in sorted(layout.dates)[1:] if start > at)),
        labels=tuple(label for label in layout.labels if label != column),
        skipped_rows=layout.skipped_rows - {row},
        skipped_columns=layout.skipped_columns - {column},
    )


def _end(layout: PointedLayout, at: Cell) -> PointedLayout:
    """A cell among the names ends only the rows, and one among the dates only the days."""
    row, column = at
    last_row = layout.last_row if any(row == start[0] for start in layout.dates) else row
    last_column = layout.last_column if column in layout.labels else column
    if (last_row, last_column) == (layout.last_row, layout.last_column):
        last_row = last_column = None
    return replace(layout, last_row=last_row, last_column=last_column)


def _skip_row(page: Page, layout: PointedLayout, row: int) -> PointedLayout:
    """Skips a row or takes it back. One beyond the grid's end comes in without those between."""
    if layout.last_row is None or row <= layout.last_row:
        return replace(layout, skipped_rows=layout.skipped_rows ^ {row})
    rows = layout.turn(page).rows
    between = {n for n in range(layout.last_row + 1, min(row, len(rows))) if any(rows[n])}
    return replace(layout, last_row=row, skipped_rows=(layout.skipped_rows | between) - {row})
