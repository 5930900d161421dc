"""Finds the months and dates that titles, sheet names and file names mention."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from scheduling.sheets.reading.calendar_words import month_word
from scheduling.sheets.reading.dates import DAY_FIRST, MONTH_FIRST, TOKEN, full_year, readings
from scheduling.sheets.reading.words import PRINTED
from scheduling.sheets.text import fold, same

REIWA = re.compile(r"令和 ?(\d{1,2})")
REIWA_ZERO = 2018
EASTERN_YEAR = re.compile(r"(?<!\d)(\d{3,4}) ?[年년]")
EASTERN_MONTH = re.compile(r"(?<!\d)(\d{1,2}) ?[月월]|(十?[一二三四五六七八九十]月)")
WHOLE_DATE = re.compile(
    r"(?<!\d)\d{1,4}[-./]\d{1,2}[-./]\d{2,4}(?!\d)|\d{3,4}[年년] ?\d{1,2}[月월] ?\d{1,2}[日일]"
)
NAMED_DATE = re.compile(r"\b\d{1,2}\w{0,2}\.? [^\W\d]+\.?,? \d{4}|[^\W\d]+\.? \d{1,2}\w{0,2},? \d{4}")
MONTH_IN_DIGITS = re.compile(
    r"(?<!\d)(?:(?P<year>20\d\d)[-./_]?(?P<month>\d\d)|(?P<month2>\d{1,2})[-./_ ](?P<year2>20\d\d))(?!\d)"
)
LONGEST_TITLE = 400
LABELLED_MONTH = re.compile(
    r"\b(?:month|monat|mois|mes|mese|mês|maand|miesiąc|месяц|tháng)\W{1,3}(\d{1,2})\b(?![-./]\d{1,2}\b)"
)


class Mention(NamedTuple):
    year: int | None
    month: int


@dataclass
class Clues:
    """The months, dates and years that some lines of text mention."""

    months: set[Mention] = field(default_factory=set)
    dates: set[date] = field(default_factory=set)
    years: set[int] = field(default_factory=set)


def read_clues(lines: list[str]) -> Clues:
    """Finds the months in these lines.

    A month with its year wins over a date, and a date over a bare month.
    """
    clues = Clues()
    alone: set[int] = set()
    for line in lines:
        text = REIWA.sub(lambda era: str(REIWA_ZERO + int(era[1])), same(line[:LONGEST_TITLE]))
        text = _before_print_date(text)
        clues.dates |= _dates(text)
        text = WHOLE_DATE.sub(" ", text)
        years = _years(text)
        clues.years |= set(years.values())
        clues.months |= _months_in_digits(text)
        for position, month in _months_by_name(text, has_year=bool(years)):
            after = [year for at, year in years.items() if at > position]
            if years:
                clues.months.add(Mention(after[0] if after else max(years.items())[1], month))
            else:
                alone.add(month)
    if not clues.months:
        clues.months = {Mention(day.year, day.month) for day in clues.dates}
    if not clues.months:
        clues.months = {Mention(None, month) for month in alone}
    clues.years |= {day.year for day in clues.dates}
    return clues


def _before_print_date(text: str) -> str:
    """Cuts off a printing date, so that "March 2027, printed 20 February 2027" is about March."""
    if not PRINTED.occur_in(text):
        return text
    words = text.split()
    return " ".join(
        words[: next(n for n in range(len(words) + 1) if PRINTED.occur_in(" ".join(words[: n + 1])))]
    )


def _dates(text: str) -> set[date]:
    """The dates in a line. If none settles the order of day and month, both readings are kept."""
    written = [readings(match) for pattern in (WHOLE_DATE, NAMED_DATE) for match in pattern.findall(text)]
    written = [found for found in written if DAY_FIRST in found or MONTH_FIRST in found]
    styles = [style for style in (DAY_FIRST, MONTH_FIRST) if all(style in found for found in written)]
    return {found[style].on() for found in written for style in styles if found[style].year}


def _years(text: str) -> dict[int, int]:
    """Each year, by its position in the text."""
    found = [*EASTERN_YEAR.finditer(text), *re.finditer(r"(?<![\d:])((?:20[0-6]|25[4-9])\d)(?![\d:])", text)]
    years = {match.start(): full_year(match[1]) for match in found}
    years |= {match.start(): full_year(match[1]) for match in re.finditer(r"'(\d\d)\b", text)}
    if not years and (brief := re.fullmatch(r"[^\W\d]{3,}\.?[ '’_-]{0,2}([1-6]\d)", text)):
        years = {brief.start(1): full_year(brief[1])} if month_word(text[: brief.start(1)]) else {}
    return dict(sorted(years.items()))


def _months_in_digits(text: str) -> set[Mention]:
    found = (
        Mention(int(match["year"] or match["year2"]), int(match["month"] or match["month2"]))
        for match in MONTH_IN_DIGITS.finditer(text)
        if " " not in match[0] or match[0] == text  # "Ward 5 2027" is no month
    )
    return {mention for mention in found if 1 <= mention.month <= 12}


def _months_by_name(text: str, has_year: bool) -> list[tuple[int, int]]:
    """Each month and its position. "Mar" and "set" are months only beside a number, or on their own."""
    found = [
        (match.start(), int(match[1])) for match in LABELLED_MONTH.finditer(text) if 1 <= int(match[1]) <= 12
    ]
    for match in EASTERN_MONTH.finditer(text):
        named = month_word(match[2]) if match[2] else None
        month = min(named.months) if named else int(match[1] or 0)
        found += [(match.start() - 6, month)] if 1 <= month <= 12 else []  # here the year comes first
    tokens = TOKEN.findall(fold(text))
    position = 0
    for index, token in enumerate(tokens):
        position = max(position, text.find(token[:3], position))
        named = month_word(token)
        beside_number = any(map(str.isdecimal, tokens[max(index - 1, 0) : index + 2]))
        if named and (named.in_full or beside_number or len(tokens) <= 2 + has_year):
            found += [(position, month) for month in named.months]
    return found
