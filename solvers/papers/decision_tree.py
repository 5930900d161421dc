"""The decision-tree start of Chen and Zeng (2020, section 4.2)."""

import numpy as np

from solvers.jit import inline, kernel
from solvers.papers.branch_costs import follow_branches, new_path, price_branches
from solvers.papers.day_by_day import meet_demand
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Tables
from solvers.tables.rng import RngState, random_below


@kernel
def tree_start(tables: Tables, rng_state: RngState, lightest: float) -> Grid:
    """Each day, people take their cheapest branch as far as demand lets them.

    On the paper's rules this gives its four: stay on one shift; a day off frees the choice, but for
    night-off-day; two days off free it wholly; and one day worked is followed by a second.
    """
    grid = np.zeros((tables.people, tables.days), np.int16)
    path, counts = new_path(tables), np.zeros(len(tables.covers.day), np.int32)
    for day in range(tables.days):
        price_branches(tables, path, day, lightest)
        for person in range(tables.people):
            grid[person, day] = _cheapest(path.prices[person], rng_state)
        meet_demand(tables, grid, day, path.prices, counts, rng_state)
        follow_branches(tables, path, grid, day)
    return grid


@inline
def _cheapest(prices: Floats, rng_state: RngState) -> int:
    chosen, ties = 0, 1
    for code in range(1, len(prices)):
        if prices[code] <= prices[chosen]:
            ties = 1 if prices[code] < prices[chosen] else ties + 1
            chosen = code if random_below(rng_state, ties) == 0 else chosen
    return chosen
