"""Finds where a roster violates each kind of rule."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, lru_cache, reduce
from itertools import compress
from operator import add
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.check.findings import Findings, RawViolation
from solvers.clock_windows import window_sizes
from solvers.problem import Grid, Mask, Problem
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

__all__ = ["RawViolation", "ViolationFinder"]

Columns = NDArray[np.integer[Any]]  # of the lines: `past` + day

KEPT = 64  # selectors whose cells are remembered
FEW = 16  # cells, for which arrays are slower than a loop


class ViolationFinder:
    """Finds the violations in one roster. It has a method named after each kind of rule.

    Where a rule can have many violations, its method returns them as `Findings`.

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
        self._known_before = np.array([len(history) for history in problem.histories], int)
        self._known_after = np.array([len(person.future) for person in problem.staff], int)
        self._rows_of = cache(lambda staff: np.array(problem.people(staff), int))
        self._columns_of = cache(lambda days: np.array(problem.day_list(days), int))
        self._unwanted = cache(lambda want, avoid: problem.unwanted(Request(want=want, avoid=avoid)).tolist())
        self._holds = lru_cache(KEPT)(lambda codes: np.frombuffer(codes, bool).take(grid))  # [person, day]
        self._own_days = cache(self._own_days_for)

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
        days = self.problem.day_list(rule.days)

        def listing(days: Iterable[int]) -> Iterator[RawViolation]:
            for day in days:
                present = people[self._holds(of.tobytes())[:, day][people]]
                if amount := _outside(len(present), rule):
                    short = len(present) < rule.min
                    yield RawViolation(
                        None, (day,), ((day, amount),), len(present), short, tuple(present.tolist())
                    )

        if len(days) == 1:
            return listing(days)
        amounts = _all_outside(self._holding(of, rule.staff, rule.days).sum(axis=0), rule)
        return Findings(listing(compress(days, amounts)), (None,), days, amounts[None])

    def mentor(self, rule: Mentor) -> Iterator[RawViolation]:
        """Yields each day that a person works without a mentor.

        Args:
            rule: One of the problem's rules.
        """
        of, people = self.problem.cells(rule.of), self._rows_of(rule.staff)
        mentors_on_duty = self._holding(of, rule.mentors, rule.days).sum(axis=0)
        is_mentor = np.isin(people, self._rows_of(rule.mentors))[:, None]
        alone = self._holding(of, rule.staff, rule.days) & (mentors_on_duty == is_mentor)
        return self._in_cells(rule, alone)

    def request(self, rule: Request) -> Iterator[RawViolation]:
        """Yields each cell that goes against a request.

        Args:
            rule: One of the problem's rules.
        """
        people, days = self.problem.people(rule.staff), self.problem.day_list(rule.days)
        if len(people) * len(days) > FEW:
            return self._in_cells(rule, self._holding(self.problem.unwanted(rule), rule.staff, rule.days))
        unwanted, rows = self._unwanted(rule.want, rule.avoid), self.rows
        return (
            RawViolation(person, (day,), ((day, 1),))
            for person in people
            for day in days
            if unwanted[rows[person][day]]
        )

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
        columns = self.past + starts
        matched = self._has_own_day(rule, columns, columns + length)
        for offset, step in enumerate(rule.sequence):
            matched &= self._known(self.problem.cells(step)).take(lines.take(columns + offset, axis=1))

        def listing() -> Iterator[RawViolation]:
            for row, column in np.argwhere(matched).tolist():
                first = int(starts[column])
                yield RawViolation(
                    people[row], self._inside(first, first + length), ((first + length - 1, 1),)
                )

        return Findings(listing(), people, (starts + length - 1).tolist(), matched)

    def run(self, rule: Stretch) -> Iterator[RawViolation]:
        """Yields each stretch that is too short or too long.

        Args:
            rule: One of the problem's rules.
        """
        people, chosen = self.problem.people(rule.staff), self._rows_of(rule.staff)
        lines = self._lines_for(rule)[chosen]
        inside, columns = (
            self._known(self.problem.cells(rule.of)).take(lines),
            np.arange(lines.shape[1], dtype=np.int16),
        )
        last_outside = np.maximum.accumulate(np.where(inside, np.int16(-1), columns), axis=1)
        so_far = columns - last_outside  # the length of the stretch up to each day
        amounts = np.zeros(lines.shape, np.int64)
        if rule.max is not None and rule.max < len(columns):
            amounts += (so_far > rule.max) & self._has_own_day(rule, columns - rule.max, columns + 1)
        if rule.min > 1:  # A stretch is only too short between two known days, and is charged to the second.
            rows, lasts = np.nonzero(inside[:, :-1] & ~inside[:, 1:] & (so_far[:, :-1] < rule.min))
            before, own = last_outside[rows, lasts], self._own_days(rule.hard)[1]
            closed = (
                (before >= 0)
                & (lines[rows, before] != self.unknown)
                & (lines[rows, lasts + 1] != self.unknown)
            )
            closed &= own[chosen[rows], lasts + 2] > own[chosen[rows], before]
            amounts[rows, lasts + 1] += closed * (rule.min - (lasts - before))

        def listing() -> Iterator[RawViolation]:
            charges: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
            for row, column in np.argwhere(amounts).tolist():
                first = int(last_outside[row, column if inside[row, column] else column - 1]) + 1
                charges[row, first].append((column - self.past, int(amounts[row, column])))
            for (row, column), its in charges.items():
                length = int(np.append(inside[row, column:], False).argmin())
                first, stop, short = column - self.past, column - self.past + length, length < rule.min
                days = (
                    self._inside(min(first, self.last_day), max(1, stop))
                    if short
                    else self._inside(first, stop)
                )
                yield RawViolation(people[row], days, tuple(its), length, short)

        return Findings(listing(), people, range(-self.past, len(columns) - self.past), amounts, so_far > 1)

    def total(self, rule: Total) -> Iterator[RawViolation]:
        """Yields each period in which a person's total is out of range.

        Args:
            rule: One of the problem's rules.
        """
        if rule.starts_at is not None:
            return self._by_the_clock(rule)
        people, rows = self.problem.people(rule.staff), self._rows_of(rule.staff)
        columns, cycle = self._columns_of(rule.days), self.problem.cycle(rule)
        sizes = self.problem.sizes(rule)
        counted = sizes.take(self.grid[rows].take(columns, axis=1) + columns * sizes.shape[1])
        if rule.per == "roster":
            found = counted.sum(axis=1)
            is_short = found < rule.min
            return self._per_person(
                rule,
                found,
                self.last_day,
                lambda row: columns if is_short[row] else columns[counted[row] > 0],
            )
        before, after = np.zeros((2, len(people), 1), int)  # how many days are known on each side
        if rule.days is None:
            added = np.append(self.problem.history_sizes(rule), 0).take(self._lines_for(rule)[rows])
            own = self._own_days(rule.hard)[0][rows]  # the cells that this roster decides
            period = slice(self.past, self.past + self.problem.days)
            np.copyto(added[:, period], counted, where=own[:, period])
            before, after = self._known_before[rows, None], self._known_after[rows, None] * rule.hard
        else:
            added, own = np.zeros((len(people), self.lines.shape[1]), np.int64), None
            added[:, self.past + columns] = counted
        firsts, stops = np.array(self._periods(rule, int(after.max(initial=0))), int).reshape(-1, 2).T
        spans = self.past + firsts, self.past + stops
        found, whole = _sums(added, *spans), (firsts >= -before) & (stops <= self.problem.days + after)
        amounts = np.maximum(0, rule.min - found) * whole
        if rule.max is not None and (found > rule.max).any():
            given = 0 if own is None else _sums(added * ~own, *spans)
            amounts += np.maximum(0, found - np.maximum(rule.max, given)) * (whole | (cycle is not None))
        if own is not None and amounts.any():
            amounts *= self._has_own_day(rule, *spans)
        dues = (stops - 1 if cycle is None else np.minimum(stops - 1, self.last_day)).tolist()

        def listing() -> Iterator[RawViolation]:
            for at, row in np.argwhere(amounts.T).tolist():
                inside = columns[(firsts[at] <= columns) & (columns < stops[at])]
                short = bool(found[row, at] < rule.min)
                marked = tuple((inside if short else inside[added[row, self.past + inside] > 0]).tolist())
                charges = ((dues[at], int(amounts[row, at])),)
                yield RawViolation(people[row], marked, charges, int(found[row, at]), short)

        return Findings(listing(), people, dues, amounts)

    def weekends(self, rule: Weekends) -> Iterator[RawViolation]:
        """Yields each person who works too few or too many weekends.

        Args:
            rule: One of the problem's rules.
        """
        chosen = set(self.problem.day_list(rule.days))
        counted = [at for at, weekend in enumerate(self.problem.weekends) if chosen.intersection(weekend)]
        if rule.days is not None and not counted:
            return iter(())
        weekends, rows = [self.problem.weekends[at] for at in counted], self._rows_of(rule.staff)
        worked = self._weekends_worked[rows][:, counted]

        def marked(row: int) -> list[int]:
            days = (day for weekend in compress(weekends, worked[row]) for day in weekend if day >= 0)
            return [day for day in days if self.rows[rows[row]][day] >= self.problem.first_duty]

        due = self.last_day if rule.days is None else weekends[-1][-1]
        return self._per_person(rule, worked.sum(axis=1), due, marked)

    def refusals(self, rule: Refusals) -> Iterator[RawViolation]:
        """Yields each person with too few or too many refused requests.

        Args:
            rule: One of the problem's rules.
        """
        refused = self._refused[self._rows_of(rule.staff)]
        return self._per_person(
            rule, refused.sum(axis=1), self.last_day, lambda row: np.flatnonzero(refused[row])
        )

    def ungranted(self) -> Iterator[RawViolation]:
        """Yields each cell that holds a fixed rest which no hard request grants."""
        standing = np.isin(self.grid, list(self.problem.fixed_rests.values()))
        grants = {
            (rule.staff, rule.days, code)
            for rule in (self.problem.rules if standing.any() else ())
            if isinstance(rule, Request) and (code := self.problem.granted_rest(rule)) is not None
        }
        for staff, days, code in grants:
            cells = self._rows_of(staff)[:, None], self._columns_of(days)
            standing[cells] &= self.grid[cells] != code
        return (RawViolation(person, (day,), ((day, 1),)) for person, day in np.argwhere(standing).tolist())

    def _holding(self, codes: Mask, staff: Words | None, days: Words | None) -> NDArray[np.bool_]:
        """[one of the staff, one of the days]: whether the cell holds one of the codes."""
        holds: NDArray[np.bool_] = self._holds(codes.tobytes())
        holds = holds if staff is None else holds[self._rows_of(staff)]
        return holds if days is None else holds.take(self._columns_of(days), axis=1)

    def _in_cells(self, rule: Request | Mentor, violated: NDArray[np.bool_]) -> Findings:
        """A violation in each marked cell, of those that the rule selects."""
        people, days = self.problem.people(rule.staff), self.problem.day_list(rule.days)

        def listing() -> Iterator[RawViolation]:
            for row, column in np.argwhere(violated).tolist():
                yield RawViolation(people[row], (days[column],), ((days[column], 1),))

        return Findings(listing(), people, days, violated)

    def _per_person(
        self, rule: Ranged, found: NDArray[np.int64], due: int, marked: Callable[[int], Iterable[int]]
    ) -> Iterator[RawViolation]:
        """A violation for each of the rule's people whose count is out of range, on the days `marked`."""
        people, counts = self.problem.people(rule.staff), found.tolist()
        listing = (
            RawViolation(people[row], tuple(map(int, marked(row))), ((due, amount),), count, count < rule.min)
            for row, count in enumerate(counts)
            if (amount := _outside(count, rule))
        )
        return (
            listing
            if len(people) == 1
            else Findings(listing, people, (due,), _all_outside(found, rule)[:, None])
        )

    def _by_the_clock(self, rule: Total) -> Iterator[RawViolation]:
        """A total that has `starts_at`. Unknown days before a window's end count nothing."""
        if rule.max is None:
            return iter(())
        sizes = np.pad(window_sizes(self.problem, rule)[1], ((0, 0), (0, 1)))
        people, rows, length = self.problem.people(rule.staff), self._rows_of(rule.staff), len(sizes)
        # The window that ends on a day begins in the column of that day's number.
        padding = (0, 0), (length, 0)
        lines = np.pad(self._lines_for(rule)[rows], padding, constant_values=self.unknown)[:, self.past + 1 :]
        own = np.pad(self._own_days(rule.hard)[0][rows], padding)[:, self.past + 1 :]
        lasts = lines.shape[1] - length + 1

        def sums(codes: Grid) -> NDArray[np.int64]:
            return reduce(add, (its.take(codes[:, at : at + lasts]) for at, its in enumerate(sizes)))

        found = sums(lines)
        over = (found > rule.max) & (
            np.arange(lasts) < self.problem.days + self._known_after[rows, None] * rule.hard
        )
        if not over.any():
            return iter(())
        amounts = (found - np.maximum(rule.max, sums(np.where(own, self.unknown, lines)))) * over

        def listing() -> Iterator[RawViolation]:
            for row, last in np.argwhere(amounts).tolist():
                window = slice(last, last + length)
                adding = own[row, window] & (sizes[np.arange(length), lines[row, window]] > 0)
                marked = tuple((np.flatnonzero(adding) + last + 1 - length).tolist())
                yield RawViolation(
                    people[row], marked, ((last, int(amounts[row, last])),), int(found[row, last])
                )

        return Findings(listing(), people, range(lasts), amounts)

    def _periods(self, rule: Total, ahead: int) -> list[tuple[int, int]]:
        """The first day of each period and the day after its last. `ahead` days are known past the end."""
        if cycle := self.problem.cycle(rule):
            return [(day, day + cycle.step) for day in cycle]
        assert isinstance(rule.per, int)
        last_first = min(self.problem.days + ahead - rule.per, self.last_day)
        return [(day, day + rule.per) for day in range(max(-self.past, 1 - rule.per), last_first + 1)]

    def _lines_for(self, rule: Rule) -> Grid:
        """[person, `past` + day]: the codes that the rule reads."""
        return self._lines_with_other_rosters if rule.hard and self.problem.decided else self.lines

    @cached_property
    def _lines_with_other_rosters(self) -> Grid:
        ahead = int(self._known_after.max())
        lines = np.pad(self.lines, ((0, 0), (0, ahead)), constant_values=self.unknown)
        for person, codes in self.problem.decided.items():
            lines[person, [self.past + day for day in codes]] = list(codes.values())
        return lines

    def _own_days_for(self, hard: bool) -> tuple[NDArray[np.bool_], NDArray[np.int16]]:
        """The cells of the lines that this roster decides, and how many of them lie before each column."""
        own = np.zeros((self._lines_with_other_rosters if hard else self.lines).shape, bool)
        own[:, self.past : self.past + self.problem.days] = True
        for person, codes in self.problem.decided.items() if hard else ():
            own[person, [self.past + day for day in codes]] = False
        return own, np.pad(own.cumsum(axis=1, dtype=np.int16), ((0, 0), (1, 0)))

    def _has_own_day(self, rule: Rule, firsts: Columns, stops: Columns) -> NDArray[np.bool_]:
        """[person, span]: whether this roster decides any of its days. If not, another answers for them."""
        before = self._own_days(rule.hard)[1][self._rows_of(rule.staff)]
        return before.take(stops, axis=1, mode="clip") > before.take(firsts, axis=1, mode="clip")

    def _inside(self, first: int, stop: int) -> tuple[int, ...]:
        return tuple(range(max(0, first), min(stop, self.problem.days)))

    @staticmethod
    def _known(mask: Mask) -> NDArray[np.bool_]:
        """The mask, with a last entry for the unknown days before a history, which match nothing."""
        return np.append(mask, False)

    @cached_property
    def _weekends_worked(self) -> NDArray[np.bool_]:
        """[person, weekend]: whether its first day worked is in the period."""
        works = self._known(self.problem.cells("work")).take(self.lines)
        worked = np.zeros((len(works), len(self.problem.weekends)), bool)
        for at, weekend in enumerate(self.problem.weekends):
            earlier = [self.past + day for day in weekend if -self.past <= day < 0]
            inside = [self.past + day for day in weekend if day >= 0]
            worked[:, at] = works[:, inside].any(axis=1) & ~works[:, earlier].any(axis=1)
        return worked

    @cached_property
    def _refused(self) -> NDArray[np.int64]:
        """[person, day]: how many wishes the cell refuses."""
        by_cells: dict[tuple[Words | None, Words | None], Any] = defaultdict(int)
        for wish in self.problem.wishes:
            by_cells[wish.staff, wish.days] += self.problem.unwanted(wish)
        refused = np.zeros(self.grid.shape, np.int64)
        for (staff, days), wishes in by_cells.items():
            cells = self._rows_of(staff)[:, None], self._columns_of(days)
            refused[cells] += wishes[self.grid[cells]]
        return refused


def _sums(values: NDArray[np.int64], firsts: Columns, stops: Columns) -> NDArray[np.int64]:
    """[row, span]: the sum over those of its columns that exist."""
    before = np.zeros((len(values), values.shape[1] + 1), np.int64)
    values.cumsum(axis=1, out=before[:, 1:])
    return before.take(stops, axis=1, mode="clip") - before.take(firsts, axis=1, mode="clip")


def _all_outside(counts: NDArray[np.int64], rule: Ranged) -> NDArray[np.int64]:
    return np.abs(counts - counts.clip(rule.min, rule.max))


def _outside(count: int, rule: Ranged) -> int:
    return max(0, rule.min - count) + (0 if rule.max is None else max(0, count - rule.max))
