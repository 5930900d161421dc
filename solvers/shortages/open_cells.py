"""What the hard requests leave open in each cell, and the minimums that must be met from that."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.clashes import Place
from solvers.problem import Mask
from solvers.rules import Cover, Rule
from solvers.tables.arrays import Flags
from solvers.tables.terms import UNLIMITED, CellCost, Coefficients, Terms, cells_of


def bits(flags: Flags) -> int:
    """Returns the flags as the bits of a number, the first flag lowest.

    Args:
        flags: A mask of codes, people or days.
    """
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class Figure(NamedTuple):
    """A minimum or a maximum of cover. Days that have the same one share it.

    Attributes:
        rule: The cover rule.
        number: The fewest or the most people.
        people: Those who count, as bits.
        codes: The codes that count and that somebody may have on the day, as bits.
    """

    rule: Cover
    number: int
    people: int
    codes: int

    def is_within(self, people: int, codes: int) -> bool:
        """Whether all that counts towards the figure is among these people and codes.

        Args:
            people: Rows, as bits.
            codes: Codes, as bits.
        """
        return not (self.people & ~people or self.codes & ~codes)


class OpenCells:
    """The codes that each cell may hold, and each day's figures.

    Args:
        terms: A problem's hard terms.
    """

    def __init__(self, terms: Terms) -> None:
        self.problem = problem = terms.problem
        self.terms = terms
        self.placeable = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
        self.placeable[:, :, list(problem.fixed_rests.values())] = ~terms.ungranted()
        self.allowed = self.placeable.copy()  # [person, day, code]
        ruled_out: dict[tuple[tuple[int, ...], tuple[int, ...]], Mask] = {}
        for _rule, people, days, codes in terms.stoppable(terms.cell_costs):
            ruled_out[people, days] = codes | ruled_out.get((people, days), False)
        for (people, days), codes in terms.stoppable(ruled_out.items(), 10):
            self.allowed[cells_of(people, days)] &= ~codes
        self.closed = ~self.allowed.any(axis=2)  # [person, day]: requests clash here
        self.allowed[self.closed] = True  # That is a cause of its own, and no matter of counting.
        self.code_mask = cache(lambda codes: _flags(codes, len(problem.codes)))
        self.people_mask = cache(lambda people: _flags(people, len(problem.staff)))
        self.able = cache(lambda codes: self.allowed @ self.code_mask(codes))  # [person, day]
        self.minimums: list[list[Figure]] = [[] for _ in range(problem.days)]
        self.maximums: list[list[Figure]] = [[] for _ in range(problem.days)]
        self._read_figures()

    def free(self, figure: Figure, day: int) -> Flags:
        """Returns [person]: who could count towards a figure on a day.

        Args:
            figure: One of the day's figures.
            day: The day.
        """
        self.terms.stop_if_asked()
        return self.people_mask(figure.people) & self.able(figure.codes)[:, day]

    def requests_against(self, person: int, day: int, codes: Mask) -> list[Place]:
        """Returns as few hard requests as keep those of the codes that are ruled out from a cell.

        Args:
            person: The cell's row.
            day: The cell's day.
            codes: The codes to account for.
        """
        self.terms.stop_if_asked()
        left, found = codes & self.placeable[person, day], []
        terms = [term for term, days in self._requests[person] if day in days]
        while terms and ((best := max(terms, key=lambda term: (term.codes & left).sum())).codes & left).any():
            found.append(Place(best.rule, person, day, day + 1))
            left = left & ~best.codes
        return found

    def most_of(self, coefficients: Coefficients) -> NDArray[np.int64]:
        """Returns [person]: the largest sum that the open codes can make.

        Args:
            coefficients: What each cell adds to the sum.
        """
        self.terms.stop_if_asked()
        allowed = self.allowed[:, coefficients.first : coefficients.stop]
        return (coefficients.sizes * allowed).max(axis=2).sum(axis=1)

    def weekend_limits(self) -> Iterator[tuple[Rule, int, Sequence[tuple[int, ...]], int]]:
        """Yields each maximum of weekends: its rule and person, the weekends that count, and the most."""
        for rule, person, coefficients, _low, high, _amount in self.terms.stoppable(self.terms.row_sums):
            if coefficients is None and high < UNLIMITED:
                yield rule, person, self.terms.open_weekends(person), high
        for limit in self.terms.stoppable(self.terms.weekend_limits):
            if limit.high < UNLIMITED:
                yield limit.rule, limit.person, limit.weekends, limit.high

    @cached_property
    def _requests(self) -> dict[int, list[tuple[CellCost, frozenset[int]]]]:
        found = defaultdict(list)
        distinct: dict[object, CellCost] = {}
        for term in self.terms.cell_costs:
            distinct.setdefault((term.people, term.days, term.codes.tobytes()), term)
        for term in self.terms.stoppable(distinct.values()):
            days = frozenset(term.days)
            for person in term.people:
                found[person].append((term, days))
        return found

    def _read_figures(self) -> None:
        possible = [bits(codes) for codes in np.asarray(self.allowed.any(axis=0))]
        people = cache(lambda rows: sum(1 << row for row in rows))
        for count in self.terms.stoppable(self.terms.headcounts):
            if isinstance(count.rule, Cover):
                counted = people(count.people), bits(count.codes) & possible[count.day]
                if count.low > 0:
                    self.minimums[count.day].append(Figure(count.rule, count.low, *counted))
                if count.high < len(count.people):
                    self.maximums[count.day].append(Figure(count.rule, count.high, *counted))


def adding_up(minimums: Iterable[Figure]) -> list[Figure]:
    """Chooses minimums with a large sum, such that no person can count towards two of them.

    Args:
        minimums: Some of one day's minimums.
    """
    families: list[list[Figure]] = []  # Those of one family overlap, directly or through others.
    for figure in minimums:
        joined = [family for family in families if any(_overlap(figure, other) for other in family)]
        families = [family for family in families if all(family is not each for each in joined)]
        families.append([*(other for family in joined for other in family), figure])
    orders: tuple[Callable[[Figure], tuple[int, int]], ...] = (
        lambda figure: (_breadth(figure), -figure.number),
        lambda figure: (-_breadth(figure), -figure.number),
        lambda figure: (-figure.number, _breadth(figure)),
    )
    return [
        figure
        for family in families
        for figure in max((_apart(sorted(family, key=order)) for order in orders), key=total)
    ]


def total(figures: Iterable[Figure]) -> int:
    """Returns the sum of some figures.

    Args:
        figures: Minimums that add up, or maximums.
    """
    return sum(figure.number for figure in figures)


def _apart(figures: Sequence[Figure]) -> list[Figure]:
    chosen: list[Figure] = []
    for figure in figures:
        if not any(_overlap(figure, other) for other in chosen):
            chosen.append(figure)
    return chosen


def _overlap(one: Figure, other: Figure) -> bool:
    return bool(one.people & other.people and one.codes & other.codes)


def _breadth(figure: Figure) -> int:
    return figure.people.bit_count() * figure.codes.bit_count()


def _flags(number: int, length: int) -> Flags:
    return np.array([number >> place & 1 for place in range(length)], bool)
