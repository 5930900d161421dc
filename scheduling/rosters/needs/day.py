"""One day of one unit: needed against present, its gaps, and the people that it can spare."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.functional import cached_property

from scheduling.rosters.needs.places import Place, place_of, places_for
from scheduling.rosters.needs.plan import Line, LineSet, Plan, Who
from scheduling.rosters.needs.presence import Changed, Presence, Worker
from scheduling.timeline.pieces import minutes_paid
from solvers.problem import Shift


class Count(NamedTuple):
    line: Line
    minimum: int
    ideal: int  # never below the minimum
    present: int

    @property
    def short(self) -> int:
        return max(0, self.ideal - self.present)

    @property
    def is_below_minimum(self) -> bool:
        return self.present < self.minimum


class Spare(NamedTuple):
    """People beyond the ideal, whose going would leave no line short."""

    shift: Shift
    who: Who
    number: int
    workers: list[Worker]  # Any one of them could go.


class RosterCover:
    """What the days of one roster share."""

    def __init__(self, roster_id: int, presence: Presence) -> None:
        self.roster_id, self.presence, self.plan = roster_id, presence, presence.plan
        self._needed: dict[int, list[Place]] = {}
        self._gaps: dict[tuple[int, tuple[int, ...]], list[Place]] = {}

    def needed(self, day: int) -> list[Place]:
        if (kind := self.plan.figures["kind_of_day"][day]) not in self._needed:
            stored = [
                (code, frozenset(lines), urgent) for code, lines, urgent in self.plan.figures["needed"][kind]
            ]
            places = {each: place_of(self.plan, *each) for each in set(stored)}
            self._needed[kind] = [places[each] for each in stored]
        return self._needed[kind]

    def gaps(self, day: int, present: list[int]) -> list[Place]:
        lines = self.plan.lines
        short = tuple(max(0, line.ideal[day] - number) for line, number in zip(lines, present, strict=True))
        if not any(short):
            return []
        if (key := (self.plan.figures["kind_of_day"][day], short)) not in self._gaps:
            urgent = {line.number: line.minimum[day] - present[line.number] for line in lines}
            self._gaps[key] = places_for(
                self.plan,
                self.plan.closed_on(day),
                {number: missing for number, missing in urgent.items() if missing > 0},
                {number: missing for number, missing in enumerate(short) if missing},
            )
        return self._gaps[key]


class DayCover:
    """Each figure is worked out when it is first asked for."""

    def __init__(self, roster: RosterCover, date: dt.date) -> None:
        self.roster, self.date, self.day = roster, date, (date - roster.plan.start).days

    @property
    def plan(self) -> Plan:
        return self.roster.plan

    @property
    def roster_id(self) -> int:
        return self.roster.roster_id

    @cached_property
    def workers(self) -> list[Worker]:
        """Everyone who is meant to be on a shift or on standby, whether or not they are there."""
        return self.roster.presence.workers(self.day, self._changed)

    @cached_property
    def counts(self) -> list[Count]:
        """One for each of the plan's lines, in their order."""
        return [
            Count(line, line.minimum[self.day], line.ideal[self.day], present)
            for line, present in zip(self.plan.lines, self._present, strict=True)
        ]

    @property
    def needed(self) -> list[Place]:
        """The fewest shifts that meet the ideal."""
        return self.roster.needed(self.day)

    @cached_property
    def gaps(self) -> list[Place]:
        """The fewest more shifts that would meet it. Where somebody went home, only the rest is missing."""
        places = self.roster.gaps(self.day, self._present)
        left = [worker for each in self._changed for worker in each.real if worker.left_at]
        return [self._after_somebody_left(place, left) for place in places] if left else places

    @cached_property
    def spare(self) -> list[Spare]:
        """Standby is never spare, and nor is work that the demand does not speak of.

        Somebody who leaves early counts as present, but frees nobody else to go.
        """
        over = [
            present - line.ideal[self.day]
            for line, present in zip(self.plan.lines, self._present, strict=True)
        ]
        for worker in (worker for each in self._changed for worker in each.real if worker.actual):
            for number in worker.lines:
                over[number] -= worker.leaves_before_end_of(self.plan.lines[number])
        beyond = frozenset(number for number, each in enumerate(over) if each > 0)
        free = [
            worker
            for worker in (self.workers if beyond else ())
            if worker.lines and worker.lines <= beyond and worker.is_present and worker.shift.kind == "work"
        ]
        candidates, taken = defaultdict(list), defaultdict[tuple[Shift, Who], int](int)
        for worker in sorted(free, key=lambda worker: len(worker.lines)):
            key = worker.shift, self.grade_of(worker)
            candidates[key].append(worker)
            if all(over[number] > 0 for number in worker.lines):
                taken[key] += 1
                for number in worker.lines:
                    over[number] -= 1
        found = [Spare(*key, number, candidates[key]) for key, number in taken.items()]
        return sorted(found, key=lambda each: self.plan.shifts.index(each.shift))

    def grade_of(self, worker: Worker) -> Who:
        return self.plan.grade(self.plan.lines[number] for number in sorted(worker.expected))

    def short_since(self, count: Count) -> dt.datetime | None:
        """When a line fell short of its ideal, if that was by somebody going home."""
        times = sorted(
            moment for moment, _worker in self._leavers(frozenset([count.line.number]), self.workers)
        )
        return times[len(times) - count.short] if 0 < count.short <= len(times) else None

    @cached_property
    def _changed(self) -> list[Changed]:
        return list(self.roster.presence.changed(self.date))

    @cached_property
    def _present(self) -> list[int]:
        return self.roster.presence.present(self.day, self._changed)

    def _after_somebody_left(self, place: Place, left: list[Worker]) -> Place:
        """The place as the rest of one of these people's shifts, who is then taken off the list."""
        leavers = self._leavers(place.lines, left)
        since, worker = max(leavers, key=lambda pair: pair[0], default=(None, None))
        if not (since and worker and worker.actual):
            return place
        left.remove(worker)
        work = worker.work
        _start, end = worker.actual.meaning.span(self.date, since.tzinfo) or (since, since)
        rest = work.minutes - worker.actual.paid_minutes - worker.actual.late_minutes
        minutes = min(rest, minutes_paid(since, end))
        if not 0 < minutes <= place.minutes:
            return place
        code = work.code if self.plan.works[place.code].role else work.plain
        return place._replace(code=code, shift=work.shift, minutes=minutes, since=since)

    @staticmethod
    def _leavers(lines: LineSet, workers: list[Worker]) -> Iterator[tuple[dt.datetime, Worker]]:
        for worker in workers:
            if worker.left_at and lines <= worker.expected - worker.lines:
                yield worker.left_at, worker
