"""The `exact` solver: CP-SAT on the whole problem."""

from numpy.random import Generator

from solvers.engine.cpsat_search import optimise
from solvers.engine.infeasibility import find_nearest_roster
from solvers.monitor import Monitor
from solvers.settings import NoSettings
from solvers.tables.arrays import Tables

DEFAULT_SECONDS = 600
PORTFOLIO = 8  # with fewer workers CP-SAT leaves out some of its strategies, and does worse even on two cores


def search(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    if not monitor.impossible:
        workers = 1 if monitor.threads == 1 else max(PORTFOLIO, monitor.threads)
        optimise(tables, monitor, int(rng.integers(2**31)), workers, monitor.time_limit or DEFAULT_SECONDS)
    if monitor.impossible:
        find_nearest_roster(tables, rng, monitor)
