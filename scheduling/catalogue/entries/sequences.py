"""Helpers that forbid a sequence on given days, including across the start and end of the period."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.facts import UnitFacts
from solvers.problem import WEEKDAYS
from solvers.rules import Pattern, Rule, Words

LOOKING_AHEAD = _("with room to go on in the next roster")


def starting_on(unit: UnitFacts, sequence: tuple[Words, ...], days: Iterable[int]) -> Iterator[Rule]:
    """Forbids a sequence that starts on one of these days. Negative days are before the period.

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


def not_at_the_end(unit: UnitFacts, sequence: tuple[Words, ...], last_days: int = 1) -> Iterator[Rule]:
    """Forbids a sequence that ends in the period's last days, which would force a later violation."""
    latest = unit.problem.days - len(sequence)
    if starts := range(max(latest - last_days + 1, 0), latest + 1):
        yield Pattern(sequence=sequence, days=unit.dates(starts), label=str(LOOKING_AHEAD))


def _begun(unit: UnitFacts, sequence: tuple[Words, ...], days: list[int]) -> Iterator[Rule]:
    for past in (-day for day in days if -len(sequence) < day < 0):
        if names := tuple(member.name for member in unit.people if unit.ended_with(member, sequence[:past])):
            yield Pattern(sequence=sequence[past:], days=unit.dates([0]), staff=names)
