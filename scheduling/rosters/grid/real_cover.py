"""What actuals do to cover. Extra shifts and floats add to it, and those who are not there leave a gap."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from scheduling.catalogue.clock import DAY
from scheduling.codes.demand_keys import demand_key
from scheduling.rosters.grid.lived import LivedGrid, LivedPerson
from scheduling.timeline.named_roles import code_worked, names_a_role
from scheduling.timeline.pieces import CALL_OUT, Recorded, plain_code
from solvers.check import Violation
from solvers.check.findings import RawViolation
from solvers.check.sentences import violation_detail, violation_message
from solvers.problem import Grid, Problem
from solvers.rules import Cover, Rule, words


class Presence(NamedTuple):
    """One person's day in the unit, where it is not what their cell says."""

    name: str
    row: int | None  # None for a visitor
    held: int  # the index of their cell's code
    shifts: Sequence[tuple[str, Recorded | None]]  # the single codes that they are there for
    groups: Mapping[int, str]  # a visitor's


class RealCover:
    def __init__(self, lived: LivedGrid) -> None:
        self.lived = lived
        self.days: dict[int, list[Presence]] = defaultdict(list)
        for row, person in lived.lived.people.items():
            self._read(person, lived.problem.staff[row].name, row, {})
        for visitor in lived.lived.visitors:
            self._read(visitor.person, visitor.name, None, visitor.groups)

    def change(self, problem: Problem, rule: Cover, day: int) -> int:
        """How many more the rule counts on that day than the cells show. Below 0, it is fewer."""
        counted, change = problem.cells(rule.of), 0
        for each in self.days.get(day, ()):
            if _is_counted(problem, rule, each):
                is_there = any(
                    counted[problem.code_index[code]] and (not actual or _gives_cover(actual, rule))
                    for code, actual in each.shifts
                )
                change += int(is_there) - int(each.row is not None and counted[each.held])
        return change

    def applied(self, problem: Problem) -> Problem:
        """The problem that is left for the cells."""
        if not self.days:
            return problem
        return replace(
            problem, rules=tuple(part for rule in problem.rules for part in self._left(problem, rule))
        )

    def explained(self, problem: Problem, grid: Grid, violation: Violation) -> Violation:
        """A violation of the problem that is left, in the figures of the real demand and the real people."""
        rule = violation.rule
        if not (isinstance(rule, Cover) and (change := self.change(problem, rule, violation.days[0]))):
            return violation
        real = replace(rule, min=rule.min + change, max=None if rule.max is None else rule.max + change)
        where = RawViolation(
            None, violation.days, violation.charges, len(violation.people) + change, violation.short
        )
        return replace(
            violation,
            explain=partial(violation_message, problem, grid, real, where),
            explain_detail=partial(violation_detail, problem, grid, real, where),
        )

    def _read(self, person: LivedPerson, name: str, row: int | None, groups: Mapping[int, str]) -> None:
        lived, here = self.lived, self.lived.lived.unit_id
        for day, records in lived.days(person):
            parts = [] if row is None else lived.own_parts(row, day)
            shifts = [
                (
                    self._own_code(code_worked(part.meaning.code, part.actual)) or part.meaning.code,
                    part.actual,
                )
                for part in parts
                if not part.actual
                or (part.actual.unit_id, plain_code(part.actual.code))
                == (here, plain_code(part.meaning.code))
            ]
            placed = {actual.id for _code, actual in shifts if actual}
            added = [
                (code, each)
                for each in records
                if each.unit_id == here and each.kind != CALL_OUT and each.id not in placed
                if (code := self._own_code(each.code))
            ]
            is_whole = len(shifts) == len(parts) and all(
                not each or (each.gives_cover() and not names_a_role(each)) for _, each in shifts
            )
            if added or not is_whole:
                held = 0 if row is None else int(lived.grid[row, day])
                self.days[day].append(Presence(name, row, held, [*shifts, *added], groups))

    def _own_code(self, code: str) -> str | None:
        return next(
            (each for each in (code, plain_code(code)) if each in self.lived.problem.code_index), None
        )

    def _left(self, problem: Problem, rule: Rule) -> Iterator[Rule]:
        if not isinstance(rule, Cover):
            yield rule
            return
        days = problem.day_list(rule.days)
        changes = {
            day: change for day in days if day in self.days and (change := self.change(problem, rule, day))
        }
        if not changes:
            yield rule
            return
        if others := [problem.dates[day] for day in days if day not in changes]:
            yield replace(rule, days=words(others))
        for day, change in changes.items():
            most = rule.max
            if most is not None:  # An extra shift was asked for, so it never makes a published one a surplus.
                most = max(most - change, min(most, self._published(problem, rule, day)))
            yield replace(rule, days=words(problem.dates[day]), min=max(0, rule.min - change), max=most)

    def _published(self, problem: Problem, rule: Cover, day: int) -> int:
        counted, published = problem.cells(rule.of), self.lived.lived.published
        rows = problem.people(rule.staff)
        if all(plain_code(code) != code for code in rule.of):  # Nobody new gets a role that is taken over.
            rows = tuple(row for row in rows if counted[self.lived.grid[row, day]])
        cells = filter(None, (published.get(row, {}).get(problem.dates[day]) for row in rows))
        index = problem.code_index
        return sum(
            any(part.code in index and counted[index[part.code]] for part in cell.parts) for cell in cells
        )


def _is_counted(problem: Problem, rule: Cover, presence: Presence) -> bool:
    if presence.row is not None:
        return presence.row in problem.people(rule.staff)
    if (key := demand_key(rule)).group_id:
        return (key.group_id in presence.groups) != key.group_excluded
    return rule.staff is None or not set(rule.staff).isdisjoint(presence.groups.values())


def _gives_cover(actual: Recorded, rule: Cover) -> bool:
    hours, usual = demand_key(rule).hours, actual.meaning.shift
    if not (actual.leave and hours and usual and usual.clock):
        return actual.gives_cover()
    ends = int(hours[-5:-3]) * 60 + int(hours[-2:])
    return actual.gives_cover(ends if ends > usual.clock[0] else ends + DAY)
