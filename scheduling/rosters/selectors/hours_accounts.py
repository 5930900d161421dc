"""The balances that a roster's people bring into it."""

from collections.abc import Sequence

from django.core.cache import cache

from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.units import Unit
from scheduling.timeline.timesheets import hours_balances
from solvers.problem import Problem

KEPT_SECONDS = 60  # Each web process has a cache of its own, which another's page does not refresh.


def brought_forward(unit: Unit, problem: Problem, rows: Sequence[RosterRow]) -> dict[int, int] | None:
    """Minutes by position, for those of these rows that are the unit's own people's.

    It is None if the unit keeps no hours accounts for these days.
    """
    positions = {row.staff_id: row.position for row in rows if row.staff_id}
    balances = hours_balances(unit, problem.start, positions.keys())
    return None if balances is None else {positions[pk]: minutes for pk, minutes in balances.items()}


def brought_forward_as_drawn(
    roster: Roster, problem: Problem, rows: Sequence[RosterRow], drawn: Sequence[RosterRow]
) -> dict[int, int] | None:
    """As `brought_forward`, but only the rows that a page now draws are read afresh.

    A balance reads every roster since the accounts began, which is too slow to do for everyone at each edit.
    The other rows keep what was last read for everyone, for a minute at most.
    """
    key = f"brought-forward:{roster.pk}:{roster.created_at.timestamp()}"
    kept: dict[int, int] | None = cache.get(key)
    read = rows if kept is None else drawn
    if (fresh := brought_forward(roster.unit, problem, read)) is None:
        return None
    stale = {row.position for row in read}
    balances = {row: minutes for row, minutes in (kept or {}).items() if row not in stale} | fresh
    if len(read) == len(rows):
        cache.set(key, balances, KEPT_SECONDS)
    return balances
