"""Parses a day as people write it, giving every way in which the text can be read."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.sheets.errors import AmbiguityError
from scheduling.sheets.page import Page
from scheduling.sheets.reading.calendar_words import WeekdayMeanings, month_word, weekday_meanings
from scheduling.sheets.text import fold, same, short

DAY_FIRST, MONTH_FIRST, YEAR_FIRST, NUMBERED = "day-first", "month-first", "year-first", "numbered"
DATED = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
FIRST_YEAR, LAST_YEAR = 1950, 2100
LEAP_YEAR = 2000
SERIAL_ZERO = date(1899, 12, 30)
SERIALS = range(25_569, 62_000)  # 1970 to 2069, as a spreadsheet counts days
MINGUO_ZERO, BUDDHIST_ZERO = 1911, -543

ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
CLOCK = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$")
COUNTERS = re.compile(r"(?<=\d) ?[年月日년월일号號]|民國|民国")
TOKEN = re.compile(r"\d+|[^\d ]+")
FILLERS = {"st", "nd", "rd", "th", "er", "de", "of", "the", "r", "г", "o", "day", "feira"}


class DayLabel(NamedTuple):
    day: int
    month: int | None = None
    year: int | None = None
    weekdays: WeekdayMeanings = frozenset()

    def on(self, year: int = LEAP_YEAR) -> date:
        """The date, in `year` if the label gives none."""
        return date(self.year or year, self.month or 1, self.day)


@lru_cache(maxsize=8192)
def readings(text: str) -> Mapping[str, DayLabel]:
    """What a cell says under each style of writing days. `3/4` has two readings, and `D` has none."""
    if iso := ISO.fullmatch(text):
        return _valid(dict.fromkeys(DATED, DayLabel(int(iso[3]), int(iso[2]), int(iso[1]))))
    if len(text) > 48 or not any(map(str.isdecimal, text)):
        return {}
    plain = re.sub(r"^(\d+)[.,]0$", r"\1", CLOCK.sub("", same(text)))
    if re.search(r"[:%=+]|^-", plain):
        return {}
    tokens = TOKEN.findall(fold(COUNTERS.sub(" ", plain)))
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    if re.fullmatch(r"\d+ ?[月월年년]", plain):
        return {}
    return _valid(_as_numbers(numbers, words) | _with_month_name(numbers, words))


def are_serial_names(labels: list[DayLabel]) -> bool:
    """Whether labels such as T01, T02 and S3 are names and not days.

    Each can be read as a weekday and a day, but their weekdays do not follow one another.
    """
    pairs = [(one, other) for one, other in pairwise(labels) if one.weekdays and other.weekdays]
    following = sum(
        any((language, (weekday + 1) % 7) in other.weekdays for language, weekday in one.weekdays)
        for one, other in pairs
        if one.weekdays != other.weekdays
    )
    repeats_soon = len({label.weekdays for label in labels}) < min(len(pairs), 4)
    return bool(pairs) and (following < 0.7 * len(pairs) or repeats_soon)


def full_year(digits: str) -> int:
    """Converts a written year to the Gregorian one.

    Two digits mean 1970 to 2069, three count from Taiwan's 1912, and years after 2400 are Thailand's.
    """
    year = int(digits)
    if len(digits) <= 2:
        return year + (2000 if year < 70 else 1900)
    if len(digits) == 3:
        return year + MINGUO_ZERO
    return year + BUDDHIST_ZERO if year > 2400 else year


def list_dates(page: Page, cells: list[tuple[int, int]], order: str = "") -> dict[tuple[int, int], date]:
    """Reads the dates in some cells of a list.

    A date such as 25/03 settles the order of day and month for all. If none does, AmbiguityError is raised.
    """
    styles = [order] if order else [DAY_FIRST, MONTH_FIRST]
    for row, column in cells:
        text = page.checked_text(row, column)
        fitting = [style for style in styles if style in readings(text) and readings(text)[style].year]
        if not fitting:
            message = _("“%s” is not a date with a year, written like the others. Write it as 2027-03-25.")
            raise page.fault(row, column, message % short(text))
        styles = fitting
    options = [{cell: readings(page.shown(*cell))[style].on() for cell in cells} for style in styles]
    unclear = next((cell for cell in cells if options[0][cell] != options[-1][cell]), None)
    if unclear:
        message = _(
            "%(place)s: “%(text)s” can be %(one)s or %(other)s. Say whether the day or the month comes first."
        )
        found = {"place": page.place(*unclear), "text": page.shown(*unclear)}
        raise AmbiguityError(
            message % (found | {"one": options[0][unclear], "other": options[1][unclear]}), "order"
        )
    return options[0]


def _weekdays(words: list[str]) -> WeekdayMeanings | None:
    """The weekdays that the words beside a date's numbers can mean, or None for other words."""
    if not words:
        return frozenset()
    if meanings := weekday_meanings(" ".join(words)):
        return frozenset() if len(words) == 1 and words[0] in FILLERS else meanings
    rest = [word for word in words if word not in FILLERS]
    if len(rest) == len(words):
        return None
    return (weekday_meanings(" ".join(rest)) or None) if rest else frozenset()


def _as_numbers(numbers: list[str], words: list[str]) -> dict[str, DayLabel]:
    weekdays = _weekdays(words)
    if weekdays is None:
        return {}
    match numbers:
        case [serial] if len(serial) == 5 and int(serial) in SERIALS:
            day = SERIAL_ZERO + timedelta(int(serial))
            return dict.fromkeys(DATED, DayLabel(day.day, day.month, day.year))
        case [packed] if len(packed) == 8:
            return dict.fromkeys(DATED, DayLabel(int(packed[6:]), int(packed[4:6]), int(packed[:4])))
        case [one] if len(one) <= 2:
            return {NUMBERED: DayLabel(int(one), weekdays=weekdays)}
        case [one, two]:
            first, second = int(one), int(two)
            return {
                DAY_FIRST: DayLabel(first, second, None, weekdays),
                MONTH_FIRST: DayLabel(second, first, None, weekdays),
            }
        case [year, two, three] if len(year) > 2:
            return dict.fromkeys(DATED, DayLabel(int(three), int(two), full_year(year), weekdays))
        case [one, two, three] if len(three) > 1:
            return {
                DAY_FIRST: DayLabel(int(one), int(two), full_year(three), weekdays),
                MONTH_FIRST: DayLabel(int(two), int(one), full_year(three), weekdays),
                YEAR_FIRST: DayLabel(int(three), int(two), full_year(one), weekdays),
            }
    return {}


def _with_month_name(numbers: list[str], words: list[str]) -> dict[str, DayLabel]:
    if len(numbers) not in (1, 2):
        return {}
    day, *years = sorted(numbers, key=lambda digits: len(digits) > 2)
    for position in reversed(range(len(words))):  # in "mar 3 feb", "mar" is Tuesday
        named = month_word(words[position])
        weekdays = _weekdays(words[:position] + words[position + 1 :])
        if named and weekdays is not None:
            if len(named.months) > 1:
                return {NUMBERED: DayLabel(int(day), weekdays=weekdays)}
            year = full_year(years[0]) if years else None
            return dict.fromkeys(DATED, DayLabel(int(day), min(named.months), year, weekdays))
    return {}


def _valid(found: dict[str, DayLabel]) -> dict[str, DayLabel]:
    valid = {style: label for style, label in found.items() if _exists(label)}
    if len({label.day for label in valid.values()}) == 1:
        # "1 Mar" may open a row that goes on 2, 3, 4.
        valid.setdefault(NUMBERED, next(iter(valid.values()))._replace(month=None, year=None))
    return valid


def _exists(label: DayLabel) -> bool:
    try:
        return label.month != 0 and label.year != 0 and FIRST_YEAR <= label.on().year <= LAST_YEAR
    except (ValueError, OverflowError):
        return False
