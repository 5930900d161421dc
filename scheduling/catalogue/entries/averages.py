"""Limits on a weekly average that reaches back into published rosters.

The average is taken at the end of each week. What other rosters hold of it comes off the limit, and the rest
is a total over this roster's days. A limit that those days cannot reach makes no rule.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from scheduling.catalogue.facts import Member, UnitFacts
from solvers.rules import Total

LOOKING_BACK = _("counting earlier rosters")


class _Weeks(NamedTuple):
    """One person's figures by week, from the first that any average reads."""

    counted: NDArray[np.int64]  # on the days that other rosters decide
    absent: NDArray[np.int64]  # days of leave, and those outside the unit of which nothing is known
    known: NDArray[np.int64]  # days since the first that is known


class _Limit(NamedTuple):
    days: tuple[int, ...]
    amount: int
    looks_back: bool


class WeeklyAverage:
    """The average over some `weeks` of what `total` counts. With `pro_rata`, limits follow the contract."""

    def __init__(
        self,
        unit: UnitFacts,
        total: Total,
        weeks: int,
        pro_rata: bool = False,
        besides_overtime: bool = False,
    ) -> None:
        self.besides_overtime = besides_overtime
        self.unit, self.problem, self.total, self.weeks = unit, unit.problem, total, weeks
        self.pro_rata, self.sizes = pro_rata, unit.problem.history_sizes(total)
        self.is_absence = unit.whole_day_absences & (self.sizes == 0)
        starts = self.problem.weeks
        self.days = range(starts[0] - 7 * (weeks - 1), starts[-1] + 7)

    def at_most(self, most: float) -> Iterator[Total]:
        """Absences lower the limit on work pro rata. A week that is partly known has the whole limit."""
        for limit, rule in self._rules(partial(self._most, most)):
            yield replace(rule, max=limit)

    def at_least(self, least: int) -> Iterator[Total]:
        """For a count of days. Each absence counts towards its own week. A partly known week needs none."""
        for limit, rule in self._rules(partial(self._least, least)):
            yield replace(rule, min=limit)

    def _rules(self, limit_of: Callable[[Member, _Weeks, int], _Limit | None]) -> Iterator[tuple[int, Total]]:
        figures = {member.row: self._weeks_of(member) for member in self.unit.people}

        def limit_at(week: int, member: Member) -> _Limit | None:
            weeks = _Weeks(*(each[week : week + self.weeks] for each in figures[member.row]))
            stop = self.problem.weeks[week] + 7
            # An average of fewer weeks is taken only at the end of the roster, where it has the most.
            return limit_of(member, weeks, stop) if weeks.known[0] or stop > self.problem.days - 7 else None

        for week in range(len(self.problem.weeks)):
            for limit, staff in self.unit.people_grouped_by(partial(limit_at, week)):
                # The last date comes first, since an allowed violation knows its rule by the first.
                days = self.unit.dates(reversed(limit.days))
                label = str(LOOKING_BACK) if limit.looks_back else None
                yield limit.amount, replace(self.total, days=days, staff=staff, label=label)

    def _most(self, most: float, member: Member, weeks: _Weeks, stop: int) -> _Limit | None:
        days, counts_days_off = self._own_days(stop), bool(self.sizes[0])
        weeks_open, counted = float((weeks.known > 0).sum()), int(weeks.counted.sum())
        if counts_days_off:  # Those that must be off do not count.
            days = tuple(day for day in days if day not in member.unavailable)
            history = self.problem.histories[member.row]
            past = range(max(stop - 7 * self.weeks, -len(history)), 0)
            counted -= sum(history[day] == 0 and member.had_to_be_off(day) for day in past)
        else:
            weeks_open -= weeks.absent.sum() / 7
        left = max(math.ceil(round(most * self._contract(member) * weeks_open, 6)) - counted, 0)
        can_be_reached = weeks.known.any() and left < len(days) * self.sizes.max()
        return _Limit(days, left, self._looks_back(member, stop)) if can_be_reached else None

    def _least(self, least: int, member: Member, weeks: _Weeks, stop: int) -> _Limit | None:
        days = self._own_days(stop)
        needed = np.maximum(least * self._contract(member) - weeks.absent, 0)[weeks.known == 7].sum()
        still_to_come = max(stop - self.problem.days, 0)
        owed = math.floor(round(needed, 6)) - int(weeks.counted.sum()) - still_to_come
        owed = min(owed, sum(not member.is_away(day) for day in days))
        return _Limit(days, owed, self._looks_back(member, stop)) if owed > 0 else None

    def _weeks_of(self, member: Member) -> _Weeks:
        first, end = self.days.start, self.problem.days
        counted, absent, known = np.zeros((3, len(self.days)), np.int64)
        history = self.problem.histories[member.row]
        past = np.array(history[max(len(history) + first, 0) :], int)
        before = slice(-first - len(past), -first)
        counted[before], absent[before] = self.sizes[past], self.is_absence[past]
        absent[[day - first for day in range(end) if member.is_away(day)]] = 1
        on_loan = {
            day: code
            for day, code in self.problem.decided.get(member.row, {}).items()
            if day < end and day in member.outside
        }
        if any(code >= self.problem.first_duty for code in on_loan.values()):
            for day, code in on_loan.items():
                counted[day - first], absent[day - first] = self.sizes[code], self.is_absence[code]
        for day, more in self.unit.beyond_the_cells(member, self.sizes).items():
            counted[day - first] += more * (day not in on_loan)
        for day, more in self.unit.added_by_tags(member, self.total).items() if self.besides_overtime else ():
            if first <= day < end:
                counted[day - first] -= more
        here = (day for day in range(end) if day not in member.outside or day in on_loan)
        known[(-len(past) if history else next(here, end)) - first :] = 1
        return _Weeks(*((each * known).reshape(-1, 7).sum(axis=1) for each in (counted, absent, known)))

    def _own_days(self, stop: int) -> tuple[int, ...]:
        return tuple(range(max(stop - 7 * self.weeks, 0), min(stop, self.problem.days)))

    def _looks_back(self, member: Member, stop: int) -> bool:
        return bool(member.person.history) and stop < 7 * self.weeks

    def _contract(self, member: Member) -> float:
        return member.person.contract if self.pro_rata else 1
