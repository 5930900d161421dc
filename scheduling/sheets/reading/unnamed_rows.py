"""Rows of a grid that have no name of their own: second rows, and shifts whose name is on the next row."""

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from scheduling.sheets.reading.found import CellText, FoundPerson
from scheduling.sheets.reading.lines import SheetRow
from scheduling.sheets.reading.looks import CLOCK, LIKELY, is_blank_mark, is_group, likeness

FEW = 0.2  # of the cells in the first rows


class SecondRow(NamedTuple):
    """An unnamed row under a person's. `sign` joins it to that row, and is empty to leave it out."""

    first: SheetRow
    line: SheetRow
    sign: str
    is_clear: bool


def judge_second_rows(blocks: list[tuple[list[SheetRow], list[SheetRow]]]) -> list[SecondRow]:
    """Says what to do with each second row, given each block's rows and its people.

    A second row that everyone has is for notes. One that was put in for a few cells holds second shifts.
    """
    pairs = [pair for lines, people in blocks for pair in _second_rows(lines, people)]
    people = [line for _lines, own in blocks for line in own]
    if not pairs:
        return []
    codes = {text for line in people for text in line.filled}
    if _are_ends(pairs):
        return [SecondRow(*pair, "-", True) for pair in pairs]
    are_apart = any(line.cells[0].row != line.label.row for line in people if line.cells)
    if are_apart:
        return [SecondRow(*pair, "+", False) for pair in pairs if _are_codes(pair[1], codes)]
    if all(_have_two_rows(own) for _lines, own in blocks):
        are_notes = _are_side_notes(pairs, people) and all(first.filled for first, _line in pairs)
        # Shifts on a row with a heading of its own, such as "Actual" under "Planned", are no notes.
        are_notes = are_notes and not any(
            line.has_details and _are_codes(line, codes) for _first, line in pairs
        )
        return [SecondRow(*pair, "" if are_notes else "+", are_notes) for pair in pairs]
    return [
        SecondRow(first, line, "+", _holds_second_shifts(first, line, codes))
        for first, line in pairs
        if _are_codes(line, codes)
    ]


def add_to_day(person: FoundPerson, day: date, cell: CellText, sign: str) -> None:
    """Adds a second row's cell. A dash or a day off gives way to a shift."""
    if day in person.codes and is_blank_mark(cell.text):
        person.more_cells.append(cell)
        return
    if day in person.codes and is_blank_mark(person.codes[day].text):
        person.more_cells.append(person.codes.pop(day))
    person.add(day, cell, sign)


def with_their_names(lines: list[SheetRow]) -> list[SheetRow]:
    """Makes one row of a name without shifts and the shifts without a name just above or below it.

    Where such rows alternate, the first of them tells which way they pair. A name too many is a heading, or
    has no shifts.
    """
    named = [line for line in lines if line.filled and not is_unnamed(line) and not line.is_numeric]
    unnamed = [line for line in lines if line.filled and is_unnamed(line) and not line.is_numeric]
    if not unnamed:
        return lines
    users = Counter(text for line in (*named, *unnamed) for text in set(line.filled))
    codes = {text for text, count in users.items() if count > 1}
    is_habit = len(named) <= len(unnamed) / 2 or sum(map(_is_lone_name, lines)) > len(named)
    is_habit = is_habit and (len(unnamed) > 1 or len(set(unnamed[0].filled)) < 4)
    least = 1 if is_habit else max(0.4 * median(len(line.filled) for line in named or unnamed), 3)
    strays = {
        id(line)
        for line in unnamed
        if len(line.filled) >= least
        and (is_habit or not all(map(is_blank_mark, line.filled)))
        and (_are_codes(line, codes) or (is_habit and all(likeness(text) < 0 for text in line.filled)))
    }
    runs: list[list[SheetRow]] = []
    for line in lines:
        last = runs[-1][-1] if runs else None
        is_pair = last and any(id(a) in strays and _is_lone_name(b) for a, b in ((last, line), (line, last)))
        if last and is_pair and line.label.row == last.label.row + 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    ways = {bool(run[0].filled) for run in runs if not len(run) % 2}
    return [line for run in runs for line in _paired(run, ways)]


def _paired(run: list[SheetRow], ways: set[bool]) -> list[SheetRow]:
    """`ways` holds True if names stand below their shifts elsewhere, and False if above."""
    if not len(run) % 2:
        return list(map(_as_one, run[::2], run[1::2]))
    if len(run) > 1 and not run[0].filled:
        first, last = (likeness(line.label.text) < LIKELY for line in (run[0], run[-1]))
        if ways == {True} or (first and not last and not ways):
            return [run[0], *_paired(run[1:], ways)]
        if ways == {False} or (last and not first and not ways):
            return [*_paired(run[:-1], ways), run[-1]]
    return run


def is_unnamed(line: SheetRow) -> bool:
    return line.shares_label or not line.label.text


def _second_rows(lines: list[SheetRow], people: list[SheetRow]) -> list[tuple[SheetRow, SheetRow]]:
    """Each person's row, with each unnamed row right under it that holds more than figures or dashes."""
    taken = set(map(id, people))
    pairs = []
    owner = None
    for line in lines:
        if id(line) in taken:
            owner = line
        elif not is_unnamed(line) or line.after_gap:
            owner = None
        elif owner and not line.is_numeric and not all(map(is_blank_mark, line.filled)):
            pairs.append((owner, line))
    return pairs


def _have_two_rows(people: list[SheetRow]) -> bool:
    """Whether the sheet gives everyone more than one row."""
    return len(people) > 1 and all(b.label.row - a.label.row > 1 for a, b in pairwise(people))


def _own_cells(first: SheetRow, second: SheetRow) -> list[tuple[CellText, CellText]]:
    """The filled cells of a second row, each with the one above it, unless it only repeats that."""
    pairs = zip(first.cells, second.cells, strict=True)
    return [(above, cell) for above, cell in pairs if cell.text not in ("", above.text)]


def _are_ends(pairs: list[tuple[SheetRow, SheetRow]]) -> bool:
    """Whether the first rows say when shifts start, and the second rows when they end."""
    cells = [cell for pair in pairs for both in _own_cells(*pair) for cell in both]
    return bool(cells) and all(CLOCK.fullmatch(cell.text) for cell in cells)


def _are_side_notes(pairs: list[tuple[SheetRow, SheetRow]], people: list[SheetRow]) -> bool:
    """Whether everyone's second row holds only a few notes, or spells out the codes above it."""
    cells = {(above.text, cell.text) for pair in pairs for above, cell in _own_cells(*pair)}
    count = sum(len(_own_cells(*pair)) for pair in pairs)
    worded = sum(len(line.filled) for line in people if not line.is_numeric)
    above = {text for text, _below in cells}
    codes = {text for line in people for text in line.filled}
    spells_out = len(above) == len(cells) and "" not in above and not codes & {text for _a, text in cells}
    return count <= FEW * worded or (spells_out and worded > 0)


def _holds_second_shifts(first: SheetRow, second: SheetRow, codes: set[str]) -> bool:
    """Whether a lone second row has a few of the roster's codes, each under a shift."""
    cells = _own_cells(first, second)
    is_few = len(second.filled) <= max(2, FEW * len(first.cells))
    return is_few and all(cell.text in codes and not is_blank_mark(above.text) for above, cell in cells)


def _are_codes(line: SheetRow, codes: set[str]) -> bool:
    return sum(text in codes for text in line.filled) > 0.7 * len(line.filled)


def _is_lone_name(line: SheetRow) -> bool:
    label = line.label.text
    may_be_name = len(label) == 1 or likeness(label) > (0 if is_group(label) else -1)
    return not (line.filled or is_unnamed(line) or line.spans_days) and may_be_name


def _as_one(upper: SheetRow, lower: SheetRow) -> SheetRow:
    name, shifts = (lower, upper) if upper.filled else (upper, lower)
    details = upper.has_details or lower.has_details
    return replace(name, cells=shifts.cells, has_details=details, after_gap=upper.after_gap)
