"""A problem's terms as a CP-SAT model, whole or in part."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from solvers.problem import Grid, Mask
from solvers.rules import Mentor, Rule
from solvers.tables.arrays import Flags
from solvers.tables.terms import Headcount, RowSum, Terms, WeekendLimit

Literal = Any  # a CP-SAT literal, or True or False


class ForbiddenSteps(NamedTuple):
    """One place where these steps cost `amount`. A request forbids a single step."""

    steps: tuple[Mask, ...]
    amount: int


class Constraint(NamedTuple):
    """One rule at one place: the smallest thing that can take part in a conflict."""

    rule: Rule
    person: int | None  # None for cover
    first: int
    stop: int
    term: ForbiddenSteps | Headcount | RowSum | WeekendLimit


def constraints(terms: Terms) -> Iterator[Constraint]:
    for rule, people, days, codes in terms.cell_costs:
        forbidden = ForbiddenSteps((codes,), 1)
        yield from (Constraint(rule, person, day, day + 1, forbidden) for person in people for day in days)
    for count in terms.headcounts:
        learner = count.people[0] if isinstance(count.rule, Mentor) else None
        yield Constraint(count.rule, learner, count.day, count.day + 1, count)
    for row_sum in terms.row_sums:
        first, stop = (
            (row_sum.coefficients.first, row_sum.coefficients.stop)
            if row_sum.coefficients
            else (0, terms.problem.days)
        )
        yield Constraint(row_sum.rule, row_sum.person, first, stop, row_sum)
    for limit in terms.weekend_limits:
        first = limit.weekends[0][0] if limit.weekends else limit.due
        yield Constraint(limit.rule, limit.person, first, limit.due + 1, limit)
    for sequence in terms.sequences:
        for person in sequence.people:
            for first, steps in terms.occurrences(sequence, person):
                if amount := sequence.charge(person, first + len(steps) - 1):
                    yield Constraint(
                        sequence.rule, person, first, first + len(steps), ForbiddenSteps(steps, amount)
                    )


def new_solver(seconds: float, workers: int, seed: int = 0) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = min(seconds, 1e9)
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    solver.parameters.catch_sigint_signal = False
    return solver


class RosterModel:
    """A CP-SAT model of a roster. Cells get their variables when a constraint first needs them."""

    def __init__(self, terms: Terms, allowed: Flags) -> None:
        """`allowed` is [person, day, code]."""
        self.terms, self.allowed = terms, allowed
        self.cp = cp_model.CpModel()
        self.costs: list[tuple[Any, int]] = []
        self._cells: dict[tuple[int, int], dict[int, Literal]] = {}
        self._holds: dict[tuple[int, int, bytes], Literal] = {}

    def add(self, constraint: Constraint) -> None:
        rule, person, first, _, term = constraint
        if isinstance(term, Headcount):
            parts = [(self.holds(row, term.day, term.codes), 1) for row in term.people]
            parts += [(self.holds(row, term.day, term.codes), -1) for row in term.mentors]
            self._limit(rule, parts, term.low, term.high)
        elif isinstance(term, RowSum):
            self._limit(rule, self._row_sum_parts(term), term.low, term.high)
        elif isinstance(term, WeekendLimit):
            worked = [(self._works(term.person, days), 1) for days in term.weekends]
            self._limit(rule, worked, term.low, term.high)
        elif person is not None:
            matches = [self.holds(person, day, step) for day, step in enumerate(term.steps, first)]
            self._forbid(rule, matches, term.amount)

    def minimise(self) -> None:
        self.cp.minimize(_weighted_sum(self.costs))

    def hint(self, grid: Grid) -> None:
        for (person, day), cell in self._cells.items():
            for code, literal in cell.items():
                if literal is not True:
                    self.cp.add_hint(literal, code == grid[person, day])

    def grid(self, solution: Any) -> Grid:
        """Reads the grid from a solver or a callback. Unconstrained cells take their first allowed code."""
        grid = self.allowed.argmax(axis=2).astype(np.int16)
        for place, cell in self._cells.items():
            if len(cell) > 1:
                grid[place] = next(code for code, literal in cell.items() if solution.boolean_value(literal))
        return grid

    def holds(self, person: int, day: int, codes: Mask) -> Literal:
        key = (person, day, codes.tobytes())
        if key not in self._holds:
            cell = self._cell(person, day)
            inside = [literal for code, literal in cell.items() if codes[code]]
            outside = [literal for code, literal in cell.items() if not codes[code]]
            if not inside or not outside:
                self._holds[key] = bool(inside)
            elif len(inside) == 1 or len(outside) == 1:
                self._holds[key] = inside[0] if len(inside) == 1 else ~outside[0]
            else:
                self._holds[key] = either = self.cp.new_bool_var("")
                self.cp.add_exactly_one([~either, *inside])
        return self._holds[key]

    def _cell(self, person: int, day: int) -> dict[int, Literal]:
        if (person, day) not in self._cells:
            codes = np.flatnonzero(self.allowed[person, day]).tolist()
            cell = {code: self.cp.new_bool_var("") if len(codes) > 1 else True for code in codes}
            self.cp.add_exactly_one(cell.values())
            self._cells[person, day] = cell
        return self._cells[person, day]

    def _row_sum_parts(self, row_sum: RowSum) -> list[tuple[Literal, int]]:
        if row_sum.coefficients is None:
            return [
                (self._works(row_sum.person, days), 1) for days in self.terms.open_weekends(row_sum.person)
            ]
        return [
            (self.holds(row_sum.person, day, sizes == size), size)
            for day, sizes in enumerate(row_sum.coefficients.sizes, row_sum.coefficients.first)
            for size in sorted(set(sizes.tolist()) - {0})
        ]

    def _works(self, person: int, days: tuple[int, ...]) -> Literal:
        worked, work = self.cp.new_bool_var(""), self.terms.problem.cells("work")
        self.cp.add_max_equality(worked, [self.holds(person, day, work) for day in days])
        return worked

    def _forbid(self, rule: Rule, matches: list[Literal], amount: int) -> None:
        if any(match is False for match in matches):
            return
        open_matches = [match for match in matches if match is not True]
        if not rule.hard and len(open_matches) <= 1:
            self.costs.append((open_matches[0] if open_matches else True, rule.price * amount))
            return
        clause = [~match for match in open_matches]
        if not rule.hard:
            clause.append(self.cp.new_bool_var(""))
            self.costs.append((clause[-1], rule.price * amount))
        self.cp.add_bool_or(clause)

    def _limit(self, rule: Rule, parts: list[tuple[Literal, int]], low: int, high: int) -> None:
        value = _weighted_sum(parts)
        least, most = sum(min(0, size) for _, size in parts), sum(max(0, size) for _, size in parts)
        for excess, worst in ((low - value, low - least), (value - high, most - high)):
            if worst > 0:
                slack = self.cp.new_int_var(0, 0 if rule.hard else worst, "")
                self.cp.add(excess <= slack)
                self.costs.append((slack, rule.price))


def _weighted_sum(parts: list[tuple[Literal, int]]) -> Any:
    varying = [(literal, size) for literal, size in parts if not isinstance(literal, bool)]
    constant = sum(size for literal, size in parts if literal is True)
    return cp_model.LinearExpr.weighted_sum([v for v, _ in varying], [size for _, size in varying]) + constant
