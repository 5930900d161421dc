"""Bank and agency shifts. They count only towards cover, which then needs fewer of the unit's own staff."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from scheduling.codes.parts import standby_codes
from solvers.problem import Problem
from solvers.rules import Cover, Rule, Words


class Booking(NamedTuple):
    day: int
    code: str
    name: str
    stands_for: Words = ()  # the people whose place it takes, such as the seniors; empty for anyone
    id: int | None = None


def with_bookings(problem: Problem, bookings: Sequence[Booking]) -> Problem:
    """The problem that is left for the unit's own staff."""
    if not bookings:
        return problem
    return replace(
        problem,
        rules=tuple(part for rule in problem.rules for part in _reduced_by_bookings(problem, rule, bookings)),
    )


def gap_codes(problem: Problem, rule: Rule) -> list[str]:
    """The duties that would fill a gap in this rule's cover."""
    if not isinstance(rule, Cover):
        return []
    codes = [*(duty.code for duty in problem.duties if not duty.parts), *standby_codes(problem)]
    return [code for code in codes if problem.cells(rule.of)[problem.code_index[code]]]


def _reduced_by_bookings(problem: Problem, rule: Rule, bookings: Sequence[Booking]) -> Iterator[Rule]:
    if not isinstance(rule, Cover):
        yield rule
        return
    days = problem.day_list(rule.days)
    booked = Counter(
        each.day for each in bookings if each.day in days and counts_towards(problem, rule, each)
    )
    if not booked:
        yield rule
        return
    if others := [day for day in days if day not in booked]:
        yield replace(rule, days=tuple(problem.dates[day].isoformat() for day in others))
    for day, count in booked.items():
        most = None if rule.max is None else max(0, rule.max - count)
        yield replace(rule, days=(problem.dates[day].isoformat(),), min=max(0, rule.min - count), max=most)


def counts_towards(problem: Problem, rule: Cover, booking: Booking) -> bool:
    code = problem.code_index.get(booking.code)
    if code is None or not problem.cells(rule.of)[code]:
        return False
    if rule.staff is None or rule.staff == booking.stands_for:
        return True
    # A booking that stands in for a senior also counts for any minimum that every senior would count for.
    replaced = {
        row
        for row, person in enumerate(problem.staff)
        if {person.name, *person.groups} & {*booking.stands_for}
    }
    return rule.min > 0 and bool(replaced) and replaced <= set(problem.people(rule.staff))
