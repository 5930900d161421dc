"""Where the parts of a roster are on a sheet."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from scheduling.sheets.page import Page, cell_address

Cell = tuple[int, int]

# What the grid's cells hold.
SHIFTS, NAMES, CALENDAR = "shifts", "names", "calendar"
# What is done with a person's further rows.
FIRST, LAST, JOIN, REPLACE = "first", "last", "join", "replace"
# What stands between two names in a cell. A line break always does, unless the cell is one name.
SEPARATORS = {
    "usual": r"[\n,，;；/+&、]",
    "comma": r"[\n,，、]",
    "semicolon": r"[\n;；]",
    "slash": r"[\n/]",
    "space": r"[\s,，;；/+&、]",
    "wide": r"\n|\s{2,}|\u3000",
    "line": r"\n",
    "none": r"(?!)",
}


@dataclass(frozen=True)
class PointedLayout:
    """Rows and columns count from 0, on the page as turned so that its days run across."""

    down: bool = False  # the days run down the sheet itself
    holds: str = SHIFTS
    labels: tuple[int, ...] = ()  # the columns of the names or, where the cells hold names, of the shifts
    title: str = ""  # whose calendar it is, or the shift of names that have none beside them
    dates: tuple[Cell, ...] = ()  # the first date of each block
    counted: bool = False  # the headings are not read, and the days count on from the period's first
    first: Cell | None = None  # where the grid starts, if not right under the first date
    last_row: int | None = None
    last_column: int | None = None
    skipped_rows: frozenset[int] = frozenset()
    skipped_columns: frozenset[int] = frozenset()
    separator: str = "usual"
    rows_each: int = 1
    further_rows: str = FIRST

    def turn(self, page: Page) -> Page:
        """The page on which this layout's rows and columns count."""
        return page if page.turned == self.down else page.transposed()

    def swap(self, cell: Cell) -> Cell:
        """A cell of the sheet itself as the layout counts it, or the other way round."""
        return (cell[1], cell[0]) if self.down else cell


def column_letters(column: int) -> str:
    return cell_address(0, column)[:-1]


def row_name(page: Page, row: int) -> str:
    """What the user calls a row of a page that may be turned."""
    return _("column %s") % column_letters(row) if page.turned else _("row %d") % (row + 1)


def column_name(page: Page, column: int) -> str:
    return _("row %d") % (column + 1) if page.turned else _("column %s") % column_letters(column)
