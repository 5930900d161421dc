"""OpenDocument spreadsheets (.ods).

One element can stand for a million repeated rows. The libraries expand these before a limit can be
checked, so the content is walked here.
"""

import re
from datetime import datetime, timedelta
from zipfile import ZipFile

from scheduling.sheets.files.archive import XmlWalker
from scheduling.sheets.files.limits import MAX_CELLS, CellBudget
from scheduling.sheets.page import Merge, Page, cell_text

CELLS = ("table-cell", "covered-table-cell")
NOT_CONTENT = ("annotation", "frame", "custom-shape")
DURATION = re.compile(r"PT(\d+)H(\d+)M")


class Content(XmlWalker):
    def __init__(self) -> None:
        self.pages: list[Page] = []
        self._allowance = CellBudget()
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._row = self._column = self._width = self._row_repeats = self._aside = 0
        self._values: list[str] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[list[str]] = []
        self._in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._aside or tag in NOT_CONTENT:
            self._aside += 1
        elif tag in CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "p":
            self._paragraphs.append([])
            self._in_paragraph = True
        elif tag in ("s", "tab", "line-break"):
            self.text("\n" if tag == "line-break" else " ")
        elif tag == "table-row":
            self._values, self._column = [], 0
            self._row_repeats = _count(attributes, "rows-repeated")
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self.pages.append(Page(attributes.get("table:name", ""), [], hidden=hidden))
            self._row = self._width = 0
        elif tag == "style":
            self._style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._aside:
            self._paragraphs[-1].append(text)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif tag == "p":
            self._in_paragraph = False
        elif tag in CELLS:
            self._end_cell()
        elif tag == "table-row":
            self._end_row()
        elif tag == "table":
            self._allowance.spend(self.pages[-1].name, len(self.pages[-1].rows), self._width)

    def _end_cell(self) -> None:
        page, repeats = self.pages[-1], _count(self._cell, "columns-repeated")
        if value := self._value():
            self._width = max(self._width, self._column + repeats)
            self._allowance.check(page.name, self._row + self._row_repeats, self._width)
            self._values += [""] * (self._column - len(self._values)) + [value] * repeats
            down, across = _count(self._cell, "rows-spanned"), _count(self._cell, "columns-spanned")
            if down * across > 1:
                page.merges.append(
                    Merge(self._row, self._column, self._row + down - 1, self._column + across - 1)
                )
        self._column += repeats

    def _end_row(self) -> None:
        rows = self.pages[-1].rows
        if self._values:
            rows += [[] for _ in range(self._row - len(rows))]
            rows += [list(self._values) for _ in range(self._row_repeats)]
        self._row += self._row_repeats

    def _value(self) -> str:
        kind = self._cell.get("office:value-type")
        if kind == "date":
            return cell_text(datetime.fromisoformat(self._cell["office:date-value"]))
        if kind in ("float", "percentage", "currency"):
            return cell_text(float(self._cell["office:value"]))
        if kind == "time" and (length := DURATION.match(self._cell["office:time-value"])):
            return cell_text(timedelta(hours=int(length[1]), minutes=int(length[2])))
        return cell_text("\n".join(map("".join, self._paragraphs)))


def read_ods(archive: ZipFile) -> list[Page]:
    content = Content()
    content.walk(archive, "content.xml", 2 * MAX_CELLS)
    return content.pages


def _count(attributes: dict[str, str], what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}", 1)))
