"""The places on each day and shift, and how many of them the picks leave for a person."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from scheduling.codes.demand_keys import DemandKey, demand_key
from scheduling.codes.roles import role_codes
from scheduling.self_scheduling.selectors.sheet import Picked, PickSheet
from solvers.rules import Cover


class Level(NamedTuple):
    needed: int = 0  # the ideal, or else the minimum
    has_ideal: bool = False
    maximum: int | None = None

    @property
    def places(self) -> int:
        return self.needed if self.has_ideal or self.maximum is None else self.maximum

    @property
    def is_floor(self) -> bool:
        """Whether it says only how few will do, as "a senior on every night" does."""
        return not self.has_ideal and self.maximum is None

    def joined(self, other: "Level") -> "Level":
        """What holds where both levels do."""
        limits = [each for each in (self.maximum, other.maximum) if each is not None]
        return Level(
            max(self.needed, other.needed), self.has_ideal or other.has_ideal, min(limits, default=None)
        )


@dataclass(frozen=True)
class Line:
    """A row of the demand. Staff pick shifts and not subunits, so the rows of a shift's duties make one."""

    shifts: frozenset[int]
    people: frozenset[int]
    key: DemandKey = field(compare=False)

    def counts(self, row: int, shift_id: int) -> bool:
        return row in self.people and shift_id in self.shifts

    def is_inside(self, other: "Line") -> bool:
        return self != other and self.shifts <= other.shifts and self.people <= other.people

    def overlaps(self, other: "Line") -> bool:
        return bool(self.shifts & other.shifts and self.people & other.people)


class Places:
    def __init__(self, sheet: PickSheet, picked: Picked) -> None:
        self.levels = _levels(sheet)
        self.taken = {line: [0] * sheet.problem.days for line in self.levels}
        for (row, day), shift_id in sheet.standing(picked).items():
            for line, taken in self.taken.items():
                taken[day] += line.counts(row, shift_id)

    def left(self, row: int, day: int, shift_id: int) -> int | None:
        """The places left for this person. It is below 0 if too many have picked, and None with no demand."""
        own = [line for line, levels in self.levels.items() if day in levels and line.counts(row, shift_id)]
        limits = [line for line in own if not self.levels[line][day].is_floor]
        left = (self._left_in(line, day, own) for line in limits or own)
        return min(left) if limits else max(left, default=None)

    def _left_in(self, line: Line, day: int, own: list[Line]) -> int:
        """Places that only others could fill are not left, and one that still needs the person is."""
        unmet = {
            inner: levels[day].needed - self.taken[inner][day]
            for inner, levels in self.levels.items()
            if day in levels and inner.is_inside(line) and levels[day].needed > self.taken[inner][day]
        }
        reserved: list[Line] = []
        for inner in sorted(unmet, key=lambda each: -unmet[each]):
            if inner not in own and not any(map(inner.overlaps, reserved)):
                reserved.append(inner)
        free = self.levels[line][day].places - self.taken[line][day] - sum(unmet[each] for each in reserved)
        return max([free, *(unmet[inner] for inner in unmet if inner in own)])


def _levels(sheet: PickSheet) -> dict[Line, dict[int, Level]]:
    """By line, and then by day."""
    problem = sheet.problem
    plain = ~np.isin(problem.codes, list(role_codes(problem)))
    plain[list(problem.part_minutes)] = False
    duties = {pk: frozenset(np.flatnonzero(mask & plain).tolist()) for pk, mask in sheet.masks.items()}
    found: dict[Line, dict[int, dict[frozenset[int], Level]]] = defaultdict(lambda: defaultdict(dict))
    for rule in problem.rules:
        if not (isinstance(rule, Cover) and (rule.key or "").startswith("demand")):
            continue
        codes = frozenset(np.flatnonzero(problem.cells(rule.of) & plain).tolist())
        shifts = frozenset(pk for pk, its in duties.items() if its & codes)
        if shifts and (rule.hard or rule.max is None):
            line = Line(shifts, frozenset(problem.people(rule.staff)), demand_key(rule))
            level = Level(rule.min, not rule.hard, rule.max)
            for day in problem.day_list(rule.days):
                found[line][day][codes] = level.joined(found[line][day].get(codes, Level()))
    return {
        line: {
            day: _of_the_whole(levels, frozenset().union(*(duties[pk] for pk in line.shifts)))
            for day, levels in days.items()
        }
        for line, days in found.items()
    }


def _of_the_whole(levels: dict[frozenset[int], Level], whole: frozenset[int]) -> Level:
    """One level from those of a shift's duties and of the whole shift. `levels` is by the codes counted."""
    parts = {codes: level for codes, level in levels.items() if codes != whole}
    return _sum(parts.values(), frozenset().union(*parts) == whole).joined(levels.get(whole, Level()))


def _sum(levels: Iterable[Level], is_every_duty: bool) -> Level:
    levels = list(levels)
    limits = [level.maximum for level in levels if level.maximum is not None]
    return Level(
        sum(level.needed for level in levels),
        any(level.has_ideal for level in levels),
        sum(limits) if is_every_duty and len(limits) == len(levels) else None,
    )
