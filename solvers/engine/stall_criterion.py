"""Decides when a search that has no time limit should stop."""

import time

from solvers.monitor import Best, Monitor

LEAST_SECONDS = 3.0
SECONDS_PER_CELL = 0.002
BUDGET_FACTOR = 15
LONGEST_SECONDS = 600.0
LEAST_GAIN = 0.001  # as a share of the penalty; smaller gains do not count as progress


class StallCriterion:
    """Is met at twice the time of the last real gain, plus a few seconds.

    Time that a busy automaton gave to other programs does not count.
    """

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        self.seconds = LEAST_SECONDS + SECONDS_PER_CELL * len(monitor.problem.staff) * monitor.problem.days
        self.budget = min(LONGEST_SECONDS, BUDGET_FACTOR * self.seconds)
        self._began = time.process_time()
        self._last_gain: Best | None = None
        self._last_gain_at = 0.0

    def is_met(self) -> bool:
        monitor, best, last_gain = self.monitor, self.monitor.best, self._last_gain
        worked = min(monitor.seconds, (time.process_time() - self._began) / monitor.threads)
        if best and (not last_gain or best.rank < (*last_gain.rank[:2], last_gain.soft * (1 - LEAST_GAIN))):
            self._last_gain, self._last_gain_at = best, worked
        allowance = self.seconds * (1 if monitor.feasible else 5)
        return monitor.seconds > self.budget or worked > allowance + 2 * self._last_gain_at
