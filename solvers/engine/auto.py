"""The default solver: annealing and column generation, side by side on one roster.

Each thread has every heuristic, and gives most time to those that have lately gained most per second.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from numpy.random import Generator

from solvers.engine.annealing import AnnealingHeuristics
from solvers.engine.columns.diving import fix_most_decided
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Subproblem
from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.infeasibility import FeasibilityProbe, find_nearest_roster
from solvers.engine.neighbourhoods import RowNeighbourhood, WindowNeighbourhood
from solvers.engine.root_search import RootSearch
from solvers.monitor import Monitor
from solvers.settings import NoSettings
from solvers.tables.arrays import Tables
from solvers.tables.incremental import commit_row, new_incremental_score

MEMORY = 0.15  # the share of the time so far over which a heuristic's record fades
ROOT_EFFORT = 30_000  # people x days x days, for each second of the budget, that can be relaxed at once
WINDOW_SHAPES = (0.15, 0.8, 4)


@dataclass
class Heuristic:
    """One way to improve the incumbent, with the record that decides its share of the time."""

    attempt: Callable[[], float]  # returns its gain
    base_share: float  # the share of time that it gets even without gains
    weighted_seconds: float = 0.0  # seconds used, each divided by its share at the time
    gained: float = 0.0
    spent: float = 1e-3
    last_used: float = 0.0

    @property
    def rate(self) -> float:
        return self.gained / self.spent


def search(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    incumbent, start = SharedIncumbent(tables, monitor), monitor.start
    if start is not None:
        incumbent.submit(lambda _: incumbent.within_requests(start))
    if not monitor.impossible:
        with ThreadPoolExecutor(monitor.threads) as pool:
            workers = [
                pool.submit(_work, incumbent, own, thread)
                for thread, own in enumerate(rng.spawn(monitor.threads))
            ]
            try:
                for done in as_completed(workers):
                    done.result()
            except BaseException:
                monitor.stop()
                raise
    if monitor.impossible:
        find_nearest_roster(tables, rng, monitor)


def warm_up(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    """Calls every kernel once."""
    incumbent = SharedIncumbent(tables, Monitor(monitor.problem), keep_going=lambda: True)
    AnnealingHeuristics(incumbent, rng).quench()
    commit_row(tables, new_incremental_score(tables, incumbent.current.grid), 0, (0, 0, 0, 0))
    relaxation = Relaxation(_new_workspace(incumbent, rng), incumbent.current, Subproblem.whole(tables))
    relaxation.converge(1, 0)
    fix_most_decided(relaxation, 1)


def _work(incumbent: SharedIncumbent, rng: Generator, thread: int) -> None:
    annealing = AnnealingHeuristics(incumbent, rng)
    if incumbent.monitor.start is None:
        annealing.quench()
    else:
        annealing.reheat()
    if not incumbent.keep_going():
        return
    workspace, probe = (
        _new_workspace(incumbent, rng),
        FeasibilityProbe(incumbent, rng) if thread == 0 else None,
    )
    RowNeighbourhood(incumbent, workspace).repair_violations()
    heuristics = _heuristics(incumbent, annealing, workspace, thread)
    while incumbent.keep_going():
        if probe is None or not probe.run_if_due():
            _attempt(
                min(heuristics, key=lambda heuristic: heuristic.weighted_seconds),
                heuristics,
                incumbent.monitor,
            )


def _new_workspace(incumbent: SharedIncumbent, rng: Generator) -> PricingWorkspace:
    return PricingWorkspace(
        incumbent.monitor.problem,
        incumbent.tables,
        incumbent.graph,
        incumbent.scale,
        rng,
        incumbent.keep_going,
    )


def _heuristics(
    incumbent: SharedIncumbent, annealing: AnnealingHeuristics, workspace: PricingWorkspace, thread: int
) -> list[Heuristic]:
    """Lists a thread's heuristics in the order of their first attempts, which differs between threads."""
    people, days = incumbent.tables.people, incumbent.tables.days
    local = [
        Heuristic(annealing.cool_from_hot, base_share=0.03),
        Heuristic(annealing.reheat, base_share=0.02),
    ]
    local += [
        Heuristic(WindowNeighbourhood(incumbent, workspace, shape), base_share=0.1) for shape in WINDOW_SHAPES
    ]
    if people * days**2 > ROOT_EFFORT * max(incumbent.budget, 10) / max(1, days / 90):
        return [*local, Heuristic(RowNeighbourhood(incumbent, workspace), base_share=0.03)]
    root_search = RootSearch(incumbent, workspace)
    dives = [Heuristic(root_search.dive, base_share=0.15), Heuristic(root_search.around_root, base_share=0.1)]
    dives += [Heuristic(root_search.branch, base_share=0.3)] if thread == 0 else []
    return local + dives if thread % 2 else dives + local


def _attempt(heuristic: Heuristic, heuristics: list[Heuristic], monitor: Monitor) -> None:
    began = monitor.seconds
    gain = heuristic.attempt()
    seconds = monitor.seconds - began
    kept = math.exp((heuristic.last_used - monitor.seconds) / (MEMORY * monitor.seconds + 0.1))
    heuristic.gained, heuristic.spent = kept * heuristic.gained + gain, kept * heuristic.spent + seconds
    heuristic.last_used = monitor.seconds
    heuristic.weighted_seconds += seconds / (
        heuristic.base_share + heuristic.rate**2 / (1e-30 + sum(other.rate**2 for other in heuristics))
    )
