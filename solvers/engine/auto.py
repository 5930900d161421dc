"""The default solver: annealing and column generation, side by side on one roster.

Each thread has every tactic, and gives its time to those that have lately gained most for it.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from numpy.random import Generator

from solvers.engine.annealing import Annealing
from solvers.engine.columns.diving import fix_surest
from solvers.engine.columns.relaxation import Relaxation
from solvers.engine.columns.subproblem import Cut
from solvers.engine.columns.workspace import Workshop
from solvers.engine.incumbent import Team
from solvers.engine.infeasibility import Doubt, settle_for_nearest
from solvers.engine.neighbourhoods import Rows, Window
from solvers.engine.root_search import Whole
from solvers.monitor import Monitor
from solvers.settings import NoSettings
from solvers.tables.arrays import Tables
from solvers.tables.incremental import commit_row, open_ledger

MEMORY = 0.15  # the share of the time so far over which a tactic's record fades
WHOLE_EFFORT = 30_000  # people x days x days, for each second of the budget, that can be relaxed at once
WINDOW_SHAPES = (0.15, 0.8, 4)


@dataclass
class Tactic:
    attempt: Callable[[], float]  # returns its gain
    due: float  # the share of time that it gets even without gains
    debt: float = 0.0  # seconds used, each divided by its share at the time
    gained: float = 0.0
    spent: float = 1e-3
    last_used: float = 0.0

    @property
    def rate(self) -> float:
        return self.gained / self.spent


def search(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    team, start = Team(tables, monitor), monitor.start
    if start is not None:
        team.submit(lambda _: team.within_requests(start))
    if not monitor.impossible:
        with ThreadPoolExecutor(monitor.threads) as pool:
            workers = [
                pool.submit(_work, team, own, seat) for seat, own in enumerate(rng.spawn(monitor.threads))
            ]
            try:
                for done in as_completed(workers):
                    done.result()
            except BaseException:
                monitor.stop()
                raise
    if monitor.impossible:
        settle_for_nearest(tables, rng, monitor)


def warm_up(tables: Tables, params: NoSettings, rng: Generator, monitor: Monitor) -> None:
    """Calls every kernel once."""
    team = Team(tables, Monitor(monitor.problem), going=lambda: True)
    Annealing(team, rng).quench()
    commit_row(tables, open_ledger(tables, team.current.grid), 0, (0, 0, 0, 0))
    mix = Relaxation(_workshop(team, rng), team.current, Cut.whole(tables))
    mix.converge(1, 0)
    fix_surest(mix, 1)


def _work(team: Team, rng: Generator, seat: int) -> None:
    annealing = Annealing(team, rng)
    if team.monitor.start is None:
        annealing.quench()
    else:
        annealing.reheat()
    if not team.going():
        return
    shop, doubt = _workshop(team, rng), Doubt(team, rng) if seat == 0 else None
    Rows(team, shop).mend()
    tactics = _tactics(team, annealing, shop, seat)
    while team.going():
        if doubt is None or not doubt.settle():
            _attempt(min(tactics, key=lambda tactic: tactic.debt), tactics, team.monitor)


def _workshop(team: Team, rng: Generator) -> Workshop:
    return Workshop(team.monitor.problem, team.tables, team.graph, team.scale, rng, team.going)


def _tactics(team: Team, annealing: Annealing, shop: Workshop, seat: int) -> list[Tactic]:
    """In the order of their first attempts, which differs from one thread to the next."""
    people, days = team.tables.people, team.tables.days
    local = [Tactic(annealing.afresh, due=0.03), Tactic(annealing.reheat, due=0.02)]
    local += [Tactic(Window(team, shop, shape), due=0.1) for shape in WINDOW_SHAPES]
    if people * days**2 > WHOLE_EFFORT * max(team.budget, 10) / max(1, days / 90):
        return [*local, Tactic(Rows(team, shop), due=0.03)]
    whole = Whole(team, shop)
    dives = [Tactic(whole.dive, due=0.15), Tactic(whole.around_root, due=0.1)]
    dives += [Tactic(whole.branch, due=0.3)] if seat == 0 else []
    return local + dives if seat % 2 else dives + local


def _attempt(tactic: Tactic, tactics: list[Tactic], monitor: Monitor) -> None:
    began = monitor.seconds
    gain = tactic.attempt()
    seconds = monitor.seconds - began
    kept = math.exp((tactic.last_used - monitor.seconds) / (MEMORY * monitor.seconds + 0.1))
    tactic.gained, tactic.spent = kept * tactic.gained + gain, kept * tactic.spent + seconds
    tactic.last_used = monitor.seconds
    tactic.debt += seconds / (tactic.due + tactic.rate**2 / (1e-30 + sum(other.rate**2 for other in tactics)))
