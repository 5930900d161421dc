"""Checks a roster that was read against its sheet. Nothing here knows how the reading was found."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.sheets.reading import name_words, words
from scheduling.sheets.reading.calendar_words import weekday_meanings
from scheduling.sheets.reading.dates import readings
from scheduling.sheets.reading.found import CellText, FoundPerson, FoundRoster, Hints
from scheduling.sheets.reading.lines import is_figure, is_name_heading
from scheduling.sheets.reading.looks import (
    CLOCK,
    LIKELY,
    SURE,
    UNLIKELY,
    is_blank_mark,
    is_eastern_name,
    is_post,
    likeness,
    mean_likeness,
    other_kind,
)
from scheduling.sheets.text import fold, same, short

JOINED = re.compile(r"\s*(?:[\n;/+&、,，]|\sand\s)\s*")
ASIDE = re.compile(r"\s*[(\[（].*|\s*[*?!]+$|\s+(am|pm|\d+ ?- ?\d+)$", re.IGNORECASE)
MOST_PARTS = 3
MOST_SIDE_COLUMNS = 16


class Flaw(NamedTuple):
    """Why a reading cannot be trusted, and where. A fatal flaw rules it out."""

    cause: str
    cell: tuple[int, int]
    is_fatal: bool = False


def find_flaw(roster: FoundRoster, hints: Hints) -> Flaw | None:
    """The first reason to distrust a reading. Names and codes that the unit knows are above suspicion."""
    return next(ReadingCheck(roster, hints).flaws(), None)


class ReadingCheck:
    def __init__(self, roster: FoundRoster, hints: Hints) -> None:
        self.roster, self.page, self.hints = roster, roster.page, hints
        self.strangers = [person for person in roster.people if not hints.knows_name(person.name.text)]
        self.names = {same(person.name.text) for person in roster.people}
        self.entries = [entry for person in roster.people for entry in person.codes.values()]
        self.codes = Counter(entry.text for entry in self.entries)
        self.used = {
            (cell.row, cell.column)
            for person in roster.people
            for cell in (person.name, *person.codes.values(), *person.more_cells)
        }
        self.day_rows = {cell.row for cell in roster.date_cells}
        self.day_columns = {cell.column for cell in roster.date_cells}
        self.is_grid = len(self.day_columns) > 1
        self.names_in_cells = any(person.name.column in self.day_columns for person in roster.people)

    @cached_property
    def _spans(self) -> dict[int, tuple[int, int]]:
        """The first and last column of each row of days."""
        columns = {row: [c.column for c in self.roster.date_cells if c.row == row] for row in self.day_rows}
        return {row: (min(own), max(own)) for row, own in sorted(columns.items())}

    def flaws(self) -> Iterator[Flaw]:
        checks = [self._people, self._doubled_names, self._codes]
        if self.is_grid:
            checks += (
                [self._posts]
                if self.names_in_cells
                else [self._rows, self._alike_rows, self._empty_rows, self._name_column]
            )
            checks += [self._left_out_rows, self._side_columns, self._area, self._most_of_the_grid]
        return chain.from_iterable(check() for check in checks)

    def _people(self) -> Iterator[Flaw]:
        """People look like people."""
        names = [person.name for person in self.strangers]
        half = len(self.roster.people) / 2
        kinds = {name: kind for name in names if (kind := _what_else(name.text))}
        posts = [name for name in names if len(name.text) > 2 and likeness(name.text) <= UNLIKELY]
        weekdays = [name for name in names if len(name.text) > 2 and weekday_meanings(name.text)]
        figures = [name for name in names if is_figure(name.text)]
        is_fatal = len(kinds) >= max(half, 2)
        if len(posts) > half and len(posts) > 1:
            kinds = dict.fromkeys(posts, _("a shift or a post")) | kinds
        if len(weekdays) >= 5:
            kinds |= dict.fromkeys(weekdays, _("a weekday"))
        if len(figures) < half:
            kinds |= dict.fromkeys(figures, _("a number"))
        for name, kind in kinds.items():
            cause = _("“%(text)s” would be a person, but looks like %(kind)s.")
            yield _flaw(name, cause % {"text": short(name.text), "kind": kind}, is_fatal)

    def _doubled_names(self) -> Iterator[Flaw]:
        """No name is two people, or another person's name with a remark."""
        for name in (person.name for person in self.strangers):
            if self._holds_two(name.text):
                yield _flaw(name, _("“%s” would be one person, but looks like two.") % short(name.text))
            bare = ASIDE.sub("", name.text)
            is_listed = self.names_in_cells or not self.is_grid
            if is_listed and bare != name.text and same(bare) in self.names:
                cause = _("“%(text)s” would be another person than “%(name)s”.")
                yield _flaw(name, cause % {"text": short(name.text), "name": short(bare)})

    def _holds_two(self, text: str) -> bool:
        parts, spaced = JOINED.split(ASIDE.sub("", text)), text.split()
        if len(parts) > 1 and all(same(part) in self.names for part in parts):
            return True
        is_surname_first = len(parts) == 2 and "," in text
        if len(parts) > 1 and not is_surname_first and "\n" not in text:
            surnames = sum(fold(part) in name_words.FAMILY for part in parts)
            return sum(likeness(part) >= SURE for part in parts) - (surnames == 1) > 1
        if len(spaced) > 1 and all(len(word) > 2 and is_eastern_name(word) for word in spaced):
            return True
        if self.is_grid and not self.names_in_cells:
            return False
        cuts = [(" ".join(spaced[:at]), " ".join(spaced[at:])) for at in range(1, len(spaced))]
        if any(all(same(half) in self.names for half in cut) for cut in cuts):
            return True
        return len(spaced) > 3 and (
            any(" " in half and same(half) in self.names for cut in cuts for half in cut)
            or fold(spaced[2]) in name_words.GIVEN | name_words.TITLES
            or all(len(name.split()) > 3 for name in self.names)
        )

    def _codes(self) -> Iterator[Flaw]:
        """Codes repeat, and do not look like names."""
        unknown = [entry for entry in self.entries if not self.hints.knows_code(entry.text)]
        named = [
            entry
            for entry in unknown
            if len(entry.text) > 2
            and (likeness(entry.text) >= SURE or self.hints.knows_name(entry.text) or self._is_person(entry))
        ]
        if len(named) > 0.25 * len(self.entries):
            cause = _("“%s” would be a shift, but looks like a person's name.")
            yield _flaw(named[0], cause % short(named[0].text))
        lone = [e for e in unknown if self.codes[e.text] == 1 and not any(map(str.isdigit, e.text))]
        if len(lone) > max(10, 0.6 * len(self.entries)) and self.strangers:
            cause = _("“%s” would be a shift, but hardly any two cells are alike.")
            yield _flaw(lone[0], cause % short(lone[0].text))

    def _is_person(self, entry: CellText) -> bool:
        return same(entry.text) in self.names

    def _posts(self) -> Iterator[Flaw]:
        """Where names are in the cells, every row holds people, under one heading."""
        rows = {entry.row for entry in self.entries}
        for person in self.roster.people:
            for day, count in Counter(cell.column for cell in person.more_cells).items():
                if count >= MOST_PARTS * len(self.day_rows):
                    cause = _("“%s” would have too many shifts on one day.") % short(person.name.text)
                    yield Flaw(cause, (person.name.row, day))
        names = {person.name.text for person in self.roster.people}
        posts: dict[str, list[FoundPerson]] = defaultdict(list)
        for person in self.strangers:
            if len(own := {entry.text for entry in person.codes.values()}) == 1:
                posts[own.pop()] += [person] * len(person.codes)
        for post, people in posts.items() if len(self.codes) > 1 else ():
            texts = [person.name.text for person in people]
            own_likeness = mean_likeness(texts, self.hints)
            is_odd = len(people) < self.roster.days / 3 or len(set(texts)) > 0.7 * len(texts)
            is_odd = is_odd or mean_likeness(names - set(texts), self.hints) > own_likeness + 0.5
            if len(people) == self.codes[post] and is_odd and own_likeness < 0.5:
                cause = _("“%s” would be a person, but may be a remark.")
                yield _flaw(people[0].name, cause % short(people[0].name.text))
        keep_posts = sum(map(len, posts.values())) == len(self.entries)
        if keep_posts and mean_likeness(names, self.hints) < 0.3 and mean_likeness(posts, self.hints) > -0.3:
            name = self.strangers[0].name
            yield _flaw(
                name, _("“%s” would be a person, but nothing shows that it is one.") % short(name.text)
            )
        first = min(self.day_columns)
        headings = [
            column
            for column in range(max(first - 3, 0), first)
            if sum(is_post(self.page.shown(row, column)) for row in rows) > max(len(rows) / 2, 1)
        ]
        if len(headings) > 1:
            yield Flaw(_("the shifts have two headings, and only one is read."), (min(rows), headings[0]))

    def _rows(self) -> Iterator[Flaw]:
        """Where names are beside the days, each row holds a person's shifts."""
        people = self.roster.people
        for person in self.strangers:
            texts = [entry.text for entry in person.codes.values()]
            name = short(person.name.text)
            is_full = len(texts) == self.roster.days - len(self.roster.skipped_days) > 1
            is_counts = is_full and all(map(is_figure, texts)) and likeness(person.name.text) < SURE
            if is_counts and (len(set(texts)) == 1 or len(people) < len(self.roster.left_out)):
                yield _flaw(person.name, _("“%s” would be a person, but its row looks like counts.") % name)
            own = Counter(texts)
            is_own = all(self.codes[text] == count and len(text) > 2 for text, count in own.items())
            is_varied = len(own) > 2 or any(count == 1 and len(text) > 4 for text, count in own.items())
            stands_out = len(self.entries) > 3 * len(texts) and likeness(person.name.text) < 0.4
            if is_own and is_varied and stands_out:
                yield _flaw(person.name, _("“%s” would be a person, but its row looks like remarks.") % name)
        periods = {tuple(c.text for c in self.roster.date_cells if c.row == row) for row in self.day_rows}
        column = Counter(
            same(self.page.cell(row, people[0].name.column)) for row in range(len(self.page.rows))
        )
        if len(periods) > 1 and self.strangers and all(column[name] == 1 for name in self.names):
            cause = _("“%s” would be a person, but nobody stands under more than one row of days.")
            yield _flaw(self.strangers[0].name, cause % short(self.strangers[0].name.text))

    def _alike_rows(self) -> Iterator[Flaw]:
        """People work the same kinds of shift, which the fields of one person's diary do not."""
        rows = [{entry.text for entry in person.codes.values()} for person in self.roster.people]
        rows = [row for row in rows if row]
        names = [person.name for person in self.strangers]
        if len(rows) < 2 or not names or mean_likeness((name.text for name in names), self.hints) >= 0.4:
            return
        timed = {all(CLOCK.fullmatch(same(text)) for text in row) for row in rows}
        are_disjoint = sum(map(len, rows)) == len(self.codes) and len(self.entries) > 5 * len(rows)
        if len(timed) > 1 or are_disjoint:
            cause = _("“%s” would be a person, but the people would have no kind of shift in common.")
            yield _flaw(names[0], cause % short(names[0].text))

    def _empty_rows(self) -> Iterator[Flaw]:
        """Someone without shifts is named like the others, and does not stand as a group's heading does."""
        people = self.roster.people
        unsure = [p for p in self.strangers if not p.codes and likeness(p.name.text) < 0.5]
        others = [person.name.text for person in people if person.codes] or [p.name.text for p in people]
        shapes = Counter(map(_shape, others))
        is_worked = sum(bool(person.codes) for person in people) > len(people) / 2
        head_groups = is_worked and len(unsure) > 1 and unsure[0] is people[0]
        if 1 < len(unsure) < len(people) / 2 and unsure[0] is people[0]:
            head_groups = head_groups or bool(set.intersection(*(set(p.name.text.split()) for p in unsure)))
        for person in unsure:
            shape = _shape(person.name.text)
            is_place = len(person.name.text) > 4 and likeness(person.name.text) <= UNLIKELY
            if head_groups or is_place or shapes[shape] <= (0 if is_worked else len(others) / 4):
                cause = _("“%s” would be a person without shifts, but may be a heading.")
                yield _flaw(person.name, cause % short(person.name.text))
        rows = [cell.row for person in people for cell in (person.name, *person.codes.values())]
        near = range(min(rows) - 1, max(rows) + 2)
        filled = {row for row, column in self.roster.accounted if column in self.day_columns}
        alike = {
            label.row
            for label in self.roster.left_out
            if _shape(label.text) in shapes and likeness(label.text) >= LIKELY and label.row not in filled
        }
        for label in self.roster.left_out:
            is_listed = label.row in near or label.row + 1 in alike
            if label.row in alike and is_listed:
                cause = _("“%s” would be left out, but may be a person without shifts.")
                yield _flaw(label, cause % short(label.text))

    def _block_of(self, row: int) -> int:
        return sum(top < row for top in self.day_rows)

    def _name_column(self) -> Iterator[Flaw]:
        """No other column looks more like names."""
        names = [person.name for person in self.roster.people]
        top = min(self.day_rows)
        if any(is_name_heading(self.page.shown(row, names[0].column)) for row in range(top - 1, top + 2)):
            return
        own = mean_likeness((name.text for name in names), self.hints)
        first, last = min(self.day_columns), max(self.day_columns)
        for column in (*range(max(first - MOST_SIDE_COLUMNS, 0), first), last + 1):
            texts = [self.page.cell(name.row, column) for name in names]
            is_apart = all(text and text not in name.text for text, name in zip(texts, names, strict=True))
            is_varied = len(set(texts)) == len(texts) > 1 and "@" not in texts[0]
            if is_apart and is_varied and mean_likeness(texts, self.hints) > max(own + 0.3, 0.3):
                cause = _("“%s” looks more like a name than what was taken for one.") % short(texts[0])
                yield Flaw(cause, (names[0].row, column))

    def _left_out_rows(self) -> Iterator[Flaw]:
        """No row that is left out holds the roster's shifts or people, or more days."""
        rows: dict[int, list[CellText]] = defaultdict(list)
        for row, column in sorted(self.roster.accounted):
            if column in self.day_columns and row not in self.day_rows:
                rows[row].append(CellText(self.page.cell(row, column), row, column))
        taken = {row for row, _column in self.used}
        for row, cells in rows.items():
            if row in taken or row in self.roster.second_rows:
                continue
            texts = [cell.text for cell in cells if not is_blank_mark(cell.text)]
            ours = [text for text in texts if not is_figure(text) and self._is_ours(text)]
            label = self.page.shown(row, self.roster.people[0].name.column)
            is_run = len(ours) > len(set(ours)) or (not self.names_in_cells and likeness(label) >= SURE)
            beside = (self.page.shown(row + step, self.roster.people[0].name.column) for step in (-1, 1))
            is_run = is_run or (not self.names_in_cells and same(label) in self.names)
            is_run = is_run or (not label and any(same(text) in self.names for text in beside))
            is_weekdays = len(set(texts)) > 3 and all(map(weekday_meanings, texts))
            if len(ours) > 0.7 * len(texts) and (is_run or self.names_in_cells) and not is_weekdays:
                yield _flaw(cells[0], _("these cells look like part of the roster, but would be left out."))
            worded = [text for text in texts if not is_figure(text)]
            is_busy = len(worded) > max(len(self.day_columns) / 2, len(set(worded))) and len(set(worded)) > 1
            if is_busy and not (self.names_in_cells or is_weekdays) and likeness(label) >= LIKELY:
                cause = _("“%s” would be left out, but may be a person.") % short(label)
                yield Flaw(cause, (row, self.roster.people[0].name.column))
            heads_shifts = any(map(words.SHIFT.match, self.page.rows[row][: min(self.day_columns)]))
            if self.names_in_cells and heads_shifts and len(texts) > len(self.day_columns) / 2:
                yield _flaw(cells[0], _("these cells look like shifts, but would be left out."))
            if self._goes_on(cells):
                yield _flaw(cells[0], _("more days seem to start here, but would not be read as days."))

    def _is_ours(self, text: str) -> bool:
        if self.names_in_cells:
            return any(same(part) in self.names for part in JOINED.split(text))
        return text in self.codes

    def _goes_on(self, cells: list[CellText]) -> bool:
        """Whether the cells are the days that follow the row of days above them."""
        above = [cell for cell in self.roster.date_cells if cell.row < cells[0].row]
        if not above or (len(cells) == 1 and not self.names_in_cells):
            return False
        days = [{label.day for label in readings(cell.text).values()} for cell in (above[-1], *cells)]
        is_next = (any(day + 1 in after for day in before) for before, after in pairwise(days))
        return all(is_next) and cells[0].column == min(self.day_columns)

    def _side_columns(self) -> Iterator[Flaw]:
        """No shifts stand just outside the days, as under a heading that was not understood."""
        sides = [(top, at) for top, (first, last) in self._spans.items() for at in (first - 1, last + 1)]
        filled = sorted({entry.row for entry in self.entries})
        for top, column in sides:
            rows = [row for row in filled if self._block_of(row) == self._block_of(top + 1)]
            heading = self.page.shown(top, column)
            if heading and not (heading[0].isdigit() or weekday_meanings(heading) or heading[0] == "#"):
                continue
            if heading in self.codes:
                continue  # it heads the totals of that code
            cells = [CellText(self.page.cell(row, column), row, column) for row in rows]
            cells = [
                c for c in cells if c.text and c[1:] not in self.used and c[1:] not in self.roster.accounted
            ]
            ours = [cell for cell in cells if not is_figure(cell.text) and self._is_ours(cell.text)]
            is_key = any(len(self.page.cell(cell.row, column + 1)) > 3 for cell in ours[:1]) and len(
                {cell.text for cell in ours}
            ) == len(ours)
            if ours and len(ours) > 0.7 * len(cells) and not is_key:
                yield _flaw(ours[0], _("“%s” has no day, and would be left out.") % short(ours[0].text))

    def _area(self) -> Iterator[Flaw]:
        """Every filled cell between the first and last day, down to the last person, is used or explained."""
        known = self.used | self.roster.accounted.keys()
        first = last = 0
        for row in range(min(self.day_rows), max(row for row, _column in self.used) + 1):
            if row in self.day_rows:
                first, last = self._spans[row]
            for column, text in enumerate(self.page.rows[row][first : last + 1], first):
                if text and row not in self.day_rows and (row, column) not in known:
                    yield Flaw(_("“%s” has no day, and would be left out.") % short(text), (row, column))

    def _most_of_the_grid(self) -> Iterator[Flaw]:
        """What is read is not dwarfed by cells that repeat as shifts do, and are left out."""
        places = (place for place in sorted(self.roster.accounted) if place[1] in self.day_columns)
        cells = [
            CellText(text, row, column)
            for row, column in places
            if row not in self.day_rows and row not in self.roster.second_rows
            if not (is_figure(text := self.page.cell(row, column)) or weekday_meanings(text))
        ]
        repeats = len(cells) > 4 * len({cell.text for cell in cells})
        if self.entries and repeats and len(cells) > 4 * len(self.entries):
            yield _flaw(cells[0], _("most of the cells under the days would be left out."))


def _what_else(text: str) -> str:
    if kind := other_kind(text):
        return _(kind)
    if words.TEMPORARY_STAFF.match(text.rstrip("0123456789 ")):
        return _("a row for bank or agency staff")
    is_word = len(text) > 2 or not text.isascii()
    return _("a shift or a post") if is_word and (is_post(text) or words.NOBODY.match(text)) else ""


def _shape(name: str) -> tuple[bool, bool]:
    return " " in name, name.isupper()


def _flaw(cell: CellText, cause: str, is_fatal: bool = False) -> Flaw:
    return Flaw(cause, (cell.row, cell.column), is_fatal)
