"""Patterns that begin with, or pass through, a day as it was worked.

Such a day's code stands only where it was worked. The solver would prepare for it in every cell.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from scheduling.codes.days import AS_WORKED
from solvers.problem import Problem
from solvers.rules import Pattern, Request, Rule, words

Place = tuple[int, int]  # a position, and the day on which a pattern would start


def without_idle_patterns(problem: Problem) -> Problem:
    """Leaves out those that no real day can be part of."""
    days = _RealDays(problem)
    return replace(problem, rules=tuple(rule for rule in problem.rules if days.places(rule) != set()))


def with_patterns_in_place(problem: Problem) -> Problem:
    """For a run: each such pattern becomes what is left of it for one person's cells beside that day."""
    if not any(code.endswith(AS_WORKED) for code in problem.codes):
        return problem
    days, rules = _RealDays(problem), list[Rule]()
    for rule in problem.rules:
        if isinstance(rule, Pattern) and (places := days.places(rule)) is not None:
            rules += [left for place in sorted(places) for left in days.left_of(rule, *place)]
        else:
            rules.append(rule)
    return replace(problem, rules=tuple(rules))


class _RealDays:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.earlier = [dict(enumerate(history, -len(history))) for history in problem.histories]
        self.cells: dict[str, set[Place]] = defaultdict(set)
        for row, earlier in enumerate(self.earlier):
            for day, code in (earlier | problem.decided.get(row, {})).items():
                self.cells[problem.codes[code]].add((row, day))

    def places(self, rule: Rule) -> set[Place] | None:
        """Where a pattern could start. None for any rule that has no step of real days alone."""
        steps = enumerate(rule.sequence) if isinstance(rule, Pattern) else ()
        starts = [
            {(row, day - offset) for word in step for row, day in self.cells[word]}
            for offset, step in steps
            if step and all(word.endswith(AS_WORKED) and word in self.problem.code_index for word in step)
        ]
        if not (starts and isinstance(rule, Pattern)):
            return None
        people, days = self.problem.people(rule.staff), self.problem.day_list(rule.days)
        found = set.intersection(*starts)
        return {(row, day) for row, day in found if row in people and (rule.days is None or day in days)}

    def left_of(self, rule: Pattern, row: int, start: int) -> Iterator[Rule]:
        problem, steps = self.problem, dict(enumerate(rule.sequence, start))
        given = self.earlier[row] | (problem.decided.get(row, {}) if rule.hard else {})
        own = [day for day in steps if day not in given]
        fits = all(problem.cells(step)[given[day]] for day, step in steps.items() if day in given)
        is_inside = own and own[0] >= 0 and own[-1] < problem.days
        if not (fits and is_inside) or (row, max(steps)) in problem.waivers(rule):
            return
        staff, first = (problem.staff[row].name,), words(problem.dates[own[0]])
        if len(own) == 1 and rule.hard:
            yield Request(label=rule.label, key=rule.key, staff=staff, days=first, avoid=steps[own[0]])
        else:
            sequence = tuple(("any",) if day in given else steps[day] for day in range(own[0], own[-1] + 1))
            yield replace(rule, sequence=sequence, staff=staff, days=first, waived=())
