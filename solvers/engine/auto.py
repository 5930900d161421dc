"""The default solver."""

from concurrent.futures import ThreadPoolExecutor

from numpy.random import Generator

from solvers.engine.anneal import Annealer
from solvers.engine.impasse import look_for_conflicts, settle_for_nearest
from solvers.engine.scale import scale_of
from solvers.monitor import Monitor
from solvers.settings import NoSettings
from solvers.tables.arrays import Tables


def search(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    if not monitor.impossible:
        with ThreadPoolExecutor(monitor.threads) as pool:
            list(pool.map(lambda rng: _anneal(tables, rng, monitor), rng.spawn(monitor.threads)))
    if monitor.impossible:
        settle_for_nearest(tables, rng, monitor)


def _anneal(tables: Tables, rng: Generator, monitor: Monitor) -> None:
    annealer, moves = Annealer(tables, scale_of(tables), rng, monitor), 400 * tables.people * tables.days
    if monitor.start is not None:
        annealer.restart_from(monitor.start)
    while monitor.keep_going() and not monitor.impossible:
        if monitor.time_limit is None and monitor.seconds > 3 + 2 * monitor.improved_at:
            return
        annealer.cool(int(min(moves, 2e6 * monitor.seconds_left + 1)))
        moves *= 2
        if not monitor.feasible and monitor.seconds > 1:
            look_for_conflicts(monitor, 3)
