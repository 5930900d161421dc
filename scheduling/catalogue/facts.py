"""What the catalogue knows about a unit in one period."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from scheduling.catalogue.clock import DAY, Span
from scheduling.catalogue.shares import Carried
from scheduling.catalogue.vocabulary import NIGHT, WORK, Vocabulary, reference
from scheduling.codes.leave import SpellDay, count_by_week
from scheduling.codes.parts import each_alone, standby_codes
from solvers.problem import ONLY, Mask, Person, Problem
from solvers.rules import Total, Words

Key = TypeVar("Key", bound=Hashable)


class Tagged(NamedTuple):
    """The part of a day's work that is tagged as overtime or bank."""

    minutes: int
    is_whole_day: bool


@dataclass(frozen=True)
class Member:
    """A person in the period. Days count from its start; absences also cover the week after its end."""

    staff_id: int
    row: int
    person: Person
    weekly_minutes: float
    outside: frozenset[int] = frozenset()  # not employed, or with another unit
    leave: Mapping[int, str] = field(default_factory=dict)
    unavailable: frozenset[int] = frozenset()  # days that must be off, from the week before the start
    elsewhere: Mapping[int, Span] = field(default_factory=dict)  # shifts on other published rosters
    due_minutes: float | None = None  # by their contracts, for their days with the unit
    leave_minutes: Mapping[int, int] | None = None  # what each day of leave is paid, half days too
    free_mornings: frozenset[int] = frozenset()  # days with leave in the morning only
    balance: int = 0  # their hours account at the start, in minutes; above 0, they have time in hand
    # The code's index in each cell that was worked otherwise. The problem's `decided` has the real day.
    recorded: Mapping[int, int] = field(default_factory=dict)
    tagged: Mapping[int, Tagged] = field(default_factory=dict)  # also on the days around the period

    @property
    def name(self) -> str:
        return self.person.name

    def is_away(self, day: int) -> bool:
        return day in self.outside or day in self.leave

    def cannot_work(self, day: int) -> bool:
        return self.is_away(day) or day in self.unavailable

    def had_to_be_off(self, day: int) -> bool:
        """As `unavailable`, which reaches back only a week. Before that, it takes those that come weekly."""
        if day >= -7:
            return day in self.unavailable
        return day % 7 - 7 in self.unavailable and day % 7 in self.unavailable

    def can_work_into(self, day: int) -> bool:
        """Whether a shift of the day before may run past midnight."""
        return not self.cannot_work(day) and day not in self.free_mornings

    def has_leave(self, day: int) -> bool:
        """Whether they have a whole day of leave or half of one."""
        return day in self.leave or day in (self.leave_minutes or ())

    def minutes_to_work(self, problem: Problem) -> int:
        """What a run aims at: the contract's minutes, less paid leave and the time that they have in hand.

        One roster clears at most a week's hours of a balance.
        """
        days = range(problem.days)
        if all(map(self.is_away, days)):
            return 0
        due, paid = self.due_minutes, self.leave_minutes
        if due is None:
            due = self.weekly_minutes * sum(day not in self.outside for day in days) / 7
        if paid is None:
            paid = self._leave_by_week(problem)
        cleared = min(max(self.balance, -self.weekly_minutes), self.weekly_minutes)
        return max(round(due - sum(paid.get(day, 0) for day in days) - cleared), 0)

    def _leave_by_week(self, problem: Problem) -> dict[int, int]:
        """For a member who was made without `leave_minutes`."""
        paid: dict[int, int] = {}
        for _offset, pairs in groupby(enumerate(sorted(self.leave)), lambda pair: pair[1] - pair[0]):
            spell = [day for _index, day in pairs]
            worth = (
                problem.minutes[problem.code_index[self.leave[day]]] * self.person.contract for day in spell
            )
            paid |= zip(
                spell, count_by_week([SpellDay(each, self.weekly_minutes) for each in worth]), strict=True
            )
        return paid


@dataclass(frozen=True)
class UnitFacts:
    problem: Problem  # with the demand, leave, wishes and limits, and the catalogue's rules so far
    words: Vocabulary
    people: tuple[Member, ...]  # those whom the rule binds
    selectors: Mapping[str, Words]  # the staff selector of each group and person who is on this roster
    holidays: tuple[int, ...]  # as day numbers, negative before the period
    carried: Callable[[str], Carried]  # looks up a measure in earlier rosters, only when a rule asks

    @property
    def nights(self) -> Words:
        return self.words.words(NIGHT)

    @property
    def absences(self) -> Words:
        """The codes of the rests that the solver may not place: leave, and days outside the unit."""
        return each_alone(self.problem, self.problem.fixed_rests)

    @property
    def whole_day_absences(self) -> Mask:
        """[code]: leave and days outside the unit, but no half day."""
        whole = [rest.code for rest in self.problem.rests if rest.fixed and not rest.half_of]
        return np.isin(self.problem.codes, whole)

    @property
    def standby(self) -> Words:
        """The selector of the standby that "work" leaves out."""
        return standby_codes(self.problem)

    def with_standby(self, selector: Words) -> Words:
        """The selector, in which "work" takes in standby too."""
        return tuple(dict.fromkeys((*selector, *self.standby))) if WORK in selector else selector

    def shifts(self) -> list[Words]:
        """The selector of each shift that has a duty, with standby and without other work."""
        terms = (self.words.cells[ref] for ref in self.words.of_kind("shift"))
        return [term.words for term in terms if term.words and term.kind != "other"]

    def timed_shifts(self) -> list[tuple[Words, Span]]:
        return [(self.words.cells[ref].words, span) for ref, span in self.words.timed_shifts()]

    def timed_shifts_and_standby(self) -> list[tuple[Words, Span]]:
        """As `timed_shifts`, with the standby that is not work where it stands by itself."""
        terms = (term for term in self.words.cells.values() if not term.is_work and term.words)
        standby = [(self.codes_of(term.words), term.span) for term in terms if term.span]
        return [*self.timed_shifts(), *standby]

    def codes_of(self, selector: Words, but: Words = ()) -> Words:
        """The selector that lists the codes of one part which match `selector`, and do not match `but`."""
        problem = self.problem
        matched = np.flatnonzero(problem.cells(selector) & ~problem.cells(but)).tolist()
        return each_alone(
            problem, (problem.codes[code] for code in matched if code not in problem.part_minutes)
        )

    def past_midnight(self) -> Words:
        """The selector of the shifts and standby that reach into the day after their column."""
        late = sorted((term.span, term.words) for term in self.words.cells.values() if term.span)
        return tuple(word for span, words in late if span.end > DAY for word in words)

    def all_but(self, *selectors: Words) -> Words:
        """The selector of every other code.

        A day of several parts matches it through its work, unless one of `selectors` matches that day.
        """
        problem, several = self.problem, self.problem.part_minutes
        named = problem.cells(sum(selectors, ()))
        shared = {part for code, parts in several.items() if named[code] for part in parts}
        others = np.flatnonzero(~named).tolist()
        single = each_alone(
            problem,
            (ONLY * (code in shared) + problem.codes[code] for code in others if code not in several),
        )
        matched = problem.cells(single)
        return (*single, *(problem.codes[code] for code in others if not matched[code]))

    def beyond_the_cells(self, member: Member, sizes: NDArray[np.int64]) -> dict[int, int]:
        """By day, what the person's actuals add to a count. `sizes` is what each code adds."""
        real = self.problem.decided.get(member.row, {})
        return {day: int(sizes[real[day]] - sizes[code]) for day, code in member.recorded.items()}

    def added_by_tags(self, member: Member, total: Total) -> dict[int, int]:
        """By day, what overtime and bank hours add to a count. They take away from one of days off."""
        if total.unit == "minutes":
            return {day: each.minutes for day, each in member.tagged.items()}
        sizes, history = self.problem.history_sizes(total), self.problem.histories[member.row]
        real = dict(enumerate(history, -len(history))) | self.problem.decided.get(member.row, {})
        return {
            day: int(sizes[real[day]] - sizes[member.recorded.get(day, 0)])
            for day, each in member.tagged.items()
            if each.is_whole_day and day in real
        }

    def dates(self, days: Iterable[int]) -> Words:
        return tuple((self.problem.start + dt.timedelta(day)).isoformat() for day in days)

    def named(self, ref: str) -> Words:
        return self.selectors.get(ref, ())

    def is_in(self, member: Member, ref: str) -> bool:
        return ref == reference("staff", member.staff_id) or member.row in self.problem.people(
            self.named(ref)
        )

    def ended_with(self, member: Member, steps: tuple[Words, ...]) -> bool:
        """Whether the person's last days before the period match `steps`."""
        last = self.problem.histories[member.row][-len(steps) :]
        return len(last) == len(steps) and all(
            self.problem.cells(step)[code] for step, code in zip(steps, last, strict=True)
        )

    def people_grouped_by(self, key: Callable[[Member], Key | None]) -> Iterator[tuple[Key, Words | None]]:
        """Groups people by `key`, so that each group can share one rule.

        Yields each value with the names of its people, or with None if that is everyone. People whose key is
        None are skipped.
        """
        sharing: dict[Key, list[str]] = defaultdict(list)
        for member in self.people:
            if (value := key(member)) is not None:
                sharing[value].append(member.name)
        for value, names in sharing.items():
            yield value, None if len(names) == len(self.people) else tuple(names)
