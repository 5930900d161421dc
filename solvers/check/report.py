"""A roster's score, with all of its violations."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

from solvers.check.counting import RawViolation, ViolationFinder
from solvers.check.sentences import violation_detail, violation_message
from solvers.errors import ProblemError
from solvers.problem import Grid, Problem
from solvers.rules import SCALE, Request, Rule

UNGRANTED = Request(label="fixed rest not granted")


@dataclass(frozen=True)
class Violation:
    """One place where a roster violates one rule.

    Attributes:
        rule: The rule. It is `UNGRANTED` for a fixed rest that no request grants.
        person: The person's row; None for cover.
        days: The days to mark in the roster. A total that is too low marks all of its days.
        amount: How far the rule is missed, in its own unit, less what is waived.
        short: Whether there are too few rather than too many.
        people: For cover, the rows of those who are on duty.
        charges: The amount as (day, amount) pairs. Waivers refer to these days.
        explain: Makes `message`, when it is first asked for.
        explain_detail: Makes `detail`. Without it, `detail` is the whole message.
    """

    rule: Rule
    person: int | None
    days: tuple[int, ...]
    amount: int
    short: bool
    people: tuple[int, ...]
    charges: tuple[tuple[int, int], ...]
    explain: Callable[[], str] = field(compare=False, repr=False)
    explain_detail: Callable[[], str] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def message(self) -> str:
        """A sentence for users: the rule's title, and then `detail`."""
        return self.explain()

    @cached_property
    def detail(self) -> str:
        """What is wrong, for whom and when. It is `message` without the rule's title."""
        return self.message if self.explain_detail is None else self.explain_detail()

    @property
    def hard(self) -> bool:
        """Whether the rule is hard."""
        return self.rule.hard

    @property
    def penalty(self) -> float:
        """The amount times the rule's weight; 0 for a hard rule."""
        return self.amount * self.rule.price / SCALE


@dataclass(frozen=True)
class Report:
    """A roster's score. Rosters rank by `hard`, and then by `penalty`.

    Attributes:
        hard: The summed amounts of the hard rules' violations; 0 if the roster keeps them all.
        penalty: The sum of amount times weight over the weighted rules' violations.
        by_rule: The summed amount of each violated rule, by its title.
        violations: Every violation that is not waived, in the order of the rules.
    """

    hard: int
    penalty: float
    by_rule: dict[str, int]
    violations: tuple[Violation, ...]

    @property
    def thousandths(self) -> int:
        """The penalty in thousandths, which is exact where `penalty` may be rounded."""
        return sum(violation.amount * violation.rule.price for violation in self.violations)

    @property
    def penalty_by_rule(self) -> dict[str, float]:
        """Each rule's part of the penalty, by its title, largest first."""
        shares: Counter[str] = Counter()
        for violation in self.violations:
            shares[violation.rule.title] += violation.amount * violation.rule.price
        return {title: share / SCALE for title, share in shares.most_common() if share}


def check(problem: Problem, grid: Grid) -> Report:
    """Scores a roster against a problem's rules, and lists its violations.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.

    Raises:
        ProblemError: If the grid does not have a row for each person and a column for each day.
    """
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
    finder = ViolationFinder(problem, grid)
    for rule in (UNGRANTED, *problem.rules):
        waived = problem.waivers(rule)
        for where in finder.ungranted() if rule is UNGRANTED else finder.violations(rule):
            if charges := _unwaived(where, waived):
                amount = sum(amount for _, amount in charges)
                explain = partial(violation_message, problem, grid, rule, where)
                detail = partial(violation_detail, problem, grid, rule, where)
                yield Violation(
                    rule,
                    where.person,
                    where.days,
                    amount,
                    where.short,
                    where.people,
                    charges,
                    explain,
                    detail,
                )


def _unwaived(where: RawViolation, waived: dict[tuple[int | None, int], int]) -> tuple[tuple[int, int], ...]:
    if not waived:
        return where.charges
    left = ((day, amount - waived.get((where.person, day), 0)) for day, amount in where.charges)
    return tuple((day, amount) for day, amount in left if amount > 0)
