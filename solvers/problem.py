"""A rostering problem: who can work what on which days, and under which rules."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from annotated_types import Interval, Len, MaxLen
from numpy.typing import NDArray

from solvers import limits
from solvers.errors import ProblemError
from solvers.rules import WORKLOAD_POINTS, Request, Rule, Text, Total, Words, words

__all__ = ["OFF", "WEEKDAYS", "Duty", "Grid", "Mask", "Person", "Problem", "ProblemError", "Rest", "Shift"]

OFF = "off"
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

Grid = NDArray[np.int16]  # [person, day]: an index into Problem.codes
Mask = NDArray[np.bool_]  # [code]
Name = Annotated[str, Len(1, limits.TEXT)]
Minutes = Annotated[int, Interval(ge=0, le=limits.MINUTES)]
Workload = Annotated[float, Interval(ge=0, le=limits.WORKLOAD)]


@dataclass(frozen=True)
class Shift:
    code: Name
    minutes: Minutes
    name: Text | None = None
    start: Text | None = None  # HH:MM
    day_offset: Literal[0, 1] = 0
    night: bool = False  # for reports; no rule reads it


@dataclass(frozen=True)
class Duty:
    code: Name
    shift: Name
    subunit: Name | None = None
    workload: Workload | None = None
    weekend_workload: Workload | None = None


@dataclass(frozen=True)
class Rest:
    code: Name
    name: Text | None = None
    minutes: Minutes = 0
    fixed: bool = False


@dataclass(frozen=True)
class Person:
    name: Name
    groups: tuple[Name, ...] = ()
    history: Annotated[tuple[str, ...], MaxLen(limits.HISTORY_DAYS)] = ()
    contract: Annotated[float, Interval(ge=0, le=1_000)] = 1  # share of full time; no rule reads it


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Codes are numbered `off` first, then the other rests, then the duties. Days count from 0."""

    name: str = ""
    start: dt.date
    days: Annotated[int, Interval(ge=1, le=limits.DAYS)]
    holidays: tuple[dt.date, ...] = ()
    weekend: Words = ("Sat", "Sun")
    timezone: Text | None = None
    shifts: tuple[Shift, ...]
    duties: tuple[Duty, ...]
    rests: tuple[Rest, ...] = ()
    staff: tuple[Person, ...]
    rules: tuple[Rule, ...] = ()

    @cached_property
    def dates(self) -> tuple[dt.date, ...]:
        return tuple(self.start + dt.timedelta(day) for day in range(self.days))

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return (OFF, *(rest.code for rest in self.rests), *(duty.code for duty in self.duties))

    @cached_property
    def code_index(self) -> dict[str, int]:
        return {code: index for index, code in enumerate(self.codes)}

    @cached_property
    def person_index(self) -> dict[str, int]:
        return {person.name: index for index, person in enumerate(self.staff)}

    @property
    def first_duty(self) -> int:
        """Codes from this index on are duties."""
        return 1 + len(self.rests)

    @cached_property
    def minutes(self) -> NDArray[np.int64]:
        """[code]: a duty's length, or a rest's paid credit."""
        length = {shift.code: shift.minutes for shift in self.shifts}
        return np.array([0, *(r.minutes for r in self.rests), *(length[d.shift] for d in self.duties)])

    @cached_property
    def workloads(self) -> NDArray[np.float64]:
        """[day, code]: 0 for a rest, and for a duty that states none."""
        table = np.zeros((self.days, len(self.codes)))
        for code, duty in enumerate(self.duties, self.first_duty):
            table[:, code] = duty.workload or 0
            if duty.weekend_workload is not None:
                table[list(self.day_list(self.weekend)), code] = duty.weekend_workload
        return table

    @cached_property
    def histories(self) -> tuple[tuple[int, ...], ...]:
        return tuple(tuple(self.code_index[code] for code in person.history) for person in self.staff)

    def empty_grid(self) -> Grid:
        return np.zeros((len(self.staff), self.days), np.int16)

    def cells(self, selector: str | Words) -> Mask:
        """Which codes a cell selector stands for. The mask is shared, and read-only."""
        if selector not in self._masks:
            mask = np.zeros(len(self.codes), bool)
            for word in words(selector):
                mask |= self._cell_word(word)
            mask.flags.writeable = False
            self._masks[selector] = mask
        return self._masks[selector]

    def unwanted(self, request: Request) -> Mask:
        """The codes that miss a request."""
        return self.cells(request.avoid or ()) if request.want is None else ~self.cells(request.want)

    @cached_property
    def wishes(self) -> tuple[Request, ...]:
        """The weighted requests, which a Refusals rule counts."""
        return tuple(rule for rule in self.rules if type(rule) is Request and not rule.hard)

    def granted_rest(self, rule: Rule) -> int | None:
        """The fixed rest that a rule lets stand, as leave does."""
        if isinstance(rule, Request) and rule.hard and rule.want and len(rule.want) == 1:
            return self.fixed_rests.get(rule.want[0])
        return None

    @cached_property
    def fixed_rests(self) -> dict[str, int]:
        return {rest.code: self.code_index[rest.code] for rest in self.rests if rest.fixed}

    def waivers(self, rule: Rule) -> dict[tuple[int | None, int], int]:
        """A rule's waived amounts, by person (None for cover) and day."""
        found: dict[tuple[int | None, int], int] = {}
        for waiver in rule.waived:
            place = (
                None if waiver.staff is None else self.person_index[waiver.staff],
                self.day_of(waiver.day),
            )
            found[place] = found.get(place, 0) + waiver.amount
        return found

    def sizes(self, total: Total) -> NDArray[np.int64]:
        """[day, code]: what a cell adds to a total, whichever days the total selects."""
        if total.unit == "workload":
            return np.rint(self.workloads * WORKLOAD_POINTS).astype(np.int64) * self.cells(total.of)
        return np.broadcast_to(self.history_sizes(total), (self.days, len(self.codes)))

    def history_sizes(self, total: Total) -> NDArray[np.int64]:
        """[code]: what a day of history adds to a total. Its workload is that of a weekday."""
        if total.unit == "workload":
            loads = [0] * self.first_duty + [round((d.workload or 0) * WORKLOAD_POINTS) for d in self.duties]
            return self.cells(total.of) * np.array(loads)
        return self.cells(total.of) * (self.minutes if total.unit == "minutes" else 1)

    def people(self, selector: str | Words | None) -> tuple[int, ...]:
        """The rows that names and groups stand for; everyone for None."""
        if selector not in self._rows:
            found: set[int] = set()
            for word in words(selector):
                if word not in self._members:
                    raise ProblemError(f"no person or group is called {word!r}")
                found.update(self._members[word])
            self._rows[selector] = tuple(sorted(found))
        return self._rows[selector]

    def day_list(self, selector: str | Words | None) -> tuple[int, ...]:
        """The days of the period that a day selector stands for; all for None."""
        if selector not in self._days:
            found = {day for word in words(selector) for day in self._day_word(word)}
            self._days[selector] = tuple(sorted(day for day in found if 0 <= day < self.days))
        return self._days[selector]

    def day_of(self, date: dt.date) -> int:
        return (date - self.start).days

    @cached_property
    def weekends(self) -> tuple[tuple[int, ...], ...]:
        """The days of each weekend that touches the period. Those before it are negative."""
        chosen = {WEEKDAYS.index(name) for name in self.weekend}
        if not chosen:
            return ()
        opening = min(chosen, key=lambda first: (max((day - first) % 7 for day in chosen), first))
        offsets = sorted((day - opening) % 7 for day in chosen)
        firsts = range((opening - self.start.weekday()) % 7 - 7, self.days, 7)
        found = (tuple(first + gap for gap in offsets if first + gap < self.days) for first in firsts)
        return tuple(days for days in found if days[-1] >= 0)

    def _cell_word(self, word: str) -> Mask:
        bare = word
        while bare.startswith("not "):
            bare = bare[4:]
        index = np.arange(len(self.codes))
        if bare in ("any", "work", "rest"):
            mask = {"any": index >= 0, "work": index >= self.first_duty, "rest": index < self.first_duty}[
                bare
            ]
        elif bare in self.code_index:
            mask = index == self.code_index[bare]
        else:
            mask = np.array([False] * self.first_duty + [bare in (d.shift, d.subunit) for d in self.duties])
            if not mask.any():
                raise ProblemError(f"{bare!r} is not a duty, a rest, or the shift or subunit of a duty")
        return ~mask if (len(word) - len(bare)) // 4 % 2 else mask

    def _day_word(self, word: str) -> list[int]:
        if word in WEEKDAYS:
            return list(range((WEEKDAYS.index(word) - self.start.weekday()) % 7, self.days, 7))
        if word == "holiday":
            return [self.day_of(date) for date in self.holidays]
        try:
            return [self.day_of(dt.date.fromisoformat(word))]
        except ValueError:
            raise ProblemError(f"{word!r} is not a date (YYYY-MM-DD), Mon to Sun, or holiday") from None

    @cached_property
    def _members(self) -> dict[str, list[int]]:
        members: dict[str, list[int]] = {}
        for row, person in enumerate(self.staff):
            for word in (person.name, *person.groups):
                members.setdefault(word, []).append(row)
        return members

    @cached_property
    def _masks(self) -> dict[str | Words, Mask]:
        return {}

    @cached_property
    def _rows(self) -> dict[str | Words | None, tuple[int, ...]]:
        return {None: tuple(range(len(self.staff)))}

    @cached_property
    def _days(self) -> dict[str | Words | None, tuple[int, ...]]:
        return {None: tuple(range(self.days))}
