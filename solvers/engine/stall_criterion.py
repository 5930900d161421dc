"""When a search that has no time limit should give up."""

import time

from solvers.monitor import Best, Monitor

LEAST_SECONDS = 3.0
SECONDS_PER_CELL = 0.002
BUDGET_PATIENCES = 15
LONGEST_SECONDS = 600.0
WORTH_WAITING_FOR = 0.001  # of the penalty; smaller gains do not renew the patience


class Patience:
    """Runs out at twice the time of the last real gain, plus a few seconds.

    Time that a busy machine gave to other programs does not count.
    """

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        self.seconds = LEAST_SECONDS + SECONDS_PER_CELL * len(monitor.problem.staff) * monitor.problem.days
        self.budget = min(LONGEST_SECONDS, BUDGET_PATIENCES * self.seconds)
        self._began = time.process_time()
        self._mark: Best | None = None
        self._marked_at = 0.0

    def has_run_out(self) -> bool:
        monitor, best, mark = self.monitor, self.monitor.best, self._mark
        worked = min(monitor.seconds, (time.process_time() - self._began) / monitor.threads)
        if best and (not mark or best.rank < (*mark.rank[:2], mark.soft * (1 - WORTH_WAITING_FOR))):
            self._mark, self._marked_at = best, worked
        patience = self.seconds * (1 if monitor.feasible else 5)
        return monitor.seconds > self.budget or worked > patience + 2 * self._marked_at
