"""The compiled steps of a relaxation: generate rows, mix them, narrow cells, and round."""

import numpy as np
from numpy.typing import NDArray

from solvers.engine.columns.master import (
    Master,
    add_column,
    cheapest,
    cover_bound,
    cover_cost,
    drop_column,
    improve_mix,
    move_prices,
    spread_shares,
)
from solvers.engine.columns.pricing import Pricer, price_row
from solvers.engine.columns.pricing_graph import Graph
from solvers.engine.columns.subproblem import Region, row_cost
from solvers.jit import inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Tables
from solvers.tables.rng import Dice, below


@lean
def adopt(tables: Tables, graph: Graph, region: Region, master: Master, pricer: Pricer, rows: Grid) -> None:
    """Adds each member's row of [member, day] to the pool."""
    for member in range(len(region.people)):
        cost = row_cost(tables, graph, region, member, rows[member], pricer.units)
        add_column(tables, region, master, member, rows[member], cost)


@lean
def generate(
    tables: Tables,
    graph: Graph,
    region: Region,
    master: Master,
    pricer: Pricer,
    dice: Dice,
    members: Ints,
    width: int,
    sweeps: float,
) -> tuple[float, float]:
    """Prices these members, with `sweeps` of the master after each.

    Returns how much cheaper their new rows are than their old, and the sum of their bounds. With no sweeps
    the prices stay, so that this sum over everyone, plus the covers' part, is a proved bound.
    """
    gain, bound, owed = 0.0, 0.0, 0.0
    for member in members:
        before = cheapest(master.pool, member, master.price)
        found, least = price_row(tables, graph, region, member, master.price, pricer, width, before)
        bound += least
        if found:
            cost = row_cost(tables, graph, region, member, pricer.row, pricer.units)
            add_column(tables, region, master, member, pricer.row, cost)
            gain += before - cheapest(master.pool, member, master.price)
        owed += sweeps
        while owed >= 1:
            _sweep(tables, master, pricer, dice)
            owed -= 1
    return gain, bound


@lean
def settle(
    tables: Tables, region: Region, master: Master, pricer: Pricer, dice: Dice, sweeps: int
) -> tuple[float, float, float, float]:
    """Returns the mix's value from above and from below, the covers' part of that, and the imbalance."""
    pool, imbalance = master.pool, 0.0
    for _ in range(sweeps):
        imbalance = _sweep(tables, master, pricer, dice)
    covers = cover_bound(tables, region, master)
    above, beneath = 0.0, covers
    for member in range(len(region.people)):
        beneath += cheapest(pool, member, master.price)
        for column in range(pool.size[member]):
            above += pool.share[member, column] * pool.cost[member, column]
    for cover in range(master.first_cover, master.stop_cover):
        above += master.price[cover] * (master.load[cover] - region.counts[cover])
    return above + covers, beneath, covers, imbalance


@inner
def _sweep(tables: Tables, master: Master, pricer: Pricer, dice: Dice) -> float:
    people = len(master.pool.size)
    member, stride = below(dice, people), 1 if below(dice, 2) else people - 1
    for _ in range(people):
        pricer.work[0] += improve_mix(master, member)
        member = (member + stride) % people
    return move_prices(tables, master)


@lean
def tally_cells(master: Master, shares: Floats, likeliest: NDArray[np.int16], sureness: Floats) -> None:
    """For each [member, day], the code with the largest share of the mix, and that share."""
    pool = master.pool
    for member in range(len(pool.size)):
        for day in range(pool.rows.shape[2]):
            sureness[member, day] = 0.0
            for column in range(pool.size[member]):
                code = pool.rows[member, column, day]
                shares[code] += pool.share[member, column]
                if shares[code] > sureness[member, day]:
                    likeliest[member, day], sureness[member, day] = code, shares[code]
            for column in range(pool.size[member]):
                shares[pool.rows[member, column, day]] = 0.0


@lean
def narrow_cells(region: Region, master: Master, members: Ints, days: Ints, codes: Flags) -> None:
    """Holds each cell to its codes of [cell, code], unless no row in the person's mix would be left."""
    pool = master.pool
    for index, member in enumerate(members):
        day, kept, support = days[index], codes[index], 0.0
        for column in range(pool.size[member]):
            support += pool.share[member, column] * kept[pool.rows[member, column, day]]
        if support <= 0:
            continue
        for code in range(len(kept)):
            region.allowed[member, day, code] &= kept[code]
        for column in range(pool.size[member] - 1, -1, -1):
            if not kept[pool.rows[member, column, day]]:
                drop_column(master, member, column)
        spread_shares(master, member)


@lean
def round_mix(tables: Tables, region: Region, master: Master, counts: Ints, chosen: Ints) -> float:
    """Chooses each person's largest share, then better rows from the pool while there are any.

    `counts` starts as the region's. Returns the cost of the choice.
    """
    pool, people, total = master.pool, len(region.people), 0.0
    for cover in range(master.first_cover, master.stop_cover):
        total += cover_cost(tables, master, cover, counts[cover])
    for member in range(people):
        chosen[member] = 0
        for column in range(pool.size[member]):
            if pool.share[member, column] > pool.share[member, chosen[member]]:
                chosen[member] = column
        total += _count_row(tables, master, counts, member, chosen[member], 1)
    improved = True
    while improved:
        improved = False
        for member in range(people):
            least = -_count_row(tables, master, counts, member, chosen[member], -1)
            total -= least
            for column in range(pool.size[member]):
                cost = _count_row(tables, master, counts, member, column, 1)
                _count_row(tables, master, counts, member, column, -1)
                if cost < least - 0.5 - 1e-12 * abs(least):
                    least, chosen[member], improved = cost, column, True
            total += _count_row(tables, master, counts, member, chosen[member], 1)
    return total


@inner
def _count_row(tables: Tables, master: Master, counts: Ints, member: int, column: int, times: int) -> float:
    pool = master.pool
    cost = times * pool.cost[member, column]
    for link in range(pool.link_count[member, column]):
        cover = pool.links[member, column, link]
        cost -= cover_cost(tables, master, cover, counts[cover])
        counts[cover] += times * pool.signs[member, column, link]
        cost += cover_cost(tables, master, cover, counts[cover])
    return cost
