"""How many more shifts would fill a roster's gaps.

The rows of a demand overlap: one missing senior on a long day can leave the morning, the afternoon and the
skill mix short at once. So a day's figure is the fewest extra shifts that would fill all of its gaps.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from solvers.problem import Problem
from solvers.rules import Cover, Request, Words

EXACT_UP_TO = 12  # places. Where more are short in a tangle of skills, the likeliest shift is taken first.

Filled = frozenset[int]  # the gaps that one extra shift would count towards, by their number


class ShortDay(NamedTuple):
    date: dt.date
    below_minimum: int
    below_ideal: int  # those that are missing once the minimum is met
    gaps: list[Finding]


def short_days(month: MonthGrid) -> list[ShortDay]:
    """The days with unfilled shifts. Bank and agency shifts fill gaps, and allowing a gap does not."""
    by_day: dict[int, list[Finding]] = defaultdict(list)
    for finding in month.findings:
        if finding.is_gap:
            by_day[finding.violation.days[0]].append(finding)
    extras, days = _ExtraShifts(month), []
    for day, found in sorted(by_day.items()):
        found.sort(key=lambda gap: not gap.violation.hard)
        if gaps := [gap for gap in found if extras.counts_for(gap).any()]:
            minimum = extras.fewest([gap for gap in gaps if gap.violation.hard])
            days.append(ShortDay(month.problem.dates[day], minimum, extras.fewest(gaps) - minimum, gaps))
    return days


def fewest_shifts(short: tuple[int, ...], kinds: frozenset[Filled]) -> int:
    """The fewest shifts of these kinds that fill each gap, which is `short` by so many people."""
    return len(filling_shifts(short, kinds))


@lru_cache(maxsize=8192)
def filling_shifts(short: tuple[int, ...], kinds: frozenset[Filled]) -> tuple[Filled, ...]:
    """Those fewest shifts, each as the gaps that are still open when it is added."""
    left, taken = list(short), tuple[Filled, ...]()
    while gaps := {gap for gap, missing in enumerate(left) if missing > 0}:
        useful = {kind & gaps for kind in kinds}
        best = sorted((kind for kind in useful if not any(kind < other for other in useful)), key=sorted)
        gap = min(gaps, key=lambda gap: (sum(gap in kind for kind in best), -left[gap]))
        choices = [kind for kind in best if gap in kind]
        if len(choices) > 1 and sum(left) <= EXACT_UP_TO:
            ways = ((kind, *filling_shifts(_less(left, kind, 1), kinds)) for kind in choices)
            return taken + min(ways, key=len)
        times = left[gap] if len(choices) == 1 else 1
        likeliest = max(choices, key=lambda kind: sum(left[each] for each in kind))
        taken += tuple(frozenset(each for each in likeliest if left[each] > done) for done in range(times))
        left = list(_less(left, likeliest, times))
    return taken


def _less(short: Sequence[int], kind: Filled, times: int) -> tuple[int, ...]:
    return tuple(max(0, missing - times * (gap in kind)) for gap, missing in enumerate(short))


class _ExtraShifts:
    """An extra shift is one code, worked by somebody like one of the staff: with their groups and limits."""

    def __init__(self, month: MonthGrid) -> None:
        self.month, self.problem = month, month.own_problem
        self._tables: dict[tuple[Words, Words | None], NDArray[np.bool_]] = {}
        self._kinds: dict[tuple[int, ...], frozenset[Filled]] = {}
        self._may_work: NDArray[np.bool_] | None = None

    def fewest(self, gaps: Sequence[Finding]) -> int:
        if len(gaps) < 2:
            return sum(gap.violation.amount for gap in gaps)
        tables = [self.counts_for(gap) for gap in gaps]
        if (key := tuple(map(id, tables))) not in self._kinds:
            self._kinds[key] = self._kinds_of(np.stack(tables, axis=-1))
        return fewest_shifts(tuple(gap.violation.amount for gap in gaps), self._kinds[key])

    def counts_for(self, gap: Finding) -> NDArray[np.bool_]:
        """[person, code]: whether it counts towards the gap. The last row is somebody from outside."""
        rule, problem = gap.violation.rule, self.problem
        assert isinstance(rule, Cover)
        if (rule.of, rule.staff) not in self._tables:
            table = self._tables[rule.of, rule.staff] = np.zeros(
                (len(problem.staff) + 1, len(problem.codes)), bool
            )
            codes = [problem.code_index[code] for code in self.month.gap_codes(rule)]
            codes = codes or [code for code in problem.part_minutes if problem.cells(rule.of)[code]]
            people = problem.people(rule.staff)
            outsider = [-1] if len(people) in (0, len(problem.staff)) else []
            table[np.ix_([*people, *outsider], codes)] = True
        return self._tables[rule.of, rule.staff]

    def _kinds_of(self, counts: NDArray[np.bool_]) -> frozenset[Filled]:
        """`counts` is [person, code, gap]. A gap that none of the staff may fill is open to anyone."""
        if self._may_work is None:
            self._may_work = may_work(self.problem)
        allowed = counts[self._may_work]
        anyone = counts[counts[..., ~allowed.any(axis=0)].any(axis=-1)]
        distinct = {row.tobytes() for row in np.concatenate([allowed[allowed.any(axis=1)], anyone])}
        return frozenset(frozenset(gap for gap, fills in enumerate(row) if fills) for row in distinct)


def may_work(problem: Problem) -> NDArray[np.bool_]:
    """[person, code]: what no hard rule forbids on every day. The last row, the outsider's, is all False."""
    table = np.ones((len(problem.staff) + 1, len(problem.codes)), bool)
    table[-1] = False
    for rule in problem.rules:
        if isinstance(rule, Request) and rule.hard and rule.days is None:
            table[list(problem.people(rule.staff))] &= ~problem.unwanted(rule)
    return table
