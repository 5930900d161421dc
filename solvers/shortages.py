"""Proves by counting that there are too few people, quickly enough to warn before a run."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.problem import Problem
from solvers.result import Cause
from solvers.rules import Cover, Total
from solvers.tables.arrays import Flags
from solvers.tables.terms import CellCost, Headcount, Terms, cells_of
from solvers.wording import (
    among_whom,
    cell_names,
    counted,
    day_name,
    day_names,
    listing,
    quantity,
    staff_names,
)

MOST_CAUSES = 31


class _Need(NamedTuple):
    """Cover requirements of one day that add up, because no person can count towards two of them."""

    counts: list[Headcount]

    @property
    def people(self) -> int:
        return sum(count.low for count in self.counts)


def count_shortages(problem: Problem) -> list[Cause]:
    """Finds days and totals for which there are too few people, without any search.

    Args:
        problem: The period, its staff and its rules.

    Returns:
        Causes that each prove the problem impossible. An empty list does not prove it possible.
    """
    return shortages_in(Terms(problem, hard_only=True))


def shortages_in(terms: Terms) -> list[Cause]:
    """Does the same as `count_shortages`, for a problem whose rules are already expanded.

    Args:
        terms: The problem's expanded rules. Only the hard ones are read.
    """
    counting = _ShortageFinder(terms.hard_part())
    causes = [cause for day in range(terms.problem.days) for cause in counting.on_day(day)]
    return (causes + list(counting.totals_out_of_reach()) or list(counting.over_the_period()))[:MOST_CAUSES]


class _ShortageFinder:
    def __init__(self, terms: Terms) -> None:
        problem = terms.problem
        self.problem, self.terms = problem, terms
        self.allowed = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
        for term in self.terms.cell_costs:
            self.allowed[cells_of(term.people, term.days)] &= ~term.codes
        self.allowed[~self.allowed.any(axis=2)] = True  # requests that clash are no matter of counting
        self._among: dict[tuple[int, ...], Flags] = {}
        self.minimums: defaultdict[int, list[Headcount]] = defaultdict(list)
        for count in self.terms.headcounts:
            if count.low > 0:
                self.minimums[count.day].append(count)

    def on_day(self, day: int) -> Iterator[Cause]:
        """Each minimum alone; or else those of each set of people together."""
        free = [self._free(count) for count in self.minimums[day]]
        pairs = list(zip(self.minimums[day], free, strict=True))
        if sum(count.low for count in self.minimums[day]) <= min(map(np.count_nonzero, free), default=0):
            return
        short = [self._shortage(day, _Need([count]), able) for count, able in pairs if able.sum() < count.low]
        yield from short
        crowds = {} if short else {able.tobytes(): able for able in [*free, np.any(free, axis=0)] if free}
        for crowd in sorted(crowds.values(), key=np.sum):
            need = _disjoint([count for count, able in pairs if not (able & ~crowd).any()])
            if need.people > crowd.sum():
                yield self._shortage(day, need, crowd)
                return

    def totals_out_of_reach(self) -> Iterator[Cause]:
        for rule, person, coefficients, low, _, _ in self.terms.row_sums:
            if coefficients is not None and low > 0 and isinstance(rule, Total):
                days = range(coefficients.first, coefficients.stop)
                most = int(
                    (coefficients.sizes * self.allowed[person, coefficients.first : coefficients.stop])
                    .max(axis=1)
                    .sum()
                )
                if most < low:
                    name = self.problem.staff[person].name
                    reasons = [
                        t.rule.title
                        for t in self.terms.cell_costs
                        if _touches(t, person, days, coefficients.sizes.max(axis=0) > 0)
                    ]
                    yield Cause(
                        f"“{rule.title}” needs {quantity(low, rule.unit)} "
                        f"of {cell_names(self.problem, rule.of)} "
                        f"from {name} ({day_names(self.problem, days)}), "
                        f"but there is room for only {quantity(most, rule.unit)}.",
                        tuple(dict.fromkeys([rule.title, *reasons])),
                        (name,),
                        tuple(self.problem.dates[day].isoformat() for day in days),
                        f"To mend it, lower that minimum for {name}, or give the rule a weight.",
                    )

    def over_the_period(self) -> Iterator[Cause]:
        """All the shifts that cover needs, against all that limits on working days leave."""
        problem = self.problem
        work = problem.cells("work")
        needs = [
            _disjoint([c for c in self.minimums[d] if not (c.codes & ~work).any()])
            for d in range(problem.days)
        ]
        able = (self.allowed & work).sum(axis=2) > 0
        capacity, titles = able.sum(axis=1), {}
        shortest = cache(lambda coefficients: int(coefficients.sizes[:, work].min()))
        able_before = np.pad(able.cumsum(axis=1), ((0, 0), (1, 0))).tolist()
        for rule, person, coefficients, _, high, _ in self.terms.row_sums:
            if coefficients is not None and shortest(coefficients):
                before = able_before[person]
                most = (
                    before[-1]
                    - (before[coefficients.stop] - before[coefficients.first])
                    + high // shortest(coefficients)
                )
                if most < capacity[person]:
                    capacity[person], titles[person] = most, rule.title
        for sequence in self.terms.sequences:
            if (
                sequence.starts is None
                and not sequence.waived
                and all(step[work].all() for step in sequence.steps)
            ):
                most = problem.days - problem.days // len(sequence.steps)
                for person in (person for person in sequence.people if most < capacity[person]):
                    capacity[person], titles[person] = most, sequence.rule.title
        if (needed := sum(need.people for need in needs)) > capacity.sum():
            rules = [*(count.rule.title for need in needs for count in need.counts), *titles.values()]
            limits = listing(f"“{title}”" for title in dict.fromkeys(titles.values()))
            yield Cause(
                f"The period needs {needed} shifts, but {counted(len(capacity), 'person', 'people')} "
                f"can work at most {capacity.sum()}{f' under {limits}' if limits else ''}.",
                tuple(dict.fromkeys(rules)),
                (),
                (),
                f"To mend it, add staff for {counted(needed - capacity.sum(), 'shift')} or more, "
                "or lower the demand.",
            )

    def _free(self, count: Headcount) -> Flags:
        """[person]: who could count towards a head count."""
        if count.people not in self._among:
            self._among[count.people] = np.isin(np.arange(len(self.problem.staff)), count.people)
        return self._among[count.people] & (self.allowed[:, count.day] @ count.codes)

    def _shortage(self, day: int, need: _Need, free: Flags) -> Cause:
        problem, codes = self.problem, np.any([count.codes for count in need.counts], axis=0)
        away = sorted({person for count in need.counts for person in count.people if not free[person]})
        reasons: defaultdict[str, list[int]] = defaultdict(list)
        for term in self.terms.cell_costs:
            if day in term.days and (term.codes & codes).any():
                reasons[term.rule.title] += [person for person in away if person in term.people]
        reasons = defaultdict(
            list, {title: sorted(set(people)) for title, people in reasons.items() if people}
        )
        who = "; ".join(f"{staff_names(problem, people)} ({title})" for title, people in reasons.items())
        first, what = need.counts[0].rule, day_name(problem, day)
        among = among_whom(problem, first.staff) if len(need.counts) == 1 else ""
        if len(need.counts) == 1 and isinstance(first, Cover):
            what = f"{cell_names(problem, first.of)} on {what}"
        missing = counted(need.people - int(free.sum()), "person", "people")
        return Cause(
            f"{what} needs {need.people}{among}, has {free.sum()} free." + (f" Away: {who}." if who else ""),
            tuple(dict.fromkeys([*(count.rule.title for count in need.counts), *reasons])),
            tuple(problem.staff[person].name for person in away),
            (problem.dates[day].isoformat(),),
            f"To mend it, {f'free {missing} of those away, ' if who else ''}"
            f"bring in {missing} from a bank or agency, or lower that day's demand.",
        )


def _disjoint(counts: list[Headcount]) -> _Need:
    """The larger of two greedy choices: the narrowest head counts first, or the widest first."""
    choices, masks = [], [(count, int.from_bytes(count.codes.tobytes())) for count in counts]
    for direction in (1, -1):
        chosen, taken = [], 0
        for count, mask in sorted(masks, key=lambda pair: (direction * pair[1].bit_count(), -pair[0].low)):
            if not mask & taken:
                chosen.append(count)
                taken |= mask
        choices.append(_Need(chosen))
    return max(choices, key=lambda need: need.people)


def _touches(term: CellCost, person: int, days: range, codes: Flags) -> bool:
    return (
        person in term.people and bool((term.codes & codes).any()) and any(day in days for day in term.days)
    )
