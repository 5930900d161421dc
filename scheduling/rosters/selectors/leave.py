"""The leave in a draft's cells that publishing it will enter under Leave and wishes."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from scheduling.codes.days import leave_codes
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import staff_of


class DayToEnter(NamedTuple):
    person: Staff
    kind: RestKind
    part: str  # empty for a whole day
    date: dt.date
    minutes: int | None  # as the grid shows them; None for a month without a context
    is_sick_call: bool  # the day is in a call that is still open


def leave_to_enter(roster: Roster, month: MonthGrid) -> Iterator[DayToEnter]:
    """Leaves out what has been booked meanwhile, and rows or codes that the unit has no record of."""
    if not month.typed_leave:
        return
    problem, staff, in_cells = month.problem, staff_of(roster), leave_codes(month.problem)
    kinds = {kind.code: kind for kind in roster.unit.rest_kinds.filter(fixed=True)}
    for position, day in month.typed_leave:
        typed = in_cells[problem.codes[month.grid[position, day]]]
        facts = month.context.people[position] if month.context else None
        known = month.context.paid_days(position).get(day) if month.context else None
        if (person := staff[position]) and typed.code in kinds and not (known and known.is_booked):
            minutes = (known.minutes or 0) if known else None
            is_sick_call = facts is not None and day in facts.reported_sick
            yield DayToEnter(person, kinds[typed.code], typed.part, problem.dates[day], minutes, is_sick_call)
