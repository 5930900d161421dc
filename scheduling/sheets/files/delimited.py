"""CSV files and pasted cells, with any usual separator."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.files.limits import LAST_ROW, MAX_COLUMNS, CellBudget
from scheduling.sheets.page import Page
from scheduling.sheets.text import tidy

SEPARATORS = "\t;|,"  # On a tie the earlier one wins, being less likely to occur inside a text.
DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*[\r\n]', re.IGNORECASE)
QUOTED = re.compile(r'"[^"]*"')
FENCE = re.compile(r"^```\w*[ \t]*(?=[\r\n]|\Z)", re.MULTILINE)
NAME_WITH_COMMA = re.compile(r"[^,\d]+, [^,\d]+")
SAMPLE_LINES = 200
SAMPLE_LENGTH = 200_000


def read_delimited(text: str) -> Page:
    text = FENCE.sub("", text.replace("\x00", "").rstrip("\x1a"))
    if declared := DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    allowance = CellBudget()
    _refuse_endless_lines(text, separator, allowance)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    width = 0
    try:
        for fields in reader:
            row = [tidy(field) for field in fields]
            while row and not row[-1]:
                row.pop()
            rows.append(row)
            width = max(width, len(row))
            if row or len(rows) > LAST_ROW:
                allowance.check("", len(rows), width)
    except csv.Error:
        raise _unclosed_quote(len(rows) + 1) from None
    for number, row in enumerate(rows, 1):
        if any("\n" in cell and cell.count(separator) > max(width - 2, 3) for cell in row):
            raise _unclosed_quote(number)  # one cell has swallowed whole lines
    while rows and not rows[-1]:
        rows.pop()
    return Page("", rows)


def _refuse_endless_lines(text: str, separator: str, allowance: CellBudget) -> None:
    """Refuses a line with far too many cells, before the csv module builds it in memory.

    The limit is generous, because Excel may pad a line to 16,384 cells.
    """
    for line in re.finditer(r"[^\r\n]+", text):
        if line[0].count(separator) > 8 * MAX_COLUMNS:
            allowance.check("", 1, line[0].count(separator))


def _separator(text: str) -> str:
    """Guesses the separator: the one that most lines have equally often.

    Commas in names and numbers vary from line to line.
    """
    lines = list(islice(filter(str.strip, QUOTED.sub("", text[:SAMPLE_LENGTH]).splitlines()), SAMPLE_LINES))
    agreement, usual = {}, {}
    for separator in SEPARATORS:
        if counts := Counter(line.count(separator) for line in lines if separator in line):
            usual[separator], agreeing = counts.most_common(1)[0]
            agreement[separator] = agreeing + counts.total()
    if not agreement:
        return ","
    best = max(agreement, key=agreement.__getitem__)
    with_commas = [line for line in lines if "," in line]
    if (
        best == ","
        and len(with_commas) < 0.8 * len(lines)
        and all(map(NAME_WITH_COMMA.fullmatch, with_commas))
    ):
        return "\t"  # one column of names, some of them "Lee, Bo"
    rivals = [s for s in agreement if agreement[s] >= 0.6 * agreement[best] and usual[s] > 3 * usual[best]]
    return rivals[0] if rivals else best


def _unclosed_quote(row: int) -> SheetError:
    return SheetError(
        _("Row %d has a quotation mark that is never closed, or a cell that is far too long.") % row
    )
