"""The grid sheet on paper: a long period takes several pages across, each with its names, months and key."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.rosters.grid.month import GridDay, MonthGrid
from scheduling.sheets.writer import Sheet, clean_text

PAGE_PIXELS = 1000  # across landscape A4 inside its margins, with some to spare for other fonts
MOST_FOOTER = 230  # Excel takes 255 characters, with its own codes
DAYS_FOR_FULL_NAME = 4


def month_spans(days: Sequence[GridDay]) -> Iterator[tuple[int, int, str]]:
    """The first and last day of each month on each page, and a name that fits above them."""
    starts = [index for index, day in enumerate(days) if day.starts_page or day.date.day == 1]
    for first, after in pairwise([*starts, len(days)]):
        yield (
            first,
            after - 1,
            date_format(days[first].date, "F Y" if after - first >= DAYS_FOR_FULL_NAME else "M"),
        )


def set_up_pages(sheet: Sheet, month: MonthGrid, widths: Sequence[float], title: str) -> None:
    """`widths` has one for each column: the names, the days, then the totals."""
    page = sheet.page
    page.set_footer(f"&L&8{_literal(_key(month))}&R&8&P / &N")
    starts = [column for column, day in enumerate(month.days, 1) if day.starts_page]
    if len(starts) == 1:
        return
    pixels = [7 * width + 5 for width in widths]
    widest = max(pixels[0] + sum(pixels[first:after]) for first, after in pairwise([*starts, len(pixels)]))
    # Excel ignores page breaks in a sheet that it fits to pages, so the scale is given.
    page.set_print_scale(max(10, min(100, int(100 * PAGE_PIXELS / widest))))
    page.set_v_pagebreaks(starts[1:])
    page.repeat_columns(0)
    page.set_header(f"&L&8{_literal(title[: MOST_FOOTER // 2])}", {"margin": 0.25})


def _key(month: MonthGrid) -> str:
    """The codes in use, for pages that do not have the legend."""
    used = {code for row in month.rows for code in row.codes}
    entries = (each for code, each in month.legend.items() if code in used and each.text)
    parts = dict.fromkeys(part for entry in entries for part in entry.parts or (entry,))
    key = " · ".join(f"{part.text} {part.meaning}" for part in parts)
    return (
        key if len(_literal(key)) <= MOST_FOOTER else _("The codes are explained under Legend, after Cover.")
    )


def _literal(text: str) -> str:
    """In a header or footer `&` begins a code, and a digit would be read as part of the size before it."""
    return " " + clean_text(text).replace("&", "&&")
