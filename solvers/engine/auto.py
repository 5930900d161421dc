"""The default solver: annealing and column generation, side by side on one roster.

Each thread has every heuristic, and gives most time to those that have lately gained most per second.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field

from numpy.random import Generator

from solvers.engine.columns.workspace import PricingWorkspace
from solvers.engine.coolings import Coolings
from solvers.engine.incumbent import SharedIncumbent
from solvers.engine.infeasibility import FeasibilityProbe, find_nearest_roster
from solvers.engine.kernel_sets import PRICING, TIERS
from solvers.engine.neighbourhoods import RowNeighbourhood, WindowNeighbourhood
from solvers.engine.root_search import RootSearch
from solvers.engine.sweeps import SweepPlan
from solvers.monitor import Monitor
from solvers.settings import NoSettings
from solvers.tables.arrays import Tables

__all__ = ["TIERS", "search"]

MEMORY = 0.15  # the share of the time so far over which a heuristic's record fades
ROOT_EFFORT = 30_000  # people x days x days, for each second of the budget, that can be relaxed at once
WINDOW_SHAPES = (0.15, 0.8, 4)


@dataclass
class Heuristic:
    """One way to improve the incumbent, with the record that decides its share of the time."""

    attempt: Callable[[], float]  # returns its gain
    # These two are each given for a thread that favours columns, and for one that favours annealing.
    base_shares: tuple[float, float]  # of the time, even without gains
    weighted_seconds: list[float] = field(
        default_factory=lambda: [0.0, 0.0]
    )  # each divided by its share then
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
        plan = SweepPlan(incumbent)
        with ThreadPoolExecutor(monitor.threads) as pool:
            workers = [
                pool.submit(_work, incumbent, plan, own, thread)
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


def _work(incumbent: SharedIncumbent, plan: SweepPlan, rng: Generator, thread: int) -> None:
    annealing = Coolings(incumbent, rng, thread)
    if incumbent.monitor.start is None:
        annealing.quench()
    else:
        annealing.reheat()
    while PRICING.is_awaited and incumbent.keep_going():
        annealing.cool_from_hot()
        annealing.reheat()
    if not incumbent.keep_going():
        return
    workspace, probe = (
        _new_workspace(incumbent, rng),
        FeasibilityProbe(incumbent, rng) if thread == 0 else None,
    )
    RowNeighbourhood(incumbent, workspace).repair_violations()
    if _is_too_long_to_relax(incumbent):
        plan.follow(workspace, proves=thread == 0)
    heuristics = _heuristics(incumbent, annealing, workspace, thread)
    monitor = incumbent.monitor
    seconds_as = {thread: 0.0} if monitor.threads > 1 else {1: 0.0, 0: 0.0}  # A lone thread plays both parts.
    while incumbent.keep_going():
        if probe is None or not probe.run_if_due():
            part = annealing.thread = min(seconds_as, key=seconds_as.__getitem__)
            seconds_as[part] += _attempt(
                heuristics, monitor, anneals=not incumbent.contest.favours_columns(part)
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


def _is_too_long_to_relax(incumbent: SharedIncumbent) -> bool:
    people, days = incumbent.tables.people, incumbent.tables.days
    return people * days**2 > ROOT_EFFORT * max(incumbent.budget, 10) / max(1, days / 90)


def _heuristics(
    incumbent: SharedIncumbent, annealing: Coolings, workspace: PricingWorkspace, thread: int
) -> list[Heuristic]:
    """Lists a thread's heuristics in the order of their first attempts, which differs between threads."""
    local = [Heuristic(annealing.cool_from_hot, (0.03, 2.0)), Heuristic(annealing.reheat, (0.02, 0.1))]
    local += [
        Heuristic(WindowNeighbourhood(incumbent, workspace, shape), (0.1, 0)) for shape in WINDOW_SHAPES
    ]
    if _is_too_long_to_relax(incumbent):
        incumbent.contest.decide_without_a_root(incumbent.tables)
        return [*local, Heuristic(RowNeighbourhood(incumbent, workspace), (0.03, 0.03))]
    root_search = RootSearch(incumbent, workspace)
    if thread % 2:
        return [*local, Heuristic(root_search.dive, (0.15, 0)), Heuristic(root_search.around_root, (0.1, 0))]
    dives = [Heuristic(root_search.dive, (0.15, 0.3)), Heuristic(root_search.around_root, (0.1, 0))]
    dives += [Heuristic(root_search.branch, (0.3, 0))] if thread == 0 else []
    return dives + local if incumbent.monitor.threads > 1 else [local[0], *dives, *local[1:]]


def _attempt(heuristics: list[Heuristic], monitor: Monitor, anneals: bool) -> float:
    """Tries the heuristic that is furthest behind its share of the time. Returns its seconds."""
    heuristic = min(
        (each for each in heuristics if each.base_shares[anneals]),
        key=lambda each: each.weighted_seconds[anneals],
    )
    began = monitor.seconds
    gain = heuristic.attempt()
    seconds = monitor.seconds - began
    kept = math.exp((heuristic.last_used - monitor.seconds) / (MEMORY * monitor.seconds + 0.1))
    heuristic.gained, heuristic.spent = kept * heuristic.gained + gain, kept * heuristic.spent + seconds
    heuristic.last_used = monitor.seconds
    earned = heuristic.rate**2 / (1e-30 + sum(other.rate**2 for other in heuristics))
    for case, base_share in enumerate(heuristic.base_shares):
        heuristic.weighted_seconds[case] += seconds / (base_share + earned + 1e-9)
    return seconds
