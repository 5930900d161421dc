"""The balances that a roster's people bring into it."""

from collections.abc import Sequence

from scheduling.models.rosters import RosterRow
from scheduling.models.units import Unit
from scheduling.timeline.timesheets import hours_balances
from solvers.problem import Problem


def brought_forward(unit: Unit, problem: Problem, rows: Sequence[RosterRow]) -> dict[int, int] | None:
    """Minutes by position, for those of these rows that are the unit's own people's.

    It is None if the unit keeps no hours accounts for these days.
    """
    positions = {row.staff_id: row.position for row in rows if row.staff_id}
    balances = hours_balances(unit, problem.start, positions.keys())
    return None if balances is None else {positions[pk]: minutes for pk, minutes in balances.items()}
