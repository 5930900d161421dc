"""The construction heuristic: builds a first grid day by day, meeting cover as cheaply as it can.

Each day is an auction. Cover bids more in every round, so that shifts go first to those whom they suit.
Counters are held to their pace: a third of the way through its days, a total should be a third full.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.engine.cost_scale import CostScale
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Longs, Tables
from solvers.tables.rng import RngState, random_below, random_uniform
from solvers.tables.scoring import count_cell, cover_cell, transition

HARD_COST = 1e13
URGENCIES = (0.9, 4.0)  # of hard cover: first only those who can step in freely, and then anybody
PACE = 0.3  # what lagging or leading costs, as a share of ending there
CHOICES_BETWEEN_CHECKS = 100_000


class PartialRoster(NamedTuple):
    """A grid that is filled up to some day."""

    grid: Grid
    states: Ints  # [person]: of the automaton
    counts: Ints  # [cover]
    values: Longs  # [counter]
    days_past: Ints  # [counter]: of those on which it can move
    days_in_all: Ints  # [counter]
    costs: Floats  # [person, code]: today's, without cover
    bids: Floats  # [round]: the most that a place in cover is worth
    hard_pace: float  # what a hard limit weighs, for each day's worth, while it can still be kept


def construct_grid(
    tables: Tables, scale: CostScale, rng_state: RngState, keep_going: Callable[[], bool]
) -> Grid:
    """Builds a first grid. If it is stopped, the remaining days hold only what hard requests ask for."""
    counters = len(tables.counters.unit)
    partial = PartialRoster(
        grid=tables.cells.choices[tables.cells.kind, 0],
        states=tables.automata.start.copy(),
        counts=np.zeros(len(tables.covers.day), np.int32),
        values=np.zeros(counters, np.int64),
        days_past=np.zeros(counters, np.int32),
        days_in_all=np.zeros(counters, np.int32),
        costs=np.zeros((tables.people, tables.codes)),
        bids=np.array([0, scale.min_step, scale.max_step, *(HARD_COST * urgency for urgency in URGENCIES)]),
        hard_pace=scale.max_step,
    )
    at_once = 1 + CHOICES_BETWEEN_CHECKS // (tables.people * tables.codes)
    for first in range(0, tables.days, at_once):
        if first == 0 or keep_going():
            _fill_days(tables, rng_state, partial, first, min(first + at_once, tables.days))
    return partial.grid


@lean
def _fill_days(tables: Tables, rng_state: RngState, partial: PartialRoster, first: int, stop: int) -> None:
    for person in range(tables.people if first == 0 else 0):
        for day in range(tables.days):
            _count_day(tables, person, day, partial.days_in_all)
    for day in range(first, stop):
        for person in range(tables.people):
            cover_cell(tables.covers, person, day, partial.grid[person, day], 1, partial.counts)
            _count_day(tables, person, day, partial.days_past)
            _set_costs(tables, rng_state, partial, person, day)
        offset = random_below(rng_state, tables.people)
        for bid in partial.bids:
            for turn in range(tables.people):
                _choose_code(tables, partial, (offset + turn) % tables.people, day, bid)
        for person in range(tables.people):
            _commit_cell(tables, partial, person, day)


@inner
def _count_day(tables: Tables, person: int, day: int, days: Ints) -> None:
    counters, profile = tables.counters, tables.counters.profile[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        days[counters.start[person] + counters.link_counter[link]] += 1
    if counters.weekends[person] >= 0:
        days[counters.weekends[person]] += 1


@inner
def _set_costs(tables: Tables, rng_state: RngState, partial: PartialRoster, person: int, day: int) -> None:
    cells, kind = tables.cells, tables.cells.kind[person, day]
    for code in cells.choices[kind, : cells.choice_count[kind]]:
        _, hard, soft = transition(tables, person, day, partial.states[person], code)
        counted = _counters_cost(tables, partial, person, day, code)
        partial.costs[person, code] = HARD_COST * hard + soft + counted + random_uniform(rng_state)


@inner
def _choose_code(tables: Tables, partial: PartialRoster, person: int, day: int, bid: float) -> None:
    cells, grid, least = tables.cells, partial.grid, np.inf
    kind, urgency = cells.kind[person, day], max(bid, URGENCIES[0] * HARD_COST)
    cover_cell(tables.covers, person, day, grid[person, day], -1, partial.counts)
    for code in cells.choices[kind, : cells.choice_count[kind]]:
        hard, soft = cover_cell(tables.covers, person, day, code, 1, partial.counts)
        cover_cell(tables.covers, person, day, code, -1, partial.counts)
        cover = urgency * hard + soft
        cost = partial.costs[person, code] + (max(cover, -bid) if bid < urgency else cover)
        if cost < least:
            least, grid[person, day] = cost, code
    cover_cell(tables.covers, person, day, grid[person, day], 1, partial.counts)


@inline
def _counters_cost(tables: Tables, partial: PartialRoster, person: int, day: int, code: int) -> float:
    counters, profile, cost = tables.counters, tables.counters.profile[person], 0.0
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        counter = counters.start[person] + counters.link_counter[link]
        cost += _cost_of_adding(tables, partial, counter, counters.sizes[counters.link_size[link], code])
    return cost + _cost_of_adding(
        tables, partial, counters.weekends[person], _new_weekend(tables, partial, person, day, code)
    )


@inner
def _cost_of_adding(tables: Tables, partial: PartialRoster, counter: int, size: int) -> float:
    """What it costs to add `size` to a counter today, rather than nothing."""
    if size == 0 or counter < 0:
        return 0.0
    counters, before, cost = tables.counters, partial.values[counter], 0.0
    part, daily_amount = (
        partial.days_past[counter] / partial.days_in_all[counter],
        counters.daily_amount[counter],
    )
    for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
        low, high, hard = counters.low[limit], counters.high[limit], counters.hard[limit] / daily_amount
        over = min(size, max(0, before + size - high))
        ahead = max(0.0, before + size - part * high - daily_amount) - max(0.0, part * low - before)
        cost += over * (counters.soft[limit] + hard * HARD_COST)
        cost += PACE * size * ahead / daily_amount * (counters.soft[limit] + hard * partial.hard_pace)
    return cost


@inline
def _new_weekend(tables: Tables, partial: PartialRoster, person: int, day: int, code: int) -> int:
    return tables.automata.new_weekend[tables.automata.base[person, day] + partial.states[person] + code]


@inline
def _commit_cell(tables: Tables, partial: PartialRoster, person: int, day: int) -> None:
    code, weekends = partial.grid[person, day], tables.counters.weekends[person]
    count_cell(tables.counters, person, day, code, 1, partial.values)
    if weekends >= 0:
        partial.values[weekends] += _new_weekend(tables, partial, person, day, code)
    partial.states[person], _, _ = transition(tables, person, day, partial.states[person], code)
