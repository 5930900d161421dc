"""What the catalogue knows about a unit in one period."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from scheduling.catalogue.clock import Span
from scheduling.catalogue.shares import Carried
from scheduling.catalogue.vocabulary import NIGHT, Vocabulary, reference
from solvers.problem import Person, Problem
from solvers.rules import Words

Key = TypeVar("Key", bound=Hashable)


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

    @property
    def name(self) -> str:
        return self.person.name

    def is_away(self, day: int) -> bool:
        return day in self.outside or day in self.leave

    def cannot_work(self, day: int) -> bool:
        return self.is_away(day) or day in self.unavailable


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
        return tuple(self.problem.fixed_rests)

    def shifts(self) -> list[Words]:
        """The selector of each shift that has a duty."""
        return [found for ref in self.words.of_kind("shift") if (found := self.words.words(ref))]

    def timed_shifts(self) -> list[tuple[Words, Span]]:
        return [(self.words.words(ref), span) for ref, span in self.words.timed_shifts()]

    def all_but(self, *selectors: Words) -> Words:
        excluded = self.problem.cells(sum(selectors, ()))
        return tuple(self.problem.codes[code] for code in np.flatnonzero(~excluded))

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
