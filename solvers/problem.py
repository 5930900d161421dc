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
    """A working time of the day, such as the night shift.

    Attributes:
        code: The short name by which duties and rules refer to it.
        minutes: How long it lasts.
        name: The name to show in messages; the code if None.
        start: When it starts, as HH:MM.
        day_offset: 1 if it starts on the date after its column in the roster, else 0.
        night: Whether reports count it as a night shift. No rule reads this.
    """

    code: Name
    minutes: Minutes
    name: Text | None = None
    start: Text | None = None
    day_offset: Literal[0, 1] = 0
    night: bool = False


@dataclass(frozen=True)
class Duty:
    """What a person can work on a day: a shift, optionally in a subunit.

    Attributes:
        code: What a roster's cell holds. It is unique among duties and rests.
        shift: The code of its shift.
        subunit: The room or team in which it is worked.
        workload: How heavy it is, on any scale that all duties share.
        weekend_workload: Its workload on weekend days, where that differs.
    """

    code: Name
    shift: Name
    subunit: Name | None = None
    workload: Workload | None = None
    weekend_workload: Workload | None = None


@dataclass(frozen=True)
class Rest:
    """A kind of day without work other than the built-in `off`, such as annual leave.

    Attributes:
        code: What a roster's cell holds. It is unique among duties and rests.
        name: The name to show in messages; the code if None.
        minutes: The paid time that it is credited with.
        fixed: Whether it may appear only where a hard request asks for exactly this code, as leave does.
    """

    code: Name
    name: Text | None = None
    minutes: Minutes = 0
    fixed: bool = False


@dataclass(frozen=True)
class Person:
    """A member of staff, who has one row in the roster.

    Attributes:
        name: A name that no other person in the problem has.
        groups: Names, such as "senior", by which rules can select this person.
        history: The codes of the days before the period, with the latest last. Rules look back into them.
        contract: The share of full time, for reports. No rule reads this.
    """

    name: Name
    groups: tuple[Name, ...] = ()
    history: Annotated[tuple[str, ...], MaxLen(limits.HISTORY_DAYS)] = ()
    contract: Annotated[float, Interval(ge=0, le=1_000)] = 1


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything that a solver needs to make a roster for one period.

    Days are counted from 0. Codes are numbered with `off` first, then the other rests, then the duties. Rules
    choose codes, people and days by selectors, which docs/problem-format.md describes.

    Attributes:
        name: A title, for people to read.
        start: The date of day 0.
        days: The length of the period.
        holidays: The dates that the day selector "holiday" matches.
        weekend: The weekdays that make a weekend, from "Mon" to "Sun".
        timezone: An IANA name, for calendars.
        shifts: The working times that duties refer to.
        duties: What people can work. There must be at least one.
        rests: The kinds of day without work, besides `off`.
        staff: The people, in the order of a grid's rows.
        rules: The hard and the weighted rules.
    """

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
        """The date of each day of the period."""
        return tuple(self.start + dt.timedelta(day) for day in range(self.days))

    @cached_property
    def codes(self) -> tuple[str, ...]:
        """Every code that a cell can hold. A grid holds indices into this."""
        return (OFF, *(rest.code for rest in self.rests), *(duty.code for duty in self.duties))

    @cached_property
    def code_index(self) -> dict[str, int]:
        """Each code's index in `codes`."""
        return {code: index for index, code in enumerate(self.codes)}

    @cached_property
    def person_index(self) -> dict[str, int]:
        """Each person's row, by name."""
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
        """[day, code]: the workload, which is 0 for a rest and for a duty that states none."""
        table = np.zeros((self.days, len(self.codes)))
        for code, duty in enumerate(self.duties, self.first_duty):
            table[:, code] = duty.workload or 0
            if duty.weekend_workload is not None:
                table[list(self.day_list(self.weekend)), code] = duty.weekend_workload
        return table

    @cached_property
    def histories(self) -> tuple[tuple[int, ...], ...]:
        """Each person's history, as indices into `codes`."""
        return tuple(tuple(self.code_index[code] for code in person.history) for person in self.staff)

    def empty_grid(self) -> Grid:
        """Returns a roster in which everyone is off every day."""
        return np.zeros((len(self.staff), self.days), np.int16)

    def cells(self, selector: str | Words) -> Mask:
        """Returns a mask of the codes that a selector matches. The mask is shared and read-only.

        Args:
            selector: One or more of: a code, a shift, a subunit, "work", "rest" or "any", optionally after
                "not ".

        Raises:
            ProblemError: If a word is none of those.
        """
        if selector not in self._masks:
            mask = np.zeros(len(self.codes), bool)
            for word in words(selector):
                mask |= self._cell_word(word)
            mask.flags.writeable = False
            self._masks[selector] = mask
        return self._masks[selector]

    def unwanted(self, request: Request) -> Mask:
        """Returns a mask of the codes that would violate a request.

        Args:
            request: The request, with its `want` or `avoid`.
        """
        return self.cells(request.avoid or ()) if request.want is None else ~self.cells(request.want)

    @cached_property
    def wishes(self) -> tuple[Request, ...]:
        """The weighted requests, which a Refusals rule counts."""
        return tuple(rule for rule in self.rules if type(rule) is Request and not rule.hard)

    def granted_rest(self, rule: Rule) -> int | None:
        """Returns the index of the fixed rest that a rule grants, or None if it grants none.

        Args:
            rule: Any rule. Only a hard request for exactly one fixed rest, such as leave, grants it.
        """
        if isinstance(rule, Request) and rule.hard and rule.want and len(rule.want) == 1:
            return self.fixed_rests.get(rule.want[0])
        return None

    @cached_property
    def fixed_rests(self) -> dict[str, int]:
        """The index of each fixed rest, by its code."""
        return {rest.code: self.code_index[rest.code] for rest in self.rests if rest.fixed}

    def waivers(self, rule: Rule) -> dict[tuple[int | None, int], int]:
        """Returns a rule's waived amounts, by person (None for cover) and day.

        Args:
            rule: One of this problem's rules.
        """
        found: dict[tuple[int | None, int], int] = {}
        for waiver in rule.waived:
            place = (
                None if waiver.staff is None else self.person_index[waiver.staff],
                self.day_of(waiver.day),
            )
            found[place] = found.get(place, 0) + waiver.amount
        return found

    def sizes(self, total: Total) -> NDArray[np.int64]:
        """Returns [day, code]: what a cell adds to a total, whichever days the total selects.

        Args:
            total: The rule, whose `of` and `unit` say what is counted.
        """
        if total.unit == "workload":
            return np.rint(self.workloads * WORKLOAD_POINTS).astype(np.int64) * self.cells(total.of)
        return np.broadcast_to(self.history_sizes(total), (self.days, len(self.codes)))

    def history_sizes(self, total: Total) -> NDArray[np.int64]:
        """Returns [code]: what a day of history adds to a total. Its workload is that of a weekday.

        Args:
            total: The rule, whose `of` and `unit` say what is counted.
        """
        if total.unit == "workload":
            loads = [0] * self.first_duty + [round((d.workload or 0) * WORKLOAD_POINTS) for d in self.duties]
            return self.cells(total.of) * np.array(loads)
        return self.cells(total.of) * (self.minutes if total.unit == "minutes" else 1)

    def people(self, selector: str | Words | None) -> tuple[int, ...]:
        """Returns the rows of the people that a selector matches, in order.

        Args:
            selector: Names of people or groups; None for everyone.

        Raises:
            ProblemError: If no person or group has one of the names.
        """
        if selector not in self._rows:
            found: set[int] = set()
            for word in words(selector):
                if word not in self._members:
                    raise ProblemError(f"no person or group is called {word!r}")
                found.update(self._members[word])
            self._rows[selector] = tuple(sorted(found))
        return self._rows[selector]

    def day_list(self, selector: str | Words | None) -> tuple[int, ...]:
        """Returns the days of the period that a selector matches, in order.

        Args:
            selector: ISO dates, "Mon" to "Sun", or "holiday"; None for every day.

        Raises:
            ProblemError: If a word is none of those.
        """
        if selector not in self._days:
            found = {day for word in words(selector) for day in self._day_word(word)}
            self._days[selector] = tuple(sorted(day for day in found if 0 <= day < self.days))
        return self._days[selector]

    def day_of(self, date: dt.date) -> int:
        """Returns a date's day number, which is negative before the period.

        Args:
            date: Any date, in the period or not.
        """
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
