"""Where the leave in a roster's cells differs from that under Leave and wishes."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from scheduling.codes.days import leave_codes
from scheduling.codes.parts import HALF, JOIN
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
    """The typed leave that publishing will enter.

    Leaves out what has been booked meanwhile, and rows or codes that the unit has no record of.
    """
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


def later_leave(month: MonthGrid) -> dict[tuple[int, int], str]:
    """What to write, by position and day, where other leave has been booked in place of a cell's.

    Work stays beside half a day. A cell that the head nurse has allowed to stay as it is, is left out.
    """
    context, found = month.context, {}
    if not (context and context.replaced):
        return {}
    marked = {finding.cell for finding in month.open_violations if finding.is_later_conflict}
    for position, day in sorted(context.replaced & marked):
        leave, code = context.people[position].leave[day], month.problem.codes[month.grid[position, day]]
        old = context.held[position, day]
        work = [part for part in code.split(JOIN) if part != old] if code != old else []
        found[position, day] = JOIN.join([*work, leave.code + HALF]) if leave.part else leave.code
    return found
