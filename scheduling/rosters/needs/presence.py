"""Who is on each shift of a day: the published cells, with bookings, actuals and later absences."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduling.codes.meanings import Meaning
from scheduling.codes.parts import is_during
from scheduling.rosters.needs.plan import Line, LineSet, Plan, Who, Work
from scheduling.timeline.named_roles import code_worked, names_a_role
from scheduling.timeline.pieces import (
    CALL_OUT,
    EXTRA,
    FLOAT,
    NOTE,
    ROSTERED,
    Cell,
    Recorded,
    parts_of,
    plain_code,
)
from solvers.problem import Shift

AGENCY = "agency"  # A worker's source is this, or the kind of actual: ROSTERED, EXTRA or FLOAT.
# Why somebody is not there.
SICK_CALL, ON_LEAVE, LENT, NOT_EMPLOYED = "sick_call", "leave", "lent", "not_employed"
WENT_HOME, DID_NOT_COME, FLOATED_OUT, SET_ASIDE = "went_home", "did_not_come", "floated_out", "set_aside"
NO_LINES: LineSet = frozenset()


class Row(NamedTuple):
    position: int
    staff_id: int | None
    cells: Sequence[str]


class Absence(NamedTuple):
    first: dt.date
    last: dt.date
    why: str
    part: str = ""  # "am" or "pm" for half a day
    to_unit_id: int | None = None  # of a loan


class Worker(NamedTuple):
    """One person on one shift. Somebody on a day of two parts is two workers."""

    work: Work
    expected: LineSet  # the lines on which they would count
    lines: LineSet  # those on which they do
    position: int | None = None  # None for somebody who has no row in the roster
    staff_id: int | None = None
    source: str = ROSTERED
    absence: str = ""
    actual: Recorded | None = None
    booking_id: int | None = None
    is_beside_cell: bool = False  # whether a record gives them this work, and their cell does not

    @property
    def code(self) -> str:
        return self.work.code

    @property
    def shift(self) -> Shift:
        return self.work.shift

    @property
    def is_present(self) -> bool:
        return not self.absence

    @property
    def has_taken_role(self) -> bool:
        """Whether they have a role that the roster does not give them."""
        is_named = self.source in (EXTRA, FLOAT) or names_a_role(self.actual)
        return bool(self.work.role) and self.is_present and self.is_beside_cell and is_named

    @property
    def left_at(self) -> dt.datetime | None:
        return self.actual.end if self.actual and self.absence == WENT_HOME else None

    def due_until(self, line: Line) -> int | None:
        """When their shift ends, or the line's hours if that is sooner. On the scale of `Shift.clock`."""
        clock = self.shift.clock
        return min(clock[1], (line.clock_in(self.shift) or clock)[1]) if clock else None

    def leaves_before_end_of(self, line: Line) -> bool:
        recorded, due = self.actual.clock if self.actual else None, self.due_until(line)
        return recorded is not None and due is not None and recorded[1] < due


class VisitorGroups(NamedTuple):
    """The host unit's groups in which somebody from outside counts."""

    ids: frozenset[int] = frozenset()
    names: frozenset[str] = frozenset()

    def is_among(self, who: Who) -> bool:
        if who.is_by_name:
            return False
        is_member = who.group_id in self.ids if who.group_id else not self.names.isdisjoint(who.names)
        return not who.names or is_member != who.excluded


@dataclass
class Changes:
    """What has happened to a unit's people since its rosters were published."""

    actuals: dict[dt.date, dict[int, list[Recorded]]] = field(default_factory=dict)  # then by staff id
    absences: Mapping[int, Sequence[Absence]] = field(default_factory=dict)  # by staff id
    groups: dict[int, VisitorGroups] = field(default_factory=dict)  # by staff id


class Changed(NamedTuple):
    """Somebody whose day may not be what a cell says. Each field holds their shifts."""

    position: int | None
    published: Sequence[Worker]
    real: Sequence[Worker]


class Presence:
    """Reads one roster. Most cells stand as published, so those are counted without making their workers."""

    def __init__(self, unit_id: int, plan: Plan, rows: Sequence[Row], changes: Changes) -> None:
        self.unit_id, self.plan, self.rows, self.changes = unit_id, plan, rows, changes
        self.positions = {row.staff_id: row.position for row in rows}
        self._by_staff = {row.staff_id: row for row in rows}
        self._away = [pk for pk in self._by_staff if pk and pk in changes.absences]
        self._lines = [plan.lines_by_cell(row.position) for row in rows]
        self._as_published: dict[tuple[int, str], tuple[Worker, ...]] = {}

    def changed(self, date: dt.date) -> Iterator[Changed]:
        day = (date - self.plan.start).days
        for staff_id in dict.fromkeys((*self.changes.actuals.get(date, ()), *self._away)):
            row = self._by_staff.get(staff_id)
            published = self._rostered(row, day) if row else ()
            yield Changed(
                row.position if row else None, published, list(self._as_it_is(staff_id, date, published))
            )
        for booking_id, booked_day, code, numbers in self.plan.figures["bookings"]:
            if booked_day == day:
                counted = [(work, lines.intersection(numbers)) for work, lines in self.plan.parts_of(code)]
                yield Changed(
                    None,
                    (),
                    [Worker(w, its, its, source=AGENCY, booking_id=booking_id) for w, its in counted],
                )

    def present(self, day: int, changed: Sequence[Changed]) -> list[int]:
        """How many count on each line. Somebody on two shifts of one line is one person."""
        present = [0] * len(self.plan.lines)
        for row, lines in zip(self.rows, self._lines, strict=True):
            for number in lines[row.cells[day]]:
                present[number] += 1
        for each in changed:
            for workers, step in ((each.published, -1), (each.real, 1)):
                for number in {number for worker in workers for number in worker.lines}:
                    present[number] += step
        return present

    def workers(self, day: int, changed: Sequence[Changed]) -> list[Worker]:
        """In the order of the rows, and then those who have none."""
        real = {each.position: each.real for each in changed}
        own = (real[row.position] if row.position in real else self._rostered(row, day) for row in self.rows)
        others = (each.real for each in changed if each.position is None)
        return [worker for person in (*own, *others) for worker in person]

    def counts(self, worker: Worker, line: Line) -> bool:
        """Whether the person is among those whom the line counts, whatever they work."""
        if worker.position is None:
            return self.changes.groups.get(worker.staff_id or 0, VisitorGroups()).is_among(line.who)
        return line.people is None or worker.position in line.people

    def _rostered(self, row: Row, day: int) -> tuple[Worker, ...]:
        if not (parts := self.plan.parts_of(row.cells[day])):
            return ()
        if (key := (row.position, row.cells[day])) not in self._as_published:
            counted = [(work, self.plan.counting(row.position, lines)) for work, lines in parts]
            self._as_published[key] = tuple(
                Worker(work, its, its, row.position, row.staff_id) for work, its in counted
            )
        return self._as_published[key]

    def _as_it_is(self, staff_id: int, date: dt.date, rostered: Sequence[Worker]) -> Iterator[Worker]:
        recorded = self.changes.actuals.get(date, {}).get(staff_id, ())
        shifts = [each for each in recorded if each.kind not in (NOTE, CALL_OUT)]
        cells = [Cell(self.unit_id, _meaning(worker.work)) for worker in rostered] if shifts else []
        counting = [each for each in shifts if not each.set_aside]
        instead = [part.actual for part in parts_of(cells, counting)] or [None] * len(rostered)
        for worker, actual in zip(rostered, instead, strict=True):
            if actual is None:
                why = self._absence(staff_id, date, worker.work)
                yield worker._replace(absence=why, lines=NO_LINES) if why else worker
            elif actual.unit_id != self.unit_id:
                yield worker._replace(actual=actual, absence=FLOATED_OUT, lines=NO_LINES)
            elif code_worked(worker.code, actual) != worker.code:
                yield self._with_actual(self._newcomer(actual), actual)
            elif plain_code(actual.code) == plain_code(worker.work.code):
                yield self._with_actual(worker, actual)
            else:  # A new version has changed the cell, and the record says what was worked.
                yield self._with_actual(self._newcomer(actual), actual)
        for actual in shifts:
            # Where a role has lapsed, the cell's own shift shows the absence.
            is_lapsed_role = actual.set_aside and names_a_role(actual)
            if actual.unit_id == self.unit_id and actual not in instead and not is_lapsed_role:
                yield self._with_actual(self._newcomer(actual), actual)

    def _absence(self, staff_id: int, date: dt.date, work: Work) -> str:
        for each in self.changes.absences.get(staff_id, ()):
            is_in_the_way = is_during(work.shift, each.part) if each.part else each.to_unit_id != self.unit_id
            if each.first <= date <= each.last and is_in_the_way:
                return each.why
        return ""

    def _newcomer(self, actual: Recorded) -> Worker:
        """Somebody on a shift that their cell does not hold. Its code may be newer than the roster."""
        plan, meaning, position = self.plan, actual.meaning, self.positions.get(actual.staff_id)
        assert meaning.shift
        parts = plan.parts_of(actual.code) or plan.parts_of(plain_code(actual.code))
        work, lines = (
            parts[0] if parts else (Work(actual.code, meaning.shift, meaning.minutes, actual.code), NO_LINES)
        )
        if position is None:
            groups = self.changes.groups.get(actual.staff_id, VisitorGroups())
            lines = frozenset(number for number in lines if groups.is_among(plan.lines[number].who))
        else:
            lines = plan.counting(position, lines)
        source = actual.kind if actual.kind in (EXTRA, FLOAT) else ROSTERED
        return Worker(work, lines, lines, position, actual.staff_id, source, is_beside_cell=True)

    def _with_actual(self, worker: Worker, actual: Recorded) -> Worker:
        if actual.set_aside:
            return worker._replace(actual=actual, absence=SET_ASIDE, lines=NO_LINES)
        if actual.gives_cover():
            return worker._replace(actual=actual)
        hours = {number: self.plan.lines[number].clock_in(worker.shift) for number in worker.lines}
        return worker._replace(
            actual=actual,
            absence=WENT_HOME if actual.is_worked else DID_NOT_COME,
            lines=frozenset(
                number for number, clock in hours.items() if clock and actual.gives_cover(clock[1])
            ),
        )


def _meaning(work: Work) -> Meaning:
    return Meaning(work.code, work.code, work.shift, work.shift.kind, work.minutes)
