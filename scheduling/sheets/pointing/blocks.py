"""Cuts a page into the blocks that were pointed at, and dates their columns."""

from dataclasses import dataclass, field
from datetime import date
from itertools import dropwhile

from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.page import Page
from scheduling.sheets.pointing.days import DayRun, later_weeks, read_days, runs_from
from scheduling.sheets.pointing.layout import CALENDAR, NAMES, SHIFTS, PointedLayout, row_name
from scheduling.sheets.reading.dates import DATED
from scheduling.sheets.reading.dating import date_grid
from scheduling.sheets.reading.found import CellText, Hints
from scheduling.sheets.reading.headers import COUNTED
from scheduling.sheets.text import same

MOST_TITLE_ROWS = 20


@dataclass
class PointedBlock:
    """A row of days, and the rows that are read under it."""

    days: DayRun
    labels: tuple[int, ...]
    rows: list[int]
    dates: list[date | None] = field(default_factory=list)  # None for a day outside the period

    def label(self, page: Page, row: int) -> CellText:
        """A row's name or shift. One that is merged over several columns counts once."""
        texts = [
            page.shown(row, column)
            for column in self.labels
            if not (
                (merge := page.merge_at(row, column)) and merge.left < column and merge.left in self.labels
            )
        ]
        return CellText(" ".join(filter(None, texts)), row, self.labels[0] if self.labels else 0)

    def texts(self, page: Page, row: int) -> list[str]:
        """What a row has under the days."""
        return [text for day in self.days.columns for column in day if (text := page.cell(row, column))]


def cut_blocks(page: Page, layout: PointedLayout, order: str = "") -> list[PointedBlock]:
    _refuse_senseless(page, layout)
    starts = sorted(layout.dates) or [layout.first or (0, 0)]
    readable = [run for start in layout.dates for run in runs_from(page, layout, start, order)[:1]]
    surest = max(readable, key=lambda run: run.merit, default=None)
    style = surest.style if surest and surest.merit[0] else ""
    runs = [read_days(page, layout, start, order, style) for start in starts]
    if layout.holds == CALENDAR:
        runs += later_weeks(page, layout, runs[-1])
    end = len(page.rows) if layout.last_row is None else min(layout.last_row + 1, len(page.rows))
    headings = {run.weekday_row for run in runs}
    blocks = []
    for run in runs:
        merge = page.merge_at(run.row, run.heads[0])
        top = max((merge.bottom if merge else run.row) + 1, layout.first[0] if layout.first else 0)
        bottom = min([end, *(other.row for other in runs if other.row > run.row)])
        rows = [row for row in range(top, bottom) if row not in layout.skipped_rows and row not in headings]
        if len(runs) == 1 and layout.holds != CALENDAR and not any(any(page.rows[row]) for row in rows):
            rows = _rows_before(page, run, layout) or rows
        if run.row >= end or (not rows and layout.holds != CALENDAR):
            raise page.fault(run.row, run.heads[0], _("no part of the grid is left after these dates."))
        blocks.append(PointedBlock(run, _labels_of(run, runs, layout), rows))
    return blocks


def date_blocks(page: Page, blocks: list[PointedBlock], file_name: str, hints: Hints) -> list[str]:
    """Sets the blocks' dates, and returns the notes on them."""
    labels, offsets = list(blocks[0].days.labels), [0]
    for index, block in enumerate(blocks[1:], 1):
        twin = next((n for n in range(index) if _has_same_days(page, blocks[n], block)), None)
        offsets.append(len(labels) if twin is None else offsets[twin])
        labels += block.days.labels if twin is None else []
    first = blocks[0].days
    if odd := next((b.days for b in blocks if (b.days.style in DATED) != (first.style in DATED)), None):
        raise page.fault(odd.row, odd.heads[0], _("these days are not written like the first block's."))
    titles, place = _titles(page, first, blocks[0].labels), page.place(max(first.row, 0), first.heads[0])
    dating = date_grid(labels, first.style, titles, page.name, file_name, hints, place)
    for block, offset in zip(blocks, offsets, strict=True):
        block.dates = dating.dates[offset : offset + len(block.days.labels)]
    return dating.notes


def _rows_before(page: Page, run: DayRun, layout: PointedLayout) -> list[int]:
    """The grid's rows where the days stand after them, from the first that has something on a day."""
    rows = [row for row in range(run.row) if row not in layout.skipped_rows and row != run.weekday_row]
    return list(dropwhile(lambda row: not any(page.cell(row, column) for column in run.heads), rows))


def _refuse_senseless(page: Page, layout: PointedLayout) -> None:
    if not layout.dates and not layout.first:
        raise SheetError(_("Point at the first date or, if the sheet has no dates, at the grid's start."))
    if layout.holds == SHIFTS and not layout.labels:
        raise SheetError(_("Point at the names."))
    if layout.holds == NAMES and not (layout.labels or layout.title):
        raise SheetError(_("Point at the shifts or posts, or type the one shift that all the names work."))
    if layout.holds == CALENDAR and not layout.title:
        raise SheetError(_("Type whose calendar this is."))
    for row, column in layout.dates or [layout.first or (0, 0)]:
        if row >= len(page.rows) or column >= page.width:
            raise page.fault(row, column, _("this is beyond the last cell that holds anything."))
        if column in layout.labels or column in layout.skipped_columns:
            message = _("the days cannot start in line with the names, or with what is skipped.")
            raise page.fault(row, column, message)
        if layout.dates and row in layout.skipped_rows:
            raise page.fault(
                row, column, _("the dates are here, so %s cannot be skipped.") % row_name(page, row)
            )
    for column in layout.labels:
        if not any(page.cell(row, column) for row in range(len(page.rows))):
            raise page.fault(0, column, _("there is nothing in line with this cell. Point at a name."))


def _labels_of(run: DayRun, runs: list[DayRun], layout: PointedLayout) -> tuple[int, ...]:
    """Blocks that stand side by side may each have their own names."""
    beside = sorted(other.heads[0] for other in runs if other.row == run.row)
    if len(beside) == 1:
        return layout.labels
    for left, right in reversed(list(zip([-1, *beside], beside, strict=False))):
        own = tuple(column for column in layout.labels if left < column < right)
        if own and right <= run.heads[0]:
            return own
    return layout.labels


def _has_same_days(page: Page, one: PointedBlock, other: PointedBlock) -> bool:
    """Whether a block has more people for an earlier one's days. Without dates, its names tell."""
    days = [[label[:3] for label in block.days.labels] for block in (one, other)]
    if days[0] != days[1] or one.days.style in DATED:
        return days[0] == days[1]
    names = [
        {same(block.label(page, row).text) for row in block.rows if block.texts(page, row)} - {""}
        for block in (one, other)
    ]
    if one.days.style != COUNTED and len(days[0]) < 28:
        return True
    return all(names) and not names[0] & names[1]


def _titles(page: Page, run: DayRun, labels: tuple[int, ...]) -> list[str]:
    """The lines of text above and beside the days, as they stand on the sheet itself."""
    rows = range(max(run.row - MOST_TITLE_ROWS, 0), run.row + 1)
    days = set(run.heads)
    lines = [
        [text for column, text in enumerate(page.rows[row]) if row < run.row or column not in days]
        for row in rows
    ]
    if page.turned:
        lines = [[text] for line in lines for text in line]
        above = [column for column in range(min(*days, MOST_TITLE_ROWS)) if column not in labels]
        lines += [[page.cell(row, column) for row in range(len(page.rows))] for column in above]
    lines += [[text] for column in run.heads if len(text := page.cell(run.row, column)) > 4]
    return [" ".join(filter(None, line)) for line in lines]
