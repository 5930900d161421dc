"""The kernels of column generation: add columns, solve the master, restrict cells, and round."""

import numpy as np
from numpy.typing import NDArray

from solvers.engine.columns.master import (
    MasterProblem,
    add_column,
    cover_bound,
    cover_cost,
    drop_column,
    improve_shares,
    least_reduced_cost,
    normalise_shares,
    update_prices,
)
from solvers.engine.columns.pricing import Pricer, price_row
from solvers.engine.columns.pricing_graph import PricingGraph
from solvers.engine.columns.subproblem import SubproblemData, row_cost
from solvers.jit import inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Tables
from solvers.tables.rng import RngState, random_below


@lean
def add_rows(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    master: MasterProblem,
    pricer: Pricer,
    rows: Grid,
) -> None:
    """Adds each member's row of [member, day] to the pool."""
    for member in range(len(sub.people)):
        cost = row_cost(tables, graph, sub, member, rows[member], pricer.units)
        add_column(tables, sub, master, member, rows[member], cost)


@lean
def generate_columns(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    master: MasterProblem,
    pricer: Pricer,
    rng_state: RngState,
    members: Ints,
    width: int,
    sweeps: float,
) -> tuple[float, float]:
    """Prices these members, with `sweeps` of the master after each.

    Returns how much cheaper their new rows are than their old, and the sum of their bounds. With no sweeps
    the prices stay, so that this sum over everyone, plus the covers' part, is a proved bound.
    """
    gain, bound, sweeps_due = 0.0, 0.0, 0.0
    for member in members:
        before = least_reduced_cost(master.pool, member, master.price)
        found, least = price_row(tables, graph, sub, member, master.price, pricer, width, before)
        bound += least
        if found:
            cost = row_cost(tables, graph, sub, member, pricer.row, pricer.units)
            add_column(tables, sub, master, member, pricer.row, cost)
            gain += before - least_reduced_cost(master.pool, member, master.price)
        sweeps_due += sweeps
        while sweeps_due >= 1:
            _sweep(tables, master, rng_state)
            sweeps_due -= 1
    return gain, bound


@lean
def solve_master(
    tables: Tables,
    sub: SubproblemData,
    master: MasterProblem,
    rng_state: RngState,
    sweeps: int,
) -> tuple[float, float, float, float]:
    """Runs sweeps of ADMM on the master problem.

    Returns an upper and a lower estimate of its value, the covers' part of the Lagrangian bound, and the
    covers' imbalance.
    """
    pool, imbalance = master.pool, 0.0
    for _ in range(sweeps):
        imbalance = _sweep(tables, master, rng_state)
    covers = cover_bound(tables, sub, master)
    upper, lower = 0.0, covers
    for member in range(len(sub.people)):
        lower += least_reduced_cost(pool, member, master.price)
        for column in range(pool.size[member]):
            upper += pool.share[member, column] * pool.cost[member, column]
    for cover in range(master.first_cover, master.stop_cover):
        upper += master.price[cover] * (master.load[cover] - sub.counts[cover])
    return upper + covers, lower, covers, imbalance


@inner
def _sweep(tables: Tables, master: MasterProblem, rng_state: RngState) -> float:
    people = len(master.pool.size)
    member, stride = random_below(rng_state, people), 1 if random_below(rng_state, 2) else people - 1
    for _ in range(people):
        improve_shares(master, member)
        member = (member + stride) % people
    return update_prices(tables, master)


@lean
def find_leading_codes(
    master: MasterProblem, shares: Floats, leading_code: NDArray[np.int16], largest_share: Floats
) -> None:
    """For each [member, day], the code with the largest share of the fractional solution, and that share."""
    pool = master.pool
    for member in range(len(pool.size)):
        for day in range(pool.rows.shape[2]):
            largest_share[member, day] = 0.0
            for column in range(pool.size[member]):
                code = pool.rows[member, column, day]
                shares[code] += pool.share[member, column]
                if shares[code] > largest_share[member, day]:
                    leading_code[member, day], largest_share[member, day] = code, shares[code]
            for column in range(pool.size[member]):
                shares[pool.rows[member, column, day]] = 0.0


@lean
def restrict_cells(
    sub: SubproblemData, master: MasterProblem, members: Ints, days: Ints, codes: Flags
) -> None:
    """Restricts each cell to codes[cell, code], unless that would drop all the person's rows in use."""
    pool = master.pool
    for index, member in enumerate(members):
        day, kept, support = days[index], codes[index], 0.0
        for column in range(pool.size[member]):
            support += pool.share[member, column] * kept[pool.rows[member, column, day]]
        if support <= 0:
            continue
        for code in range(len(kept)):
            sub.allowed[member, day, code] &= kept[code]
        for column in range(pool.size[member] - 1, -1, -1):
            if not kept[pool.rows[member, column, day]]:
                drop_column(master, member, column)
        normalise_shares(master, member)


@lean
def round_shares(
    tables: Tables, sub: SubproblemData, master: MasterProblem, counts: Ints, chosen: Ints
) -> float:
    """Chooses each person's largest share, then better rows from the pool while there are any.

    `counts` starts as the subproblem's. Returns the cost of the choice.
    """
    pool, people, total = master.pool, len(sub.people), 0.0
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
def _count_row(
    tables: Tables, master: MasterProblem, counts: Ints, member: int, column: int, times: int
) -> float:
    pool = master.pool
    cost = times * pool.cost[member, column]
    for link in range(pool.link_count[member, column]):
        cover = pool.links[member, column, link]
        cost -= cover_cost(tables, master, cover, counts[cover])
        counts[cover] += times * pool.signs[member, column, link]
        cost += cover_cost(tables, master, cover, counts[cover])
    return cost
