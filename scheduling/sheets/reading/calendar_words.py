"""Names of months and weekdays in many languages, from the Unicode CLDR by way of Babel."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from babel import Locale

from scheduling.sheets.text import fold

LANGUAGES = (
    "en", "de", "fr", "es", "pt", "it", "nl", "sv", "da", "nb", "fi", "pl", "cs", "sk", "sl", "hr", "hu",
    "ro", "lt", "lv", "et", "tr", "el", "ru", "uk", "bg", "ar", "he", "hi", "th", "vi", "id", "ms", "zh",
    "zh_Hant", "ja", "ko",
)  # fmt: skip
WIDTHS = ("wide", "abbreviated", "short", "narrow")
# Abbreviations in everyday use that the CLDR lacks.
ALSO_WEEKDAYS = {"es": {"x": 2}, "pl": {"pn": 0, "cz": 3, "sb": 5, "nd": 6, "ndz": 6}, "en": {"r": 3, "u": 6}}

WeekdayMeanings = frozenset[tuple[str, int]]  # (language, weekday): "M" is not the same day everywhere


class MonthWord(NamedTuple):
    months: frozenset[int]  # "listopad" is November in Polish, and October in Croatian
    in_full: bool


def month_word(word: str) -> MonthWord | None:
    return _month_words().get(fold(word))


def weekday_meanings(word: str) -> WeekdayMeanings:
    return _weekday_words().get(fold(word), frozenset())


def weekday_shifts(days: Iterable[tuple[int, WeekdayMeanings]]) -> set[int]:
    """The weekdays that a first day can be, given weekday words and their distances in days from it."""
    possible: set[tuple[str, int]] | None = None
    for distance, meanings in days:
        implied = {(language, (weekday - distance) % 7) for language, weekday in meanings}
        possible = implied if possible is None else possible & implied
    return {weekday for _language, weekday in possible or ()}


@cache
def _month_words() -> dict[str, MonthWord]:
    months: dict[str, set[int]] = defaultdict(set)
    in_full = set()
    english: dict[str, set[int]] = {"sept": {9}, "maerz": {3}, "janner": {1}}
    for language in LANGUAGES:
        for context in Locale(language).months.values():
            for month, name in context["wide"].items():
                full = fold(name)
                in_full.add(full)
                for word in (full, full[:3], fold(context["abbreviated"][month])):
                    if len(word) > 2 and not any(map(str.isdigit, word)):
                        months[word].add(month)
                        if language == "en":
                            english[word] = {month}
                if language == "zh":
                    months[full].add(month)
    return {word: MonthWord(frozenset(found), word in in_full) for word, found in (months | english).items()}


@cache
def _weekday_words() -> dict[str, WeekdayMeanings]:
    meanings: dict[str, set[tuple[str, int]]] = defaultdict(set)
    for language in LANGUAGES:
        for word, weekday in ALSO_WEEKDAYS.get(language, {}).items():
            meanings[word].add((language, weekday))
        for context in Locale(language).days.values():
            for weekday, name in context["wide"].items():
                beginnings = (fold(name)[:length].strip() for length in range(1, len(name)))
                for word in (*beginnings, *(fold(context[width][weekday]) for width in WIDTHS)):
                    if not word.isdigit():
                        meanings[word].add((language, weekday))
    return {word: frozenset(found) for word, found in meanings.items()}
