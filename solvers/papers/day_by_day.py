"""Builds a roster one day after another, each day meeting its demand (Chen and Zeng, equations 19 and 20).

The random start, the decision tree and the ants differ in the prices that they give each person's codes.
"""

import numpy as np

from solvers.jit import inline, kernel
from solvers.papers.repair_moves import cover_contribution
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Tables
from solvers.tables.rng import RngState, random_below
from solvers.tables.scoring import cover_cell, day_score, is_allowed

HARD_PRICE = 1e12  # above any weight, in thousandths
COVER_PRICE = 8 * HARD_PRICE  # the papers meet demand first, and repair the rest
CANDIDATES = 40  # people weighed for one place


@kernel
def random_start(tables: Tables, rng_state: RngState) -> Grid:
    """Builds a grid in which people drawn at random fill each day's shifts, and everyone else rests."""
    cells = tables.cells
    grid = np.zeros((tables.people, tables.days), np.int16)
    prices, counts = np.zeros((tables.people, tables.codes)), np.zeros(len(tables.covers.day), np.int32)
    for day in range(tables.days):
        for person in range(tables.people):
            grid[person, day] = cells.choices[cells.kind[person, day], 0]
        meet_demand(tables, grid, day, prices, counts, rng_state)
    return grid


@inline
def meet_demand(
    tables: Tables, grid: Grid, day: int, prices: Floats, counts: Ints, rng_state: RngState
) -> None:
    """Moves people into and out of the day's covers while that pays, cheapest by prices[person, code]."""
    covers = tables.covers
    first, number = covers.day_start[day], covers.day_start[day + 1] - covers.day_start[day]
    day_score(tables, grid, day, counts)
    moved = number > 0
    while moved:
        moved, offset = False, random_below(rng_state, number)
        for turn in range(number):
            cover = first + (offset + turn) % number
            moved |= _move_one(tables, grid, cover, prices, counts, rng_state)


@inline
def cover_price(tables: Tables, person: int, day: int, code: int, times: int, counts: Ints) -> float:
    hard, soft = cover_cell(tables.covers, person, day, code, times, counts)
    return COVER_PRICE * hard + soft


@inline
def _move_one(
    tables: Tables, grid: Grid, cover: int, prices: Floats, counts: Ints, rng_state: RngState
) -> bool:
    covers, day = tables.covers, tables.covers.day[cover]
    now = covers.curve_origin[cover] + counts[cover]
    cost = (covers.hard[now], covers.soft[now])
    if cost == (0, 0):
        return False
    best, best_person, best_code, ties, weighed = -0.5, 0, 0, 0, 0
    offset = random_below(rng_state, tables.people)
    for turn in range(tables.people):
        person = (offset + turn) % tables.people
        old = grid[person, day]
        old_contribution, freed = (
            cover_contribution(tables, cover, person, old),
            cover_price(tables, person, day, old, -1, counts),
        )
        for code in range(tables.codes):
            if covers.codes[cover, code] == covers.codes[cover, old]:
                continue
            then = now + cover_contribution(tables, cover, person, code) - old_contribution
            if (covers.hard[then], covers.soft[then]) < cost and is_allowed(tables, person, day, code):
                price = freed + cover_price(tables, person, day, code, 1, counts)
                cover_cell(covers, person, day, code, -1, counts)
                price += prices[person, code] - prices[person, old]
                if price <= best:
                    ties, weighed = 1 if price < best else ties + 1, weighed + 1
                    if random_below(rng_state, ties) == 0:
                        best, best_person, best_code = price, person, code
        cover_cell(covers, person, day, old, 1, counts)
        if weighed >= CANDIDATES:
            break
    if ties:
        cover_cell(covers, best_person, day, grid[best_person, day], -1, counts)
        cover_cell(covers, best_person, day, best_code, 1, counts)
        grid[best_person, day] = best_code
    return ties > 0
