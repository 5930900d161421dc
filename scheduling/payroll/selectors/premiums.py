"""Adds pay bands and overtime to people's days. Both go by the times at which the work was done."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from scheduling.payroll.figures import BAND, OVERTIME, Line, Person
from scheduling.payroll.selectors.people import row_namer
from scheduling.payroll.selectors.terms import Terms
from scheduling.timeline import pieces as tags
from scheduling.timeline.overtime import past_thresholds
from scheduling.timeline.pay_bands import BandCounter
from scheduling.timeline.pieces import Piece, pieces_of
from scheduling.timeline.timesheets import timesheets
from scheduling.timeline.unit_codes import UnitCodes
from scheduling.timeline.worked import worked_days
from solvers.problem import Problem


def add_premiums(
    lines: Collection[Line],
    terms: Mapping[int, Terms],
    problems: Mapping[int, Sequence[Problem]],
    first: dt.date,
    last: dt.date,
) -> None:
    """Adds to these lines. `terms` and `problems`, those of the published rosters, are by unit id."""
    lines = [line for line in lines if line.thresholds.apply or terms[line.unit_id].bands]
    if not lines:
        return
    work = _work(lines, min(line.thresholds.counted_from(first) for line in lines), last)

    @cache
    def counter_of(unit_id: int, index: int | None) -> BandCounter:
        problem = None if index is None else problems[unit_id][index]
        return BandCounter(problem, terms[unit_id].bands, terms[unit_id].holidays)

    @cache
    def counter_on(unit_id: int, date: dt.date) -> BandCounter:
        holding = (index for index, problem in enumerate(problems[unit_id]) if date in problem.dates)
        return counter_of(unit_id, next(holding, None))

    for line in lines:
        pieces = work.get((line.person, None if line.staff_id else line.unit_id), [])
        keys = [BAND + band.name for band in terms[line.unit_id].bands]
        past = past_thresholds(line.thresholds, ((piece.date, _untagged(piece)) for piece in pieces))
        for piece, overtime in zip(pieces, past, strict=True):
            if piece.unit_id == line.unit_id and piece.date >= first:
                in_bands = counter_on(line.unit_id, piece.date).minutes(piece) if keys else ()
                found = [*zip(keys, in_bands, strict=True), (OVERTIME, overtime + _tagged_change(piece))]
                if figures := {key: minutes for key, minutes in found if minutes}:
                    line.add(piece.date, figures)


def _untagged(piece: Piece) -> int:
    """The real minutes that count towards a threshold. Tagged ones are paid as their tag says."""
    return 0 if _is_all_tagged(piece) else max(0, piece.minutes - piece.tagged_minutes + piece.clock_change)


def _tagged_change(piece: Piece) -> int:
    return piece.clock_change if piece.tag == tags.OVERTIME and _is_all_tagged(piece) else 0


def _is_all_tagged(piece: Piece) -> bool:
    return bool(piece.tag) and piece.tagged_minutes == piece.minutes


def _work(
    lines: Sequence[Line], first: dt.date, last: dt.date
) -> dict[tuple[Person, int | None], list[Piece]]:
    """Each person's work in every unit, in order. A row from a file is known only within its unit."""
    found: dict[tuple[Person, int | None], list[Piece]] = defaultdict(list)
    for staff_id, days in worked_days(
        first, last, {line.staff_id for line in lines if line.staff_id}
    ).items():
        found[staff_id, None] = [piece for pieces in days.values() for piece in pieces if piece.is_work]
    if unit_ids := {line.unit_id for line in lines if not line.staff_id}:
        for name, piece in _work_in_files(unit_ids, first, last):
            found[name, piece.unit_id].append(piece)
    return found


def _work_in_files(unit_ids: Collection[int], first: dt.date, last: dt.date) -> Iterator[tuple[str, Piece]]:
    codes, name_of = UnitCodes(unit_ids, first, last), row_namer()
    for sheet in timesheets(first, last, unit_ids=unit_ids, as_published=True):
        for date, code in () if sheet.staff_id else sheet.cells.items():
            pieces = pieces_of(None, date, [codes.maker(sheet.unit_id, date).cell(date, code)])
            yield from ((name_of(sheet), piece) for piece in pieces if piece.is_work)
