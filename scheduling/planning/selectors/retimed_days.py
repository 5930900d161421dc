"""Gives a run the effect of shifts that were worked at other times, without a code for each of them.

A ward that records every shift has hundreds, which the solver could not take. It reads those days as they
were rostered, and gets what their real times rule out as rules on the cells that are still open.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from scheduling.catalogue.tagged import periods_of
from scheduling.rosters.grid.context import with_lived
from scheduling.rosters.grid.month import MonthGrid
from solvers.problem import Problem
from solvers.rules import Pattern, Request, Rule, Total, Words, words


def without_retimed_days(month: MonthGrid) -> MonthGrid:
    """The same month if it has none."""
    context = month.context
    if not (context and context.lived and any(facts.retimed for facts in context.people)):
        return month
    return replace(month, context=with_lived(context, context.lived, month.problem, month.grid, roughly=True))


def rules_of_retimed_days(month: MonthGrid, exact: Problem, kept: NDArray[np.bool_]) -> Iterator[Rule]:
    """`exact` is the month's problem in context, with its waivers. `kept` marks the cells that stay."""
    for row, facts in enumerate(month.context.people if month.context else ()):
        if facts.retimed:
            person = _Row(month, exact, row, kept[row])
            for rule in exact.rules:
                if isinstance(rule, Pattern) and rule.hard and row in exact.people(rule.staff):
                    yield from person.patterns(rule, facts.retimed)
                elif isinstance(rule, Total) and rule.hard and row in exact.people(rule.staff):
                    yield from person.totals(rule, facts.retimed)


class _Row:
    def __init__(self, month: MonthGrid, exact: Problem, row: int, kept: NDArray[np.bool_]) -> None:
        self.own, self.exact, self.row, history = month.problem, exact, row, exact.histories[row]
        self.staff, cells = (exact.staff[row].name,), month.grid[row].tolist()
        self.cells = {day: cells[day] for day in np.flatnonzero(kept).tolist()}
        self.given = dict(enumerate(history, -len(history))) | self.cells | exact.decided.get(row, {})
        self.open = set(range(exact.days)) - self.given.keys()

    def patterns(self, rule: Pattern, retimed: frozenset[int]) -> Iterator[Rule]:
        exact, length = self.exact, len(rule.sequence)
        for start in sorted({day - back for day in retimed for back in range(length)}):
            steps = dict(enumerate(rule.sequence, start))
            own = [day for day in steps if day in self.open]
            if not own or (rule.days is not None and start not in exact.day_list(rule.days)):
                continue
            given = (day for day in steps if day not in self.open)
            fits = all(day in self.given and exact.cells(steps[day])[self.given[day]] for day in given)
            is_avoidable = not all(exact.cells(steps[day])[0] for day in own)
            if fits and is_avoidable and (self.row, start + length - 1) not in exact.waivers(rule):
                yield from self._forbid(rule, {day: self._words(steps[day]) for day in own})

    def totals(self, rule: Total, retimed: frozenset[int]) -> Iterator[Rule]:
        exact = self.exact
        if rule.unit != "minutes" or rule.max is None or rule.starts_at is not None:
            return
        sizes, waived = exact.history_sizes(rule).tolist(), exact.waivers(rule)
        # A total for the roster counts cells, and its limit already allows for the real days.
        known: Mapping[int, int] = self.cells if rule.per == "roster" else self.given
        for days, due in self._periods(rule, retimed):
            own = [day for day in days if day in self.open or (day not in known and 0 <= day < exact.days)]
            used = sum(sizes[known[day]] for day in days if day in known)
            most = max(0, rule.max - used) + waived.get((self.row, due), 0)
            if own and most < len(own) * max(sizes[: len(self.own.codes)]):
                dates = words(exact.dates[day] for day in own)
                yield Total(
                    label=rule.label,
                    key=rule.key,
                    staff=self.staff,
                    of=self._words(rule.of),
                    days=dates,
                    unit="minutes",
                    max=most,
                )

    def _periods(self, rule: Total, retimed: frozenset[int]) -> list[tuple[tuple[int, ...], int]]:
        """The days of each period that the rule counts, and the day that it is charged to."""
        exact, last = self.exact, self.exact.days - 1
        if rule.per == "roster":
            return [(exact.day_list(rule.days), last)] if rule.of == ("work",) and not rule.min else []
        if rule.days is not None:
            return []
        periods = periods_of(rule, exact)
        return [(tuple(days), due) for days, due in periods if not retimed.isdisjoint(days)]

    def _forbid(self, rule: Pattern, steps: dict[int, Words]) -> Iterator[Rule]:
        first, dates = min(steps), words(self.exact.dates[min(steps)])
        if not all(steps.values()):
            return
        if len(steps) == 1:
            yield Request(label=rule.label, key=rule.key, staff=self.staff, days=dates, avoid=steps[first])
        else:
            sequence = tuple(steps.get(day, ("any",)) for day in range(first, max(steps) + 1))
            yield replace(rule, sequence=sequence, staff=self.staff, days=dates, waived=())

    def _words(self, selector: Words) -> Words:
        """The selector, without the codes that only the exact problem has."""
        added = self.exact.codes[len(self.own.codes) :]
        return tuple(word for word in selector if word not in added)
