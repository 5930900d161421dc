"""What holds for a person in one unit's period, whatever its roster says. No database is read."""

import datetime as dt
import hashlib
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduling.catalogue.facts import Member, Tagged
from scheduling.codes.days import KnownDay, LeaveDay
from scheduling.codes.parts import MORNING
from solvers.problem import Person

LOOK_AHEAD = LOOK_BACK = 7  # how many days around a period absences are known for


class Ban(NamedTuple):
    """A shift or duty that a person must not work on some days."""

    code: str
    days: tuple[int, ...]
    why: str
    is_standing: bool  # it comes from a standing limit, which has no dates of its own


@dataclass(frozen=True)
class PersonFacts:
    """Days count from the period's start. Where a day has a text, that is the reason to show."""

    staff_id: int
    contract: float  # as a share of this unit's full time
    weekly_minutes: float
    due_minutes: float  # for their days with the unit
    outside: Mapping[int, str] = field(default_factory=dict)  # not employed, or with another unit
    leave: Mapping[int, LeaveDay] = field(default_factory=dict)
    must_be_off: Mapping[int, str] = field(default_factory=dict)
    reported_sick: frozenset[int] = frozenset()  # in a call that waits for a decision
    never: Mapping[int, str] = field(default_factory=dict)  # by weekday
    bans: tuple[Ban, ...] = ()
    before: tuple[KnownDay, ...] = ()  # the unbroken known days up to the period
    elsewhere: Mapping[int, KnownDay] = field(default_factory=dict)  # days of it in other units' rosters
    after: tuple[KnownDay, ...] = ()
    # The check in context adds these four, and puts real days among those before and after.
    recorded: Mapping[int, KnownDay] = field(default_factory=dict)  # days that differ from their cells
    held: Mapping[int, int] = field(default_factory=dict)  # the index of each of those cells' codes
    retimed: frozenset[int] = frozenset()  # real days that differ from the roster only in their times
    credit: int = 0  # the minutes that actuals add towards the contract

    def member(
        self,
        row: int,
        person: Person,
        never_days: Iterable[int],
        leave_code: Callable[[LeaveDay], str] = lambda leave: leave.code,
        balance: int = 0,
        days: int = 0,
    ) -> Member:
        """The person as the catalogue reads them. `never_days` are the days that their limits rule out.

        Facts that have real days need the number of `days` in the period.
        """
        later = enumerate(self.after, days)
        return Member(
            staff_id=self.staff_id,
            row=row,
            person=person,
            weekly_minutes=self.weekly_minutes,
            outside=frozenset(self.outside),
            leave={day: leave_code(leave) for day, leave in self.leave.items() if not leave.part},
            unavailable=frozenset(
                (*self.must_be_off, *never_days, *self.reported_sick.difference(self.leave))
            ),
            due_minutes=self.due_minutes - self.credit,
            leave_minutes={day: leave.minutes or 0 for day, leave in self.leave.items()},
            free_mornings=frozenset(day for day, leave in self.leave.items() if leave.part == MORNING),
            balance=balance,
            recorded=self.held,
            tagged=tagged_days((*enumerate(self.before, -len(self.before)), *self.recorded.items(), *later)),
        )


def tagged_days(days: Iterable[tuple[int, KnownDay]]) -> dict[int, Tagged]:
    return {
        day: Tagged(known.tagged_minutes, known.tagged_minutes == known.paid_minutes)
        for day, known in days
        if known.tagged_minutes
    }


def days_on(weekdays: Collection[int], start: dt.date, days: int) -> list[int]:
    """The days in and around a period that fall on these weekdays."""
    around = range(-LOOK_BACK, days + LOOK_AHEAD) if weekdays else ()
    return [day for day in around if (start.weekday() + day) % 7 in weekdays]


def stamp_of(members: Iterable[Member], facts: Iterable[PersonFacts]) -> str:
    """A text that changes with anything about these people that the catalogue's rules are made from."""
    read = [
        (
            member.staff_id,
            member.person.contract,
            round(member.due_minutes or 0),
            sorted(member.outside),
            sorted(member.leave),
            sorted((member.leave_minutes or {}).items()),
            sorted(member.free_mornings),
            sorted(member.unavailable),
            member.person.history,
            [(day, each.code) for day, each in known.elsewhere.items() if each.shift],
        )
        for member, known in zip(members, facts, strict=True)
    ]
    return hashlib.sha256(repr(read).encode()).hexdigest()[:16]
