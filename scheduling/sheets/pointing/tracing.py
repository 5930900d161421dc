"""Finds the layout that pointing starts from: the one that a reading had, or else a first guess."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from scheduling.sheets.errors import SheetError
from scheduling.sheets.page import Page
from scheduling.sheets.pointing.days import DayRun, runs_from
from scheduling.sheets.pointing.layout import (
    CALENDAR,
    JOIN,
    LAST,
    NAMES,
    REPLACE,
    SEPARATORS,
    Cell,
    PointedLayout,
)
from scheduling.sheets.reading.dates import DATED
from scheduling.sheets.reading.found import CellText, FoundRoster, Hints
from scheduling.sheets.reading.pointed import PointedReader
from scheduling.sheets.text import number, same

SEARCHED = 40  # rows and columns, for a first guess


def trace(found: FoundRoster, order: str = "") -> tuple[PointedLayout, bool]:
    """The layout nearest to a reading, and whether it gives the very same roster."""
    if not found.date_cells or not found.people:
        return guess(found.page), False
    options = list(_variants(found, _outline(found)))
    merits = []
    for layout in options:
        try:
            reader = PointedReader(found.page, layout, Hints(start=found.start, days=found.days, order=order))
            again = reader.read("")
        except SheetError:
            merits.append(-1)
            continue
        if is_same_roster(again, found):
            return layout, True
        merits.append(len({*map(tuple, again.rows())} & {*map(tuple, found.rows())}))
    return options[merits.index(max(merits))], False


def is_same_roster(one: FoundRoster, other: FoundRoster) -> bool:
    return one.start == other.start and sorted(one.rows()) == sorted(other.rows())


def used_cells(found: FoundRoster) -> list[CellText]:
    """The cells that give somebody a shift."""
    return [cell for person in found.people for cell in (*person.codes.values(), *person.more_cells)]


def guess(page: Page) -> PointedLayout:
    """The longest run of days near the top left, with the wordiest column before it for the names."""
    best: tuple[tuple[bool, int], PointedLayout] = ((False, 2), PointedLayout())
    for layout in (PointedLayout(), PointedLayout(down=True)):
        turned = layout.turn(page)
        for row in range(min(len(turned.rows), SEARCHED)):
            run = longest_run(turned, layout, row)
            if run and (merit := (run.style in DATED and run.merit[0] > 2, len(run.labels))) > best[0]:
                start = (row, run.heads[0])
                best = merit, replace(layout, dates=(start,), labels=_wordiest(turned, start))
    return best[1]


def longest_run(page: Page, layout: PointedLayout, row: int) -> DayRun | None:
    """The best run of days that starts near either end of a row."""
    filled = [column for column, text in enumerate(page.rows[row]) if text and column not in layout.labels]
    starts = dict.fromkeys([*filled[:8], *filled[-4:]])
    runs = [run for column in starts for run in runs_from(page, layout, (row, column))[:1]]
    return max(runs, key=lambda run: run.merit, default=None)


def _wordiest(page: Page, start: Cell) -> tuple[int, ...]:
    rows = range(start[0] + 1, min(len(page.rows), start[0] + SEARCHED))
    words = {
        column: sum(len(text) for text in {page.cell(row, column) for row in rows} if number(text) is None)
        for column in range(start[1])
    }
    return (max(words, key=words.__getitem__),) if any(words.values()) else ()


def _outline(found: FoundRoster) -> PointedLayout:
    page = found.page
    heads: dict[int, list[int]] = {}
    for cell in found.date_cells:
        heads.setdefault(cell.row, []).append(cell.column)
    layout = PointedLayout(page.turned, dates=tuple((row, columns[0]) for row, columns in heads.items()))
    codes = used_cells(found)
    rows = {code.row for code in codes}
    name = found.people[0].name
    if not found.lists_everyone:
        layout = replace(layout, holds=NAMES, labels=_shift_column(found))
        layout = replace(layout, title="" if layout.labels or not codes else codes[0].text)
    elif len(found.people) == 1 and (name.row <= min(heads) or rows & set(heads)):
        layout = replace(layout, holds=CALENDAR, title=name.text)
    else:
        layout = replace(layout, labels=_name_columns(found))
        names = {same(person.name.text) for person in found.people}
        rows |= {person.name.row for person in found.people}
        rows |= {
            row
            for row in range(min(heads) + 1, len(page.rows))
            if len(heads) > 1 and same(" ".join(page.cell(row, column) for column in layout.labels)) in names
        }
    last = max(rows | set(heads) | found.second_rows)
    while layout.labels and (merge := page.merge_at(last, layout.labels[0])) and merge.bottom > last:
        last = merge.bottom
    spare = [row for row in range(min(heads) + 1, last) if row not in rows and row not in heads]
    spare = [row for row in spare if row not in found.second_rows]
    skipped = {row for row in spare if any(page.cell(row, c) for c in layout.labels or range(page.width))}
    days = {column for columns in heads.values() for column in columns}
    between = {
        column
        for row, columns in heads.items()
        for column in range(min(columns), max(columns))
        if column not in days and page.cell(row, column) and layout.holds != CALENDAR
    }
    return replace(
        layout,
        skipped_rows=frozenset(skipped),
        skipped_columns=frozenset(between - set(layout.labels)),
        last_row=last if any(map(any, page.rows[last + 1 :])) else None,
    )


def _variants(found: FoundRoster, layout: PointedLayout) -> Iterator[PointedLayout]:
    """The outline with each choice that a reading does not show."""
    yield layout
    columns = [cell.column for cell in found.date_cells]
    if columns[0] < columns[-1] and max(columns) < found.page.width - 1:
        yield replace(layout, last_column=max(columns))
    if layout.holds == NAMES:
        yield from (replace(layout, separator=key) for key in SEPARATORS if key != layout.separator)
    elif layout.holds != CALENDAR:
        yield from (replace(layout, further_rows=choice) for choice in (JOIN, REPLACE, LAST))
        yield replace(layout, rows_each=2)


def _name_columns(found: FoundRoster) -> tuple[int, ...]:
    """The columns whose texts make up the longest name."""
    name = max((person.name for person in found.people), key=lambda name: len(name.text.split()))
    parts = [c for c, text in enumerate(found.page.rows[name.row]) if text and text in name.text][:6]
    options = ((name.column,), *permutations(parts, 2), *permutations(parts, 3))
    spelt = (o for o in options if " ".join(found.page.shown(name.row, c) for c in o) == name.text)
    return next(spelt, (name.column,))


def _shift_column(found: FoundRoster) -> tuple[int, ...]:
    uses = found.first_uses().values()
    columns = Counter(
        column
        for use in uses
        for column in range(found.page.width)
        if column != use.column and found.page.shown(use.row, column) == use.text
    )
    return tuple(column for column, _count in columns.most_common(1))
