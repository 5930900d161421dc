"""The kinds of rule. docs/problem-format.md defines exactly how each one's violations are counted."""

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
    """Converts a selector to the tuple of words in which rules keep it.

    Args:
        selector: One word or any collection of words. A date stands for its ISO form.
    """
    if isinstance(selector, str | dt.date):
        return (str(selector),)
    found = tuple(map(str, selector))
    return tuple(sorted(found)) if isinstance(selector, set | frozenset) else found


@dataclass(frozen=True)
class Waiver:
    """An accepted violation of a rule, which is left out of the score.

    Attributes:
        day: The date to which the violation is charged (see `Violation.charges`).
        staff: The name of the person concerned; None for a cover rule.
        amount: How much is accepted. Anything above this still counts.
    """

    day: dt.date
    staff: Text | None = None
    amount: Count = 1


@dataclass(frozen=True, kw_only=True)
class Rule:
    """What all kinds of rule share.

    Wherever a rule takes a selector of people, days or codes, it takes one word or a collection of words.

    Attributes:
        label: The name to show in messages and reports; the rule's kind if None.
        staff: The names or groups of the people that it applies to; None for everyone.
        weight: The penalty for each unit of violation, with up to three decimals. None makes the rule hard.
        key: Any text by which the caller recognises the rule. The solvers do not read it.
        waived: The violations of this rule that have been accepted.
    """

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
        """The name to show: the label, or else the kind."""
        return self.kind if self.label is None else self.label

    @property
    def hard(self) -> bool:
        """Whether a roster must keep this rule, rather than pay a penalty."""
        return self.weight is None

    @property
    def price(self) -> int:
        """The weight in thousandths; 0 for a hard rule."""
        return round((self.weight or 0) * SCALE)


@dataclass(frozen=True, kw_only=True)
class Ranged(Rule):
    """A rule that keeps a count within a range.

    Attributes:
        min: The lowest count allowed.
        max: The highest count allowed; None for no limit.
    """

    min: Count = 0
    max: Count | None = None


@dataclass(frozen=True, kw_only=True)
class Cover(Ranged):
    """Limits how many of `staff` work certain duties on each day.

    Attributes:
        of: The codes that count towards the cover.
        days: The days on which it applies; None for every day.
        min: The fewest people on each day.
        max: The most people on each day; None for no limit.
    """

    kind = "cover"
    of: Words
    days: Words | None = None


@dataclass(frozen=True, kw_only=True)
class Request(Rule):
    """Asks that people have, or do not have, certain codes. Give either `want` or `avoid`.

    Attributes:
        days: The days that it is about; None for every day.
        want: Each cell should hold one of these codes.
        avoid: No cell should hold any of these codes.
    """

    kind = "request"
    days: Words | None = None
    want: Words | None = None
    avoid: Words | None = None


@dataclass(frozen=True, kw_only=True)
class InternalRequest(Request):
    """A request that the library adds to steer a search. It does not count as anybody's wish."""


@dataclass(frozen=True, kw_only=True)
class Pattern(Rule):
    """Forbids a sequence of codes on consecutive days, such as a night and then a day shift.

    Attributes:
        sequence: A selector of codes for each day of the sequence.
        days: The days on which the sequence may not start; None for every day, including those of the
            history.
    """

    kind = "pattern"
    sequence: Annotated[tuple[Words, ...], Len(1, limits.PATTERN_STEPS)]
    days: Words | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "sequence", tuple(map(words, self.sequence)))


@dataclass(frozen=True, kw_only=True)
class Stretch(Ranged):
    """Limits how many days in a row a person has certain codes. In files its kind is "run".

    Attributes:
        of: The codes that make up a stretch.
        min: The fewest days in a stretch.
        max: The most days in a stretch; None for no limit.
    """

    kind = "run"
    of: Words


@dataclass(frozen=True)
class Cycle:
    """Back-to-back periods of equal length, such as fortnights.

    Attributes:
        days: The length of each.
        start: A date on which one of them begins. In files it is "from".
    """

    days: Annotated[int, Interval(ge=1, le=limits.DAYS)]
    start: dt.date


@dataclass(frozen=True, kw_only=True)
class Total(Ranged):
    """Limits how many days, minutes or workload points each person has in a period.

    Attributes:
        of: The codes that are counted.
        days: The days that are counted; None for every day.
        per: "roster" for the whole period, "week" for each week from `Problem.week_start`, a number for every
            window of that many days, or a `Cycle`.
        unit: "days", "minutes", which leaves out unpaid ones, or "workload", which counts in tenths.
        min: The lowest total, in that unit.
        max: The highest total, in that unit; None for no limit.
        starts_at: A time of day, as HH:MM, for a maximum of minutes in every window. Each window then runs by
            the clock from that time, and a shift counts for the part of it that lies inside.
    """

    kind = "total"
    of: Words
    days: Words | None = None
    per: Literal["roster", "week"] | Annotated[int, Interval(ge=1, le=limits.DAYS)] | Cycle = "roster"
    unit: Literal["days", "minutes", "workload"] = "days"
    starts_at: Text | None = None


@dataclass(frozen=True, kw_only=True)
class Weekends(Ranged):
    """Limits how many weekends each person works. `Problem.weekend` says which days make one.

    Attributes:
        min: The fewest weekends with any work.
        max: The most weekends with any work; None for no limit.
        days: Only the weekends that have one of these days are counted; None for all of them.
    """

    kind = "weekends"
    days: Words | None = None


@dataclass(frozen=True, kw_only=True)
class Refusals(Ranged):
    """Limits how many of each person's weighted requests are refused, counted by cell.

    Attributes:
        min: The fewest refused cells.
        max: The most refused cells; None for no limit.
    """

    kind = "refusals"


@dataclass(frozen=True, kw_only=True)
class Mentor(Rule):
    """Lets `staff` work certain duties only on days when a mentor works one of them too.

    Attributes:
        of: The codes that need a mentor.
        mentors: The names or groups of the mentors. Nobody counts as their own mentor.
        days: The days on which it applies; None for every day.
    """

    kind = "mentor"
    of: Words
    mentors: Words
    days: Words | None = None


KINDS: dict[str, type[Rule]] = {
    kind.kind: kind for kind in (Cover, Request, Pattern, Stretch, Total, Weekends, Refusals, Mentor)
}
