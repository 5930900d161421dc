"""The master problem: give each person's rows shares, so that rows and cover together cost least.

It is a linear programme, solved by the alternating direction method of multipliers (ADMM). One person at a
time takes a projected gradient step on the augmented Lagrangian; then each cover's price follows its
shortfall. There is no matrix to factorise, so a new row or a fixed cell costs nothing, and any prices prove a
bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.columns.subproblem import SubproblemData
from solvers.jit import inline, inner
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Tables

POOL_SIZE = 32  # rows kept for each person
STEP = 0.3  # of a gradient step, before the line search


class ColumnPool(NamedTuple):
    size: Ints  # [member]
    rows: NDArray[np.int16]  # [member, column, day]
    cost: Floats  # [member, column]: without cover
    share: Floats  # [member, column]: a person's shares sum to 1
    link_count: Ints  # [member, column]
    links: NDArray[np.uint32]  # [member, column, link]: the covers that a row counts towards
    signs: NDArray[np.int8]  # [member, column, link]


class MasterProblem(NamedTuple):
    pool: ColumnPool
    first_cover: int
    stop_cover: int
    hard_cover_cost: float  # what a cover pays for each person by which it violates a hard rule
    admm_penalty: Floats  # [1]: how far a price moves for each person of imbalance
    load: Floats  # [cover]: the head count of the fractional solution
    price: Floats  # [cover]: the dual price, a slope of the cover's cost
    augmented_price: Floats  # [cover]: the price, plus ADMM penalty x imbalance
    reduced: Floats  # [column]: scratch
    wanted: Floats  # [column]: scratch
    change: Floats  # [cover]: scratch, all zero between calls


def new_master(
    tables: Tables, sub: SubproblemData, hard_cover_cost: float, admm_penalty: float, prices: Floats
) -> MasterProblem:
    shape, covers = (len(sub.people), POOL_SIZE), tables.covers
    per_cell = np.diff(covers.link_start[:, sub.first : sub.first + sub.days], axis=2)
    links = int(per_cell.max(axis=2).sum(axis=1).max())
    pool = ColumnPool(
        size=np.zeros(len(sub.people), np.int32),
        rows=np.zeros((*shape, sub.days), np.int16),
        cost=np.zeros(shape),
        share=np.zeros(shape),
        link_count=np.zeros(shape, np.int32),
        links=np.zeros((*shape, links), np.uint32),
        signs=np.zeros((*shape, links), np.int8),
    )
    return MasterProblem(
        pool=pool,
        first_cover=int(covers.day_start[sub.first]),
        stop_cover=int(covers.day_start[sub.first + sub.days]),
        hard_cover_cost=hard_cover_cost,
        admm_penalty=np.array([admm_penalty]),
        load=sub.counts.astype(float),
        price=prices.copy(),
        augmented_price=prices.copy(),
        reduced=np.zeros(POOL_SIZE),
        wanted=np.zeros(POOL_SIZE),
        change=np.zeros(len(prices)),
    )


@inline
def reduced_cost(pool: ColumnPool, member: int, column: int, prices: Floats) -> float:
    links, signs, cost = pool.links[member, column], pool.signs[member, column], pool.cost[member, column]
    for link in range(np.uint64(pool.link_count[member, column])):
        cost += signs[link] * prices[links[link]]
    return cost


@inner
def least_reduced_cost(pool: ColumnPool, member: int, prices: Floats) -> float:
    least = np.inf
    for column in range(pool.size[member]):
        least = min(least, reduced_cost(pool, member, column, prices))
    return least


@inline
def add_share(master: MasterProblem, member: int, column: int, amount: float) -> None:
    pool = master.pool
    pool.share[member, column] += amount
    links, signs, augmented_price = (
        pool.links[member, column],
        pool.signs[member, column],
        amount * master.admm_penalty[0],
    )
    for link in range(np.uint64(pool.link_count[member, column])):
        master.load[links[link]] += signs[link] * amount
        master.augmented_price[links[link]] += signs[link] * augmented_price


@inner
def add_column(
    tables: Tables, sub: SubproblemData, master: MasterProblem, member: int, row: Grid, cost: float
) -> None:
    """Adds a row to a person's pool, with no share unless it is their first.

    In a full pool it replaces the least useful row, and takes over its share.
    """
    pool, covers = master.pool, tables.covers
    column, share = pool.size[member], 0.0 if pool.size[member] else 1.0
    if column == POOL_SIZE:
        worst = (-np.inf, -np.inf)
        for other in range(POOL_SIZE):
            priority = (-pool.share[member, other], reduced_cost(pool, member, other, master.price))
            if priority > worst:
                worst, column = priority, other
        share = pool.share[member, column]
        add_share(master, member, column, -share)
    else:
        pool.size[member] += 1
    group, count = covers.group[sub.people[member]], 0
    for day in range(sub.days):
        code = pool.rows[member, column, day] = row[day]
        date = sub.first + day
        for link in range(covers.link_start[group, date, code], covers.link_start[group, date, code + 1]):
            pool.links[member, column, count], pool.signs[member, column, count] = (
                covers.link_cover[link],
                covers.link_sign[link],
            )
            count += 1
    pool.cost[member, column], pool.link_count[member, column], pool.share[member, column] = cost, count, 0.0
    add_share(master, member, column, share)


@inner
def drop_column(master: MasterProblem, member: int, column: int) -> None:
    """Removes a column and moves the last one into its place. Call `normalise_shares` afterwards."""
    pool = master.pool
    add_share(master, member, column, -pool.share[member, column])
    pool.size[member] -= 1
    last = pool.size[member]
    for day in range(pool.rows.shape[2]):
        pool.rows[member, column, day] = pool.rows[member, last, day]
    for link in range(pool.link_count[member, last]):
        pool.links[member, column, link] = pool.links[member, last, link]
        pool.signs[member, column, link] = pool.signs[member, last, link]
    pool.cost[member, column], pool.share[member, column] = pool.cost[member, last], pool.share[member, last]
    pool.link_count[member, column], pool.share[member, last] = pool.link_count[member, last], 0.0


@inner
def normalise_shares(master: MasterProblem, member: int) -> None:
    pool, total = master.pool, 0.0
    for column in range(pool.size[member]):
        total += pool.share[member, column] + 1e-9
    for column in range(pool.size[member]):
        share = pool.share[member, column]
        add_share(master, member, column, (share + 1e-9) / total - share)


@inner
def improve_shares(master: MasterProblem, member: int) -> None:
    """A projected gradient step for one person, with an exact line search."""
    pool, reduced, wanted = master.pool, master.reduced, master.wanted
    count, shares = pool.size[member], pool.share[member]
    if count == 1:
        return
    least, dearest_used = np.inf, -np.inf
    for column in range(count):
        reduced[column] = reduced_cost(pool, member, column, master.augmented_price)
        least = min(least, reduced[column])
        if shares[column] > 0:
            dearest_used = max(dearest_used, reduced[column])
    if dearest_used > least:
        for column in range(count):
            reduced[column] -= least
            wanted[column] = shares[column] - STEP * reduced[column] / master.admm_penalty[0]
        _project(wanted, count)
        gain = 0.0
        for column in range(count):
            wanted[column] -= shares[column]
            gain -= wanted[column] * reduced[column]
        length = min(1.0, gain / max(1e-30, master.admm_penalty[0] * _squared_change(master, member)))
        for column in range(count):
            if wanted[column] and length > 0:
                add_share(master, member, column, length * wanted[column])


@inline
def _project(values: Floats, count: int) -> None:
    """Projects the values onto the simplex, by Michelot's method."""
    level, kept = -np.inf, count + 1
    while True:
        total, above = 0.0, 0
        for value in values[:count]:
            if value > level:
                total, above = total + value, above + 1
        if above >= kept:
            break
        level, kept = (total - 1) / above, above
    for index in range(count):
        values[index] = max(0.0, values[index] - level)


@inline
def _squared_change(master: MasterProblem, member: int) -> float:
    """The sum of the squared changes in the covers' loads, if the shares moved by `wanted`."""
    pool, total = master.pool, 0.0
    for column in range(pool.size[member]):
        amount = master.wanted[column]
        if amount:
            links, signs = pool.links[member, column], pool.signs[member, column]
            for link in range(np.uint64(pool.link_count[member, column])):
                master.change[links[link]] += signs[link] * amount
    for column in range(pool.size[member]):
        if master.wanted[column]:
            for cover in pool.links[member, column, : pool.link_count[member, column]]:
                total += master.change[cover] ** 2
                master.change[cover] = 0.0
    return total


@inline
def cover_cost(tables: Tables, master: MasterProblem, cover: int, count: int) -> float:
    place = tables.covers.curve_origin[cover] + count
    return tables.covers.soft[place] + master.hard_cover_cost * tables.covers.hard[place]


@inner
def update_prices(tables: Tables, master: MasterProblem) -> float:
    """Makes ADMM's dual update of each cover's price. Returns the covers' total imbalance, in people."""
    admm_penalty, imbalance = master.admm_penalty[0], 0.0
    for cover in range(master.first_cover, master.stop_cover):
        load = master.load[cover]
        gap = load - _proximal_count(tables, master, cover, load + master.price[cover] / admm_penalty)
        master.price[cover] += admm_penalty * gap
        master.augmented_price[cover] = master.price[cover] + admm_penalty * gap
        imbalance += abs(gap)
    return imbalance


@inline
def _proximal_count(tables: Tables, master: MasterProblem, cover: int, target: float) -> float:
    """The count that minimises its cost plus ADMM penalty / 2 x its squared distance from `target`."""
    least, most = tables.covers.least[cover], tables.covers.most[cover]
    if least == most:
        return least
    count, direction = min(max(int(np.floor(master.load[cover])), least), most - 1), 0
    while True:
        slope = cover_cost(tables, master, cover, count + 1) - cover_cost(tables, master, cover, count)
        best = target - slope / master.admm_penalty[0]
        if best > count + 1 and direction >= 0 and count + 1 < most:
            count, direction = count + 1, 1
        elif best < count and direction <= 0 and count > least:
            count, direction = count - 1, -1
        else:
            return min(max(best, count), count + 1)


@inner
def cover_bound(tables: Tables, sub: SubproblemData, master: MasterProblem) -> float:
    """The covers' part of the Lagrangian bound at the master's prices."""
    covers, total, people = tables.covers, 0.0, len(sub.people)
    for cover in range(master.first_cover, master.stop_cover):
        outside, least = sub.counts[cover], np.inf
        lowest = max(covers.least[cover], outside - people) if covers.least[cover] else outside
        for count in range(lowest, min(covers.most[cover], outside + people) + 1):
            value = cover_cost(tables, master, cover, count) - master.price[cover] * (count - outside)
            if value > least:
                break
            least = value
        total += least
    return total
