"""Decides which rows are people, and which are counts, totals, group headings or legends."""

import re
from collections import Counter
from itertools import accumulate
from statistics import mean

from django.utils.functional import cached_property

from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.lines import SheetRow, is_figure
from scheduling.sheets.reading.looks import (
    LIKELY,
    LONGEST_NAME,
    SURE,
    is_group,
    is_post,
    likeness,
    other_kind,
)
from scheduling.sheets.text import fold, is_error, same

LONGEST_CODE = 12


def people_among(lines: list[SheetRow], hints: Hints, in_roster_file: bool) -> list[SheetRow]:
    """The rows that are people.

    In a roster file, that is every row down to the first gap but plain counts.
    """
    classifier = RowClassifier([line for line in lines if line.label.text and not line.shares_label], hints)
    listed = next(
        (index for index, line in enumerate(classifier.lines) if index and line.after_gap), len(lines)
    )
    return [
        line
        for index, line in enumerate(classifier.lines)
        if (in_roster_file and index < listed and not _holds_counts(line)) or classifier.is_person(index)
    ]


def _holds_counts(line: SheetRow) -> bool:
    return line.is_numeric and len(line.filled) == len(line.cells) > 1


class RowClassifier:
    """Decides which rows are people.

    Rows that share codes are sure, and the others are compared with them.
    """

    def __init__(self, lines: list[SheetRow], hints: Hints) -> None:
        self.lines, self.hints = lines, hints
        self.users = Counter(code for line in lines for code in {same(text) for text in line.filled})
        worded = [line for line in lines if line.filled and not line.is_numeric and self._may_be_name(line)]
        worded = [line for line in worded if not (is_figure(line.label.text) and self._explains_code(line))]
        figures = [line for line in lines if line.is_numeric and not self._is_labelled_count(line)]
        self.figures_beside_words = {text for line in worded for text in line.filled if is_figure(text)}
        self.sure = [index for index, line in enumerate(lines) if self._shares_codes(line)]
        # Shifts may be written as numbers: 1, 2, 3, or their hours.
        self.codes_are_figures = len(figures) > len(self.sure) and (
            not worded or len(figures) > 3 or bool(self.figures_beside_words)
        )
        if self.codes_are_figures:
            self.sure = [
                i for i, line in enumerate(lines) if self._shares_codes(line) or self._shares_figures(line)
            ]
        self.is_blank = self._is_blank()
        if self.is_blank:
            self.codes_are_figures = False
            self.sure = self._listed_names()
        if not self.sure:
            self.sure = [index for index, line in enumerate(lines) if line.filled and self._may_be_name(line)]
        self._sure_set = set(self.sure)
        self._blocks = list(accumulate(int(line.after_gap) for line in lines))
        self._sure_in_block = Counter(self._blocks[index] for index in self.sure)
        people = [lines[index] for index in self.sure]
        self.shapes = {_shape(line.label.text) for line in people}
        self.stems = {_stem(line.label.text) for line in people}
        self.all_have_details = bool(people) and all(line.has_details for line in people)
        self.most_rest = bool(people) and mean(len(line.filled) < len(line.cells) for line in people) > 0.7

    def is_person(self, index: int) -> bool:
        line = self.lines[index]
        if line.is_numeric:
            return self._has_figures_as_codes(index)
        if self.hints.knows_name(line.label.text) and (index in self._sure_set or not self._is_code(line)):
            return True
        if index in self._sure_set:
            return True
        if not self._may_be_name(line) or self._is_plainly_no_name(line):
            return False
        return self._has_own_codes(index) if line.filled else self._is_off_throughout(index)

    def _is_blank(self) -> bool:
        """Whether hardly any shifts are filled in, so that only the names can tell who is a person."""
        empty = [line for line in self.lines if not line.filled and self._looks_named(line)]
        working = [self.lines[index] for index in self.sure]
        if not self.codes_are_figures:
            return len(empty) > 1 and not working
        counts = all(len(line.filled) == len(line.cells) or not self._looks_named(line) for line in working)
        named = [line for line in working if likeness(line.label.text) >= SURE]
        return counts and not named and len(empty) > max(len(working) / 2, 2)

    def _listed_names(self) -> list[int]:
        """The rows that look like names, down to a key. After a gap, they must look like those before it."""
        found: list[int] = []
        shapes: set[tuple[bool, ...]] = set()
        is_cut_off = False
        for index, line in enumerate(self.lines):
            label = line.label.text
            if found and (words.KEY.match(label) or words.REMARK.match(label)) and not line.filled:
                break
            is_cut_off = is_cut_off or (bool(found) and (line.after_gap or bool(other_kind(label))))
            is_key = len(label) <= 2 and any(len(text) > 3 or not text.isascii() for text in line.filled)
            if line.is_numeric or is_key or not self._looks_named(line) or self._explains_code(line):
                continue
            if not is_cut_off or likeness(label) >= SURE or (_shape(label) in shapes and not line.filled):
                found.append(index)
                shapes.add(_shape(label))
        capitals = [index for index in found if self.lines[index].label.text.isupper()]
        are_headings = len(capitals) <= len(found) / 3 and found[:1] == capitals[:1]
        return [index for index in found if not (are_headings and index in capitals)]

    def _looks_named(self, line: SheetRow) -> bool:
        label = line.label.text
        is_heading = is_group(label) and likeness(label) < SURE and not label[-1].isdigit()
        return self._may_be_name(line) and not (is_heading or self._is_plainly_no_name(line))

    def _is_plainly_no_name(self, line: SheetRow) -> bool:
        label = line.label.text
        if is_error(label):
            return not line.filled or line.is_numeric  # beside shifts, it is a name that got lost
        return bool(other_kind(label)) or label == "0" or (len(label) > 2 and is_post(label))

    def _shares_codes(self, line: SheetRow) -> bool:
        codes = [text for text in line.filled if not is_figure(text)]
        shared = sum(map(self._is_shared, codes))
        return (
            bool(codes)
            and shared > len(codes) / 2
            and self._may_be_name(line)
            and not self._explains_code(line)
        )

    def _is_shared(self, code: str) -> bool:
        return self.users[same(code)] > 1 or self.hints.knows_code(code)

    def _shares_figures(self, line: SheetRow) -> bool:
        shared = sum(self.users[same(text)] > 1 for text in line.filled)
        return line.is_numeric and shared > 0.7 * len(line.filled) and not self._is_labelled_count(line)

    def _may_be_name(self, line: SheetRow) -> bool:
        label = line.label.text
        if line.spans_days or len(label) > LONGEST_NAME or label.endswith((":", "：")) or "=" in label[1:]:
            return False
        is_uniform = len(line.filled) == len(line.cells) > 1 and len(set(line.filled)) == 1
        if (
            is_uniform
            and not label.istitle()
            and (words.SHIFT_NAME.occur_in(label) or words.COUNT.occur_in(label))
        ):
            return False  # "Night cover", OK on every day
        return not (
            words.REMARK.match(label) or words.KEY.match(label) or words.TOTAL.match(label) or _is_rule(label)
        )

    def _is_code(self, line: SheetRow) -> bool:
        return same(line.label.text) in self.users

    def _explains_code(self, line: SheetRow) -> bool:
        """A legend's row: a code and then what it means, or the other way round."""
        if self._is_code(line):
            return len(set(line.filled)) <= 4 and any(len(text) > 3 for text in line.filled)
        is_meaning = any(
            kind.occur_in(line.label.text) for kind in (words.SHIFT_NAME, words.LEAVE, words.OFF)
        )
        return is_meaning and len(line.filled) <= 2 and bool(line.cells[0].text)

    def _is_labelled_count(self, line: SheetRow) -> bool:
        label = line.label.text
        if self.hints.knows_name(label):
            return False
        if other_kind(label) or (len(label) > 2 and is_post(label)):
            return True
        if words.SHIFT_NAME.match(label) or re.fullmatch(r"(?i)\w+ shifts?", label) or self._is_code(line):
            return True
        could_be_name = label.istitle() and len(line.filled) < 0.85 * len(
            line.cells
        )  # "Max Sum", with days off
        return any(
            kind.match(label) if could_be_name else kind.occur_in(label)
            for kind in (words.TOTAL, words.COUNT)
        )

    def _has_figures_as_codes(self, index: int) -> bool:
        line = self.lines[index]
        is_full = len(line.filled) == len(line.cells)
        if self.hints.knows_name(line.label.text):
            return self.codes_are_figures or not self._is_code(line) or not is_full
        if self._is_labelled_count(line) or self._is_plainly_no_name(line):
            return False
        if self.codes_are_figures:
            shared = index in self._sure_set
            may_count = is_full and self.most_rest and likeness(line.label.text) < SURE
            return self._is_among_people(index) if not shared or may_count else True
        if all(map(is_error, line.filled)):
            return self._is_among_people(index)
        # A head nurse on office hours: one or two figures, with days off.
        usual = len(set(line.filled) - self.figures_beside_words) <= 1 and "0" not in line.filled
        return usual and not is_full and self._is_beside_people(index) and self._is_named_alike(line)

    def _has_own_codes(self, index: int) -> bool:
        """Whether a row that shares no codes is a person, as on leave all month, and not a remark."""
        line = self.lines[index]
        if self._is_code(line) or words.TOTAL.occur_in(line.label.text) or words.COUNT.match(line.label.text):
            return False
        if self._is_among_people(index):
            return True
        if self._explains_code(line):
            return False
        if likeness(line.label.text) >= SURE and all(len(text) <= 4 for text in line.filled):
            return True
        is_busy = len(line.filled) > len(line.cells) / 2 and any(map(self._is_shared, line.filled))
        if is_busy and likeness(line.label.text) >= LIKELY:
            return True
        plain = all(len(text) <= LONGEST_CODE and "=" not in text for text in line.filled)
        if len(line.filled) >= 2 * len(set(line.filled)):
            return plain or self._is_beside_people(index)
        is_likely = self._is_named_alike(line) or any(map(self._is_shared, line.filled))
        return plain and is_likely and self._is_beside_people(index)

    def _is_off_throughout(self, index: int) -> bool:
        line = self.lines[index]
        label = line.label.text
        if not self.sure:
            return True
        if self._is_code(line) and not self._is_among_people(index):
            return False
        if _stem(label) in self.stems and any(map(str.isdigit, label)):
            return True  # "Nurse 7", among "Nurse 1" to "Nurse 6"
        if self.all_have_details and line.has_details:
            return self._is_beside_people(index)
        if likeness(label) >= SURE and self._is_beside_people(index):
            return True
        if is_group(label) or words.COUNT.match(label):
            return False
        if line.after_gap:
            is_alike = self._is_named_alike(line) and not self.all_have_details
            return is_alike and index + 1 in self._sure_set and not self._groups_have_headings
        if index < self.sure[0] and label.isupper() and not self.lines[self.sure[0]].label.text.isupper():
            return False
        if self._is_among_people(index) and self._opens_with_a_person and not label.isupper():
            return True  # if it were a heading, the first group would have one too
        return self._is_beside_people(index) and self._is_named_alike(line) and not self.all_have_details

    @cached_property
    def _opens_with_a_person(self) -> bool:
        return all(line.filled for line in self.lines[: self.sure[0]])

    @cached_property
    def _groups_have_headings(self) -> bool:
        """Whether every group starts with a row that has no codes."""
        openers = [line for line in self.lines[: self.sure[-1]] if line.after_gap and not line.is_numeric]
        return len(openers) > 1 and not any(line.filled for line in openers)

    def _is_named_alike(self, line: SheetRow) -> bool:
        return _shape(line.label.text) in self.shapes

    def _is_among_people(self, index: int) -> bool:
        """Whether the row is between two sure people, with no gap on at least one side."""
        return bool(self.sure) and self.sure[0] < index < self.sure[-1] and self._is_beside_people(index)

    def _is_beside_people(self, index: int) -> bool:
        """Whether the row is in one unbroken block with a sure person."""
        return self._sure_in_block[self._blocks[index]] > (index in self._sure_set)


def _shape(name: str) -> tuple[bool, ...]:
    """The features of a name, such as its word count and case, that names on one sheet tend to share."""
    parts = name.split()
    return len(parts) > 1, len(parts) > 4, parts[-1][0].islower(), name.isupper(), any(map(str.isdigit, name))


def _stem(name: str) -> str:
    return re.sub(r"\d+", "#", fold(name))


def _is_rule(label: str) -> bool:
    """Whether the label is a line drawn with dashes, or a footnote."""
    return not fold(label) or label.startswith(("* ", "※"))
