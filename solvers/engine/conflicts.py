"""The smallest sets of hard rules, people and days that cannot all hold, proved by CP-SAT.

A set is only ever cut down to a subset that was itself proved impossible. So running out of time leaves
a conflict that is larger than it need be, but never a false one.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

import numpy as np
from ortools.sat.python import cp_model

from solvers.check import Violation, check
from solvers.engine.cpsat_model import Constraint, RosterModel, constraints, new_solver
from solvers.engine.cpsat_search import solve_while
from solvers.problem import Grid, Problem
from solvers.result import Cause
from solvers.rules import Request
from solvers.tables.terms import Terms
from solvers.wording import day_names, listing, staff_names

MOST_CAUSES = 5
MARGINS = (0, 1, 3, 7)  # days on each side of a violation
TRIAL_SECONDS = 1.0

Conflict = list[Constraint]


def find_conflicts(
    problem: Problem, grid: Grid, keep_going: Callable[[], bool], proved: bool
) -> tuple[Cause, ...]:
    """Finds conflicts around the violations in `grid`. `proved` says that no roster can exist."""
    terms = Terms(problem, hard_only=True)
    everything, prover = list(constraints(terms)), _InfeasibilityProver(terms, keep_going)
    violations = [violation for violation in check(problem, grid).violations if violation.hard]
    found: list[Conflict] = []
    for violation, candidates in _candidate_sets(everything, violations, problem.days):
        if not keep_going() or len(found) == MOST_CAUSES:
            break
        if not any(_overlaps(violation, conflict) for conflict in found) and prover.is_infeasible(candidates):
            found.append(prover.shrink(candidates))
    if proved and not found:
        found.append(prover.shrink(everything))
    return tuple(dict.fromkeys(_cause(problem, conflict) for conflict in found))


def _candidate_sets(
    everything: Conflict, violations: list[Violation], days: int
) -> Iterator[tuple[Violation, Conflict]]:
    """Yields sets of constraints to test, small ones first.

    These are the row of each person with a violation, and then ever more days around each violation.
    """
    for person, violation in {v.person: v for v in violations if v.person is not None}.items():
        yield violation, [constraint for constraint in everything if constraint.person == person]
    for margin in MARGINS:
        spans = {
            (max(0, v.days[0] - margin), min(days, v.days[-1] + margin + 1)): v for v in violations if v.days
        }
        for (first, stop), violation in spans.items():
            yield violation, [c for c in everything if first <= c.first and c.stop <= stop]


def _overlaps(violation: Violation, conflict: Conflict) -> bool:
    """Whether a conflict that is known already accounts for a violation."""
    if violation.person is not None and any(c.person == violation.person for c in conflict):
        return True
    covered = (c for c in conflict if c.person is None)
    return any(c.first - 1 <= day <= c.stop for c in covered for day in violation.days)


class _InfeasibilityProver:
    def __init__(self, terms: Terms, keep_going: Callable[[], bool]) -> None:
        problem = terms.problem
        self.terms, self.keep_going = terms, keep_going
        self.allowed = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
        self.allowed[:, :, list(problem.fixed_rests.values())] = ~terms.ungranted()

    def is_infeasible(self, conflict: Conflict) -> bool:
        model = RosterModel(self.terms, self.allowed)
        for constraint in conflict:
            if not self.keep_going():
                return False
            model.add(constraint)
        solver = new_solver(TRIAL_SECONDS, workers=1)
        solver.parameters.linearization_level = 2  # shortages of people are beyond clause learning alone
        return solve_while(solver, model, self.keep_going) == cp_model.INFEASIBLE

    def shrink(self, conflict: Conflict) -> Conflict:
        """Drops whole rules, then whole days and people, and last single constraints."""
        keys: tuple[Callable[[Constraint], Hashable], ...] = (
            lambda constraint: constraint.rule.title,
            lambda constraint: (constraint.first, constraint.stop),
            lambda constraint: constraint.person,
            id,
        )
        for key in keys:
            groups = defaultdict(list)
            for constraint in conflict:
                groups[key(constraint)].append(constraint)
            conflict = self._quickxplain([], list(groups.values()), False) if groups else []
        return conflict

    def _quickxplain(self, kept: Conflict, groups: list[Conflict], kept_grew: bool) -> Conflict:
        """Junker's QuickXplain: the fewest groups that, with `kept`, still cannot hold."""
        if kept_grew and self.is_infeasible(kept):
            return []
        if len(groups) == 1 or not self.keep_going():
            return [constraint for group in groups for constraint in group]
        early, late = groups[: len(groups) // 2], groups[len(groups) // 2 :]
        of_late = self._quickxplain(
            kept + [constraint for group in early for constraint in group], late, True
        )
        return self._quickxplain(kept + of_late, early, bool(of_late)) + of_late


def _cause(problem: Problem, conflict: Conflict) -> Cause:
    by_title = defaultdict(list)
    for constraint in conflict:
        by_title[constraint.rule.title].append(constraint)
    parts = [f"“{title}” {_where(problem, involved)}" for title, involved in by_title.items()]
    requests = [f"“{title}”" for title, involved in by_title.items() if isinstance(involved[0].rule, Request)]
    others = [
        f"“{title}”" for title, involved in by_title.items() if not isinstance(involved[0].rule, Request)
    ]
    remedies = [f"move or withdraw {listing(requests, 'or')}"] if requests else []
    remedies += [f"ease {listing(others, 'or')} or give it a weight"] if others else []
    remedies += ["add staff on those days"] if any(c.person is None for c in conflict) else []
    return Cause(
        message=f"{'These cannot all hold' if len(parts) > 1 else 'This cannot hold'}: {'; '.join(parts)}.",
        rules=tuple(by_title),
        staff=tuple(problem.staff[person].name for person in _people(conflict)),
        days=tuple(problem.dates[day].isoformat() for day in _days(conflict)),
        remedy=f"To mend it, {'; or '.join(remedies)}.",
    )


def _where(problem: Problem, involved: Conflict) -> str:
    people = _people(involved)
    who = "everyone" if len(people) == len(problem.staff) > 1 else staff_names(problem, people)
    return f"{f'for {who} ' if people else ''}on {day_names(problem, _days(involved))}"


def _people(conflict: Conflict) -> list[int]:
    return sorted({constraint.person for constraint in conflict if constraint.person is not None})


def _days(conflict: Conflict) -> list[int]:
    return sorted({day for constraint in conflict for day in range(constraint.first, constraint.stop)})
