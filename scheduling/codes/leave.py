"""The arithmetic of counting leave by the week, and of sharing typed hours among its days."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

LONGEST_HALF_DAY = 390  # in paid minutes. A run puts no longer shift beside half a day of leave.


class SpellDay(NamedTuple):
    worth: float  # the minutes that it has if it counts
    weekly_minutes: float  # the person's contract on that day
    fixed: int | None = None  # the minutes that it has been given already


def count_by_week(spell: Sequence[SpellDay]) -> list[int]:
    """The minutes of each day in an unbroken spell of leave.

    In each seven days from the first, days count until they make a week's hours. Days that are fixed stay as
    they are. Days that are added in front of them move the weeks, so they also get whatever the spell would
    otherwise lack, against the same leave granted at once.
    """
    minutes = _week_by_week(spell)
    at_once = _week_by_week([day._replace(fixed=None) for day in spell])
    lacking = sum(at_once) - sum(minutes)
    for index, day in enumerate(spell):
        if day.fixed is None and (more := min(lacking, at_once[index] - minutes[index])) > 0:
            minutes[index] += more
            lacking -= more
    return minutes


def _week_by_week(spell: Sequence[SpellDay]) -> list[int]:
    minutes = []
    for first in range(0, len(spell), 7):
        week = spell[first : first + 7]
        full = sum(day.weekly_minutes for day in week) / len(week)
        counted = float(sum(day.fixed or 0 for day in week))
        for day in week:
            before = counted
            if day.fixed is None:
                counted = max(counted, min(counted + day.worth, full))
            # Rounding the running total keeps a week's hours exact.
            minutes.append(round(counted) - round(before) if day.fixed is None else day.fixed)
    return minutes


def spread(total: int, usual: Sequence[int]) -> list[int]:
    """Shares a typed total of minutes among days, in proportion to what each would usually count.

    It is shared evenly if none would count, or if a day would get more than it is long.
    """
    whole = sum(usual)
    if not whole or total * max(usual) > whole * 24 * 60:
        usual, whole = [1] * len(usual), len(usual)
    reached = [0, *(round(total * so_far / whole) for so_far in accumulate(usual))]
    return [after - before for before, after in pairwise(reached)]
