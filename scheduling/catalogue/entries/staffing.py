"""Rules on where the people beyond the demand go."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entry import Entry
from scheduling.catalogue.facts import UnitFacts
from solvers.problem import Problem
from solvers.rules import Cover, Rule, Words

MOST_STEPS = 6  # past so many people over, each costs the same as the one before

Row = tuple[Words, Words | None]  # of the demand: its codes and its people


@dataclass(frozen=True)
class RisingSurplus(Entry):
    kind = "rising_surplus"
    heading = _("Spare staff are spread over the days")
    help = _(
        "Contract hours can add people beyond the ideal. The first on a shift costs the weight once, the "
        "second twice, and so on, so that they do not pile up on one day."
    )
    usual_weight = 2
    has_scope = False

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        return self._steps(unit, MOST_STEPS)

    def hard_rules(self, unit: UnitFacts) -> Iterator[Rule]:
        return self._steps(unit, 1)

    def _steps(self, unit: UnitFacts, steps: int) -> Iterator[Rule]:
        for (of, staff), by_day in _head_counts(unit.problem).items():
            for over in range(steps):
                days: dict[int, list[int]] = defaultdict(list)
                for day, (ideal, most) in by_day.items():
                    if ideal + over < most:
                        days[ideal + over].append(day)
                for allowed, its in days.items():
                    yield Cover(of=of, staff=staff, days=unit.dates(sorted(its)), max=allowed)


def _head_counts(problem: Problem) -> dict[Row, dict[int, tuple[int, int]]]:
    """By day, the ideal and the most of each row of the demand that sets a number of people.

    A skill mix with no ideal sets none, and nor does a row that is part of a wider one.
    """
    covers: dict[Row, list[Cover]] = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Cover) and (rule.key or "").startswith("demand"):
            covers[rule.of, rule.staff].append(rule)
    counting = [
        row
        for row, rules in covers.items()
        if any(not (rule.hard and (rule.key or "").startswith("demand:only")) for rule in rules)
    ]
    found: dict[Row, dict[int, tuple[int, int]]] = {}
    for row in counting:
        if not any(_is_part_of(problem, row, other) for other in counting):
            levels = found[row] = {}
            for rule in covers[row]:
                for day in problem.day_list(rule.days):
                    ideal, most = levels.get(day, (0, len(problem.people(rule.staff))))
                    limit = rule.max if rule.hard and rule.max is not None else most
                    levels[day] = max(ideal, rule.min), min(most, limit)
    return found


def _is_part_of(problem: Problem, row: Row, other: Row) -> bool:
    codes, wider = problem.cells(row[0]), problem.cells(other[0])
    people, more = set(problem.people(row[1])), set(problem.people(other[1]))
    return not (codes & ~wider).any() and people <= more and (people < more or bool((wider & ~codes).any()))
