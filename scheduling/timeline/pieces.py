"""A person's day as pieces of work: what is rostered, with what was recorded in its place or beside it.

No database is read. docs/hours.md explains how the two are joined.
"""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from scheduling.catalogue.clock import DAY
from scheduling.codes.days import LeaveDay
from scheduling.codes.meanings import Meaning
from scheduling.codes.roles import MARKS
from solvers.problem import Shift

# The kinds of `Actual` and its tags, for the code that may not import models.
ROSTERED, EXTRA, FLOAT, CALL_OUT, NOTE = "rostered", "extra", "float", "call_out", "note"
BANK, OVERTIME = "bank", "overtime"
MINUTE = dt.timedelta(minutes=1)

Clock = tuple[int, int]  # in minutes of local time, from 00:00 on the day of the column


class Recorded(NamedTuple):
    """An approved actual, with what its code and date mean in the unit where it is worked."""

    id: int
    staff_id: int
    date: dt.date
    kind: str
    unit_id: int
    code: str
    meaning: Meaning  # of the code, so with the shift's usual times
    start: dt.datetime | None  # in the unit's time zone. A shift without times has none.
    end: dt.datetime | None
    unpaid_minutes: int = 0
    tag: str = ""
    rostered_unit_id: int | None = None
    rostered_code: str = ""
    leave: LeaveDay | None = None  # for someone who went home sick, with the minutes that it replaces
    note: str = ""
    weekend: tuple[dt.date, ...] = ()  # the days of the weekend that it is in, if any
    is_holiday: bool = False
    arranged_at: dt.datetime | None = None
    set_aside: str = ""  # why it counts for nothing, such as leave that came later

    @property
    def is_worked(self) -> bool:
        """False for a note, and for a shift that was not worked at all."""
        if self.start is None or self.end is None:
            return self.kind != NOTE and self.leave is None
        return self.start.timestamp() < self.end.timestamp()

    @property
    def clock(self) -> Clock | None:
        if self.start is None or self.end is None:
            return None
        midnight = dt.datetime.combine(self.date, dt.time(), self.start.tzinfo)
        start = (self.start - midnight) // MINUTE
        return start, max(start, (self.end - midnight) // MINUTE)

    @property
    def paid_minutes(self) -> int:
        if self.start is None or self.end is None:
            return self.meaning.minutes if self.is_worked else 0
        return minutes_paid(self.start, self.end, self.unpaid_minutes)

    @property
    def late_minutes(self) -> int:
        """The shift's paid minutes before the person came, which are never leave. Below 0 if they came early.

        Someone who comes for only its second half has missed the break too.
        """
        shift, clock = self.meaning.shift, self.clock
        if not (shift and shift.clock and clock and self.is_worked):
            return 0
        late = clock[0] - shift.clock[0]
        return late - max(0, shift.unpaid_minutes - self.unpaid_minutes) * (2 * late >= shift.minutes)

    @property
    def hours(self) -> str:
        return f"{self.start:%H:%M}\N{EN DASH}{self.end:%H:%M}" if self.start and self.end else ""

    @property
    def real_shift(self) -> Shift:
        """Its shift, at the recorded times."""
        assert self.meaning.shift
        return at_times(self.meaning.shift, self.clock, self.paid_minutes)

    @property
    def leave_minutes(self) -> int:
        return (self.leave.minutes or 0) if self.leave else 0

    def gives_cover(self, until: int | None = None) -> bool:
        """Whether the person counts for their shift. Going home sick leaves a gap, and a late start none.

        For demand by time of day, `until` is when that time ends, on the same scale as `clock`.
        """
        if self.kind in (NOTE, CALL_OUT) or not self.is_worked:
            return False
        return self.leave is None or bool(until is not None and self.clock and until <= self.clock[1])


class Cell(NamedTuple):
    """What one unit's roster holds for a person on a date."""

    unit_id: int
    meaning: Meaning
    zone: dt.tzinfo | None = None
    is_weekend: bool = False
    is_holiday: bool = False
    is_away: bool = False  # it marks a day on which the person is not with the unit
    working_standby: frozenset[str] = frozenset()  # the codes that count as work for rest and stretches


class Piece(NamedTuple):
    """A shift, a standby or a call-out, as it counts."""

    staff_id: int | None
    date: dt.date  # of its column
    unit_id: int  # where it is worked
    code: str  # a single duty or standby, with any role's mark
    title: str
    shift: Shift  # with its usual times
    kind: str  # "work", "other", "standby" or "call_out"
    start: dt.datetime | None  # local, and None for a shift without times
    end: dt.datetime | None
    clock: Clock | None  # the part that counts: minutes in which two pieces overlap belong to the earlier
    unpaid_minutes: int
    minutes: int  # paid, by the clock on the wall. Of standby, its credit.
    is_weekend: bool = False
    is_holiday: bool = False
    tag: str = ""
    tagged_minutes: int = 0  # the part of `minutes` that the tag is for
    actual: Recorded | None = None  # None where it is as rostered

    @property
    def is_work(self) -> bool:
        return self.kind != "standby"

    @property
    def clock_change(self) -> int:
        """The real minutes worked beyond those on the wall."""
        if not (self.is_work and self.start and self.end):
            return 0
        before, after = (moment.utcoffset() or dt.timedelta() for moment in (self.start, self.end))
        return (before - after) // MINUTE


class Part(NamedTuple):
    """A shift or standby of a cell, with the record that takes its place."""

    cell: Cell
    meaning: Meaning
    actual: Recorded | None = None


def minutes_paid(start: dt.datetime, end: dt.datetime, unpaid_minutes: int = 0) -> int:
    """The minutes between two local times by the clock on the wall, less the break."""
    return max(0, (end.replace(tzinfo=None) - start.replace(tzinfo=None)) // MINUTE - unpaid_minutes)


def at_times(shift: Shift, clock: Clock | None, paid: int) -> Shift:
    """The same shift at other times. One that starts before its column's day is cut to that day."""
    if clock is None:
        return replace(shift, minutes=paid, unpaid_minutes=0)
    start = min(max(0, clock[0]), 2 * DAY - 1)
    length = max(paid, clock[1] - start)
    return replace(
        shift,
        start=f"{start % DAY // 60:02}:{start % 60:02}",
        day_offset=1 if start >= DAY else 0,
        minutes=length,
        unpaid_minutes=length - paid,
    )


def parts_of(cells: Sequence[Cell], actuals: Sequence[Recorded] = ()) -> list[Part]:
    """The shifts and standby in one day's cells.

    A record takes the place of the part that it was made for. Where a new version has changed that cell, it
    takes the place of the same duty in another role, or else of the work that it overlaps.
    """
    parts = [Part(cell, part) for cell in cells for part in cell.meaning.parts if part.shift]
    waiting = [each for each in actuals if each.rostered_unit_id]
    for fits in (_is_for, _is_for_another_role, _overlaps) if waiting else ():
        for index, part in enumerate(parts):
            if part.actual is None and (found := next((each for each in waiting if fits(each, part)), None)):
                parts[index] = part._replace(actual=found)
                waiting.remove(found)
    return parts


def pieces_of(
    staff_id: int | None, date: dt.date, cells: Sequence[Cell], actuals: Sequence[Recorded] = ()
) -> list[Piece]:
    """One person's pieces in one day's column, earliest first. What was not worked has none."""
    parts = parts_of(cells, actuals)
    pieces = [_rostered(staff_id, date, part) for part in parts if part.actual is None]
    pieces += [_recorded(each) for each in actuals if each.is_worked]
    if len(pieces) > 1:
        pieces.sort(key=lambda piece: (piece.clock[0] if piece.clock else 0, piece.actual is None))
        pieces = list(_each_minute_once(pieces))
    if not any(piece.tag for piece in pieces):
        return pieces
    rostered = {part.actual.id: part.meaning.minutes for part in parts if part.actual}
    return [_with_tagged_minutes(piece, rostered) for piece in pieces]


def plain_code(code: str) -> str:
    """A single duty's code without a role's mark."""
    return code.rstrip(MARKS) or code


def _is_for(actual: Recorded, part: Part) -> bool:
    return (actual.rostered_unit_id, actual.rostered_code) == (part.cell.unit_id, part.meaning.code)


def _is_for_another_role(actual: Recorded, part: Part) -> bool:
    is_same = plain_code(actual.rostered_code) == plain_code(part.meaning.code)
    return is_same and actual.rostered_unit_id == part.cell.unit_id


def _overlaps(actual: Recorded, part: Part) -> bool:
    shift, usual = part.meaning.shift, actual.meaning.shift
    if shift is None or shift.kind == "standby":
        return False
    clocks = [clock for clock in (actual.clock, usual.clock if usual else None) if clock]
    if not (shift.clock and clocks):
        return True
    return any(start < shift.clock[1] and shift.clock[0] < end for start, end in clocks)


def _rostered(staff_id: int | None, date: dt.date, part: Part) -> Piece:
    cell, meaning, shift = part.cell, part.meaning, part.meaning.shift
    assert shift
    start, end = meaning.span(date, cell.zone) or (None, None)
    is_standby = meaning.kind == "standby"
    return Piece(
        staff_id,
        date,
        cell.unit_id,
        meaning.code,
        meaning.title,
        shift,
        meaning.kind,
        start,
        end,
        shift.clock,
        0 if is_standby else shift.unpaid_minutes,
        meaning.minutes if is_standby else shift.paid_minutes,
        cell.is_weekend,
        cell.is_holiday,
    )


def _recorded(actual: Recorded) -> Piece:
    meaning = actual.meaning
    assert meaning.shift
    kind = CALL_OUT if actual.kind == CALL_OUT else meaning.kind
    return Piece(
        actual.staff_id,
        actual.date,
        actual.unit_id,
        actual.code,
        meaning.title,
        replace(meaning.shift, kind="work") if kind == CALL_OUT else meaning.shift,
        kind,
        actual.start,
        actual.end,
        actual.clock,
        actual.unpaid_minutes,
        meaning.minutes if kind == "standby" else actual.paid_minutes,
        bool(actual.weekend),
        actual.is_holiday,
        actual.tag,
        actual=actual,
    )


def _each_minute_once(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """Work that lies wholly within earlier work is left out, and so is the same standby twice."""
    reached: int | None = None
    standbys = set()
    for piece in pieces:
        if not piece.is_work:
            if (piece.unit_id, piece.code) not in standbys:
                yield piece
            standbys.add((piece.unit_id, piece.code))
        elif piece.clock is None:
            yield piece
        else:
            start, end = piece.clock
            if reached is None or reached <= start:
                yield piece
            elif reached < end:
                yield piece._replace(clock=(reached, end), minutes=max(0, piece.minutes - (reached - start)))
            reached = end if reached is None else max(reached, end)


def _with_tagged_minutes(piece: Piece, rostered: dict[int, int]) -> Piece:
    """In place of a rostered shift, a tag is for the minutes beyond that shift's."""
    actual = piece.actual
    if not (actual and piece.tag):
        return piece
    owed = rostered.get(actual.id, actual.meaning.minutes) if actual.rostered_unit_id else 0
    return piece._replace(tagged_minutes=max(0, piece.minutes - owed))
