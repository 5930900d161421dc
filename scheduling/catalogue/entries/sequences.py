"""Patterns that are tied to days, carried over the start of the period."""

from collections.abc import Iterable, Iterator

from scheduling.catalogue.facts import Member, UnitFacts
from solvers.problem import WEEKDAYS
from solvers.rules import Pattern, Rule, Words


def starting_on(unit: UnitFacts, sequence: tuple[Words, ...], days: Iterable[int]) -> Iterator[Rule]:
    """Forbids a sequence that starts on one of these days, the negative ones too.

    A pattern with `days` never reads the history. So for each person whose last days already began the
    sequence, what is left of it is forbidden from the first day.
    """
    days = list(days)
    if inside := [day for day in days if day >= 0]:
        yield Pattern(sequence=sequence, days=unit.dates(inside))
    yield from _begun(unit, sequence, days)


def starting_on_weekdays(
    unit: UnitFacts, sequence: tuple[Words, ...], weekdays: Iterable[int]
) -> Iterator[Rule]:
    weekdays = list(weekdays)
    yield Pattern(sequence=sequence, days=tuple(WEEKDAYS[weekday] for weekday in weekdays))
    opening = unit.problem.start.weekday()
    yield from _begun(
        unit, sequence, [day for day in range(-len(sequence), 0) if (opening + day) % 7 in weekdays]
    )


def _begun(unit: UnitFacts, sequence: tuple[Words, ...], days: list[int]) -> Iterator[Rule]:
    for past in (-day for day in days if -len(sequence) < day < 0):
        if names := tuple(
            member.name for member in unit.people if _ended_with(unit, member, sequence[:past])
        ):
            yield Pattern(sequence=sequence[past:], days=unit.dates([0]), staff=names)


def _ended_with(unit: UnitFacts, member: Member, steps: tuple[Words, ...]) -> bool:
    last = unit.problem.histories[member.row][-len(steps) :]
    return len(last) == len(steps) and all(
        unit.problem.cells(step)[code] for step, code in zip(steps, last, strict=True)
    )
