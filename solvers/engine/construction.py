"""A first grid: day by day, meet cover as cheaply as the days so far allow.

Each day is an auction. Cover bids more in every round, so that shifts go first to those whom they suit.
Counters are held to their pace: a third of the way through its days, a total should be a third full.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.engine.cost_scale import Scale
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Longs, Tables
from solvers.tables.rng import Dice, below, uniform
from solvers.tables.scoring import count_cell, cover_cell, step

HARD_COST = 1e13
URGENCIES = (0.9, 4.0)  # of hard cover: first only those who can step in freely, and then anybody
PACE = 0.3  # what lagging or leading costs, as a share of ending there
CHOICES_BETWEEN_CHECKS = 100_000


class Sketch(NamedTuple):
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


def first_grid(tables: Tables, scale: Scale, dice: Dice, going: Callable[[], bool]) -> Grid:
    """If it is stopped, the days that are left hold only what hard requests ask for."""
    counters = len(tables.counters.unit)
    sketch = Sketch(
        grid=tables.cells.choices[tables.cells.kind, 0],
        states=tables.automata.start.copy(),
        counts=np.zeros(len(tables.covers.day), np.int32),
        values=np.zeros(counters, np.int64),
        days_past=np.zeros(counters, np.int32),
        days_in_all=np.zeros(counters, np.int32),
        costs=np.zeros((tables.people, tables.codes)),
        bids=np.array([0, scale.least, scale.most, *(HARD_COST * urgency for urgency in URGENCIES)]),
        hard_pace=scale.most,
    )
    at_once = 1 + CHOICES_BETWEEN_CHECKS // (tables.people * tables.codes)
    for first in range(0, tables.days, at_once):
        if first == 0 or going():
            _fill(tables, dice, sketch, first, min(first + at_once, tables.days))
    return sketch.grid


@lean
def _fill(tables: Tables, dice: Dice, sketch: Sketch, first: int, stop: int) -> None:
    for person in range(tables.people if first == 0 else 0):
        for day in range(tables.days):
            _count_day(tables, person, day, sketch.days_in_all)
    for day in range(first, stop):
        for person in range(tables.people):
            cover_cell(tables.covers, person, day, sketch.grid[person, day], 1, sketch.counts)
            _count_day(tables, person, day, sketch.days_past)
            _set_costs(tables, dice, sketch, person, day)
        opener = below(dice, tables.people)
        for bid in sketch.bids:
            for turn in range(tables.people):
                _choose(tables, sketch, (opener + turn) % tables.people, day, bid)
        for person in range(tables.people):
            _settle(tables, sketch, person, day)


@inner
def _count_day(tables: Tables, person: int, day: int, days: Ints) -> None:
    counters, profile = tables.counters, tables.counters.profile[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        days[counters.start[person] + counters.link_counter[link]] += 1
    if counters.weekends[person] >= 0:
        days[counters.weekends[person]] += 1


@inner
def _set_costs(tables: Tables, dice: Dice, sketch: Sketch, person: int, day: int) -> None:
    cells, kind = tables.cells, tables.cells.kind[person, day]
    for code in cells.choices[kind, : cells.choice_count[kind]]:
        _, hard, soft = step(tables, person, day, sketch.states[person], code)
        counted = _counters_cost(tables, sketch, person, day, code)
        sketch.costs[person, code] = HARD_COST * hard + soft + counted + uniform(dice)


@inner
def _choose(tables: Tables, sketch: Sketch, person: int, day: int, bid: float) -> None:
    cells, grid, least = tables.cells, sketch.grid, np.inf
    kind, urgency = cells.kind[person, day], max(bid, URGENCIES[0] * HARD_COST)
    cover_cell(tables.covers, person, day, grid[person, day], -1, sketch.counts)
    for code in cells.choices[kind, : cells.choice_count[kind]]:
        hard, soft = cover_cell(tables.covers, person, day, code, 1, sketch.counts)
        cover_cell(tables.covers, person, day, code, -1, sketch.counts)
        cover = urgency * hard + soft
        cost = sketch.costs[person, code] + (max(cover, -bid) if bid < urgency else cover)
        if cost < least:
            least, grid[person, day] = cost, code
    cover_cell(tables.covers, person, day, grid[person, day], 1, sketch.counts)


@inline
def _counters_cost(tables: Tables, sketch: Sketch, person: int, day: int, code: int) -> float:
    counters, profile, cost = tables.counters, tables.counters.profile[person], 0.0
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        counter = counters.start[person] + counters.link_counter[link]
        cost += _adding(tables, sketch, counter, counters.sizes[counters.link_size[link], code])
    return cost + _adding(tables, sketch, counters.weekends[person], _tick(tables, sketch, person, day, code))


@inner
def _adding(tables: Tables, sketch: Sketch, counter: int, size: int) -> float:
    """What it costs to add `size` to a counter today, rather than nothing."""
    if size == 0 or counter < 0:
        return 0.0
    counters, before, cost = tables.counters, sketch.values[counter], 0.0
    part, stride = sketch.days_past[counter] / sketch.days_in_all[counter], counters.stride[counter]
    for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
        low, high, hard = counters.low[limit], counters.high[limit], counters.hard[limit] / stride
        over = min(size, max(0, before + size - high))
        ahead = max(0.0, before + size - part * high - stride) - max(0.0, part * low - before)
        cost += over * (counters.soft[limit] + hard * HARD_COST)
        cost += PACE * size * ahead / stride * (counters.soft[limit] + hard * sketch.hard_pace)
    return cost


@inline
def _tick(tables: Tables, sketch: Sketch, person: int, day: int, code: int) -> int:
    return tables.automata.tick[tables.automata.base[person, day] + sketch.states[person] + code]


@inline
def _settle(tables: Tables, sketch: Sketch, person: int, day: int) -> None:
    code, weekends = sketch.grid[person, day], tables.counters.weekends[person]
    count_cell(tables.counters, person, day, code, 1, sketch.values)
    if weekends >= 0:
        sketch.values[weekends] += _tick(tables, sketch, person, day, code)
    sketch.states[person], _, _ = step(tables, person, day, sketch.states[person], code)
