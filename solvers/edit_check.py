"""Checks whether a few changed cells keep the hard rules, quickly enough to try hundreds of changes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solvers.check import Violation, check
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Grid, Problem
from solvers.rules import Cover, Mentor, Request

Cells = Mapping[tuple[int, int], str]  # (person, day) to a code; a negative day is in the person's history
RowEdit = frozenset[tuple[int, str]]


class EditCheck:
    """Tries changes to one roster, recounting only the rows and days that they touch.

    That is enough because cover and mentor rules concern one day, and every other rule concerns one row.

    Args:
        problem: The period, its staff and its rules.
        rows: The roster before any change, as each person's codes in the order of the staff.
    """

    def __init__(self, problem: Problem, rows: Sequence[Sequence[str]]) -> None:
        self.problem = problem
        self.grid = grid_from_rows(problem, rows)
        self._row_problems: dict[int, Problem] = {}
        self._row_results: dict[tuple[int, RowEdit], list[Violation]] = {}
        self._day_baselines: dict[int, tuple[Problem, list[Violation]]] = {}

    def new_violations(self, cells: Cells) -> list[Violation]:
        """Returns hard violations that a change would cause or make worse. The roster is not changed.

        It stops at the first person who has any, and looks at cover and mentors only if nobody has.

        Args:
            cells: The new code for each (person, day). A negative day is in the person's history.

        Returns:
            An empty list if the change is safe. Use each violation's rule and message; its `person` is not a
            row of the whole problem.
        """
        edits: defaultdict[int, set[tuple[int, str]]] = defaultdict(set)
        for (person, day), code in cells.items():
            edits[person].add((day, code))
        for person, edit in edits.items():
            if worse := _worse(
                self._row_violations(person, frozenset()), self._row_violations(person, frozenset(edit))
            ):
                return worse
        inside = {(person, day): code for (person, day), code in cells.items() if day >= 0}
        grid = self.grid.copy()
        for cell, code in inside.items():
            grid[cell] = self.problem.code_index[code]
        return [
            each
            for day in sorted({day for _person, day in inside})
            for each in self._day_violations(day, grid)
        ]

    def _row_violations(self, person: int, edit: RowEdit) -> list[Violation]:
        if (person, edit) not in self._row_results:
            problem, row = self._row_problem(person), self.grid[person : person + 1].copy()
            history = list(problem.staff[0].history)
            for day, code in edit:
                if day >= 0:
                    row[0, day] = problem.code_index[code]
                elif -day <= len(history):
                    history[day] = code
            if tuple(history) != problem.staff[0].history:
                problem = replace(problem, staff=(replace(problem.staff[0], history=tuple(history)),))
            self._row_results[person, edit] = _hard_violations(problem, row)
        return self._row_results[person, edit]

    def _row_problem(self, person: int) -> Problem:
        """One person alone. Their wishes stay in, since a hard rule may limit how many are refused."""
        if person not in self._row_problems:
            whole = self.problem
            rules = tuple(
                replace(rule, staff=None, waived=())
                for rule in whole.rules
                if (rule.hard or isinstance(rule, Request))
                and not isinstance(rule, Cover | Mentor)
                and person in whole.people(rule.staff)
            )
            self._row_problems[person] = replace(whole, staff=(whole.staff[person],), rules=rules)
        return self._row_problems[person]

    def _day_violations(self, day: int, grid: Grid) -> list[Violation]:
        if day not in self._day_baselines:
            whole = self.problem
            rules = tuple(
                replace(rule, days=(whole.dates[day].isoformat(),), waived=())
                for rule in whole.rules
                if rule.hard and isinstance(rule, Cover | Mentor) and day in whole.day_list(rule.days)
            )
            rests = tuple(replace(rest, fixed=False) for rest in whole.rests)  # Leave is the rows' business.
            problem = replace(whole, rules=rules, rests=rests)
            self._day_baselines[day] = problem, _hard_violations(problem, self.grid)
        problem, before = self._day_baselines[day]
        return _worse(before, _hard_violations(problem, grid))


def _hard_violations(problem: Problem, grid: Grid) -> list[Violation]:
    return [violation for violation in check(problem, grid).violations if violation.hard]


def _worse(before: list[Violation], after: list[Violation]) -> list[Violation]:
    old, new = _charges(before), _charges(after)
    grown = new - old
    return [each for each in after if _charges([each]).keys() & grown.keys()]


def _charges(violations: list[Violation]) -> Counter[tuple[int, int | None, int, bool]]:
    found: Counter[tuple[int, int | None, int, bool]] = Counter()
    for violation in violations:
        for day, amount in violation.charges:
            found[id(violation.rule), violation.person, day, violation.short] += amount
    return found
