"""Describes a violation in a sentence that names its rule, person and days."""

from collections.abc import Sequence

from solvers.check.counting import RawViolation
from solvers.clock_windows import window_sizes
from solvers.problem import Grid, Problem
from solvers.rules import (
    Cover,
    Cycle,
    Mentor,
    Pattern,
    Ranged,
    Refusals,
    Request,
    Rule,
    Stretch,
    Total,
    Weekends,
)
from solvers.wording import among_whom, cell_names, counted, day_names, listing, quantity

ANY = ("any",)


def violation_message(problem: Problem, grid: Grid, rule: Rule, where: RawViolation) -> str:
    """Returns the whole sentence: the rule's title, and then the detail.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        rule: One of the problem's rules.
        where: The violation, as `ViolationFinder` found it.
    """
    title = rule.title[:1].upper() + rule.title[1:]
    return f"{title}: {violation_detail(problem, grid, rule, where)}"


def violation_detail(problem: Problem, grid: Grid, rule: Rule, where: RawViolation) -> str:
    """Returns what is wrong, for whom and when, without the rule's title.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        rule: One of the problem's rules.
        where: The violation, as `ViolationFinder` found it.
    """
    who = "" if where.person is None else f"{problem.staff[where.person].name} "
    return f"{who}{_what_is_wrong(problem, grid, rule, where)}."


def _what_is_wrong(problem: Problem, grid: Grid, rule: Rule, where: RawViolation) -> str:
    days = day_names(problem, where.days)
    held = "" if where.person is None else _held(problem, grid, rule, where.person, where.days)
    later = range(problem.days, where.charges[-1][0] + 1)
    match rule:
        case Cover():
            among = among_whom(problem, rule.staff)
            limit = f"needs {rule.min}{among}" if where.short else f"allows {rule.max}{among}"
            return f"{cell_names(problem, rule.of)} on {days} {limit}, has {where.found}"
        case Request(want=tuple(want)):
            return f"has {held} on {days}, instead of {cell_names(problem, want)}"
        case Request(avoid=tuple(avoid)):
            return f"has {held} on {days}, and should not have {cell_names(problem, avoid)}"
        case Pattern() if ANY in rule.sequence and len(where.days) == len(rule.sequence):
            steps = zip(where.days, rule.sequence, strict=True)
            return f"has {_each_day(problem, grid, rule, where, [day for day, step in steps if step != ANY])}"
        case Pattern():
            is_carried = len(where.days) + len(later) < len(rule.sequence)
            carried = ", following on from the days before" if is_carried else ""
            if later and where.person is not None:
                carried += f", and then {_held(problem, grid, rule, where.person, later)}"
                carried += f" on {day_names(problem, later)}"
            return f"has {held} on {days}{carried}"
        case Stretch():
            stretch = f"{counted(where.found, 'day')} {_made_of(problem, rule)}"
            if not where.short and where.found > len(where.days) + len(later):
                days += ", following on from the days before"
            days += ", and on into the days after" if later else ""
            return f"has {stretch} ({days}); {_limit(rule, where)}"
        case Total(unit="workload"):
            of = "" if rule.of == ("work",) else f" in {cell_names(problem, rule.of)}"
            load = f"a workload of {quantity(where.found, rule.unit)}{of}"
            return f"has {load} {_period(problem, rule, where)}; {_limit(rule, where, rule.unit)}"
        case Total(unit="days", per="roster", max=0, days=tuple()) if not where.short:
            return f"has {_each_day(problem, grid, rule, where, where.days)}"
        case Total():
            of = f"{quantity(where.found, rule.unit)} of {cell_names(problem, rule.of)}"
            return f"has {of} {_period(problem, rule, where)}; {_limit(rule, where, rule.unit)}"
        case Weekends(days=tuple(chosen)):
            among = f"of those on {day_names(problem, problem.day_list(chosen))}"
            return f"works {counted(where.found, 'weekend')} {among}; {_limit(rule, where)}"
        case Weekends():
            return f"works {counted(where.found, 'weekend')}{_aside(days)}; {_limit(rule, where)}"
        case Refusals():
            return (
                f"has {counted(where.found, 'wish', 'wishes')} refused{_aside(days)}; {_limit(rule, where)}"
            )
        case Mentor():
            return f"works {held} on {days} without {listing(rule.mentors, 'or', 4)}"
    return f"has {held} on {days}, which no request grants"


def _held(problem: Problem, grid: Grid, rule: Rule, person: int, days: Sequence[int]) -> str:
    decided = problem.decided.get(person, {}) if rule.hard and isinstance(rule, Pattern) else {}
    codes = (decided[day] if day in decided else grid[person, day] for day in days[:8])
    return ", ".join(problem.codes[code] for code in codes) + (", ..." if len(days) > 8 else "")


def _each_day(problem: Problem, grid: Grid, rule: Rule, where: RawViolation, days: Sequence[int]) -> str:
    cells = (
        f"{_held(problem, grid, rule, where.person or 0, [day])} on {day_names(problem, [day])}"
        for day in days
    )
    return listing(cells, most=6) or "any code"


def _made_of(problem: Problem, rule: Stretch) -> str:
    """A stretch of every code but a few is named by those few, as the days between two nights are."""
    inside = problem.cells(rule.of)
    others = [code for code in range(len(inside)) if not inside[code] and code not in problem.part_minutes]
    if 0 < len(others) < len(rule.of) and others[0] >= problem.first_duty:
        return f"without {cell_names(problem, tuple(problem.codes[code] for code in others))}"
    return f"of {cell_names(problem, rule.of)} in a row"


def _limit(rule: Ranged, where: RawViolation, unit: str = "days") -> str:
    limit = rule.min if where.short else rule.max or 0
    return f"the {'least' if where.short else 'most'} is {limit if unit == 'days' else quantity(limit, unit)}"


def _period(problem: Problem, rule: Total, where: RawViolation) -> str:
    last = where.charges[0][0]
    named_days = rule.days and not any(word[:1].isdigit() for word in rule.days)
    if rule.per == "roster" and not named_days and (days := problem.day_list(rule.days)):
        is_a_range = rule.days is None or 1 < len(days) == days[-1] - days[0] + 1
        span = f"{'from' if is_a_range else 'on'} {day_names(problem, days)}"
    elif rule.per == "roster":
        span = f"from {day_names(problem, range(problem.days))}"
    elif rule.starts_at is not None and isinstance(rule.per, int):
        lead, sizes = window_sizes(problem, rule)
        first = last + 1 - len(sizes) - lead
        span = f"in the {24 * rule.per} hours from {rule.starts_at} on {day_names(problem, [first])}"
    elif isinstance(rule.per, Cycle):
        first = max(day for day in problem.cycle(rule) or () if day <= last)
        span = f"in the {counted(rule.per.days, 'day')} from {day_names(problem, [first])}"
    else:
        length = "week" if rule.per == "week" else f"{rule.per} days"
        span = f"in the {length} up to {day_names(problem, [last])}"
    return f"on {listing(rule.days or ())} {span}" if named_days else span


def _aside(text: str) -> str:
    return f" ({text})" if text else ""
