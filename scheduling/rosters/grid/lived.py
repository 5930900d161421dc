"""The actuals that bear on one roster: those of its people, and the shifts that visitors work in its unit."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from scheduling.codes.days import KnownDay
from scheduling.codes.meanings import Meaning
from scheduling.codes.parts import away_codes
from scheduling.timeline.cells import CellMaker
from scheduling.timeline.differences import differences
from scheduling.timeline.facts import LOOK_BACK, PersonFacts
from scheduling.timeline.pieces import Cell, Part, Recorded, parts_of
from scheduling.timeline.real_days import is_retimed, real_day
from scheduling.timeline.totals import Totals
from solvers.problem import OFF, Grid, Problem


class LivedPerson(NamedTuple):
    """Someone who has actuals in or around the period."""

    staff_id: int
    actuals: Mapping[dt.date, Sequence[Recorded]]  # those that count
    others: Mapping[dt.date, Sequence[Cell]]  # what other rosters hold on those dates and their weekends
    uncounted: Sequence[Recorded] = ()  # the period's notes, and its shifts that are set aside


class Visitor(NamedTuple):
    """Someone with no row, who has an extra shift or a float in the unit."""

    person: LivedPerson
    name: str
    home: str  # their unit's name
    groups: Mapping[int, str]  # the names of this unit's groups that they count in, by id


@dataclass(frozen=True)
class Lived:
    unit_id: int
    timezone: str
    people: Mapping[int, LivedPerson]  # by position
    visitors: Sequence[Visitor] = ()
    published: Mapping[int, Mapping[dt.date, Meaning]] = field(default_factory=dict)  # in force, by position
    unit_names: Mapping[int, str] = field(default_factory=dict)


class LivedGrid:
    """Joins the actuals with the cells of one grid, which need not be the published one."""

    def __init__(self, lived: Lived, problem: Problem, grid: Grid) -> None:
        self.lived, self.problem, self.grid = lived, problem, grid
        self.maker = CellMaker(lived.unit_id, problem, lived.timezone, away_codes(problem))

    def days(self, person: LivedPerson) -> Iterator[tuple[int, Sequence[Recorded]]]:
        """Each day of the period on which the person has actuals, with those."""
        for date, records in person.actuals.items():
            if 0 <= (day := self.problem.day_of(date)) < self.problem.days:
                yield day, records

    def cells(self, person: LivedPerson, row: int | None, date: dt.date) -> list[Cell]:
        day, cells = self.problem.day_of(date), list(person.others.get(date, ()))
        if row is not None and 0 <= day < self.problem.days:
            cells.insert(0, self.maker.cell(date, self.problem.codes[self.grid[row, day]]))
        return cells

    def own_parts(self, row: int, day: int) -> list[Part]:
        """The shifts and standby in a cell, each with the record that takes its place."""
        person, date = self.lived.people[row], self.problem.dates[day]
        parts = parts_of(self.cells(person, row, date), person.actuals.get(date, ()))
        return [part for part in parts if part.cell.unit_id == self.lived.unit_id]

    def change(self, person: LivedPerson, row: int | None = None, facts: PersonFacts | None = None) -> Totals:
        """What the actuals add to a row's totals, given its person's facts with the leave that it is paid."""

        def leave_paid(date: dt.date) -> int:
            leave = facts.leave.get(self.problem.day_of(date)) if facts else None
            return (leave.minutes or 0) if leave else 0

        found = differences(person.staff_id, partial(self.cells, person, row), person.actuals, leave_paid)
        whole, here = Totals(), self.lived.unit_id
        for (unit_id, date), change in found.items():
            if 0 <= (day := self.problem.day_of(date)) < self.problem.days:
                if unit_id == here:
                    whole.add(change)
                elif facts and (day not in facts.outside or (here, date) in found):
                    whole.elsewhere += change.credited
        return whole

    def facts(self, row: int, facts: PersonFacts, roughly: bool = False) -> PersonFacts:
        """The person's facts with each day as it was worked, but for retimed days if only `roughly`."""
        person, days = self.lived.people[row], self.problem.days
        real = {
            self.problem.day_of(date): known
            for date, records in person.actuals.items()
            if (known := real_day(self.lived.unit_id, self.cells(person, row, date), records))
        }
        retimed = frozenset(
            day
            for date, records in person.actuals.items()
            if (day := self.problem.day_of(date)) in real
            and is_retimed(self.cells(person, row, date), records)
        )
        if roughly:
            real = {day: known for day, known in real.items() if day not in retimed}
        inside = {day: known for day, known in real.items() if 0 <= day < days}
        earlier = {-1 - day: known for day, known in real.items()}
        later = {day - days: known for day, known in real.items()}
        return replace(
            facts,
            before=_outwards(facts.before[::-1], earlier)[::-1],
            after=_outwards(facts.after, later),
            recorded=inside,
            held={day: int(self.grid[row, day]) for day in inside},
            retimed=frozenset() if roughly else retimed,
            credit=self.change(person, row, facts).credited,
        )


def _outwards(known: Sequence[KnownDay], real: Mapping[int, KnownDay]) -> tuple[KnownDay, ...]:
    """The days beside a period, nearest first. Real ones replace them, and carry on where they end.

    Work within a week still counts across days that no roster holds, which are then read as days off.
    """
    days = [real.get(index, day) for index, day in enumerate(known)]
    for far in (index for index in range(LOOK_BACK) if index in real and real[index].shift):
        days += [real.get(index, KnownDay(real[far].unit_id, OFF)) for index in range(len(days), far)]
    while len(days) in real:
        days.append(real[len(days)])
    return tuple(days)
