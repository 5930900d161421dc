"""Excel workbooks (.xlsx, .xlsm).

openpyxl reads the values. A quick scan goes first, because openpyxl's streaming mode trusts the stored size
of a sheet, and tells neither which cells are merged nor which formulas lack a result.
"""

import io
import warnings
from collections import Counter
from typing import Any
from xml.parsers.expat import ExpatError
from zipfile import ZipFile

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from scheduling.sheets.files.archive import XmlWalker, refuse_too_complex
from scheduling.sheets.files.limits import LAST_ROW, MAX_CELLS, MAX_COLUMNS, CellBudget, check_sheet_count
from scheduling.sheets.page import Merge, Page, cell_text
from scheduling.sheets.text import UNCALCULATED

MAX_ELEMENTS = 2 * MAX_CELLS
# openpyxl streams rows and shared strings, and holds everything else in memory as objects.
MAX_HELD_ELEMENTS = 300_000
MAX_ELEMENTS_IN_ONE = 20 * MAX_COLUMNS
MAX_TEXTS = 200_000
STREAMED = ("row", "si")


class SheetExtent(XmlWalker):
    """How far the values in one part reach, and which cells are merged or not calculated."""

    def __init__(self, counts: Counter[str]) -> None:
        self.rows = self.columns = 0
        self.merges: list[Merge] = []
        self.uncalculated: list[tuple[int, int]] = []
        self._counts = counts
        self._allowance = CellBudget()
        self._row = self._column = 0
        self._in_streamed = 0
        self._open_tag = ""
        self._has_value = self._needs_value = self._is_text = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open_tag = tag
        self._count(tag)
        if tag == "c" and self._in_streamed:
            where = attributes.get("r")
            self._column = coordinate_to_tuple(where)[1] if where else self._column + 1
            self._has_value = self._needs_value = False
            self._is_text = attributes.get("t") == "str"
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if self._row > LAST_ROW:
                self._allowance.check("", self._row, 1)
        elif tag == "f":
            self._needs_value = not self._is_text  # an empty text is a result
        elif tag == "mergeCell":
            left, top, right, bottom = (int(edge or 1) - 1 for edge in range_boundaries(attributes["ref"]))
            self.merges.append(Merge(top, left, bottom, right))
        elif tag == "si":
            self._counts["texts"] += 1
            if self._counts["texts"] > MAX_TEXTS:
                refuse_too_complex()
        elif tag == "sheet":
            self._counts["sheets"] += 1
            check_sheet_count(self._counts["sheets"])

    def text(self, text: str) -> None:
        self._has_value |= self._open_tag in ("v", "t")

    def end(self, tag: str) -> None:
        self._open_tag = ""
        if tag == "c" and self._in_streamed and (self._has_value or self._needs_value):
            self.rows, self.columns = max(self.rows, self._row), max(self.columns, self._column)
            self._allowance.check("", self.rows, self.columns)
            if not self._has_value:
                self.uncalculated.append((self._row - 1, self._column - 1))
        elif tag in STREAMED:
            self._in_streamed = 0

    def _count(self, tag: str) -> None:
        if self._in_streamed or tag in STREAMED:
            self._in_streamed += 1
        else:
            self._counts["held"] += 1
        if self._in_streamed > MAX_ELEMENTS_IN_ONE or self._counts["held"] > MAX_HELD_ELEMENTS:
            refuse_too_complex()


def read_xlsx(content: bytes, archive: ZipFile) -> list[Page]:
    surveys = _survey_parts(archive)
    allowance = CellBudget()
    with warnings.catch_warnings(action="ignore"):  # about drawings and extensions, which we do not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets: list[Any] = list(book.worksheets)
        # pop: two sheets never share a part, and a file that says so would be read many times over.
        surveyed = [(sheet, surveys.pop(sheet._worksheet_path)) for sheet in sheets]
        for sheet, survey in surveyed:
            allowance.spend(sheet.title, survey.rows, survey.columns)
        return [_page(sheet, survey) for sheet, survey in surveyed]


def _survey_parts(archive: ZipFile) -> dict[str, SheetExtent]:
    surveys = {}
    counts: Counter[str] = Counter()
    room = MAX_ELEMENTS
    for part in archive.namelist():
        if part.endswith("calcChain.xml") or "/pivotCache/" in part or "/drawings/" in part:
            continue  # These can be large in ordinary files, and openpyxl never opens them.
        survey = SheetExtent(counts)
        try:
            room -= survey.walk(archive, part, room)
        except ExpatError:
            continue  # a picture; or damage, which openpyxl reports if the part matters
        surveys[part] = survey
    return surveys


def _page(sheet: Any, survey: SheetExtent) -> Page:
    rows: list[list[str]] = []
    if survey.rows:
        values = sheet.iter_rows(1, survey.rows, 1, survey.columns, values_only=True)
        rows = [[cell_text(value) for value in row] for row in values]
    for row, column in survey.uncalculated:
        rows[row][column] = UNCALCULATED
    return Page(sheet.title, rows, survey.merges, hidden=sheet.sheet_state != "visible")
