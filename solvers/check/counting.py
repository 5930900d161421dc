"""Finds where a roster violates each kind of rule."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from solvers.clock_windows import window_sizes
from solvers.problem import Grid, Mask, Problem
from solvers.rules import Cover, Mentor, Pattern, Ranged, Refusals, Request, Rule, Stretch, Total, Weekends


class RawViolation(NamedTuple):
    """One place where a rule is violated, before waivers are taken off.

    Attributes:
        person: The person's row; None for cover.
        days: The days to mark in the roster.
        charges: The amount as (day, amount) pairs, as in `Violation`.
        found: The count that is out of range.
        short: Whether that count is too low rather than too high.
        people: For cover, the rows of those who are on duty.
    """

    person: int | None
    days: tuple[int, ...]
    charges: tuple[tuple[int, int], ...]
    found: int = 0
    short: bool = False
    people: tuple[int, ...] = ()


class ViolationFinder:
    """Finds the violations in one roster. It has a method named after each kind of rule.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
    """

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem, self.grid, self.rows = problem, grid, grid.tolist()
        self.past = max(map(len, problem.histories), default=0)
        self.unknown = len(problem.codes)
        self.lines = np.full((len(grid), self.past + problem.days), self.unknown, np.int16)
        self.lines[:, self.past :] = grid
        for person, history in enumerate(problem.histories):
            self.lines[person, self.past - len(history) : self.past] = history
        self.last_day = problem.days - 1
        self._rows_of = cache(lambda staff: np.array(problem.people(staff), int))
        self._columns_of = cache(lambda days: np.array(problem.day_list(days), int))
        self._unwanted = cache(lambda want, avoid: problem.unwanted(Request(want=want, avoid=avoid)).tolist())

    def violations(self, rule: Any) -> Iterator[RawViolation]:
        """Yields the violations of a rule of any kind.

        Args:
            rule: One of the problem's rules.
        """
        count: Callable[[Any], Iterator[RawViolation]] = getattr(self, rule.kind)
        return count(rule)

    def cover(self, rule: Cover) -> Iterator[RawViolation]:
        """Yields each day that has too few or too many people.

        Args:
            rule: One of the problem's rules.
        """
        people, of = self._rows_of(rule.staff), self.problem.cells(rule.of)
        for day in self.problem.day_list(rule.days):
            present = people[of[self.grid[people, day]]]
            if amount := _outside(len(present), rule):
                short = len(present) < rule.min
                yield RawViolation(
                    None, (day,), ((day, amount),), len(present), short, tuple(present.tolist())
                )

    def mentor(self, rule: Mentor) -> Iterator[RawViolation]:
        """Yields each day that a person works without a mentor.

        Args:
            rule: One of the problem's rules.
        """
        of, mentors = self.problem.cells(rule.of).tolist(), self.problem.people(rule.mentors)
        for person in self.problem.people(rule.staff):
            for day in self.problem.day_list(rule.days):
                beside = (of[self.rows[other][day]] for other in mentors if other != person)
                if of[self.rows[person][day]] and not any(beside):
                    yield RawViolation(person, (day,), ((day, 1),))

    def request(self, rule: Request) -> Iterator[RawViolation]:
        """Yields each cell that goes against a request.

        Args:
            rule: One of the problem's rules.
        """
        unwanted, days = self._unwanted(rule.want, rule.avoid), self.problem.day_list(rule.days)
        for person in self.problem.people(rule.staff):
            row = self.rows[person]
            for day in days:
                if unwanted[row[day]]:
                    yield RawViolation(person, (day,), ((day, 1),))

    def pattern(self, rule: Pattern) -> Iterator[RawViolation]:
        """Yields each occurrence of a forbidden sequence.

        Args:
            rule: One of the problem's rules.
        """
        people, length = self.problem.people(rule.staff), len(rule.sequence)
        lines = self._lines_for(rule)[list(people)]
        earliest = max(-self.past, 1 - length)
        candidates = (
            range(earliest, self.problem.days) if rule.days is None else self.problem.day_list(rule.days)
        )
        starts = np.array([day for day in candidates if self.past + day + length <= lines.shape[1]], int)
        matched = np.ones((len(people), len(starts)), bool)
        for offset, step in enumerate(rule.sequence):
            matched &= self._known(self.problem.cells(step))[lines[:, self.past + starts + offset]]
        for row, column in np.argwhere(matched).tolist():
            first = int(starts[column])
            if self._has_own_day(rule, people[row], first, first + length):
                yield RawViolation(
                    people[row], self._inside(first, first + length), ((first + length - 1, 1),)
                )

    def run(self, rule: Stretch) -> Iterator[RawViolation]:
        """Yields each stretch that is too short or too long.

        Args:
            rule: One of the problem's rules.
        """
        people, lines = self.problem.people(rule.staff), self._lines_for(rule)
        inside = np.zeros((len(people), lines.shape[1] + 2), np.int8)
        inside[:, 1:-1] = self._known(self.problem.cells(rule.of))[lines[list(people)]]
        edges = np.diff(inside)
        rows, columns = np.nonzero(edges == 1)
        runs = np.stack([rows, columns - self.past, np.nonzero(edges == -1)[1] - self.past])
        lengths = runs[2] - runs[1]
        out_of_range = (lengths < rule.min) | (lengths > (np.inf if rule.max is None else rule.max))
        for row, first, stop in zip(*runs[:, out_of_range].tolist(), strict=True):
            person, length = people[row], stop - first
            if rule.max is not None and length > rule.max:
                beyond = range(max(0, first + rule.max), stop)
                excess = [day for day in beyond if self._has_own_day(rule, person, day - rule.max, day + 1)]
                if excess:
                    yield RawViolation(
                        person, self._inside(first, stop), tuple((day, 1) for day in excess), length
                    )
            elif self._is_closed(rule, person, first, stop):
                days = self._inside(min(first, self.last_day), max(1, stop))
                yield RawViolation(person, days, ((stop, rule.min - length),), length, short=True)

    def total(self, rule: Total) -> Iterator[RawViolation]:
        """Yields each period in which a person's total is out of range.

        Args:
            rule: One of the problem's rules.
        """
        if rule.starts_at is not None:
            yield from self._by_the_clock(rule)
            return
        people, columns = self.problem.people(rule.staff), self._columns_of(rule.days)
        lines = self.lines[self._rows_of(rule.staff)]
        counted = self.problem.sizes(rule)[columns, lines[:, self.past + columns]]
        if rule.per == "roster" and not any(_outside(each, rule) for each in counted.sum(axis=1).tolist()):
            return
        looks_outside, cycle = rule.days is None and rule.per != "roster", self.problem.cycle(rule)
        if looks_outside:
            lines = self._lines_for(rule)[self._rows_of(rule.staff)]
        own = np.zeros(lines.shape, bool)  # the cells that this roster decides and the rule counts
        own[:, self.past + columns] = True
        added = np.zeros(lines.shape, np.int64)
        before, after = np.zeros((2, len(people)), int)  # how many days are known on each side
        if looks_outside:
            added = np.append(self.problem.history_sizes(rule), 0)[lines]
            before = np.array([len(self.problem.histories[person]) for person in people], int)
            for row, person in enumerate(people if rule.hard and self.problem.decided else ()):
                own[row, [self.past + day for day in self.problem.decided.get(person, ())]] = False
                after[row] = len(self.problem.staff[person].future)
        added[:, self.past + columns] = np.where(
            own[:, self.past + columns], counted, added[:, self.past + columns]
        )
        given = added * ~own
        for first, stop in self._periods(rule, int(after.max(initial=0))):
            span = slice(max(0, self.past + first), self.past + stop)
            found, whole = (
                added[:, span].sum(axis=1),
                (first >= -before) & (stop <= self.problem.days + after),
            )
            amounts = np.where(whole, np.maximum(0, rule.min - found), 0)
            if rule.max is not None:
                over = np.maximum(0, found - np.maximum(rule.max, given[:, span].sum(axis=1)))
                amounts += over * (whole | (cycle is not None))
            due = stop - 1 if cycle is None else min(stop - 1, self.last_day)
            inside = columns[(first <= columns) & (columns < stop)]
            for row in np.flatnonzero(amounts).tolist():
                if looks_outside and not own[row, span].any():
                    continue
                short = bool(found[row] < rule.min)
                marked = tuple((inside if short else inside[added[row, self.past + inside] > 0]).tolist())
                yield RawViolation(people[row], marked, ((due, int(amounts[row])),), int(found[row]), short)

    def weekends(self, rule: Weekends) -> Iterator[RawViolation]:
        """Yields each person who works too few or too many weekends.

        Args:
            rule: One of the problem's rules.
        """
        work = self._known(self.problem.cells("work"))
        chosen = set(self.problem.day_list(rule.days))
        weekends = [
            [day for day in weekend if day >= -self.past]
            for weekend in self.problem.weekends
            if chosen.intersection(weekend)
        ]
        if rule.days is not None and not weekends:
            return
        due = self.last_day if rule.days is None else weekends[-1][-1]
        for person in self.problem.people(rule.staff):
            works = work[self.lines[person]].tolist()
            worked = [[day for day in weekend if works[self.past + day]] for weekend in weekends]
            counted = [days for days in worked if days and days[0] >= 0]
            yield from self._tally(rule, person, len(counted), [day for days in counted for day in days], due)

    def refusals(self, rule: Refusals) -> Iterator[RawViolation]:
        """Yields each person with too few or too many refused requests.

        Args:
            rule: One of the problem's rules.
        """
        for person in self.problem.people(rule.staff):
            refused = self._refused[person]
            yield from self._tally(rule, person, len(refused), refused, self.last_day)

    def ungranted(self) -> Iterator[RawViolation]:
        """Yields each cell that holds a fixed rest which no hard request grants."""
        standing = np.isin(self.grid, list(self.problem.fixed_rests.values()))
        for rule in self.problem.rules if standing.any() else ():
            if isinstance(rule, Request) and (code := self.problem.granted_rest(rule)) is not None:
                cells = self._rows_of(rule.staff)[:, None], self._columns_of(rule.days)
                standing[cells] &= self.grid[cells] != code
        return (RawViolation(person, (day,), ((day, 1),)) for person, day in np.argwhere(standing).tolist())

    def _tally(
        self, rule: Ranged, person: int, found: int, days: list[int], due: int
    ) -> Iterator[RawViolation]:
        if amount := _outside(found, rule):
            yield RawViolation(person, tuple(sorted(set(days))), ((due, amount),), found, found < rule.min)

    def _by_the_clock(self, rule: Total) -> Iterator[RawViolation]:
        """A total that has `starts_at`. Unknown days before a window's end count nothing."""
        if rule.max is None:
            return
        sizes = np.pad(window_sizes(self.problem, rule)[1], ((0, 0), (0, 1)))
        length = len(sizes)
        for person in self.problem.people(rule.staff):
            line = np.pad(self._lines_for(rule)[person], (length, 0), constant_values=self.unknown)
            windows = sliding_window_view(line[self.past + 1 :], length)  # by last day
            added = sizes[np.arange(length), windows]
            decided = self.problem.decided.get(person, ()) if rule.hard else ()
            end = self.problem.days + (len(self.problem.staff[person].future) if rule.hard else 0)
            for last in np.flatnonzero(added[:end].sum(axis=1) > rule.max).tolist():
                first, found = last + 1 - length, int(added[last].sum())
                own = [day for day in self._inside(first, last + 1) if day not in decided]
                given = found - sum(int(added[last, day - first]) for day in own)
                if over := found - max(rule.max, given):
                    marked = tuple(day for day in own if added[last, day - first])
                    yield RawViolation(person, marked, ((last, over),), found)

    def _periods(self, rule: Total, ahead: int) -> list[tuple[int, int]]:
        """The first day of each period and the day after its last. `ahead` days are known past the end."""
        if cycle := self.problem.cycle(rule):
            return [(day, day + cycle.step) for day in cycle]
        if not isinstance(rule.per, int):
            return [(0, self.problem.days)]
        last_first = min(self.problem.days + ahead - rule.per, self.last_day)
        return [(day, day + rule.per) for day in range(max(-self.past, 1 - rule.per), last_first + 1)]

    def _lines_for(self, rule: Rule) -> Grid:
        """[person, `past` + day]: the codes that the rule reads."""
        return self._lines_with_other_rosters if rule.hard and self.problem.decided else self.lines

    @cached_property
    def _lines_with_other_rosters(self) -> Grid:
        ahead = max(len(person.future) for person in self.problem.staff)
        lines = np.pad(self.lines, ((0, 0), (0, ahead)), constant_values=self.unknown)
        for person, codes in self.problem.decided.items():
            lines[person, [self.past + day for day in codes]] = list(codes.values())
        return lines

    def _has_own_day(self, rule: Rule, person: int, first: int, stop: int) -> bool:
        """Whether this roster decides any of these days. If not, another roster answers for them."""
        decided = self.problem.decided.get(person, ()) if rule.hard else ()
        return any(day not in decided for day in self._inside(first, stop))

    def _is_closed(self, rule: Stretch, person: int, first: int, stop: int) -> bool:
        """Whether a known day stands on both sides of a stretch, so that it can be too short."""
        ahead = len(self.problem.staff[person].future) if rule.hard else 0
        is_known = first > -len(self.problem.histories[person]) and stop < self.problem.days + ahead
        return is_known and self._has_own_day(rule, person, first - 1, stop + 1)

    def _inside(self, first: int, stop: int) -> tuple[int, ...]:
        return tuple(range(max(0, first), min(stop, self.problem.days)))

    @staticmethod
    def _known(mask: Mask) -> NDArray[np.bool_]:
        """The mask, with a last entry for the unknown days before a history, which match nothing."""
        return np.append(mask, False)

    @cached_property
    def _refused(self) -> dict[int | None, list[int]]:
        refused: dict[int | None, list[int]] = {person: [] for person in range(len(self.grid))}
        for wish in self.problem.wishes:
            for missed in self.request(wish):
                refused[missed.person].extend(missed.days)
        return refused


def _outside(count: int, rule: Ranged) -> int:
    return max(0, rule.min - count) + (0 if rule.max is None else max(0, count - rule.max))
