"""The smallest sets of hard rules, people and days that cannot all hold, proved by CP-SAT.

A set is only ever cut down to a subset that was itself proved impossible. So running out of time leaves
a conflict that is larger than it need be, but never a false one.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator

import numpy as np
from ortools.sat.python import cp_model

from solvers.check import Violation, check
from solvers.clashes import Place, clash
from solvers.engine.cpsat_model import Constraint, RosterModel, constraints, new_solver
from solvers.engine.cpsat_search import solve_while
from solvers.problem import Grid, Problem
from solvers.result import Cause
from solvers.rules import Request
from solvers.tables.terms import UNLIMITED, Headcount, StoppedError, Terms

MOST_CAUSES, MOST_VIOLATIONS = 5, 2_000
MARGINS = (0, 1, 3, 7)  # days on each side of a violation
TRIAL_SECONDS = 1.0

Conflict = list[Constraint]


def find_conflicts(
    problem: Problem, grid: Grid, keep_going: Callable[[], bool], proved: bool
) -> tuple[Cause, ...]:
    """Finds conflicts around the violations in `grid`. `proved` says that no roster can exist."""
    try:
        terms = Terms(problem, hard_only=True, keep_going=keep_going)
        everything = list(terms.stoppable(constraints(terms)))
    except StoppedError:
        return ()
    prover = _InfeasibilityProver(terms, keep_going)
    violations, _ = check(problem, grid).first_violations(MOST_VIOLATIONS, hard_only=True)
    found: list[Conflict] = []
    for violation, candidates in _candidate_sets(everything, violations, problem.days):
        if not keep_going() or len(found) == MOST_CAUSES:
            break
        if not any(_overlaps(violation, conflict) for conflict in found) and prover.is_infeasible(candidates):
            found.append(prover.shrink(candidates))
    if proved and not found:
        found.append(prover.shrink(everything))
    # A conflict that comes back each week, or for each person, is one cause.
    alike = defaultdict(list)
    for conflict in found:
        alike[frozenset(constraint.rule.title for constraint in conflict)].append(conflict)
    return tuple(
        clash(
            problem,
            [Place(*constraint[:4]) for conflict in conflicts for constraint in conflict],
            all(map(prover.is_for_want_of_staff, conflicts)),
        )
        for conflicts in alike.values()
    )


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


def _as_minimum(cover: Constraint, most_needed: int) -> Constraint:
    """The cover without its maximum, and with a minimum of at most `most_needed`."""
    count = cover.term
    assert isinstance(count, Headcount)
    return cover._replace(term=count._replace(low=min(count.low, most_needed), high=UNLIMITED))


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

    def is_for_want_of_staff(self, conflict: Conflict) -> bool:
        """False if a maximum takes part, or if the rules let nobody at all work one of the shifts."""
        covers = [each for each in conflict if each.person is None]
        rows = [each for each in conflict if each.person is not None]
        minimums = [_as_minimum(each, UNLIMITED) for each in covers]
        if not covers or not self.is_infeasible(rows + minimums):
            return False
        general = [each for each in rows if not isinstance(each.rule, Request)]
        return (
            not any(self.is_infeasible([*general, _as_minimum(each, 1)]) for each in covers)
            and self.keep_going()
        )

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
