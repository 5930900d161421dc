"""The clock times of shifts, and the rest between them."""

import datetime as dt
from typing import NamedTuple
from zoneinfo import ZoneInfo

from solvers.problem import Problem, Shift

DAY = 24 * 60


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
