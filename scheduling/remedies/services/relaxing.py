"""Solves for the hard rules alone, with some of them giving way as little as they can."""

import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from scheduling.planning.selectors.to_solve import PINNED
from solvers.problem import Grid, Problem
from solvers.result import Progress, Result
from solvers.rules import Cover, InternalRequest, Refusals, Request, Rule, Total
from solvers.shortages import count_shortages
from solvers.solve import solve

PATIENCE = 0.25  # the share of its time for which a search goes on without doing better
# A gap in cover weighs 1. A pin gives way next, and then a rule, in which an hour counts as one violation.
PIN_WEIGHT, ROW_WEIGHT, MINUTE_WEIGHT = 2, 4, 0.07


class Solver:
    """Makes the short solves of one search."""

    def __init__(self, seconds: float, threads: int, should_stop: Callable[[], bool]) -> None:
        self.seconds, self.threads, self.should_stop = seconds, threads, should_stop

    def diagnose(self, problem: Problem) -> Result:
        """A roster as things stand, or else the causes."""
        hard = relaxed(problem, ())
        return solve(hard, time_limit=2 * self.seconds, threads=self.threads, should_stop=self.should_stop)

    def roster(
        self, problem: Problem, giving: Collection[Rule] = (), start: Grid | None = None
    ) -> Grid | None:
        """A roster that keeps every hard rule but those that are `giving`, if one is found."""
        problem = relaxed(problem, giving)
        if self.should_stop() or count_shortages(problem):
            return None
        # There is no roster without a violation, so one with a single violation cannot be bettered.
        least = min((rule.weight for rule in problem.rules if rule.weight), default=0)
        best, since, is_over = None, time.monotonic(), False

        def watch(progress: Progress) -> None:
            nonlocal best, since, is_over
            if progress.hard != 0 or progress.penalty != best:
                best, since = progress.penalty, time.monotonic()
            has_stalled = time.monotonic() - since > PATIENCE * self.seconds
            is_least = progress.hard == 0 and (progress.penalty or 0) <= least
            is_over = is_least or has_stalled or progress.phase == "explaining"

        result = solve(
            problem,
            time_limit=self.seconds,
            threads=self.threads,
            start=start,
            on_progress=watch,
            should_stop=lambda: is_over or self.should_stop(),
        )
        return result.grid if result.found else None


def relaxed(problem: Problem, giving: Collection[Rule]) -> Problem:
    """The hard rules, with weights on those that are `giving`."""
    ids = set(map(id, giving))
    rules = [
        part
        for rule in problem.rules
        if rule.hard
        for part in (_weighted(rule) if id(rule) in ids else [rule])
    ]
    if any(isinstance(rule, Refusals) for rule in rules):  # It counts wishes, so they stay at no weight.
        rules += [replace(wish, weight=0) for wish in problem.wishes]
    return replace(problem, rules=tuple(rules))


def _weighted(rule: Rule) -> Iterator[Rule]:
    if isinstance(rule, Cover):
        yield replace(rule, weight=1)
        # Gaps are spread: a second on one shift costs more, and so does leaving a shift empty.
        yield from (
            replace(rule, min=least, max=None, weight=1)
            for least in (rule.min - 1, 1)
            if 0 < least < rule.min
        )
    elif isinstance(rule, Request):
        yield InternalRequest(**{**vars(rule), "weight": PIN_WEIGHT if rule.key == PINNED else ROW_WEIGHT})
    else:
        by_minute = isinstance(rule, Total) and rule.unit == "minutes"
        yield replace(rule, weight=MINUTE_WEIGHT if by_minute else ROW_WEIGHT)
