"""A grid with its running scores, so that a change is priced by looking only at what it touches.

To try a change: write it into `draft`, then either `commit_row` or `revert_row` each row that it touched.
A change to a row lies in one or two spans of days, given as (first, stop, second_first, second_stop).
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables
from solvers.tables.scoring import counter_score, cover_cell, day_score, row_score, transition

Spans = tuple[int, int, int, int]
HARD, SOFT, COVER = range(3)


class IncrementalScore(NamedTuple):
    """A grid, a draft of the next change, and the running totals that score them."""

    grid: Grid
    draft: Grid  # equal to grid between changes
    state: Ints  # [person, day + 1]: the automaton's state before each day
    values: Longs  # [counter]
    deltas: Longs  # [counter]: scratch, all zero between calls
    moved: Ints  # [i]: scratch, the counters that a change touches
    is_moved: Flags  # [counter]: scratch, all false between calls
    counts: Ints  # [cover]
    row_hard: Longs  # [person]
    row_soft: Longs  # [person]
    row_scaled_hard: Floats  # [person]: row_hard, but with minutes counted as days
    score: Longs  # HARD, SOFT, and the COVER part of HARD


def new_incremental_score(tables: Tables, grid: Grid) -> IncrementalScore:
    scored = uncounted_score(tables, grid)
    _count_all(tables, scored)
    return scored


def uncounted_score(tables: Tables, grid: Grid) -> IncrementalScore:
    """The arrays, with every total still at 0."""
    counters, people = len(tables.counters.unit), tables.people
    return IncrementalScore(
        grid.copy(),
        grid.copy(),
        np.zeros((people, tables.days + 1), np.int32),
        np.zeros(counters, np.int64),
        np.zeros(counters, np.int64),
        np.zeros(counters + 1, np.int32),
        np.zeros(counters, np.bool_),
        np.zeros(len(tables.covers.day), np.int32),
        np.zeros(people, np.int64),
        np.zeros(people, np.int64),
        np.zeros(people, np.float64),
        np.zeros(3, np.int64),
    )


@lean
def _count_all(tables: Tables, scored: IncrementalScore) -> None:
    counters = tables.counters
    for person in range(tables.people):
        hard, soft = row_score(tables, person, scored.grid[person], scored.values)
        scored.row_hard[person], scored.row_soft[person], scored.row_scaled_hard[person] = hard, soft, hard
        scored.score[HARD] += hard
        scored.score[SOFT] += soft
        for counter in range(counters.start[person], counters.start[person + 1]):
            over, _ = counter_score(counters, counter, scored.values[counter])
            scored.row_scaled_hard[person] += over / counters.daily_amount[counter] - over
        scored.state[person, 0] = tables.automata.start[person]
        for day in range(tables.days):
            state, _, _ = transition(tables, person, day, scored.state[person, day], scored.grid[person, day])
            scored.state[person, day + 1] = state
    for day in range(tables.days):
        hard, soft = day_score(tables, scored.grid, day, scored.counts)
        add_cover_score(scored, hard, soft)


@inline
def sequence_delta(
    tables: Tables, scored: IncrementalScore, person: int, spans: Spans
) -> tuple[int, int, int]:
    """The change in (hard, soft, weekends worked) by requests and sequences.

    The row is walked only until its state rejoins the kept one.
    """
    automata, cells = tables.automata, tables.cells
    day, stop, second_first, second_stop = spans
    state, hard, soft, weekends = scored.state[person, day], 0, 0, 0
    while day < tables.days:
        kept = scored.state[person, day]
        if day >= stop and state == kept:
            if day >= second_stop:
                break
            if day < second_first:
                day, stop = second_first, second_stop
                state = kept = scored.state[person, day]
        old, new, base = scored.grid[person, day], scored.draft[person, day], automata.base[person, day]
        old_arc, new_arc, kind = base + kept + old, base + state + new, cells.kind[person, day]
        hard += (
            automata.hard[new_arc] - automata.hard[old_arc] + cells.hard[kind, new] - cells.hard[kind, old]
        )
        soft += (
            automata.soft[new_arc] - automata.soft[old_arc] + cells.soft[kind, new] - cells.soft[kind, old]
        )
        weekends += automata.new_weekend[new_arc] - automata.new_weekend[old_arc]
        state = automata.next[new_arc]
        day += 1
    return hard, soft, weekends


@inline
def _add_counter_deltas(tables: Tables, scored: IncrementalScore, person: int, day: int, listed: int) -> int:
    """Adds each counter that first moves to `moved`, which holds `listed` so far. Returns the new number."""
    counters, old, new = tables.counters, scored.grid[person, day], scored.draft[person, day]
    profile, first = counters.profile[person], counters.start[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        row, counter = counters.link_size[link], first + counters.link_counter[link]
        change = counters.sizes[row, new] - counters.sizes[row, old]
        if change:
            scored.deltas[counter] += change
            scored.moved[listed] = counter
            listed += not scored.is_moved[counter]
            scored.is_moved[counter] = True
    return listed


@inline
def counter_delta(
    tables: Tables, scored: IncrementalScore, person: int, spans: Spans, weekends: int, keep: bool
) -> tuple[int, int, float]:
    """The change in (hard, soft, scaled hard score) by counters. With `keep`, their values are updated."""
    counters, hard, soft, scaled_hard, listed = tables.counters, 0, 0, 0.0, 0
    if counters.start[person] == counters.start[person + 1]:
        return hard, soft, scaled_hard
    if weekends and counters.weekends[person] >= 0:
        scored.deltas[counters.weekends[person]] = weekends
        scored.moved[0], listed = counters.weekends[person], 1
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            if scored.draft[person, day] != scored.grid[person, day]:
                listed = _add_counter_deltas(tables, scored, person, day, listed)
    for place in range(listed):
        counter = scored.moved[place]
        scored.is_moved[counter] = False
        if scored.deltas[counter]:
            value = scored.values[counter] + scored.deltas[counter]
            old_hard, old_soft = counter_score(counters, counter, scored.values[counter])
            new_hard, new_soft = counter_score(counters, counter, value)
            hard, soft = hard + new_hard - old_hard, soft + new_soft - old_soft
            if new_hard != old_hard:
                scaled_hard += (new_hard - old_hard) / counters.daily_amount[counter]
            scored.deltas[counter] = 0
            if keep:
                scored.values[counter] = value
    return hard, soft, scaled_hard


@lean
def row_delta(tables: Tables, scored: IncrementalScore, person: int, spans: Spans) -> tuple[int, int]:
    """The change in a row's (hard, soft) score, without cover."""
    hard, soft, weekends = sequence_delta(tables, scored, person, spans)
    more_hard, more_soft, _ = counter_delta(tables, scored, person, spans, weekends, False)
    return hard + more_hard, soft + more_soft


@inline
def add_cover_score(scored: IncrementalScore, hard: int, soft: int) -> None:
    scored.score[HARD] += hard
    scored.score[COVER] += hard
    scored.score[SOFT] += soft


@lean
def commit_row(tables: Tables, scored: IncrementalScore, person: int, spans: Spans) -> None:
    """Makes the draft of one row the grid's, and brings every score up to date."""
    sequence_hard, sequence_soft, weekends = sequence_delta(tables, scored, person, spans)
    hard, soft, scaled_hard = counter_delta(tables, scored, person, spans, weekends, True)
    scored.row_hard[person] += hard + sequence_hard
    scored.row_soft[person] += soft + sequence_soft
    scored.row_scaled_hard[person] += scaled_hard + sequence_hard
    scored.score[HARD] += hard + sequence_hard
    scored.score[SOFT] += soft + sequence_soft
    last = max(spans[1], spans[3])
    for day in range(spans[0], tables.days):
        old, new = scored.grid[person, day], scored.draft[person, day]
        if old != new:
            out_hard, out_soft = cover_cell(tables.covers, person, day, old, -1, scored.counts)
            in_hard, in_soft = cover_cell(tables.covers, person, day, new, 1, scored.counts)
            add_cover_score(scored, out_hard + in_hard, out_soft + in_soft)
            scored.grid[person, day] = new
        state = tables.automata.next[tables.automata.base[person, day] + scored.state[person, day] + new]
        if day >= last and state == scored.state[person, day + 1]:
            break
        scored.state[person, day + 1] = state


@inline
def revert_row(scored: IncrementalScore, person: int, spans: Spans) -> None:
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            scored.draft[person, day] = scored.grid[person, day]
