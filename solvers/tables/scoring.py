"""Kernels that score a row, a day's cover or a whole grid. Each score is (hard, soft in thousandths)."""

import numpy as np

from solvers.jit import inline, kernel, lean
from solvers.problem import Grid
from solvers.tables.arrays import Counters, Covers, Ints, Longs, Tables


@inline
def is_allowed(tables: Tables, person: int, day: int, code: int) -> bool:
    return tables.cells.allowed[tables.cells.kind[person, day], code]


@inline
def transition(tables: Tables, person: int, day: int, state: int, code: int) -> tuple[int, int, int]:
    """The automaton's next state, and what the code costs here by requests and by the sequences it ends."""
    automata, cells = tables.automata, tables.cells
    arc, kind = automata.base[person, day] + state + code, cells.kind[person, day]
    return (
        automata.next[arc],
        automata.hard[arc] + cells.hard[kind, code],
        automata.soft[arc] + cells.soft[kind, code],
    )


@inline
def counter_score(counters: Counters, counter: int, value: int) -> tuple[int, int]:
    hard = soft = 0
    for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
        outside = max(0, counters.low[limit] - value) + max(0, value - counters.high[limit])
        hard += outside * counters.hard[limit]
        soft += outside * counters.soft[limit]
    return hard, soft


@inline
def count_cell(counters: Counters, person: int, day: int, code: int, times: int, values: Longs) -> None:
    """Adds a cell, `times` over, to values[counter]."""
    profile, first = counters.profile[person], counters.start[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        values[first + counters.link_counter[link]] += times * counters.sizes[counters.link_size[link], code]


@lean
def row_score(tables: Tables, person: int, row: Grid, values: Longs) -> tuple[int, int]:
    """Scores a row without cover. Leaves the person's counters in values[counter]."""
    automata, counters = tables.automata, tables.counters
    for counter in range(counters.start[person], counters.start[person + 1]):
        values[counter] = 0
    state, hard, soft, weekends = automata.start[person], 0, 0, 0
    for day in range(tables.days):
        weekends += automata.new_weekend[automata.base[person, day] + state + row[day]]
        state, day_hard, day_soft = transition(tables, person, day, state, row[day])
        hard, soft = hard + day_hard, soft + day_soft
        count_cell(counters, person, day, row[day], 1, values)
    if counters.weekends[person] >= 0:
        values[counters.weekends[person]] = weekends
    for counter in range(counters.start[person], counters.start[person + 1]):
        over_hard, over_soft = counter_score(counters, counter, values[counter])
        hard, soft = hard + over_hard, soft + over_soft
    return hard, soft


@inline
def cover_cell(covers: Covers, person: int, day: int, code: int, times: int, counts: Ints) -> tuple[int, int]:
    """Adds a cell to counts[cover] (times = 1) or takes it out (-1). Returns the change in score."""
    group, hard, soft = covers.group[person], 0, 0
    for link in range(covers.link_start[group, day, code], covers.link_start[group, day, code + 1]):
        cover, change = covers.link_cover[link], times * covers.link_sign[link]
        before = covers.curve_origin[cover] + counts[cover]
        counts[cover] += change
        hard += covers.hard[before + change] - covers.hard[before]
        soft += covers.soft[before + change] - covers.soft[before]
    return hard, soft


@lean
def day_score(tables: Tables, grid: Grid, day: int, counts: Ints) -> tuple[int, int]:
    """Scores one day's cover. Leaves that day's head counts in counts[cover]."""
    covers, hard, soft = tables.covers, 0, 0
    for cover in range(covers.day_start[day], covers.day_start[day + 1]):
        counts[cover] = 0
        hard, soft = (
            hard + covers.hard[covers.curve_origin[cover]],
            soft + covers.soft[covers.curve_origin[cover]],
        )
    for person in range(tables.people):
        more_hard, more_soft = cover_cell(covers, person, day, grid[person, day], 1, counts)
        hard, soft = hard + more_hard, soft + more_soft
    return hard, soft


@kernel
def new_values(tables: Tables) -> Longs:
    return np.zeros(len(tables.counters.unit), np.int64)


@kernel
def new_counts(tables: Tables) -> Ints:
    return np.zeros(len(tables.covers.day), np.int32)


@kernel
def grid_score(tables: Tables, grid: Grid) -> tuple[int, int, int]:
    """The score, and then how much of its hard part is cover."""
    values, counts, hard, soft, cover = new_values(tables), new_counts(tables), 0, 0, 0
    for person in range(tables.people):
        row_hard, row_soft = row_score(tables, person, grid[person], values)
        hard, soft = hard + row_hard, soft + row_soft
    for day in range(tables.days):
        day_hard, day_soft = day_score(tables, grid, day, counts)
        cover, soft = cover + day_hard, soft + day_soft
    return hard + cover, soft, cover
