"""The kinds of rule. docs/problem-format.md defines each one's amount."""

import datetime as dt
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

from annotated_types import Interval, Len, MaxLen

from solvers import limits

SCALE = 1000  # weights have three decimals, so penalties are exact in thousandths
WORKLOAD_POINTS = 10  # a total of workload counts in tenths

Text = Annotated[str, MaxLen(limits.TEXT)]
Count = Annotated[int, Interval(ge=0, le=limits.COUNT)]
Words = tuple[str, ...]
SELECTORS = ("staff", "days", "of", "want", "avoid", "mentors")


def words(selector: Any) -> Words:
    """One word or any collection of words, as a tuple. A date stands for its ISO form."""
    if isinstance(selector, str | dt.date):
        return (str(selector),)
    found = tuple(map(str, selector))
    return tuple(sorted(found)) if isinstance(selector, set | frozenset) else found


@dataclass(frozen=True)
class Waiver:
    """An accepted break: up to `amount` of what its rule charges to `day` (and `staff`) is not counted."""

    day: dt.date
    staff: Text | None = None
    amount: Count = 1


@dataclass(frozen=True, kw_only=True)
class Rule:
    """What all rules share. With no weight a rule is hard. `key` is free for whoever made the rule."""

    kind: ClassVar[str]
    label: Text | None = None
    staff: Words | None = None
    weight: Annotated[float, Interval(ge=0, le=limits.WEIGHT)] | None = None
    key: Text | None = None
    waived: tuple[Waiver, ...] = ()

    def __post_init__(self) -> None:
        for name in SELECTORS:
            if (selector := self.__dict__.get(name)) is not None:
                object.__setattr__(self, name, words(selector))

    @property
    def title(self) -> str:
        return self.kind if self.label is None else self.label

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def price(self) -> int:
        """The weight in thousandths; 0 for a hard rule."""
        return round((self.weight or 0) * SCALE)


@dataclass(frozen=True, kw_only=True)
class Ranged(Rule):
    """A rule that holds a count between `min` and `max`."""

    min: Count = 0
    max: Count | None = None


@dataclass(frozen=True, kw_only=True)
class Cover(Ranged):
    """How many people work `of` on each day."""

    kind = "cover"
    of: Words
    days: Words | None = None


@dataclass(frozen=True, kw_only=True)
class Request(Rule):
    """Cells that should hold `want`, or should not hold `avoid`."""

    kind = "request"
    days: Words | None = None
    want: Words | None = None
    avoid: Words | None = None


@dataclass(frozen=True, kw_only=True)
class Nudge(Request):
    """A request that a solver makes of itself, to stay near a roster or to leave it. It is nobody's wish."""


@dataclass(frozen=True, kw_only=True)
class Pattern(Rule):
    """A sequence of days that should not occur. `days` limits where it starts."""

    kind = "pattern"
    sequence: Annotated[tuple[Words, ...], Len(1, limits.PATTERN_STEPS)]
    days: Words | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "sequence", tuple(map(words, self.sequence)))


@dataclass(frozen=True, kw_only=True)
class Run(Ranged):
    """How long each unbroken run of `of` is."""

    kind = "run"
    of: Words


@dataclass(frozen=True, kw_only=True)
class Total(Ranged):
    """How much of `of` a person has in the roster, in each week, or in each window of `per` days."""

    kind = "total"
    of: Words
    days: Words | None = None
    per: Literal["roster", "week"] | Annotated[int, Interval(ge=1, le=limits.DAYS)] = "roster"
    unit: Literal["days", "minutes", "workload"] = "days"


@dataclass(frozen=True, kw_only=True)
class Weekends(Ranged):
    """How many weekends a person works. The problem says which days those are."""

    kind = "weekends"


@dataclass(frozen=True, kw_only=True)
class Refusals(Ranged):
    """How many of a person's weighted requests, counted by cell, are refused."""

    kind = "refusals"


@dataclass(frozen=True, kw_only=True)
class Mentor(Rule):
    """`staff` work `of` only on days when one of `mentors`, other than themselves, works it too."""

    kind = "mentor"
    of: Words
    mentors: Words
    days: Words | None = None


KINDS: dict[str, type[Rule]] = {
    kind.kind: kind for kind in (Cover, Request, Pattern, Run, Total, Weekends, Refusals, Mentor)
}
