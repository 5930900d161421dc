"""Which hours are overtime by a unit's thresholds. No database is read."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from scheduling.models.payroll import OvertimeRule


class Thresholds(NamedTuple):
    """The minutes past which work is overtime. None does not apply."""

    day: int | None = None
    week: int | None = None
    week_start: int = 0
    cycle: int | None = None
    cycle_days: int = 1
    cycle_start: dt.date = dt.date.min  # of any one cycle: they repeat before it too

    @classmethod
    def of(cls, rule: OvertimeRule, week_start: int) -> "Thresholds":
        day, week, cycle = map(_minutes, (rule.day_hours, rule.week_hours, rule.cycle_hours))
        return cls(day, week, week_start, cycle, rule.cycle_days or 1, rule.cycle_start or dt.date.min)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Thresholds":
        if not stored:
            return cls()
        return cls(**{**stored, "cycle_start": dt.date.fromisoformat(stored["cycle_start"])})

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"cycle_start": self.cycle_start.isoformat()} if self.apply else {}

    @property
    def apply(self) -> bool:
        return (self.day, self.week, self.cycle) != (None, None, None)

    def week_of(self, date: dt.date) -> dt.date:
        return date - dt.timedelta((date.weekday() - self.week_start) % 7)

    def cycle_of(self, date: dt.date) -> dt.date:
        return date - dt.timedelta((date - self.cycle_start).days % self.cycle_days)

    def counted_from(self, date: dt.date) -> dt.date:
        """The first day whose work bears on that day's overtime. No later day does."""
        date = date if self.cycle is None else self.cycle_of(date)
        return date if self.week is None else self.week_of(date)


def past_thresholds(thresholds: Thresholds, work: Iterable[tuple[dt.date, int]]) -> list[int]:
    """The minutes of each piece of work that are overtime.

    Minutes past the day's threshold do not count towards the week's, nor either towards the cycle's, so none
    is overtime twice.

    Args:
        thresholds: Those that hold for the person.
        work: The date and minutes of each piece, in the order in which they were worked, from `counted_from`.
    """
    steps = (
        (thresholds.day, lambda date: date),
        (thresholds.week, thresholds.week_of),
        (thresholds.cycle, thresholds.cycle_of),
    )
    limits = [(most, period_of, Counter[dt.date]()) for most, period_of in steps if most is not None]
    found = []
    for date, minutes in work:
        within = minutes
        for most, period_of, used in limits:
            period = period_of(date)
            within = min(within, most - used[period])
            used[period] += within
        found.append(minutes - within)
    return found


def _minutes(hours: Decimal | None) -> int | None:
    return None if hours is None else round(hours * 60)
