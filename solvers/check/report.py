"""A grid's score, with everything that it breaks."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

from solvers.check.counting import Break, Counting
from solvers.check.sentences import sentence
from solvers.errors import ProblemError
from solvers.problem import Grid, Problem
from solvers.rules import SCALE, Request, Rule

UNGRANTED = Request(label="fixed rest not granted")


@dataclass(frozen=True)
class Violation:
    """One break of one rule. Cover has no `person`, and lists who is on in `people`."""

    rule: Rule
    person: int | None
    days: tuple[int, ...]  # the days to mark; a total that is short marks all of its days
    amount: int
    short: bool  # too few rather than too many
    people: tuple[int, ...]
    charges: tuple[tuple[int, int], ...]  # the amount by the day on which it falls due
    explain: Callable[[], str] = field(compare=False, repr=False)

    @cached_property
    def message(self) -> str:
        return self.explain()

    @property
    def hard(self) -> bool:
        return self.rule.hard

    @property
    def penalty(self) -> float:
        return self.amount * self.rule.price / SCALE


@dataclass(frozen=True)
class Report:
    hard: int
    penalty: float
    by_rule: dict[str, int]  # each broken rule's label, or else its kind, to its summed amount
    violations: tuple[Violation, ...]

    @property
    def thousandths(self) -> int:
        """The penalty, exactly."""
        return sum(violation.amount * violation.rule.price for violation in self.violations)

    @property
    def penalty_by_rule(self) -> dict[str, float]:
        shares: Counter[str] = Counter()
        for violation in self.violations:
            shares[violation.rule.title] += violation.amount * violation.rule.price
        return {title: share / SCALE for title, share in shares.most_common() if share}


def check(problem: Problem, grid: Grid) -> Report:
    if grid.shape != (len(problem.staff), problem.days):
        raise ProblemError(f"the grid must have {len(problem.staff)} rows of {problem.days} days")
    violations = tuple(_violations(problem, grid.copy()))
    by_rule: Counter[str] = Counter()
    for violation in violations:
        by_rule[violation.rule.title] += violation.amount
    return Report(
        hard=sum(violation.amount for violation in violations if violation.hard),
        penalty=sum(violation.amount * violation.rule.price for violation in violations) / SCALE,
        by_rule=dict(by_rule),
        violations=violations,
    )


def _violations(problem: Problem, grid: Grid) -> Iterator[Violation]:
    counting = Counting(problem, grid)
    for rule in (UNGRANTED, *problem.rules):
        waived = problem.waivers(rule)
        for where in counting.ungranted() if rule is UNGRANTED else counting.breaks(rule):
            if charges := _unwaived(where, waived):
                amount = sum(amount for _, amount in charges)
                explain = partial(sentence, problem, grid, rule, where)
                yield Violation(
                    rule, where.person, where.days, amount, where.short, where.people, charges, explain
                )


def _unwaived(where: Break, waived: dict[tuple[int | None, int], int]) -> tuple[tuple[int, int], ...]:
    if not waived:
        return where.charges
    left = ((day, amount - waived.get((where.person, day), 0)) for day, amount in where.charges)
    return tuple((day, amount) for day, amount in left if amount > 0)
