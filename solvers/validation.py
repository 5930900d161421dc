"""Checks that a problem's parts fit together: every name it uses exists, and no limit is passed."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from solvers import limits
from solvers.errors import ProblemError
from solvers.problem import OFF, WEEKDAYS, Problem
from solvers.rules import SCALE, InternalRequest, Pattern, Ranged, Request, Rule, Total

RESERVED = (OFF, "any", "work", "rest")
YEARS = range(1900, 3000)
TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):[0-5]\d")


def validate(problem: Problem) -> None:
    """Checks a problem that was built in code. `solve` and the file readers call this themselves.

    Args:
        problem: The period, its staff and its rules.

    Raises:
        ProblemError: At the first fault, naming its field as the problem file would.
    """
    check_size(len(problem.staff), problem.days, len(problem.codes), len(problem.rules))
    _check_calendar(problem)
    _check_codes(problem)
    _check_staff(problem)
    for index, rule in enumerate(problem.rules):
        try:
            _check_rule(problem, rule)
        except ProblemError as error:
            raise ProblemError(f"rules[{index}].{error}{in_the_rule(rule)}") from None


def in_the_rule(rule: Rule) -> str:
    """Returns the words that name a rule in an error message, or none if it has no label.

    Args:
        rule: Any rule.
    """
    return f" (in the rule {rule.label!r})" if rule.label else ""


def check_size(staff: int, days: int, codes: int, rules: int) -> None:
    """Refuses a problem that is larger than `solvers.limits` allows.

    Args:
        staff: The number of people.
        days: The number of days.
        codes: The number of duties and rests.
        rules: The number of rules.

    Raises:
        ProblemError: If any of them, or staff times days times codes, is over its limit.
    """
    for field, size, most in (
        ("staff", staff, limits.STAFF),
        ("days", days, limits.DAYS),
        ("duties and rests", codes, limits.CODES),
        ("rules", rules, limits.RULES),
        ("staff x days x codes", staff * days * codes, limits.CHOICES),
    ):
        if size > most:
            raise ProblemError(f"{field}: {size:,} is over the limit of {most:,}")


def _check_calendar(problem: Problem) -> None:
    if problem.start.year not in YEARS:
        raise ProblemError(f"start: the year must be from {YEARS[0]} to {YEARS[-1]}")
    if problem.days < 1:
        raise ProblemError("days: must be at least 1")
    for name in problem.weekend:
        if name not in WEEKDAYS:
            raise ProblemError(f"weekend: {name!r} is not one of Mon to Sun")
    if problem.week_start not in WEEKDAYS:
        raise ProblemError(f"week_start: {problem.week_start!r} is not one of Mon to Sun")


def _check_codes(problem: Problem) -> None:
    if not problem.duties:
        raise ProblemError("duties: there must be at least one")
    _check_unique((f"shifts[{i}].code", shift.code) for i, shift in enumerate(problem.shifts))
    for index, shift in enumerate(problem.shifts):
        if shift.start is not None and not TIME_OF_DAY.fullmatch(shift.start):
            raise ProblemError(f"shifts[{index}].start: {shift.start!r} is not a time from 00:00 to 23:59")
        if shift.unpaid_minutes > shift.minutes:
            raise ProblemError(
                f"shifts[{index}].unpaid_minutes: must be at most its minutes, {shift.minutes}"
            )
    codes = [(f"rests[{i}].code", rest.code) for i, rest in enumerate(problem.rests)]
    codes += [(f"duties[{i}].code", duty.code) for i, duty in enumerate(problem.duties)]
    _check_unique(codes)
    for place, code in codes:
        if code in RESERVED or code.startswith("not "):
            raise ProblemError(f"{place}: {code!r} has a meaning of its own; choose another code")
    shifts = {shift.code for shift in problem.shifts}
    for index, duty in enumerate(problem.duties):
        if duty.shift not in shifts:
            raise ProblemError(f"duties[{index}].shift: there is no shift {duty.shift!r}")
    for index, rest in enumerate(problem.rests):
        if rest.shift is not None and rest.shift not in shifts:
            raise ProblemError(f"rests[{index}].shift: there is no shift {rest.shift!r}")
    single = {*(rest.code for rest in problem.rests), *(d.code for d in problem.duties if not d.parts)}
    for index, duty in enumerate(problem.duties):
        _check_unique((f"duties[{index}].parts[{i}]", part) for i, part in enumerate(duty.parts))
        for part in duty.parts:
            if part not in single:
                raise ProblemError(f"duties[{index}].parts: {part!r} is not a rest or a duty of one part")


def _check_staff(problem: Problem) -> None:
    if not problem.staff:
        raise ProblemError("staff: there must be at least one person")
    _check_unique((f"staff[{i}].name", person.name) for i, person in enumerate(problem.staff))
    for index, person in enumerate(problem.staff):
        elsewhere = [code for _date, code in person.elsewhere]
        for field, codes in (
            ("history", person.history),
            ("future", person.future),
            ("elsewhere", elsewhere),
        ):
            for code in codes:
                if code not in problem.code_index:
                    raise ProblemError(f"staff[{index}].{field}: {code!r} is not a duty, a rest or off")
        for date, _code in person.elsewhere:
            if not 0 <= problem.day_of(date) < problem.days:
                raise ProblemError(f"staff[{index}].elsewhere: {date} is not in the period")


def _check_unique(named: Iterable[tuple[str, str]]) -> None:
    seen: dict[str, str] = {}
    for place, name in named:
        if not name.strip():
            raise ProblemError(f"{place}: must not be blank")
        if seen.setdefault(name, place) != place:
            raise ProblemError(f"{place}: {name!r} is used twice; it is also {seen[name]}")


def _check_rule(problem: Problem, rule: Rule) -> None:
    for field, selector in vars(rule).items():
        if selector is None:
            continue
        if field in ("of", "want", "avoid"):
            _resolve(field, problem.cells, selector)
        elif field in ("staff", "mentors"):
            _resolve(field, problem.people, selector)
        elif field == "days":
            _resolve(field, problem.day_list, selector)
    if isinstance(rule, Pattern):
        for index, step in enumerate(rule.sequence):
            _resolve(f"sequence[{index}]", problem.cells, step)
    if isinstance(rule, Request) and (rule.want is None) == (rule.avoid is None):
        raise ProblemError("want: a request needs either want or avoid, and not both")
    if isinstance(rule, Ranged) and rule.max is not None and rule.min > rule.max:
        raise ProblemError(f"min: {rule.min} is more than max, {rule.max}")
    if isinstance(rule, Total) and rule.starts_at is not None:
        if not TIME_OF_DAY.fullmatch(rule.starts_at):
            raise ProblemError(f"starts_at: {rule.starts_at!r} is not a time from 00:00 to 23:59")
        if not isinstance(rule.per, int) or rule.unit != "minutes" or rule.min or rule.days is not None:
            raise ProblemError("starts_at: needs minutes, a number of days as per, and no min or days")
    if rule.weight is not None and not isinstance(rule, InternalRequest):
        if not 0 <= rule.weight <= limits.WEIGHT:
            raise ProblemError(f"weight: must be from 0 to {limits.WEIGHT:,}")
        if not math.isclose(rule.weight * SCALE, rule.price, rel_tol=1e-12):
            raise ProblemError(f"weight: {rule.weight} has more than three decimals")
    for waiver in rule.waived:
        if waiver.staff is not None and waiver.staff not in problem.person_index:
            raise ProblemError(f"waived: nobody is called {waiver.staff!r}")


def _resolve(field: str, resolver: Callable[[Any], object], selector: object) -> None:
    try:
        resolver(selector)
    except ProblemError as error:
        raise ProblemError(f"{field}: {error}") from None
