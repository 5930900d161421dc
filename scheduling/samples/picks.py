"""Made-up picks for the sample US unit, in which most people want the same days."""

import random
from collections.abc import Iterator

from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.self_scheduling.services.picks import Tap

LIKING = (2, 5, 5, 4, 1)  # of Monday to Friday
SHIFTS_A_WEEK = 3
SUNDAY, SATURDAY = 0, 6  # as days of the unit's week


def crowded_taps(sheet: PickSheet, row: int, seed: int = 0) -> Iterator[Tap]:
    """Three shifts in each week: the person's every third weekend, and then mostly Tuesday to Thursday.

    The sheet is of the whole unit, for whole weeks from a Sunday.
    """
    rng, problem = random.Random(f"{seed} {row}"), sheet.problem
    for week, first in enumerate(problem.weeks):
        days = {day for day, turn in ((SUNDAY, week - 1), (SATURDAY, week)) if turn % 3 == row % 3}
        while len(days) < SHIFTS_A_WEEK:
            days.update(rng.choices(range(1, 6), LIKING))
        for day in (first + each for each in sorted(days)):
            yield from (Tap(problem.dates[day], pk) for pk in sheet.shifts if sheet.may_work(row, day, pk))
