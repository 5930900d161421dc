"""Every kind of rule, restated as a few kinds of term. The tables and the CP-SAT model know only these."""

import copy
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import groupby, islice
from operator import attrgetter
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from solvers.clock_windows import window_sizes
from solvers.problem import Mask, Problem
from solvers.rules import (
    Cover,
    Mentor,
    Pattern,
    Ranged,
    Refusals,
    Request,
    Rule,
    Stretch,
    Total,
    Weekends,
    Words,
)

UNLIMITED = 2**40
BATCH = 100  # quick steps between two looks at the clock

Item = TypeVar("Item")


class StoppedError(Exception):
    """The work on some terms was given up, because their `keep_going` said no."""


class CellCost(NamedTuple):
    """Each of these people's cells on these days costs 1 if it holds one of `codes`."""

    rule: Request
    people: tuple[int, ...]
    days: tuple[int, ...]
    codes: Mask


class Headcount(NamedTuple):
    """How many of `people` hold one of `codes` on a day, less how many of `mentors` do."""

    rule: Rule
    day: int
    people: tuple[int, ...]
    mentors: tuple[int, ...]
    codes: Mask
    low: int
    high: int


@dataclass(frozen=True, eq=False)
class Coefficients:
    """What each cell adds to a row sum. Equal coefficients are shared as one object."""

    first: int
    sizes: NDArray[np.int64]  # [day - first, code]

    @property
    def stop(self) -> int:
        return self.first + len(self.sizes)


_Limits = tuple[Coefficients, int, int]  # with the lowest and the highest sum


class RowSum(NamedTuple):
    """A sum over one person's row. With no coefficients, it is the number of weekends worked."""

    rule: Rule
    person: int
    coefficients: Coefficients | None
    low: int
    high: int
    amount: int = 1  # for each unit outside the range


class WeekendLimit(NamedTuple):
    """How many of some weekends a person works. The automaton counts them, and charges on the day `due`."""

    rule: Rule
    person: int
    weekends: tuple[tuple[int, ...], ...]
    due: int
    low: int
    high: int


@dataclass(frozen=True, eq=False)
class SequenceTerm:
    """Steps that cost `amount` wherever they follow each other in one of these people's rows."""

    rule: Rule
    people: tuple[int, ...]
    steps: tuple[Mask, ...]
    amount: int
    starts: frozenset[int] | None  # None: any day, those of the history too
    waived: dict[tuple[int | None, int], int]  # by person and last day

    def charge(self, person: int, last_day: int) -> int:
        return max(0, self.amount - self.waived.get((person, last_day), 0))


class Terms:
    """A problem's terms. Rules that weigh nothing have none.

    Making them, packing them and counting shortages in them raise `StoppedError` once `keep_going` says no.
    """

    def __init__(
        self, problem: Problem, hard_only: bool = False, keep_going: Callable[[], bool] | None = None
    ) -> None:
        self.problem, self.keep_going = problem, keep_going
        self.cell_costs: list[CellCost] = []
        self.headcounts: list[Headcount] = []
        self.row_sums: list[RowSum] = []
        self.sequences: list[SequenceTerm] = []
        self.weekend_limits: list[WeekendLimit] = []
        self._all_coefficients: dict[tuple[int, bytes], Coefficients] = {}
        self._spans: dict[tuple[object, ...], list[tuple[int, int, Coefficients]]] = {}
        self._open_weekends: dict[int, list[tuple[int, ...]]] = {}
        self._longest = problem.days + max(len(each.history) + len(each.future) for each in problem.staff)
        for rule in problem.rules:
            if rule.hard or (rule.price and not hard_only):
                self.stop_if_asked()
                getattr(self, f"_{rule.kind}")(rule)

    def stop_if_asked(self) -> None:
        if self.keep_going is not None and not self.keep_going():
            raise StoppedError

    def stoppable(self, items: Iterable[Item], batch: int = BATCH) -> Iterator[Item]:
        """The items, with `stop_if_asked` before each batch of them."""
        left = iter(items)
        while some := list(islice(left, batch)):
            self.stop_if_asked()
            yield from some

    def by_rule(self, row_sums: Iterable[RowSum]) -> Iterator[tuple[Rule, list[RowSum]]]:
        """The row sums in order, cut wherever the rule changes, with `stop_if_asked` before each part."""
        for rule, its in groupby(row_sums, attrgetter("rule")):
            self.stop_if_asked()
            yield rule, list(its)

    def hard_part(self) -> "Terms":
        """The same as `hard_only` gives, without restating the rules."""
        part = copy.copy(self)
        part.cell_costs = [term for term in self.cell_costs if term.rule.hard]
        part.headcounts = [term for term in self.headcounts if term.rule.hard]
        part.row_sums = [term for term in self.row_sums if term.rule.hard]
        part.sequences = [term for term in self.sequences if term.rule.hard]
        part.weekend_limits = [term for term in self.weekend_limits if term.rule.hard]
        return part

    def shared_coefficients(self, first: int, sizes: NDArray[np.int64]) -> Coefficients:
        return self._all_coefficients.setdefault((first, sizes.tobytes()), Coefficients(first, sizes))

    def ungranted(self) -> NDArray[np.bool_]:
        """[person, day, fixed rest]: where a fixed rest may not stand."""
        problem, fixed = self.problem, list(self.problem.fixed_rests.values())
        banned = np.ones((len(problem.staff), problem.days, len(fixed)), bool)
        grants = {
            (rule.staff, rule.days, code)
            for rule in (problem.rules if fixed else ())
            if isinstance(rule, Request) and (code := problem.granted_rest(rule)) is not None
        }
        for staff, days, code in grants:
            banned[(*cells_of(problem.people(staff), problem.day_list(days)), fixed.index(code))] = False
        return banned

    def open_weekends(self, person: int) -> list[tuple[int, ...]]:
        """The days in the period of each weekend that the person's history has not counted already."""
        if person not in self._open_weekends:
            past, first_duty = self.problem.histories[person], self.problem.first_duty
            self._open_weekends[person] = [
                tuple(day for day in weekend if day >= 0)
                for weekend in self.problem.weekends
                if not any(-len(past) <= day < 0 and past[day] >= first_duty for day in weekend)
            ]
        return self._open_weekends[person]

    def occurrences(self, sequence: SequenceTerm, person: int) -> list[tuple[int, tuple[Mask, ...]]]:
        """Where a sequence could stand in a row: the first day in the period, and the steps from there."""
        past, steps = self.problem.histories[person], sequence.steps
        starts = range(max(-len(past), 1 - len(steps)), self.problem.days - len(steps) + 1)
        return [
            (max(0, start), steps[max(0, -start) :])
            for start in starts
            if (sequence.starts is None or start in sequence.starts)
            and (start >= 0 or all(steps[day - start][past[day]] for day in range(start, 0)))
        ]

    def _request(self, rule: Request) -> None:
        people, days = self.problem.people(rule.staff), self.problem.day_list(rule.days)
        codes, waived = self.problem.unwanted(rule), self.problem.waivers(rule)
        excused = {person for person, _ in waived}
        if excused:
            for person in (person for person in people if person in excused):
                binding = tuple(day for day in days if not waived.get((person, day)))
                self.cell_costs.append(CellCost(rule, (person,), binding, codes))
            people = tuple(person for person in people if person not in excused)
        self.cell_costs.append(CellCost(rule, people, days, codes))

    def _cover(self, rule: Cover) -> None:
        people, codes = self.problem.people(rule.staff), self.problem.cells(rule.of)
        waived, high = self.problem.waivers(rule), _high(rule)
        for day in self.problem.day_list(rule.days):
            slack = waived.get((None, day), 0)
            self.headcounts.append(Headcount(rule, day, people, (), codes, rule.min - slack, high + slack))

    def _mentor(self, rule: Mentor) -> None:
        codes, waived = self.problem.cells(rule.of), self.problem.waivers(rule)
        for person in self.stoppable(self.problem.people(rule.staff), 1):
            mentors = tuple(other for other in self.problem.people(rule.mentors) if other != person)
            for day in self.problem.day_list(rule.days):
                if not waived.get((person, day)):
                    self.headcounts.append(Headcount(rule, day, (person,), mentors, codes, -UNLIMITED, 0))

    def _pattern(self, rule: Pattern) -> None:
        starts = None if rule.days is None else frozenset(self.problem.day_list(rule.days))
        self._sequence(rule, tuple(map(self.problem.cells, rule.sequence)), 1, starts)

    def _run(self, rule: Stretch) -> None:
        inside = self.problem.cells(rule.of)
        if rule.max is not None and rule.max < self._longest:
            self._sequence(rule, (inside,) * (rule.max + 1), 1)
        outside = ~inside
        for length in range(1, min(rule.min, self._longest)):
            self._sequence(rule, (outside, *[inside] * length, outside), rule.min - length)

    def _sequence(
        self, rule: Rule, steps: tuple[Mask, ...], amount: int, starts: frozenset[int] | None = None
    ) -> None:
        people, staff = self.problem.people(rule.staff), self.problem.staff
        term = SequenceTerm(rule, people, steps, amount, starts, self.problem.waivers(rule))
        if not (rule.hard and self.problem.decided):
            self.sequences.append(term)
            return
        # Someone with days elsewhere needs every occurrence restated. Others need only those past the end.
        self.sequences.append(
            replace(term, people=tuple(each for each in people if not staff[each].elsewhere))
        )
        alike: dict[tuple[bytes, int, frozenset[int]], list[int]] = defaultdict(list)
        for person in self.stoppable(self.problem.decided.keys() & people, 1):
            firsts: dict[tuple[bytes, int], set[int]] = defaultdict(set)
            for (first, masks), charge in self._beside_decided_days(term, person).items():
                firsts[masks, charge].add(first)
            for (masks, charge), days in firsts.items():
                alike[masks, charge, frozenset(days)].append(person)
        for (masks, charge, days_of_start), sharing in alike.items():
            left = tuple(np.frombuffer(masks, bool).reshape(-1, len(self.problem.codes)))
            self.sequences.append(SequenceTerm(rule, tuple(sorted(sharing)), left, charge, days_of_start, {}))

    def _beside_decided_days(self, term: SequenceTerm, person: int) -> Counter[tuple[int, bytes]]:
        """The amount for each way in which the person's own cells would complete a sequence.

        Each is the first such cell's day and, as bytes, the masks of the steps from there to the last.
        """
        problem, length = self.problem, len(term.steps)
        past = problem.histories[person]
        given = dict(enumerate(past, -len(past))) | problem.decided[person]
        earliest = 1 - length + (0 if problem.staff[person].elsewhere else problem.days)
        last = min(problem.days + len(problem.staff[person].future) - length, problem.days - 1)
        anything, found = problem.cells("any"), Counter[tuple[int, bytes]]()
        for start in range(max(-len(past), earliest), last + 1):
            steps = dict(enumerate(term.steps, start))
            own = [day for day in steps if day not in given]
            fits = all(step[given[day]] for day, step in steps.items() if day in given)
            if own and fits and (term.starts is None or start in term.starts):
                masks = (anything if day in given else steps[day] for day in range(own[0], own[-1] + 1))
                found[own[0], b"".join(mask.tobytes() for mask in masks)] += term.charge(
                    person, start + length - 1
                )
        return +found

    def _total(self, rule: Total) -> None:
        if rule.starts_at is not None:
            self._by_the_clock(rule)
            return
        problem = self.problem
        waived, sizes = problem.waivers(rule), problem.history_sizes(rule).tolist()
        in_cycles, looks_outside = problem.cycle(rule) is not None, rule.days is None and rule.per != "roster"
        most, excused = _high(rule), {person for person, _ in waived}

        def limits_of(person: int, past: tuple[int, ...], decided: dict[int, int]) -> Iterator[_Limits]:
            end = problem.days + (len(problem.staff[person].future) if decided else 0)
            earliest = min(decided, default=end)
            for first, stop, coefficients in self._total_spans(rule, end):
                whole = first >= -len(past) and stop <= end
                if not (whole or in_cycles):
                    continue
                used = sum(sizes[code] for code in past[first:]) if first < 0 else 0
                slack = waived.get((person, (min(stop, problem.days) if in_cycles else stop) - 1), 0)
                if stop > earliest and (taken := [day for day in decided if first <= day < stop]):
                    used += sum(sizes[decided[day]] for day in taken)
                    inside = [day - coefficients.first for day in taken if day < problem.days]
                    if len(inside) == len(coefficients.sizes):
                        continue
                    coefficients = self._without_days(coefficients, inside)
                low, high = rule.min - used if whole else 0, max(0, most - used)
                yield coefficients, low - slack, high + slack

        alike: dict[object, list[_Limits]] = {}
        for person in self.stoppable(problem.people(rule.staff), 1):
            past = problem.histories[person] if looks_outside else ()
            decided = problem.decided.get(person, {}) if looks_outside and rule.hard else {}
            key = person if decided or person in excused else past
            if key not in alike:
                alike[key] = list(limits_of(person, past, decided))
            self.row_sums += [RowSum(rule, person, each, low, high) for each, low, high in alike[key]]

    def _by_the_clock(self, rule: Total) -> None:
        problem, waived = self.problem, self.problem.waivers(rule)
        sizes, most = window_sizes(problem, rule)[1], _high(rule)
        length, by_offset = len(sizes), sizes.tolist()

        @cache
        def window(first: int) -> Coefficients:
            return self.shared_coefficients(max(first, 0), sizes[max(-first, 0) : problem.days - first])

        for person in self.stoppable(problem.people(rule.staff), 1):
            past, decided = problem.histories[person], problem.decided.get(person, {}) if rule.hard else {}
            given = dict(enumerate(past, -len(past))) | decided
            end = problem.days + (len(problem.staff[person].future) if rule.hard else 0)
            earliest = min(decided, default=end)
            for first in range(1 - length, min(end - length + 1, problem.days)):
                own, used, stop = window(first), 0, first + length
                if first < 0 or stop > earliest:
                    taken = [day for day in range(first, stop) if day in given]
                    used = sum(by_offset[day - first][given[day]] for day in taken)
                    inside = [day - own.first for day in taken if 0 <= day < problem.days]
                    own = self._without_days(own, inside)
                high = max(0, most - used) + waived.get((person, stop - 1), 0)
                self.row_sums.append(RowSum(rule, person, own, 0, high))

    def _without_days(self, coefficients: Coefficients, offsets: list[int]) -> Coefficients:
        if not offsets:
            return coefficients
        sizes = coefficients.sizes.copy()
        sizes[offsets] = 0
        return self.shared_coefficients(coefficients.first, sizes)

    def _total_spans(self, rule: Total, end: int) -> list[tuple[int, int, Coefficients]]:
        """Each period's first day, the day after its last, and its coefficients. Windows go up to `end`."""
        key, days = (rule.of, rule.days, rule.per, rule.unit, end), self.problem.days
        if key not in self._spans:
            sizes = np.zeros((days, len(self.problem.codes)), np.int64)
            chosen = list(self.problem.day_list(rule.days))
            sizes[chosen] = self.problem.sizes(rule)[chosen]
            if cycle := self.problem.cycle(rule):
                firsts, length = cycle, cycle.step
            elif isinstance(rule.per, int):
                firsts, length = range(1 - rule.per, min(end - rule.per + 1, days)), rule.per
            else:
                firsts, length = range(1), days
            self._spans[key] = [
                (
                    first,
                    first + length,
                    self.shared_coefficients(max(0, first), sizes[max(0, first) : first + length]),
                )
                for first in firsts
            ]
        return self._spans[key]

    def _weekends(self, rule: Weekends) -> None:
        problem = self.problem
        if rule.days is None:
            self._whole_row(rule, dict.fromkeys(problem.people(rule.staff)))
            return
        chosen, waived = set(problem.day_list(rule.days)), problem.waivers(rule)
        ends = [weekend[-1] for weekend in problem.weekends if chosen.intersection(weekend)]
        counted = set(ends)
        for person in self.stoppable(problem.people(rule.staff) if ends else ()):
            weekends = tuple(days for days in self.open_weekends(person) if days[-1] in counted)
            slack = waived.get((person, ends[-1]), 0)
            self.weekend_limits.append(
                WeekendLimit(rule, person, weekends, ends[-1], rule.min - slack, _high(rule) + slack)
            )

    def _refusals(self, rule: Refusals) -> None:
        self._whole_row(rule, {person: self._refused[person] for person in self.problem.people(rule.staff)})

    @cached_property
    def _refused(self) -> list[Coefficients]:
        """For each person, how many of their wishes each code of each day refuses."""
        problem = self.problem
        by_staff: dict[Words | None, list[Request]] = defaultdict(list)
        for wish in problem.wishes:
            by_staff[wish.staff].append(wish)
        refused = np.zeros((len(problem.staff), problem.days, len(problem.codes)), np.int64)
        for staff, wishes in self.stoppable(by_staff.items(), 1):
            each = np.zeros(refused.shape[1:], np.int64)
            for wish in self.stoppable(wishes):
                each[list(problem.day_list(wish.days))] += problem.unwanted(wish)
            refused[list(problem.people(staff))] += each
        return [self.shared_coefficients(0, row) for row in self.stoppable(refused)]

    def _whole_row(self, rule: Ranged, all_coefficients: dict[int, Coefficients | None]) -> None:
        waived = self.problem.waivers(rule)
        for person, coefficients in all_coefficients.items():
            slack = waived.get((person, self.problem.days - 1), 0)
            self.row_sums.append(RowSum(rule, person, coefficients, rule.min - slack, _high(rule) + slack))


def cells_of(people: tuple[int, ...], days: tuple[int, ...]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """An index into a [person, day] array."""
    return np.array(people, np.intp)[:, None], np.array(days, np.intp)


def _high(rule: Ranged) -> int:
    return UNLIMITED if rule.max is None else rule.max
