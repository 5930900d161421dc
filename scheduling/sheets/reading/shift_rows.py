"""Rosters with a row for each shift, and people's names in the cells."""

import re
from collections.abc import Iterator
from statistics import mean

from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.lines import SheetRow, is_figure
from scheduling.sheets.text import fold, same, text_width

TIMES = re.compile(r"\d{1,2}([:.h]?\d\d)?h? ?([ap]m)? ?[-~] ?\d{1,2}([:.h]?\d\d)?")
STRONG_SEPARATOR = re.compile(r"\s*(?:[\n;/+&、]|\band\b)\s*")
COMMA = re.compile(r"\s*[,，]\s*")
SURNAME_FIRST = re.compile(r"[^,]+, ?(\w\.\s?)+")


def has_names_in_cells(lines: list[SheetRow], corner: str, hints: Hints) -> bool:
    worded = [line for line in lines if line.filled and not line.is_numeric]
    labels = [line.label.text for line in worded if line.label.text]
    names = [name for line in worded[:200] for text in line.filled for name in split_names(text, hints)]
    if not labels or not names or words.NAME.match(corner):
        return False
    if hints.names and max(mean(map(hints.knows_name, found)) for found in (labels, names)) > 0.5:
        return mean(map(hints.knows_name, names)) > mean(map(hints.knows_name, labels))
    if (
        mean(_is_shift(name, hints) or words.OFF.match(name) or words.LEAVE.match(name) for name in names)
        > 0.3
    ):
        return False
    if (
        words.SHIFT.match(corner)
        or mean(_is_shift(label, hints) and len(label) > 1 for label in labels) >= 0.6
    ):
        return True
    # The cells hold names if they are longer than the labels, and none appears twice on a day.
    days = zip(*(line.cells for line in worded), strict=True)
    on = ([name for cell in day for name in split_names(cell.text, hints)] for day in days)
    once = mean(len(found) == len(set(found)) for found in on) > 0.9
    length, label_length = (mean(map(text_width, texts)) for texts in (names, labels))
    return once and length > max(label_length, 2) and len(set(names)) > len(set(labels))


def assignments(lines: list[SheetRow], hints: Hints) -> Iterator[tuple[CellText, int, CellText]]:
    """Yields each name, the index of its day, and its shift. A row with no label continues the one above."""
    shift = ""
    for line in lines:
        shift = line.label.text or ("" if line.after_gap else shift)
        if not shift or line.is_numeric or (words.REMARK.match(shift) and not _is_shift(shift, hints)):
            continue
        for day, cell in enumerate(line.cells):
            for name in split_names(cell.text, hints):
                yield cell._replace(text=name), day, cell._replace(text=shift)


def split_names(text: str, hints: Hints) -> list[str]:
    if hints.knows_name(text):
        return [text]
    parts = STRONG_SEPARATOR.split(text)
    if len(parts) == 1 and not SURNAME_FIRST.fullmatch(text):
        parts = COMMA.split(text)
    return [part for part in parts if fold(part) and not is_figure(part)]


def _is_shift(text: str, hints: Hints) -> bool:
    is_letter = len(text) == 1 and text.isascii()
    return (
        is_letter
        or hints.knows_code(text)
        or words.SHIFT_NAME.occur_in(text)
        or bool(TIMES.search(same(text)))
    )
