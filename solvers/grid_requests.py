"""Requests made from a roster, which make a search keep its cells, stay near it or move away from it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from solvers.problem import Grid, Problem
from solvers.rules import InternalRequest, Rule, Words


def pin_days(problem: Problem, grid: Grid, days: Iterable[int], label: str) -> list[Rule]:
    """Returns hard requests that keep some days of a roster as they are.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        days: The days to keep, counted from 0.
        label: The label that the requests get.
    """
    return [
        InternalRequest(label=label, staff=s, days=d, want=code)
        for s, d, code in _by_code(problem, grid, days)
    ]


def proximity_penalties(problem: Problem, grid: Grid, days: Iterable[int], weight: float) -> list[Rule]:
    """Returns weighted requests that keep a search near a roster.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        days: The days on which changes are penalised, counted from 0.
        weight: The penalty for each cell that differs from `grid`.
    """
    return [
        InternalRequest(staff=s, days=d, want=code, weight=weight)
        for s, d, code in _by_code(problem, grid, days)
    ]


def diversity_penalties(problem: Problem, grid: Grid, weight: float) -> list[Rule]:
    """Returns weighted requests that push a search away from a roster.

    Args:
        problem: The period, its staff and its rules.
        grid: The roster, as [person, day], each cell an index into `problem.codes`.
        weight: The penalty for each cell that has the same shift as in `grid`, or is a rest in both.
    """
    kinds = shift_by_code(problem)
    alike = {
        problem.exactly(code): tuple(problem.exactly(other)[0] for other in kinds if kinds[other] == kind)
        for code, kind in kinds.items()
    }
    cells = _by_code(problem, grid, range(problem.days))
    return [
        InternalRequest(staff=staff, days=days, avoid=alike[code], weight=weight)
        for staff, days, code in cells
    ]


def shift_by_code(problem: Problem) -> dict[str, str | None]:
    """Returns each code's shift, which is None for a rest. A day of several parts is a shift of its own.

    Args:
        problem: The period, its staff and its rules.
    """
    return dict.fromkeys(problem.codes) | {
        duty.code: duty.code if duty.parts else duty.shift for duty in problem.duties
    }


def _by_code(problem: Problem, grid: Grid, days: Iterable[int]) -> Iterator[tuple[Words, Words, Words]]:
    dates = {day: problem.dates[day].isoformat() for day in days}
    exact = list(map(problem.exactly, problem.codes))
    for person, row in zip(problem.staff, grid.tolist(), strict=True):
        held = defaultdict(list)
        for day, date in dates.items():
            held[row[day]].append(date)
        yield from (((person.name,), tuple(on), exact[code]) for code, on in held.items())
