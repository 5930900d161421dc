"""Finding the rows that name a roster's days: dates, day numbers, or only weekdays."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.page import Page
from scheduling.sheets.reading.calendar_words import WeekdayMeanings, weekday_meanings, weekday_shifts
from scheduling.sheets.reading.dates import DATED, ISO, NUMBERED, DayLabel, are_serial_names, readings
from scheduling.sheets.text import fold, short, text_width

COUNTED = "counted"  # days that only follow one another: weekdays, or 1 to 42
LONGEST_STEP = 5  # a clinic may leave out a weekend and its holidays
FEWEST_NUMBERS = 5
FEWEST_DATES = 3

Chain = list[tuple[int, DayLabel]]


@dataclass
class Header:
    """A row of days. `top` to `bottom` includes the weekday and number rows that go with it."""

    row: int
    style: str
    columns: list[int]
    labels: list[DayLabel]
    fault: SheetError | None = None
    top: int = field(init=False)
    bottom: int = field(init=False)

    def __post_init__(self) -> None:
        self.top = self.bottom = self.row

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def days(self) -> list[tuple[int, int | None]]:
        return [(label.day, label.month) for label in self.labels]

    def continues(self, earlier: "Header") -> bool:
        if COUNTED in (self.style, earlier.style):
            return self.style == earlier.style
        return step(earlier.labels[-1], self.labels[0]) is not None


def step(before: DayLabel, after: DayLabel) -> int | None:
    """How many days `after` follows `before` by, if it can be the next one on a roster."""
    if before.year and after.year:
        gap = (after.on() - before.on()).days
    elif before.month and after.month:
        gap = (after._replace(year=None).on() - before._replace(year=None).on()).days % 366
    elif after.day > before.day:
        gap = after.day - before.day
    else:
        gap = max(28 - before.day, 0) + after.day
    return gap if 1 <= gap <= LONGEST_STEP else None


def is_roster_file(page: Page) -> bool:
    """Whether the page is in Wardrota's own CSV format, in which every row is a person."""
    first = page.rows[0] if page.rows else []
    return not page.turned and len(first) > 1 and first[0] == "staff" and all(map(ISO.fullmatch, first[1:]))


def find_headers(page: Page) -> list[Header]:
    """Finds every row of days on a page, from the top. A row of counts that happens to rise is left out."""
    rows = range(1 if is_roster_file(page) else len(page.rows))
    found = [header for row in rows if (header := _header_in(page, row))]
    most = max((len(header.columns) for header in found), default=0)
    fewest = {NUMBERED: FEWEST_NUMBERS} | dict.fromkeys(DATED, 1 if is_roster_file(page) else FEWEST_DATES)
    full = [header for header in found if len(header.columns) >= max(0.8 * most, fewest[header.style])]
    headers = _one_of_each_stack(page, _with_part_weeks(page, found, full) or _weekday_headers(page))
    for header in headers:
        _count_on(page, header)
        _take_in_weekdays(page, header)
    full_week = max(headers, key=lambda header: len(header.columns), default=None)
    for header in (header for header in headers if len(header.columns) < FEWEST_NUMBERS):
        # So few weekdays cannot be told from codes, but they stand where the full weeks have theirs.
        offsets = (full_week.top - full_week.row, full_week.bottom - full_week.row) if full_week else ()
        for row in (header.row + offset for offset in offsets):
            if all(weekday_meanings(page.cell(row, column)) for column in header.columns):
                header.top, header.bottom = min(header.top, row), max(header.bottom, row)
    return headers


def weekday_row(page: Page, row: int, columns: list[int]) -> list[WeekdayMeanings]:
    """The weekdays that a row names over these columns, or [] if it is no such row."""
    texts = [page.cell(row, column) for column in columns]
    if len({fold(text) for text in texts if text}) < min(4, len(columns)) or len(columns) < 3:
        return []
    if any(len(text) > 24 for text in texts):
        return []
    if len(columns) < FEWEST_NUMBERS and all(len(text) < 2 and text.isascii() for text in texts):
        return []  # "F S S" may be shifts
    meanings = [weekday_meanings(text) for text in texts]
    steps = Counter(
        language
        for before, after in pairwise(meanings)
        for language in {language for language, weekday in before if (language, (weekday + 1) % 7) in after}
    )
    follow_on = max(steps.values(), default=0) >= 0.75 * (len(texts) - 1)  # in one language
    return meanings if follow_on and sum(map(bool, meanings)) >= 0.8 * len(texts) else []


def _header_in(page: Page, row: int) -> Header | None:
    cells = [
        (column, found) for column, text in enumerate(page.rows[row]) if text and (found := readings(text))
    ]
    if len(cells) > 1 and not _is_next(cells[0][1], cells[1][1]) and _heads_names(page, row, cells[0][0]):
        del cells[0]
    if not cells:
        return None
    best: Header | None = None
    numbers = sum(found.keys() == {NUMBERED} for _column, found in cells)
    for style in (*DATED, NUMBERED) if numbers > len(cells) / 2 else DATED:
        labelled = [(column, found[style]) for column, found in cells if style in found]
        for ordered in (labelled, labelled[::-1]):  # right to left, too
            chains = _chains(ordered)
            chain = max(chains, key=len, default=[])
            if len(chain) > (len(best.columns) if best else 0) and _is_dense(page, row, chain):
                columns, labels = map(list, zip(*chain, strict=True))
                best = Header(row, style, columns, labels, _fault(page, row, chain, chains))
    return best


def _is_next(before: Mapping[str, DayLabel], after: Mapping[str, DayLabel]) -> bool:
    return any(step(label, after[style]) == 1 for style, label in before.items() if style in after)


def _heads_names(page: Page, row: int, column: int) -> bool:
    """Whether this cell is the corner over the names, which may hold the month as a date."""
    below = range(row + 1, min(row + 30, len(page.rows)))
    here, beside = ([text for n in below if (text := page.cell(n, at))] for at in (column, column + 1))
    if len(here) < 2 or not beside or len(set(here)) < 0.9 * len(here):
        return False
    length, length_beside = (median(map(text_width, texts)) for texts in (here, beside))
    return len(here) >= len(beside) and length >= 3 and length > 2 * length_beside


def _count_on(page: Page, header: Header) -> None:
    """Extends a header whose numbers go past 31, since they count the days of a period and not of a month."""
    if header.style == NUMBERED and header.labels[0].day == 1 and len(header.labels) == 31:
        while page.cell(header.row, header.columns[-1] + 1) == str(len(header.columns) + 1):
            header.columns.append(header.columns[-1] + 1)
            header.labels.append(DayLabel(1))
            header.style = COUNTED


def _chains(cells: Chain) -> list[Chain]:
    chains: list[Chain] = []
    for cell in cells:
        if chains and step(chains[-1][-1][1], cell[1]):
            chains[-1].append(cell)
        else:
            chains.append([cell])
    return chains


def _is_dense(page: Page, row: int, chain: Chain) -> bool:
    """Whether most of the chain's days are consecutive, with little else between them."""
    steps = [step(before, after) for (_a, before), (_b, after) in pairwise(chain)]
    first, last = sorted((chain[0][0], chain[-1][0]))
    filled = sum(map(bool, page.rows[row][first : last + 1]))
    if are_serial_names([label for _column, label in chain]):
        return False
    return steps.count(1) >= 0.7 * len(steps) and len(chain) >= 0.6 * filled


def _fault(page: Page, row: int, chain: Chain, chains: list[Chain]) -> SheetError | None:
    """The error for a mistyped day, if there is one. Skipping it would lose that day, or all after it."""
    for (left, before), (right, after) in pairwise(chain):
        between = range(min(left, right) + 1, max(left, right))
        skips_leap_day = (before.month, before.day, after.day) == (2, 28, 1)
        is_hole = between and len(between) + 1 == step(before, after) and not skips_leap_day
        if is_hole and not page.merge_at(row, between[0]):
            return _out_of_order(page, row, between[0])
    at = chains.index(chain)
    for others, end, near in ((chains[at + 1 :], chain[-1], 0), (chains[:at][::-1], chain[0], -1)):
        if others:
            column, label = others[0][near]
            adjacent = abs(column - end[0]) == 1
            if max(map(len, others)) > 3 or (adjacent and (label.month or 1 < end[1].day < 28)):
                return _out_of_order(page, row, column)
    return None


def _out_of_order(page: Page, row: int, column: int) -> SheetError:
    message = _("“%s” breaks the order of the days. Each day must stand once, after the day before it.")
    return page.fault(row, column, message % short(page.cell(row, column)))


def _with_part_weeks(page: Page, found: list[Header], full: list[Header]) -> list[Header]:
    """Adds the short first and last weeks to the headers of a sheet whose weeks are stacked."""
    kept = {header.row: header for header in full}
    for order in (found, found[::-1]):
        last = None
        for header in order:
            if last and header.row not in kept and _is_alike(page, header, last):
                earlier, later = (last, header) if order is found else (header, last)
                if later.continues(earlier):
                    kept[header.row] = header
            last = kept.get(header.row, last)
    return [kept[row] for row in sorted(kept)]


def _is_alike(page: Page, part: Header, full: Header) -> bool:
    """Whether two headers are written the same way, over the same columns, with room for people between."""
    in_line = set(part.columns) <= set(full.columns) or set(full.columns) <= set(part.columns)
    apart = abs(part.row - full.row) > 1
    return (
        in_line
        and apart
        and full.style in readings(page.cell(part.row, part.columns[0]))
        and _corner(page, part) == _corner(page, full)
    )


def _corner(page: Page, header: Header) -> str:
    """The text in the corner beside the days, without any week number."""
    return re.sub(r"[\d\s]", "", "".join(page.rows[header.row][: min(header.columns)]))


def _one_of_each_stack(page: Page, headers: list[Header]) -> list[Header]:
    """Merges a row of day numbers with the dates right above or below it, keeping the row that says more."""
    kept: list[Header] = []
    for header in headers:
        last = kept[-1] if kept else None
        gap = header.row - last.bottom if last else 0
        if last and (gap == 1 or (gap == 2 and weekday_row(page, header.row - 1, last.columns))):
            kept[-1] = header if last.style == NUMBERED and header.style in DATED else last
            kept[-1].top, kept[-1].bottom = last.top, header.row
        else:
            kept.append(header)
    return kept


def _take_in_weekdays(page: Page, header: Header) -> None:
    for row in (*range(header.top, header.bottom + 2), header.top - 1):
        if row != header.row and (meanings := weekday_row(page, row, header.columns)):
            header.labels = [
                label._replace(weekdays=own) for label, own in zip(header.labels, meanings, strict=True)
            ]
            header.top, header.bottom = min(header.top, row), max(header.bottom, row)
            return


def _weekday_headers(page: Page) -> list[Header]:
    headers = []
    for row, texts in enumerate(page.rows):
        if len(set(texts)) < FEWEST_NUMBERS:
            continue
        named = [(column, weekday_meanings(text)) for column, text in enumerate(texts) if 0 < len(text) < 24]
        named = [(column, meanings) for column, meanings in named if meanings]
        for days in (named, named[1:]):  # the corner's heading may begin like a weekday
            if len(days) >= FEWEST_NUMBERS and weekday_shifts(
                enumerate(meanings for _column, meanings in days)
            ):
                labels = [DayLabel(1, weekdays=meanings) for _column, meanings in days]
                headers.append(Header(row, COUNTED, [column for column, _meanings in days], labels))
                break
    return headers
