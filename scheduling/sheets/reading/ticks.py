"""Days that have a column for each shift, in which a tick says who works it."""

from collections.abc import Sequence

from scheduling.sheets.page import Page
from scheduling.sheets.reading.found import CellText
from scheduling.sheets.text import number, same

TICKS = frozenset(("x", "1", "*", "\N{MULTIPLICATION SIGN}", "✓", "✔", "√", "○", "●"))
MOST_HEADING_ROWS = 3
LEAST_SHARE = 2 / 3  # Among many other codes, an X is a code too, and often a day off.


def ticked_shifts(
    page: Page, date_row: int, days: Sequence[Sequence[int]], rows: Sequence[int]
) -> dict[tuple[int, int], CellText]:
    """The heading that each ticked cell stands for. `days` has the columns of each day."""
    if not days or len(days[0]) < 2:
        return {}
    below = range(date_row + 1, date_row + 1 + MOST_HEADING_ROWS)
    headings = next((row for row in below if _names_shifts(page, row, days)), None)
    if headings is None:
        return {}
    cells: dict[tuple[int, int], str] = {}
    for row in rows:
        filled = {(row, column): text for day in days for column in day if (text := page.cell(row, column))}
        is_count = any(text not in TICKS and number(text) is not None for text in filled.values())
        if row > headings and not is_count:
            cells |= filled
    ticks = [cell for cell, text in cells.items() if _is_tick(text)]
    if len(ticks) < LEAST_SHARE * len(cells):
        return {}
    return {(row, column): CellText(page.cell(headings, column), headings, column) for row, column in ticks}


def _is_tick(text: str) -> bool:
    return text in TICKS or same(text) in TICKS


def _names_shifts(page: Page, row: int, days: Sequence[Sequence[int]]) -> bool:
    """Whether every day has the same headings in this row, one for each of its columns."""
    first, *others = ([page.cell(row, column) for column in day] for day in days)
    are_words = all(text and number(text) is None and not _is_tick(text) for text in first)
    return are_words and len(set(first)) == len(first) and all(other == first for other in others)
