"""`bat`: the bat algorithm of Chen and Zeng (2020), Fig. 1."""

from numpy.random import Generator

from solvers.monitor import Monitor
from solvers.papers.bat_colony import Colony
from solvers.papers.operators import Workshop, turns
from solvers.papers.pso import warm_up
from solvers.papers.settings import BatSettings
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import Ledger

__all__ = ["warm_up", "search"]


def search(tables: Tables, params: BatSettings, rng: Generator, monitor: Monitor) -> None:
    """A velocity is a number of cells to exchange on each day."""
    shop = Workshop(tables, rng, monitor)

    def fly(roster: Ledger, velocity: Floats) -> Ledger:
        return shop.settle(shop.scattered(roster, velocity))

    def search_near(best: Ledger, mean_loudness: float) -> Ledger:
        """Equation 4 is a step of less than one exchange, so its size is the chance of making one."""
        epsilon, chance = rng.random(2).tolist()
        grid = shop.with_one_exchange(best) if chance < epsilon * mean_loudness else best.grid
        return shop.settle(grid, greedy=params.greedy)

    colony = Colony(shop, params, shop.population(params.members, params.tree), fly, search_near)
    for member in turns(len(colony.bats), params.iterations, monitor):
        colony.move(member)
