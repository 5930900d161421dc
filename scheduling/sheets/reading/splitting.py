"""Splits a cell into the names that it holds, by the habits of all the sheet's cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import fmean

from django.utils.translation import gettext as _

from scheduling.sheets.reading import name_words
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.looks import EASTERN, is_blank_mark, is_eastern_name
from scheduling.sheets.text import fold

STRONG_SEPARATOR = re.compile(
    r"\s*(?:[\n;；/／|+&、]|\s(?:and|und|et|och|og|и)\s|(?<=\w\w)\s{2,}(?=\w\w))\s*"
)
COMMA = re.compile(r"\s*[,，]\s*")
SURNAME_FIRST = re.compile(r"[^,]+, ?(\w\.\s?)+")


@dataclass(frozen=True)
class Splitting:
    """Whether commas and spaces separate people. Line breaks, semicolons and the like always do."""

    commas: bool = True
    spaces: bool = False

    def names(self, text: str, hints: Hints) -> list[str]:
        if hints.knows_name(text):
            return [text]
        if is_blank_mark(text):
            return []
        parts = STRONG_SEPARATOR.split(text)
        if self.commas:
            parts = [name for part in parts for name in _at_commas(part, hints)]
        if self.spaces:
            parts = [name for part in parts for name in ([part] if hints.knows_name(part) else part.split())]
        return [part for part in parts if any(map(str.isalpha, part)) and not is_blank_mark(part)]

    def wording(self, other: "Splitting") -> str:
        """What tells this way from the other."""
        if self.spaces != other.spaces:
            return _("a space separates two people") if self.spaces else _("a space is part of a name")
        return _("a comma separates two people") if self.commas else _("a comma is part of a name")


def choose_splitting(texts: Iterable[str], hints: Hints) -> tuple[Splitting, Splitting | None]:
    """The likeliest way to split these cells, and another if it is about as likely."""
    texts = [text for text in dict.fromkeys(texts) if not hints.knows_name(text)]
    commas, commas_sure = _commas_separate(texts, hints)
    chosen = Splitting(commas)
    parts = list(dict.fromkeys(name for text in texts for name in chosen.names(text, hints)))
    spaces, spaces_sure = _spaces_separate([part for part in parts if not hints.knows_name(part)], hints)
    chosen = replace(chosen, spaces=spaces)
    if not commas_sure:
        return chosen, replace(chosen, commas=not commas)
    return chosen, None if spaces_sure else replace(chosen, spaces=not spaces)


def _at_commas(text: str, hints: Hints) -> list[str]:
    return [text] if hints.knows_name(text) or SURNAME_FIRST.fullmatch(text) else COMMA.split(text)


def _commas_separate(texts: list[str], hints: Hints) -> tuple[bool, bool]:
    """Whether commas separate people and do not follow surnames, and whether that is sure."""
    parts = {part for text in texts for part in STRONG_SEPARATOR.split(text) if not is_blank_mark(part)}
    groups = [_at_commas(part, hints) for part in parts]
    pairs = [group for group in groups if len(group) == 2]
    if not pairs or any(len(group) > 2 for group in groups) or _changing_places(groups) > 0.2:
        return True, True
    if all(" " in name or is_eastern_name(name) or hints.knows_name(name) for pair in pairs for name in pair):
        return True, True
    before, after = (fmean(fold(pair[side]) in name_words.GIVEN for pair in pairs) for side in (0, 1))
    surnames = fmean(fold(pair[0]) in name_words.FAMILY for pair in pairs)
    has_other_separator = any(
        sum("," in part for part in STRONG_SEPARATOR.split(text)) > 1 for text in texts
    )  # "Lind, Ada; Moen, Birk"
    evidence = after - 2 * before + surnames + has_other_separator
    return evidence <= 0, evidence >= 0.5 or (evidence <= 0 and before > 0)


def _spaces_separate(parts: list[str], hints: Hints) -> tuple[bool, bool]:
    """Whether spaces separate people and not the words of a name, and whether that is sure."""
    groups = [part.split() for part in parts if "," not in part]
    several = [group for group in groups if len(group) > 1]
    if not several:
        return False, True
    later = [word for group in several for word in group[1:]]
    if fmean(map(hints.knows_name, later)) > 0.5:
        return True, True
    if all(EASTERN.fullmatch(word) for group in several for word in group):
        if fmean(len(word) == 1 for word in later) > 0.5:
            return False, True  # a short name that is spaced out
        whole = fmean(map(is_eastern_name, later))
        is_japanese = any(group[0].startswith(name_words.JAPANESE_FAMILY) for group in several)
        if whole > 0.6 or _changing_places(groups) > 0.4:
            return True, True
        return False, is_japanese and whole < 0.2
    if any(len(word.strip(".")) < 2 or word.isdigit() for word in later):
        return False, True  # "Nurse 3", "Ann B."
    moving = _changing_places(groups)
    all_given = fmean(fold(word) in name_words.GIVEN for word in later) > 0.5
    return moving >= 0.5, moving >= 0.5 or (moving < 0.25 and not all_given)


def _changing_places(groups: list[list[str]]) -> float:
    """The share of words that come first in one cell and later in another. Surnames do not."""
    first = {group[0] for group in groups}
    later = {word for group in groups for word in group[1:]}
    return len(first & later) / max(min(len(first), len(later)), 1)
