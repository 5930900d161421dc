"""Prices and makes two kinds of change: an exchange between people, and new codes in a row."""

from typing import NamedTuple

import numpy as np

from solvers.jit import inline
from solvers.problem import Grid
from solvers.tables.arrays import Longs, Tables
from solvers.tables.incremental import IncrementalScore, Spans, commit_row, revert_row, row_delta
from solvers.tables.rng import RngState
from solvers.tables.scoring import cover_cell, is_allowed, transition

Change = tuple[int, int]  # of the hard score, and of the penalty in thousandths
NO_CHANGE = (0, 0)
FORBIDDEN = (2**62, 0)  # the price of a change that may not be made


class SearchScratch(NamedTuple):
    rng_state: RngState
    tries: Longs  # [1]: changes priced so far; effort is counted, not timed, so that a seed repeats
    violations: Longs  # [violation, field]: see violations.py


@inline
def one_span(first: int, stop: int) -> Spans:
    """The days are widened to 64 bits, because numba can loop only over spans of one type."""
    low, high = np.int64(first), np.int64(stop)
    return low, high, high, high  # type: ignore[return-value]


@inline
def cost_at(tables: Tables, scored: IncrementalScore, person: int, day: int) -> Change:
    """What a cell costs by requests, and by the sequences that it ends."""
    _, hard, soft = transition(tables, person, day, scored.state[person, day], scored.grid[person, day])
    return hard, soft


@inline
def can_exchange(tables: Tables, grid: Grid, person: int, partner: int, day: int) -> bool:
    """Whether two people may take each other's code: leave, pins and hard requests are never traded."""
    return is_allowed(tables, person, day, grid[partner, day]) and is_allowed(
        tables, partner, day, grid[person, day]
    )


@inline
def price_exchange(
    tables: Tables, scored: IncrementalScore, person: int, partner: int, first: int, stop: int
) -> Change:
    """What exchanging some days would change. It is FORBIDDEN unless it would help `person`."""
    spans = one_span(first, stop)
    for day in range(first, stop):
        if not can_exchange(tables, scored.grid, person, partner, day):
            return FORBIDDEN
    _draft_exchange(scored, person, partner, first, stop)
    hard, soft = row_delta(tables, scored, person, spans)
    if (hard, soft) < NO_CHANGE:
        their_hard, their_soft = row_delta(tables, scored, partner, spans)
        hard, soft = hard + their_hard, soft + their_soft
        if tables.covers.group[person] != tables.covers.group[partner]:
            own_hard, own_soft = _recount(tables, scored, person, first, stop, 1)
            their_hard, their_soft = _recount(tables, scored, partner, first, stop, 1)
            _recount(tables, scored, person, first, stop, -1)
            _recount(tables, scored, partner, first, stop, -1)
            hard, soft = hard + own_hard + their_hard, soft + own_soft + their_soft
    else:
        hard, soft = FORBIDDEN
    revert_row(scored, person, spans)
    revert_row(scored, partner, spans)
    return hard, soft


@inline
def exchange(
    tables: Tables, scored: IncrementalScore, person: int, partner: int, first: int, stop: int
) -> None:
    _draft_exchange(scored, person, partner, first, stop)
    commit_row(tables, scored, person, one_span(first, stop))
    commit_row(tables, scored, partner, one_span(first, stop))


@inline
def price_draft(tables: Tables, scored: IncrementalScore, person: int, first: int, stop: int) -> Change:
    """What committing some days of one person's draft would change. The draft stays."""
    for day in range(first, stop):
        if not is_allowed(tables, person, day, scored.draft[person, day]):
            return FORBIDDEN
    hard, soft = row_delta(tables, scored, person, one_span(first, stop))
    cover_hard, cover_soft = _recount(tables, scored, person, first, stop, 1)
    _recount(tables, scored, person, first, stop, -1)
    return hard + cover_hard, soft + cover_soft


@inline
def _draft_exchange(scored: IncrementalScore, person: int, partner: int, first: int, stop: int) -> None:
    for day in range(first, stop):
        scored.draft[person, day] = scored.grid[partner, day]
        scored.draft[partner, day] = scored.grid[person, day]


@inline
def _recount(
    tables: Tables, scored: IncrementalScore, person: int, first: int, stop: int, way: int
) -> Change:
    """Moves a person's head counts from the grid to the draft (way 1), or back (-1)."""
    hard = soft = 0
    for day in range(first, stop):
        old, new = scored.grid[person, day], scored.draft[person, day]
        for code, times in ((old, -1), (new, 1)) if way > 0 else ((new, -1), (old, 1)):
            more_hard, more_soft = cover_cell(tables.covers, person, day, code, times, scored.counts)
            hard, soft = hard + more_hard, soft + more_soft
    return hard, soft
