"""Checks that what was read as people and shifts looks like them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from scheduling.sheets.reading import name_words, words
from scheduling.sheets.reading.calendar_words import weekday_meanings
from scheduling.sheets.reading.flaws import JOINED, Flaw, ReadFacts, flaw_at
from scheduling.sheets.reading.found import FoundPerson
from scheduling.sheets.reading.lines import MOST_SIDE_COLUMNS, is_figure, is_name_heading
from scheduling.sheets.reading.looks import (
    CLOCK,
    LIKELY,
    SURE,
    UNLIKELY,
    is_eastern_name,
    is_post,
    likeness,
    mean_likeness,
    other_kind,
)
from scheduling.sheets.text import fold, same, short

ASIDE = re.compile(r"\s*[(\[（].*|\s*[*?!]+$|\s+(am|pm|\d+ ?- ?\d+)$", re.IGNORECASE)
MOST_PARTS = 3


def people_look_like_people(read: ReadFacts) -> Iterator[Flaw]:
    names = [person.name for person in read.strangers]
    half = len(read.roster.people) / 2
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
        yield flaw_at(name, cause % {"text": short(name.text), "kind": kind}, is_fatal)


def names_are_single(read: ReadFacts) -> Iterator[Flaw]:
    """No name is two people, or another person's name with a remark."""
    for name in (person.name for person in read.strangers):
        if _holds_two(read, name.text):
            yield flaw_at(name, _("“%s” would be one person, but looks like two.") % short(name.text))
        bare = ASIDE.sub("", name.text)
        is_listed = read.names_in_cells or not read.is_grid
        if is_listed and bare != name.text and same(bare) in read.names:
            cause = _("“%(text)s” would be another person than “%(name)s”.")
            yield flaw_at(name, cause % {"text": short(name.text), "name": short(bare)})


def codes_look_like_codes(read: ReadFacts) -> Iterator[Flaw]:
    """Codes repeat, and do not look like names."""
    unknown = [entry for entry in read.entries if not read.hints.knows_code(entry.text)]
    named = [
        entry
        for entry in unknown
        if len(entry.text) > 2
        and (
            likeness(entry.text) >= SURE
            or read.hints.knows_name(entry.text)
            or same(entry.text) in read.names
        )
    ]
    if len(named) > 0.25 * len(read.entries):
        cause = _("“%s” would be a shift, but looks like a person's name.")
        yield flaw_at(named[0], cause % short(named[0].text))
    lone = [e for e in unknown if read.codes[e.text] == 1 and not any(map(str.isdigit, e.text))]
    if len(lone) > max(10, 0.6 * len(read.entries)) and read.strangers:
        cause = _("“%s” would be a shift, but hardly any two cells are alike.")
        yield flaw_at(lone[0], cause % short(lone[0].text))


def days_have_few_parts(read: ReadFacts) -> Iterator[Flaw]:
    for person in read.roster.people:
        for day, count in Counter(cell.column for cell in person.more_cells).items():
            if count >= MOST_PARTS * len(read.day_rows):
                cause = _("“%s” would have too many shifts on one day.") % short(person.name.text)
                yield Flaw(cause, (person.name.row, day))


def posts_hold_people(read: ReadFacts) -> Iterator[Flaw]:
    """Where names are in the cells, those that stand under only one post are people too, and no remarks."""
    names = {person.name.text for person in read.roster.people}
    posts: dict[str, list[FoundPerson]] = defaultdict(list)
    for person in read.strangers:
        if len(own := {entry.text for entry in person.codes.values()}) == 1:
            posts[own.pop()] += [person] * len(person.codes)
    for post, people in posts.items() if len(read.codes) > 1 else ():
        texts = [person.name.text for person in people]
        own_likeness = mean_likeness(texts, read.hints)
        is_odd = len(people) < read.roster.days / 3 or len(set(texts)) > 0.7 * len(texts)
        is_odd = is_odd or mean_likeness(names - set(texts), read.hints) > own_likeness + 0.5
        is_remark = words.REMARK.match(post)  # "Holiday" may head people, or feasts
        is_away = words.LEAVE.match(post) and not is_remark and own_likeness >= LIKELY
        is_unsure = len(people) == read.codes[post] and is_odd and own_likeness < 0.5
        if (is_remark and words.LEAVE.match(post)) or (is_unsure and not is_away):
            cause = _("“%s” would be a person, but may be a remark.")
            yield flaw_at(people[0].name, cause % short(people[0].name.text))
    nobody_changes_post = sum(map(len, posts.values())) == len(read.entries)
    if (
        nobody_changes_post
        and mean_likeness(names, read.hints) < 0.3
        and mean_likeness(posts, read.hints) > -0.3
    ):
        name = read.strangers[0].name
        yield flaw_at(name, _("“%s” would be a person, but nothing shows that it is one.") % short(name.text))


def posts_have_one_heading(read: ReadFacts) -> Iterator[Flaw]:
    rows = {entry.row for entry in read.entries}
    first = min(read.day_columns)
    headings = [
        column
        for column in range(max(first - 3, 0), first)
        if sum(is_post(read.page.shown(row, column)) for row in rows) > max(len(rows) / 2, 1)
    ]
    if len(headings) > 1:
        yield Flaw(_("the shifts have two headings, and only one is read."), (min(rows), headings[0]))


def rows_hold_shifts(read: ReadFacts) -> Iterator[Flaw]:
    """Where names are beside the days, each row holds a person's shifts."""
    people = read.roster.people
    left_out = {read.page.cell(*place) for place in read.roster.accounted if place[1] in read.day_columns}
    for person in read.strangers:
        texts = [entry.text for entry in person.codes.values()]
        name = short(person.name.text)
        is_full = len(texts) == read.roster.days - len(read.roster.skipped_days) > 1
        is_counts = is_full and all(map(is_figure, texts)) and likeness(person.name.text) < SURE
        is_counts = is_counts and (len(set(texts)) == 1 or len(people) < len(read.roster.left_out))
        own = Counter(texts)
        is_own = all(read.codes[text] == count for text, count in own.items())
        are_hours = is_own and texts and all(is_figure(text) and text in left_out for text in own)
        if is_counts or (are_hours and likeness(person.name.text) < LIKELY):
            yield flaw_at(person.name, _("“%s” would be a person, but its row looks like counts.") % name)
        is_own = is_own and (likeness(person.name.text) < 0 or all(len(text) > 2 for text in own))
        is_varied = len(own) > 2 or any(count == 1 and len(text) > 4 for text, count in own.items())
        stands_out = len(read.entries) > 3 * len(texts) and likeness(person.name.text) < 0.4
        if is_own and is_varied and stands_out:
            yield flaw_at(person.name, _("“%s” would be a person, but its row looks like remarks.") % name)
    periods = {tuple(c.text for c in read.roster.date_cells if c.row == row) for row in read.day_rows}
    column = Counter(same(read.page.cell(row, people[0].name.column)) for row in range(len(read.page.rows)))
    if len(periods) > 1 and read.strangers and all(column[name] == 1 for name in read.names):
        cause = _("“%s” would be a person, but nobody stands under more than one row of days.")
        yield flaw_at(read.strangers[0].name, cause % short(read.strangers[0].name.text))


def people_share_shifts(read: ReadFacts) -> Iterator[Flaw]:
    """People work the same kinds of shift, which the fields of one person's diary do not."""
    rows = [{entry.text for entry in person.codes.values()} for person in read.roster.people]
    rows = [row for row in rows if row]
    names = [person.name for person in read.strangers]
    if len(rows) < 2 or not names or mean_likeness((name.text for name in names), read.hints) >= 0.4:
        return
    timed = {all(CLOCK.fullmatch(same(text)) for text in row) for row in rows}
    are_disjoint = sum(map(len, rows)) == len(read.codes) and len(read.entries) > 5 * len(rows)
    if len(timed) > 1 or are_disjoint:
        cause = _("“%s” would be a person, but the people would have no kind of shift in common.")
        yield flaw_at(names[0], cause % short(names[0].text))


def idle_people_are_people(read: ReadFacts) -> Iterator[Flaw]:
    """Someone without shifts is named like the others, and does not stand as a group's heading does."""
    people = read.roster.people
    unsure = [p for p in read.strangers if not p.codes and likeness(p.name.text) < 0.5]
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
            yield flaw_at(person.name, cause % short(person.name.text))
    rows = [cell.row for person in people for cell in (person.name, *person.codes.values())]
    near = range(min(rows) - 1, max(rows) + 2)
    filled = {row for row, column in read.roster.accounted if column in read.day_columns}
    alike = {
        label.row
        for label in read.roster.left_out
        if _shape(label.text) in shapes and likeness(label.text) >= LIKELY and label.row not in filled
    }
    for label in read.roster.left_out:
        is_listed = label.row in near or label.row + 1 in alike
        if label.row in alike and is_listed:
            cause = _("“%s” would be left out, but may be a person without shifts.")
            yield flaw_at(label, cause % short(label.text))


def no_better_names(read: ReadFacts) -> Iterator[Flaw]:
    """No other column looks more like names."""
    names = [person.name for person in read.roster.people]
    top = min(read.day_rows)
    if any(is_name_heading(read.page.shown(row, names[0].column)) for row in range(top - 1, top + 2)):
        return
    own = mean_likeness((name.text for name in names), read.hints)
    first, last = min(read.day_columns), max(read.day_columns)
    for column in (*range(max(first - MOST_SIDE_COLUMNS, 0), first), last + 1):
        texts = [read.page.cell(name.row, column) for name in names]
        is_apart = all(text and text not in name.text for text, name in zip(texts, names, strict=True))
        is_varied = len(set(texts)) == len(texts) > 1 and "@" not in texts[0]
        if is_apart and is_varied and mean_likeness(texts, read.hints) > max(own + 0.3, 0.3):
            cause = _("“%s” looks more like a name than what was taken for one.") % short(texts[0])
            yield Flaw(cause, (names[0].row, column))


def _holds_two(read: ReadFacts, text: str) -> bool:
    parts, spaced = JOINED.split(ASIDE.sub("", text)), text.split()
    if len(parts) > 1 and all(same(part) in read.names for part in parts):
        return True
    is_surname_first = len(parts) == 2 and "," in text
    if len(parts) > 1 and not is_surname_first and "\n" not in text:
        surnames = sum(fold(part) in name_words.FAMILY for part in parts)
        return sum(likeness(part) >= SURE for part in parts) - (surnames == 1) > 1
    if len(spaced) > 1 and all(len(word) > 2 and is_eastern_name(word) for word in spaced):
        return True
    if read.is_grid and not read.names_in_cells:
        return False
    cuts = [(" ".join(spaced[:at]), " ".join(spaced[at:])) for at in range(1, len(spaced))]
    if any(all(same(half) in read.names for half in cut) for cut in cuts):
        return True
    return len(spaced) > 3 and (
        any(" " in half and same(half) in read.names for cut in cuts for half in cut)
        or fold(spaced[2]) in name_words.GIVEN | name_words.TITLES
        or all(len(name.split()) > 3 for name in read.names)
    )


def _what_else(text: str) -> str:
    if kind := other_kind(text):
        return _(kind)
    if words.TEMPORARY_STAFF.match(text.rstrip("0123456789 ")):
        return _("a row for bank or agency staff")
    is_word = len(text) > 2 or not text.isascii()
    return _("a shift or a post") if is_word and (is_post(text) or words.NOBODY.match(text)) else ""


def _shape(name: str) -> tuple[bool, bool]:
    return " " in name, name.isupper()
