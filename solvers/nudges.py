"""Requests made from a grid: to hold its cells, to stay near it, or to move away from it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from solvers.problem import Grid, Problem
from solvers.rules import Nudge, Rule, Words


def pins(problem: Problem, grid: Grid, days: Iterable[int], label: str) -> list[Rule]:
    """Hard requests that hold these days as they are."""
    return [Nudge(label=label, staff=s, days=d, want=code) for s, d, code in _by_code(problem, grid, days)]


def nudges(problem: Problem, grid: Grid, days: Iterable[int], weight: float) -> list[Rule]:
    """Each cell of these days that differs from the grid costs `weight`."""
    return [Nudge(staff=s, days=d, want=code, weight=weight) for s, d, code in _by_code(problem, grid, days)]


def shoves(problem: Problem, grid: Grid, weight: float) -> list[Rule]:
    """Each cell that keeps the grid's shift, or its day off, costs `weight`."""
    kinds = shift_kinds(problem)
    alike = {code: tuple(other for other in kinds if kinds[other] == kind) for code, kind in kinds.items()}
    cells = _by_code(problem, grid, range(problem.days))
    return [Nudge(staff=staff, days=days, avoid=alike[code], weight=weight) for staff, days, (code,) in cells]


def shift_kinds(problem: Problem) -> dict[str, str | None]:
    """Each code's shift; None for a rest."""
    return dict.fromkeys(problem.codes) | {duty.code: duty.shift for duty in problem.duties}


def _by_code(problem: Problem, grid: Grid, days: Iterable[int]) -> Iterator[tuple[Words, Words, Words]]:
    dates = {day: problem.dates[day].isoformat() for day in days}
    for person, row in zip(problem.staff, grid.tolist(), strict=True):
        held = defaultdict(list)
        for day, date in dates.items():
            held[row[day]].append(date)
        yield from (((person.name,), tuple(on), (problem.codes[code],)) for code, on in held.items())
