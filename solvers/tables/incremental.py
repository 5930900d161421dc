"""A grid with its running scores, so that a change is priced by looking only at what it touches.

To try a change: write it into `draft`, then either `commit_row` or `revert_row` each row that it touched.
A change to a row lies in one or two spans of days, given as (first, stop, second_first, second_stop).
"""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline, inner, kernel, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables
from solvers.tables.scoring import counter_score, cover_cell, day_score, row_score, step

Spans = tuple[int, int, int, int]
HARD, SOFT, COVER = range(3)


class Ledger(NamedTuple):
    grid: Grid
    draft: Grid  # equal to grid between changes
    state: Ints  # [person, day + 1]: the automaton's state before each day
    values: Longs  # [counter]
    shifts: Longs  # [counter]: scratch, all zero between calls
    moved: Ints  # [i]: scratch, the counters that a change touches
    is_moved: Flags  # [counter]: scratch, all false between calls
    counts: Ints  # [cover]
    row_hard: Longs  # [person]
    row_soft: Longs  # [person]
    row_strain: Floats  # [person]: row_hard, but with minutes counted as days
    score: Longs  # HARD, SOFT, and the COVER part of HARD


@kernel
def open_ledger(tables: Tables, grid: Grid) -> Ledger:
    counters, people = len(tables.counters.unit), tables.people
    ledger = Ledger(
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
    _count_all(tables, ledger)
    return ledger


@inner
def _count_all(tables: Tables, ledger: Ledger) -> None:
    counters = tables.counters
    for person in range(tables.people):
        hard, soft = row_score(tables, person, ledger.grid[person], ledger.values)
        ledger.row_hard[person], ledger.row_soft[person], ledger.row_strain[person] = hard, soft, hard
        ledger.score[HARD] += hard
        ledger.score[SOFT] += soft
        for counter in range(counters.start[person], counters.start[person + 1]):
            over, _ = counter_score(counters, counter, ledger.values[counter])
            ledger.row_strain[person] += over / counters.stride[counter] - over
        ledger.state[person, 0] = tables.automata.start[person]
        for day in range(tables.days):
            state, _, _ = step(tables, person, day, ledger.state[person, day], ledger.grid[person, day])
            ledger.state[person, day + 1] = state
    for day in range(tables.days):
        hard, soft = day_score(tables, ledger.grid, day, ledger.counts)
        book_cover(ledger, hard, soft)


@inline
def sequence_delta(tables: Tables, ledger: Ledger, person: int, spans: Spans) -> tuple[int, int, int]:
    """The change in (hard, soft, weekends worked) by requests and sequences.

    The row is walked only until its state rejoins the kept one.
    """
    automata, cells = tables.automata, tables.cells
    day, stop, second_first, second_stop = spans
    state, hard, soft, weekends = ledger.state[person, day], 0, 0, 0
    while day < tables.days:
        kept = ledger.state[person, day]
        if day >= stop and state == kept:
            if day >= second_stop:
                break
            if day < second_first:
                day, stop = second_first, second_stop
                state = kept = ledger.state[person, day]
        old, new, base = ledger.grid[person, day], ledger.draft[person, day], automata.base[person, day]
        old_arc, new_arc, kind = base + kept + old, base + state + new, cells.kind[person, day]
        hard += (
            automata.hard[new_arc] - automata.hard[old_arc] + cells.hard[kind, new] - cells.hard[kind, old]
        )
        soft += (
            automata.soft[new_arc] - automata.soft[old_arc] + cells.soft[kind, new] - cells.soft[kind, old]
        )
        weekends += automata.tick[new_arc] - automata.tick[old_arc]
        state = automata.next[new_arc]
        day += 1
    return hard, soft, weekends


@inline
def _shift_counters(tables: Tables, ledger: Ledger, person: int, day: int, listed: int) -> int:
    """Adds each counter that first moves to `moved`, which holds `listed` so far. Returns the new number."""
    counters, old, new = tables.counters, ledger.grid[person, day], ledger.draft[person, day]
    profile, first = counters.profile[person], counters.start[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        row, counter = counters.link_size[link], first + counters.link_counter[link]
        change = counters.sizes[row, new] - counters.sizes[row, old]
        if change:
            ledger.shifts[counter] += change
            ledger.moved[listed] = counter
            listed += not ledger.is_moved[counter]
            ledger.is_moved[counter] = True
    return listed


@inline
def counter_delta(
    tables: Tables, ledger: Ledger, person: int, spans: Spans, weekends: int, keep: bool
) -> tuple[int, int, float]:
    """The change in (hard, soft, strain) by counters. With `keep`, their values are updated."""
    counters, hard, soft, strain, listed = tables.counters, 0, 0, 0.0, 0
    if counters.start[person] == counters.start[person + 1]:
        return hard, soft, strain
    if weekends and counters.weekends[person] >= 0:
        ledger.shifts[counters.weekends[person]] = weekends
        ledger.moved[0], listed = counters.weekends[person], 1
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            if ledger.draft[person, day] != ledger.grid[person, day]:
                listed = _shift_counters(tables, ledger, person, day, listed)
    for place in range(listed):
        counter = ledger.moved[place]
        ledger.is_moved[counter] = False
        if ledger.shifts[counter]:
            value = ledger.values[counter] + ledger.shifts[counter]
            old_hard, old_soft = counter_score(counters, counter, ledger.values[counter])
            new_hard, new_soft = counter_score(counters, counter, value)
            hard, soft = hard + new_hard - old_hard, soft + new_soft - old_soft
            if new_hard != old_hard:
                strain += (new_hard - old_hard) / counters.stride[counter]
            ledger.shifts[counter] = 0
            if keep:
                ledger.values[counter] = value
    return hard, soft, strain


@lean
def row_delta(tables: Tables, ledger: Ledger, person: int, spans: Spans) -> tuple[int, int]:
    """The change in everything but cover."""
    hard, soft, weekends = sequence_delta(tables, ledger, person, spans)
    more_hard, more_soft, _ = counter_delta(tables, ledger, person, spans, weekends, False)
    return hard + more_hard, soft + more_soft


@inline
def book_cover(ledger: Ledger, hard: int, soft: int) -> None:
    ledger.score[HARD] += hard
    ledger.score[COVER] += hard
    ledger.score[SOFT] += soft


@lean
def commit_row(tables: Tables, ledger: Ledger, person: int, spans: Spans) -> None:
    """Makes the draft of one row the grid's, and brings every score up to date."""
    sequence_hard, sequence_soft, weekends = sequence_delta(tables, ledger, person, spans)
    hard, soft, strain = counter_delta(tables, ledger, person, spans, weekends, True)
    ledger.row_hard[person] += hard + sequence_hard
    ledger.row_soft[person] += soft + sequence_soft
    ledger.row_strain[person] += strain + sequence_hard
    ledger.score[HARD] += hard + sequence_hard
    ledger.score[SOFT] += soft + sequence_soft
    last = max(spans[1], spans[3])
    for day in range(spans[0], tables.days):
        old, new = ledger.grid[person, day], ledger.draft[person, day]
        if old != new:
            out_hard, out_soft = cover_cell(tables.covers, person, day, old, -1, ledger.counts)
            in_hard, in_soft = cover_cell(tables.covers, person, day, new, 1, ledger.counts)
            book_cover(ledger, out_hard + in_hard, out_soft + in_soft)
            ledger.grid[person, day] = new
        state = tables.automata.next[tables.automata.base[person, day] + ledger.state[person, day] + new]
        if day >= last and state == ledger.state[person, day + 1]:
            break
        ledger.state[person, day + 1] = state


@inline
def revert_row(ledger: Ledger, person: int, spans: Spans) -> None:
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            ledger.draft[person, day] = ledger.grid[person, day]
