"""Excel 97-2003 workbooks (.xls)."""

import io
from typing import Any

import xlrd
from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.files.limits import CellBudget
from scheduling.sheets.page import Merge, Page, cell_text

ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_xls(content: bytes) -> list[Page]:
    if ENCRYPTED in content:  # a protected .xlsx travels in the same container as an .xls
        raise SheetError(_("The workbook has a password. Save a copy without one."))
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    allowance = CellBudget()
    pages = []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        filled = [row for row in range(sheet.nrows) if any(value != "" for value in sheet.row_values(row))]
        height = max(filled, default=-1) + 1
        allowance.spend(sheet.name, height, max(map(sheet.row_len, filled), default=0))
        rows = [[_text(cell, book.datemode) for cell in sheet.row(row)] for row in range(height)]
        merges = [Merge(top, left, below - 1, past - 1) for top, below, left, past in sheet.merged_cells]
        pages.append(Page(sheet.name, rows, merges, hidden=bool(sheet.visibility)))
        book.unload_sheet(index)
    return pages


def _text(cell: Any, date_system: int) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, date_system)
        return cell_text(moment.time() if cell.value < 1 else moment)
    return cell_text(cell.value)
