"""Finds out whether any roster can keep every hard rule, and if none can, why not."""

from numpy.random import Generator

from solvers.engine.annealing import Annealer
from solvers.engine.cost_scale import cost_scale_of
from solvers.engine.incumbent import SharedIncumbent
from solvers.monitor import Monitor
from solvers.tables.arrays import Tables

FIRST_PROBE_SECONDS = 0.7
PROVABLE_CHOICES = 1_500  # cells x codes: CP-SAT seldom proves a larger problem's best roster
MODELLED_CHOICES = 200_000  # beyond this, building its model takes too long
EXPLAINING_SECONDS = 6.0
NEAREST_MOVES_PER_CELL = (200, 600, 2000)


def look_for_conflicts(monitor: Monitor, seconds: float) -> None:
    """Looks around the best grid's violations for a proof that they cannot all be repaired."""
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


def find_nearest_roster(tables: Tables, rng: Generator, monitor: Monitor) -> None:
    """For a problem proved impossible: anneals to the nearest roster, and finds the causes."""
    annealer = Annealer(tables, cost_scale_of(tables), rng, monitor, monitor.keep_going)
    for effort in NEAREST_MOVES_PER_CELL:
        annealer.cool(min(effort * tables.people * tables.days, effort * 4_000))
        if not monitor.causes:
            monitor.phase = "explaining"
            look_for_conflicts(monitor, EXPLAINING_SECONDS)
            monitor.phase = "searching"


class FeasibilityProbe:
    """Calls CP-SAT, at growing intervals, on questions that the heuristics cannot answer.

    While there is no feasible roster, it asks whether one exists. In a small problem that has one, it asks
    whether that roster is optimal.
    """

    def __init__(self, incumbent: SharedIncumbent, rng: Generator) -> None:
        self.incumbent, self.rng = incumbent, rng
        self.next_at, self.first = FIRST_PROBE_SECONDS, True
        self.choices = int(incumbent.tables.cells.choice_count[incumbent.tables.cells.kind].sum())

    def run_if_due(self) -> bool:
        """Runs the probe if it is due, and returns whether it was."""
        incumbent, monitor = self.incumbent, self.incumbent.monitor
        stalled = monitor.seconds - monitor.improved_at > monitor.seconds / 3
        worth_asking = (
            stalled and self.choices <= PROVABLE_CHOICES if monitor.feasible else stalled or self.first
        )
        if monitor.seconds < self.next_at or not worth_asking:
            return False
        seconds, self.first = 1 + monitor.seconds / 2, False
        if not monitor.feasible and self.choices <= MODELLED_CHOICES:
            look_for_conflicts(monitor, seconds + 1)
        if incumbent.keep_going() and stalled and self.choices <= MODELLED_CHOICES:
            from solvers.engine.cpsat_search import optimise  # CP-SAT is slow to import, and seldom needed

            optimise(
                incumbent.tables, monitor, int(self.rng.integers(2**31)), 1, seconds, not monitor.feasible
            )
            if (best := monitor.best) is not None:
                incumbent.submit(lambda _: best.grid)
        self.next_at = 3 * monitor.seconds
        return True
