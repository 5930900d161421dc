"""What to do while no roster keeps every hard rule: find out whether one can, and if not, why."""

from numpy.random import Generator

from solvers.engine.anneal import Annealer
from solvers.engine.scale import scale_of
from solvers.monitor import Monitor
from solvers.tables.arrays import Tables

EXPLAINING_SECONDS = 6.0
NEAREST_MOVES_PER_CELL = (200, 1000, 3000)


def look_for_conflicts(monitor: Monitor, seconds: float) -> None:
    """Looks around the best grid's violations for a proof that they cannot all be mended."""
    from solvers.engine.conflicts import find_conflicts  # CP-SAT is slow to import, and seldom needed

    deadline = monitor.seconds + min(seconds, monitor.seconds_left)
    if monitor.best is not None and (
        causes := find_conflicts(
            monitor.problem,
            monitor.best.grid,
            lambda: monitor.seconds_left > 0 and monitor.seconds < deadline and not monitor.feasible,
            monitor.impossible,
        )
    ):
        monitor.causes, monitor.impossible = causes, True


def settle_for_nearest(tables: Tables, rng: Generator, monitor: Monitor) -> None:
    """For a problem proved impossible: anneals to the nearest roster, and finds the causes."""
    annealer = Annealer(tables, scale_of(tables), rng, monitor)
    for effort in NEAREST_MOVES_PER_CELL:
        annealer.cool(min(effort * tables.people * tables.days, effort * 4_000))
        if not monitor.causes:
            monitor.phase = "explaining"
            look_for_conflicts(monitor, EXPLAINING_SECONDS)
            monitor.phase = "searching"
