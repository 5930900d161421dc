"""The balances that a roster's people bring into it."""

from collections.abc import Sequence

from scheduling.catalogue.chosen import source_of
from scheduling.models.rosters import RosterRow
from scheduling.models.units import Unit
from scheduling.timeline.timesheets import hours_balances
from solvers.problem import Problem


def brought_forward(unit: Unit, problem: Problem, rows: Sequence[RosterRow]) -> dict[int, int] | None:
    """Minutes by position, for the unit's own people. None if it keeps no hours accounts for these days.

    Counting them reads every roster since the accounts began, which is too slow for each edit. So they are
    those that the roster was made with, where it has any.
    """
    source = source_of(problem)
    balances = source.balances if source else None
    if balances is None:
        balances = hours_balances(unit, problem.start)
    if balances is None:
        return None
    return {row.position: balances[row.staff_id] for row in rows if row.staff_id and row.staff_id in balances}
