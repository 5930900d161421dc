"""Decides when a search that has no time limit should stop."""

import time

from solvers.monitor import Best, Monitor

LEAST_SECONDS = 3.0
SECONDS_PER_CELL = 0.002
WARD_SECONDS, WARD_CELLS = 13.5, 2_000  # the most for a ward's roster; a larger one gets more in proportion
PATIENCE = 5  # times as long, while no roster keeps the hard rules or other programs take the processor
BUSY = 0.9  # the share of the time that threads with a core each are not waiting for one another
LONGEST_SECONDS = 600.0
LEAST_GAIN = 0.001  # as a share of the penalty; smaller gains do not count as progress


class StallCriterion:
    """Is met at twice the time of the last real gain, plus a few seconds, or when the budget is spent.

    Time that a busy machine gave to other programs does not count.
    """

    def __init__(self, monitor: Monitor) -> None:
        self.monitor, cells = monitor, len(monitor.problem.staff) * monitor.problem.days
        self.seconds = LEAST_SECONDS + SECONDS_PER_CELL * cells
        self.budget = min(LONGEST_SECONDS, WARD_SECONDS * max(1, cells / WARD_CELLS))
        self._began = time.process_time()
        self._last_gain: Best | None = None
        self._last_gain_at = 0.0

    def is_met(self) -> bool:
        return self.seconds_left() < 0

    def seconds_left(self) -> float:
        """Until it is met, unless there is another gain."""
        monitor, best, last_gain = self.monitor, self.monitor.best, self._last_gain
        worked = min(monitor.seconds, (time.process_time() - self._began) / monitor.threads / BUSY)
        if best and (not last_gain or best.rank < (*last_gain.rank[:2], last_gain.soft * (1 - LEAST_GAIN))):
            self._last_gain, self._last_gain_at = best, worked
        patience = 1 if monitor.feasible else PATIENCE
        allowed = min(patience * self.budget, patience * self.seconds + 2 * self._last_gain_at)
        return min(allowed - worked, min(LONGEST_SECONDS, PATIENCE * self.budget) - monitor.seconds)
