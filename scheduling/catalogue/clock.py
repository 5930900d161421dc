"""The clock times of shifts, and the rest between them."""

import datetime as dt
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from solvers.problem import Problem, Shift

DAY = 24 * 60
AROUND = 14  # days, which no rest that a rule asks for exceeds


class Span(NamedTuple):
    """A shift's start and end, in minutes of local time from 00:00 on the day of its column."""

    start: int
    end: int


def span_of(shift: Shift) -> Span | None:
    return Span(*shift.clock) if shift.clock else None


def rest_between(first: Span, second: Span, days_apart: int) -> int:
    """Minutes from the end of one shift to the start of a later one, with no clock change between."""
    return days_apart * DAY + second.start - first.end


def clock_gain(problem: Problem, day: int, first: int, second: int) -> int:
    """Minutes by which the clocks go forward between two times, each counted from the start of `day`."""
    if not problem.timezone:
        return 0
    midnight = dt.datetime.combine(problem.start + dt.timedelta(day), dt.time(), ZoneInfo(problem.timezone))
    before, after = ((midnight + dt.timedelta(minutes=time)).utcoffset() for time in (first, second))
    return ((after or dt.timedelta()) - (before or dt.timedelta())) // dt.timedelta(minutes=1)


def clock_changes(problem: Problem) -> tuple[int, ...]:
    """The days in and around the period on which the clocks change."""
    return _changes(problem.timezone, problem.start, problem.days) if problem.timezone else ()


@lru_cache(maxsize=64)
def _changes(timezone: str, start: dt.date, days: int) -> tuple[int, ...]:
    first = dt.datetime.combine(start, dt.time(), ZoneInfo(timezone))
    offsets = {day: (first + dt.timedelta(day)).utcoffset() for day in range(-AROUND, days + AROUND + 1)}
    return tuple(day for day in range(-AROUND, days + AROUND) if offsets[day] != offsets[day + 1])
