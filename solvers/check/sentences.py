"""A sentence for each break, naming its rule, person and days."""

from solvers.check.counting import Break
from solvers.problem import Grid, Problem
from solvers.rules import Cover, Mentor, Pattern, Ranged, Refusals, Request, Rule, Run, Total, Weekends
from solvers.wording import among_whom, cell_names, counted, day_names, listing, quantity


def sentence(problem: Problem, grid: Grid, rule: Rule, where: Break) -> str:
    title = rule.title[:1].upper() + rule.title[1:]
    who = "" if where.person is None else f"{problem.staff[where.person].name} "
    return f"{title}: {who}{_account(problem, grid, rule, where)}."


def _account(problem: Problem, grid: Grid, rule: Rule, where: Break) -> str:
    days = day_names(problem, where.days)
    held = "" if where.person is None else _held(problem, grid, where.person, where.days)
    match rule:
        case Cover():
            among = among_whom(problem, rule.staff)
            limit = f"needs {rule.min}{among}" if where.short else f"allows {rule.max}{among}"
            return f"{cell_names(problem, rule.of)} on {days} {limit}, has {where.found}"
        case Request(want=tuple(want)):
            return f"has {held} on {days}, instead of {cell_names(problem, want)}"
        case Request(avoid=tuple(avoid)):
            return f"has {held} on {days}, and should not have {cell_names(problem, avoid)}"
        case Pattern():
            carried = ", following on from the days before" if len(where.days) < len(rule.sequence) else ""
            return f"has {held} on {days}{carried}"
        case Run():
            run = f"{counted(where.found, 'day')} of {cell_names(problem, rule.of)} in a row"
            return f"has {run} ({days}); {_limit(rule, where)}"
        case Total(unit="workload"):
            of = "" if rule.of == ("work",) else f" in {cell_names(problem, rule.of)}"
            load = f"a workload of {quantity(where.found, rule.unit)}{of}"
            return f"has {load} {_period(problem, rule, where)}; {_limit(rule, where, rule.unit)}"
        case Total():
            of = f"{quantity(where.found, rule.unit)} of {cell_names(problem, rule.of)}"
            return f"has {of} {_period(problem, rule, where)}; {_limit(rule, where, rule.unit)}"
        case Weekends():
            return f"works {counted(where.found, 'weekend')}{_aside(days)}; {_limit(rule, where)}"
        case Refusals():
            return (
                f"has {counted(where.found, 'wish', 'wishes')} refused{_aside(days)}; {_limit(rule, where)}"
            )
        case Mentor():
            return f"works {held} on {days} without {listing(rule.mentors, 'or', 4)}"
    return f"has {held} on {days}, which no request grants"


def _held(problem: Problem, grid: Grid, person: int, days: tuple[int, ...]) -> str:
    return ", ".join(problem.codes[grid[person, day]] for day in days[:8]) + (
        ", ..." if len(days) > 8 else ""
    )


def _limit(rule: Ranged, where: Break, unit: str = "days") -> str:
    limit = rule.min if where.short else rule.max or 0
    return f"the {'least' if where.short else 'most'} is {limit if unit == 'days' else quantity(limit, unit)}"


def _period(problem: Problem, rule: Total, where: Break) -> str:
    last = where.charges[0][0]
    if rule.per == "roster":
        span = f"from {day_names(problem, range(problem.days))}"
    else:
        length = "week" if rule.per == "week" else f"{rule.per} days"
        span = f"in the {length} up to {day_names(problem, [last])}"
    named_days = rule.days and not any(word[:1].isdigit() for word in rule.days)
    return f"on {listing(rule.days or ())} {span}" if named_days else span


def _aside(text: str) -> str:
    return f" ({text})" if text else ""
