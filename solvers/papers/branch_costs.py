"""Prices each branch of a person's decision tree on a day, from the unit's own rules and weights.

The paper draws a tree for each shift (Chen and Zeng, Figs. 3 to 5): a path is the last few days, and a leaf
is the penalty of going on that way. A person's automaton is those trees for any rules. Totals, which the
paper does not have, add what a code is sure to cost, and a small penalty for being off their pace.
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, kernel
from solvers.papers.day_by_day import HARD_PRICE
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Longs, Tables
from solvers.tables.scoring import count_cell, is_allowed, transition

PACE_PENALTY = 0.25  # of the lightest weight


class TreePath(NamedTuple):
    """Each person's state and counters after the days built so far."""

    states: Ints  # [person]
    values: Longs  # [counter]
    room: Longs  # [counter]: the most that the days to come can add
    capacity: Longs  # [counter]: the most that the whole period can add
    prices: Floats  # [person, code]: today's; infinite where a code is not allowed


def lightest_weight(tables: Tables) -> float:
    """The smallest weight in the problem, in thousandths. It is 1 where nothing is weighted."""
    parts = (tables.cells.soft, tables.automata.soft, tables.counters.soft, tables.covers.soft)
    return float(min((part[part > 0].min() for part in parts if part.any()), default=1))


@kernel
def new_path(tables: Tables) -> TreePath:
    counters = tables.counters
    capacity = np.zeros(len(counters.unit), np.int64)
    for person in range(tables.people):
        for day in range(tables.days):
            _add_room(tables, person, day, 1, capacity)
    prices = np.zeros((tables.people, tables.codes))
    return TreePath(tables.automata.start.copy(), np.zeros_like(capacity), capacity.copy(), capacity, prices)


@inline
def price_branches(tables: Tables, path: TreePath, day: int, lightest: float) -> None:
    for person in range(tables.people):
        _add_room(tables, person, day, -1, path.room)
        for code in range(tables.codes):
            price = np.inf
            if is_allowed(tables, person, day, code):
                _, hard, soft = transition(tables, person, day, path.states[person], code)
                price = HARD_PRICE * hard + soft + _totals_price(tables, path, person, day, code, lightest)
            path.prices[person, code] = price


@inline
def follow_branches(tables: Tables, path: TreePath, grid: Grid, day: int) -> None:
    """Moves everyone down the branch that they were given."""
    for person in range(tables.people):
        path.states[person] = transition(tables, person, day, path.states[person], grid[person, day])[0]
        count_cell(tables.counters, person, day, grid[person, day], 1, path.values)


@inline
def _add_room(tables: Tables, person: int, day: int, times: int, room: Longs) -> None:
    counters, cells = tables.counters, tables.cells
    profile, kind = counters.profile[person], cells.kind[person, day]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        most = 0
        for choice in range(cells.choice_count[kind]):
            most = max(most, counters.sizes[counters.link_size[link], cells.choices[kind, choice]])
        room[counters.start[person] + counters.link_counter[link]] += times * most


@inline
def _totals_price(tables: Tables, path: TreePath, person: int, day: int, code: int, lightest: float) -> float:
    counters, price = tables.counters, 0.0
    profile = counters.profile[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        counter = counters.start[person] + counters.link_counter[link]
        value = path.values[counter] + counters.sizes[counters.link_size[link], code]
        room, daily_amount = path.room[counter], counters.daily_amount[counter]
        elapsed = 1 - room / max(1, path.capacity[counter])
        for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
            low, high = counters.low[limit], counters.high[limit]
            sure = max(0, value - high) + max(0, low - value - room)
            price += sure * counters.soft[limit] + HARD_PRICE * np.ceil(
                sure * counters.hard[limit] / daily_amount
            )
            off_pace = max(value - high * elapsed, low * elapsed - value) / daily_amount
            price += PACE_PENALTY * lightest * max(0.0, off_pace - 0.5)
    return price
