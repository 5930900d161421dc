"""Rosters with a row for each shift or post, and people's names in the cells."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.lines import SheetRow
from scheduling.sheets.reading.looks import LIKELY, UNLIKELY, is_blank_mark, is_post, likeness, mean_likeness
from scheduling.sheets.reading.splitting import Splitting, choose_splitting
from scheduling.sheets.text import same

SAMPLE_ROWS = 60
SAMPLE_DAYS = 62
DOWNWARDS = re.compile(r"""[- ]*("|''|„|〃|ditto|dito|dto\.?|idem|同上|[↓⇓|])[- ]*""")
RIGHTWARDS = re.compile(r"-*[→⇒>]+|ditto|dito|idem|同左")


def has_names_in_cells(lines: list[SheetRow], corner: str, hints: Hints) -> bool:
    return leaning(lines, corner, hints) > 0


def leaning(lines: list[SheetRow], corner: str, hints: Hints) -> float:
    """The evidence that the names are in the cells. Below 0, they are beside the days."""
    worded = [line for line in lines if line.filled and not line.is_numeric]
    worded = [line for line in worded if not _is_remark(line.label.text)][:SAMPLE_ROWS]
    labels = [line.label.text for line in worded if line.label.text]
    texts = [cell.text for line in worded for cell in line.cells[:SAMPLE_DAYS] if cell.text]
    splitting = choose_splitting(texts, hints)[0]
    split = {text: splitting.names(text, hints) for text in {"", *texts}}
    days = zip(*(line.cells[:SAMPLE_DAYS] for line in worded), strict=True)
    on = [[name for cell in day for name in split[cell.text]] for day in days]
    names = [name for day in on for name in day]
    with_figures = [line for line in lines if line.is_numeric and likeness(line.label.text) >= LIKELY]
    if not labels or not names or len(with_figures) > max(len(worded), 2):  # Shifts may be numbers.
        return -2
    if hints.names and max(fmean(map(hints.knows_name, found)) for found in (labels, names)) > 0.5:
        return 2 if fmean(map(hints.knows_name, names)) > fmean(map(hints.knows_name, labels)) else -2
    in_cells = mean_likeness(names, hints)
    beside = mean_likeness(labels, hints)
    lean = in_cells - beside
    # Many people have the same shift on a day, but a person has few posts.
    repeats = 1 - sum(len(set(day)) for day in on) / len(names)
    lean -= 0.7 if repeats > 0.25 else 0.3 if repeats > 0.1 else 0
    if in_cells >= 0 and repeats < 0.1 and len(set(names)) >= 1.5 * len(set(labels)):
        lean += 0.3
    if in_cells >= LIKELY and fmean(len(split[text]) > 1 for text in texts) > 0.3:
        lean += 0.4
    if len(texts) < 0.4 * len(worded) * len(on) and len(set(names)) <= len(set(labels)):
        lean -= 0.3  # a post is seldom empty
    are_numbered = fmean(len(name) <= 4 and not name.isalpha() for name in names) > 0.5
    if are_numbered and beside > UNLIKELY:
        lean -= 0.5
    elif repeats < 0.03 and len(set(names)) > len(set(labels)) and beside < 0.5:
        lean = max(lean, -0.1)  # they may be initials
    if words.NAME.match(corner):
        lean -= 1.5
    elif is_post(corner) and not words.DAY.match(corner):
        lean += 0.5
    return min(lean, -0.5) if in_cells <= UNLIKELY else lean


def assignments(
    lines: list[SheetRow], hints: Hints, splitting: Splitting | None = None
) -> Iterator[tuple[CellText, int, CellText]]:
    """Yields each name, the index of its day, and its shift. A row with no label continues the one above."""
    splitting = splitting or Splitting()
    for shift, line in post_rows(lines, hints):
        for day, cell in enumerate(line.cells):
            for name in splitting.names(cell.text, hints) if cell.text else ():
                yield cell._replace(text=name), day, cell._replace(text=shift)


def post_rows(lines: list[SheetRow], hints: Hints) -> list[tuple[str, SheetRow]]:
    """The rows that hold names, each with its shift. "Holiday" may head people, or only remarks."""
    rows = []
    shift = ""
    for line in lines:
        shift = line.label.text or ("" if line.after_gap else shift)
        if shift and any(any(map(str.isalpha, text)) for text in line.filled) and not line.is_numeric:
            rows.append((shift, line))
    named = [(shift, line) for shift, line in rows if mean_likeness(_names_in(line, hints), hints) > -1]
    rows = named if len(named) >= len(rows) / 2 else rows  # the others say "Weekend", or give times
    names = Counter(name for shift, line in rows if not _is_remark(shift) for name in _names_in(line, hints))

    def holds_people(label: str, own: list[str]) -> bool:
        """Whether most of a remark row's texts are people, or may be people who are away for some days."""
        is_leave = words.LEAVE.match(label)
        away = {name for name in own if is_leave and own.count(name) > 1 and likeness(name) >= LIKELY}
        return fmean([name in names or name in away or hints.knows_name(name) for name in own] or [0]) > 0.5

    return [
        (shift, line)
        for shift, line in rows
        if not _is_remark(shift) or holds_people(shift, _names_in(line, hints))
    ]


def with_repeats(lines: list[SheetRow], days_run_down: bool) -> tuple[list[SheetRow], list[CellText]]:
    """The rows with each "same as the day before" written out, and the cells that said so.

    A ditto mark means the cell above, which is the day before only where the days run down.
    """
    repeat = DOWNWARDS if days_run_down else RIGHTWARDS
    written, marks = [], []
    for line in lines:
        cells = line.cells[:1]
        for cell in line.cells[1:]:
            if cells[-1].text and cell.text and repeat.fullmatch(same(cell.text)):
                marks.append(cell)
                cells.append(cell._replace(text=cells[-1].text))
            else:
                cells.append(cell)
        written.append(replace(line, cells=cells))
    return written, marks


def split_names(text: str, hints: Hints) -> list[str]:
    return Splitting().names(text, hints)


def _names_in(line: SheetRow, hints: Hints) -> list[str]:
    return [name for text in line.filled if not is_blank_mark(text) for name in split_names(text, hints)]


def _is_remark(label: str) -> bool:
    is_shift = words.SHIFT_NAME.match(label) or words.POST.occur_in(label)
    return not is_shift and any(kind.match(label) for kind in (words.REMARK, words.TOTAL, words.KEY))
