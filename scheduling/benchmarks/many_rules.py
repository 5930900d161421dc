"""Problems whose files are small, but whose rules each apply to everyone on every day of a year."""

import datetime as dt
from collections.abc import Iterable
from itertools import cycle
from typing import Literal

from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Cycle, Request, Rule, Total

START = dt.date(2028, 1, 1)
SHIFTS = ("E", "L", "N")


def requests(staff: int, count: int) -> Problem:
    wishes = (Request(avoid=(SHIFTS[each % len(SHIFTS)],), weight=1 + each % 7) for each in range(count))
    return _year(staff, wishes)


def totals(staff: int, count: int) -> Problem:
    """The totals take turns to be over the year, by the week, and over cycles of four weeks."""
    periods: tuple[tuple[Literal["roster", "week"] | Cycle, int], ...] = (
        ("roster", 366),
        ("week", 7),
        (Cycle(28, START), 28),
    )
    rules = (
        Total(of=(SHIFTS[each // 3 % len(SHIFTS)],), per=per, max=1 + each % (days // 2), weight=1 + each % 7)
        for each, (per, days) in zip(range(count), cycle(periods), strict=False)
    )
    return _year(staff, rules)


def _year(staff: int, rules: Iterable[Rule]) -> Problem:
    return Problem(
        start=START,
        days=366,
        shifts=tuple(Shift(code, 480) for code in SHIFTS),
        duties=tuple(Duty(code, code) for code in SHIFTS),
        staff=tuple(Person(f"Nurse {number}") for number in range(1, staff + 1)),
        rules=(*(Cover(of=(code,), min=staff // 6) for code in SHIFTS), *rules),
    )
