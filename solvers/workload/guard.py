"""Lets two people exchange duties of one shift only where no rule's amount changes.

Most rules speak of shifts, and cannot see such an exchange. Requests, and totals of a person's whole
workload, are common enough to be kept as arrays. Any other rule that names a duty or a subunit, or counts
workload, is recounted by the plain scorer on just the rows and the day concerned.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from solvers.check import check
from solvers.problem import Grid, Person, Problem
from solvers.rules import Cover, Mentor, Pattern, Request, Rule, Stretch, Total

ALL_WORKLOAD = Total(of=("work",), unit="workload")


class ScoreGuard:
    """Makes only those exchanges of duties that leave every rule's amount as it is.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, which is changed in place.
        shifts: For each shift in which exchanges are made, the indices of its codes.
    """

    def __init__(self, problem: Problem, grid: Grid, shifts: list[list[int]]) -> None:
        self.problem, self.grid = problem, grid
        self.may_take = np.ones((*grid.shape, len(problem.codes)), bool)  # [person, day, code]
        self.points = problem.sizes(ALL_WORKLOAD)  # [day, code]
        self.totals = self.points[np.arange(problem.days), grid].sum(axis=1)  # [person]
        self.lowest, self.highest = np.zeros(len(grid)), np.full(len(grid), np.inf)  # that each total may be
        self.row_rules: dict[int, list[Rule]] = defaultdict(list)
        self.day_rules: list[Rule] = []
        self.roles: dict[int, list[tuple[int, str]]] = defaultdict(list)  # a person's parts in day_rules
        for rule in problem.rules:
            if _tells_duties_apart(problem, rule, shifts):
                self._watch(rule)
        self._row_problem = cache(self._problem_of_row)
        self._day_problem = cache(self._problem_of_day)

    def open_to(self, person: int, team: NDArray[np.intp], day: int) -> NDArray[np.bool_]:
        """Returns [partner]: whether an exchange leaves both people's requests and workload totals unharmed.

        Args:
            person: One person's row.
            team: The rows of the possible partners.
            day: The day of the exchange, counted from 0.
        """
        own, theirs = self.grid[person, day], self.grid[team, day]
        taken_on = self.points[day, theirs] - self.points[day, own]
        wanted = self.may_take[person, day, theirs] & self.may_take[team, day, own]
        return wanted & self._may_total(person, taken_on) & self._may_total(team, -taken_on)

    def exchange(self, person: int, partner: int, day: int) -> bool:
        """Exchanges two people's duties unless a rule's amount would change, and returns whether it did.

        Args:
            person: One person's row.
            partner: The other person's row, which `open_to` must have allowed.
            day: The day of the exchange, counted from 0.
        """
        before = self._amounts(person, partner, day)
        self._swap(person, partner, day)
        if self._amounts(person, partner, day) == before:
            return True
        self._swap(person, partner, day)
        return False

    def _may_total(self, people: int | NDArray[np.intp], more: NDArray[np.int64]) -> NDArray[np.bool_]:
        totals = self.totals[people] + more
        return (self.lowest[people] <= totals) & (totals <= self.highest[people])

    def _watch(self, rule: Rule) -> None:
        people = self.problem.people(rule.staff)
        if isinstance(rule, Request):
            unwanted = self.problem.unwanted(rule)
            cells = np.ix_(np.array(people, int), np.array(self.problem.day_list(rule.days), int))
            self.may_take[cells] &= unwanted == unwanted[self.grid[cells]][..., None]
        elif isinstance(rule, Total) and self._is_whole_workload(rule):
            self._bound_totals(rule, list(people))
        elif isinstance(rule, Cover | Mentor):
            self.day_rules.append(rule)
            for person in people:
                waived = any(waiver.staff == self.problem.staff[person].name for waiver in rule.waived)
                self.roles[person].append((len(self.day_rules), f"waived {person}" if waived else "staff"))
            for person in self.problem.people(rule.mentors) if isinstance(rule, Mentor) else ():
                self.roles[person].append((len(self.day_rules), "mentor"))
        else:
            for person in people:
                self.row_rules[person].append(rule)

    def _is_whole_workload(self, rule: Total) -> bool:
        every_duty = bool(self.problem.cells(rule.of)[self.problem.first_duty :].all())
        return every_duty and (rule.unit, rule.per, rule.days) == ("workload", "roster", None)

    def _bound_totals(self, rule: Total, people: list[int]) -> None:
        """A total in range may move within it. One outside may not move at all, or its amount would."""
        totals, most = self.totals[people], np.inf if rule.max is None else rule.max
        inside = (rule.min <= totals) & (totals <= most)
        self.lowest[people] = np.maximum(self.lowest[people], np.where(inside, rule.min, totals))
        self.highest[people] = np.minimum(self.highest[people], np.where(inside, most, totals))

    def _swap(self, person: int, partner: int, day: int) -> None:
        taken_on = self.points[day, self.grid[partner, day]] - self.points[day, self.grid[person, day]]
        self.totals[[person, partner]] += taken_on, -taken_on
        self.grid[[person, partner], day] = self.grid[[partner, person], day]

    def _amounts(self, person: int, partner: int, day: int) -> list[Counter[int]]:
        parts = [
            (self._row_problem(row), self.grid[row : row + 1])
            for row in (person, partner)
            if self.row_rules[row]
        ]
        if self.roles[person] != self.roles[partner]:
            parts.append((self._day_problem(day), self.grid[:, day : day + 1]))
        return [_amounts_by_rule(problem, grid) for problem, grid in parts]

    def _problem_of_row(self, row: int) -> Problem:
        person = self.problem.staff[row]
        rules = (
            replace(
                rule,
                staff=None,
                waived=tuple(w for w in rule.waived if w.staff == person.name),
            )
            for rule in self.row_rules[row]
        )
        return replace(self.problem, staff=(person,), rules=tuple(rules))

    def _problem_of_day(self, day: int) -> Problem:
        staff = tuple(Person(person.name, person.groups) for person in self.problem.staff)
        return replace(
            self.problem,
            start=self.problem.dates[day],
            days=1,
            staff=staff,
            rules=tuple(self.day_rules),
        )


def _amounts_by_rule(problem: Problem, grid: Grid) -> Counter[int]:
    amounts: Counter[int] = Counter()
    for violation in check(problem, grid).violations:
        amounts[id(violation.rule)] += violation.amount
    return amounts


def _tells_duties_apart(problem: Problem, rule: Rule, shifts: list[list[int]]) -> bool:
    match rule:
        case Total(unit="workload"):
            return True
        case Cover() | Mentor() | Stretch() | Total():
            masks = [problem.cells(rule.of)]
        case Pattern():
            masks = [problem.cells(step) for step in rule.sequence]
        case Request():
            masks = [problem.unwanted(rule)]
        case _:  # weekends see only work, and refusals only requests
            masks = []
    return any(mask[codes].any() != mask[codes].all() for mask in masks for codes in shifts)
