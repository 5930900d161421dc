"""The two changes that searches make to a ledger: an exchange between people, and a new stretch of days."""

from typing import NamedTuple

from solvers.jit import inline
from solvers.problem import Grid
from solvers.tables.arrays import Longs, Tables
from solvers.tables.incremental import Ledger, Spans, commit_row, revert_row, row_delta
from solvers.tables.rng import Dice
from solvers.tables.scoring import cover_cell, is_allowed, step

Change = tuple[int, int]  # of the hard score, and of the penalty in thousandths
NO_CHANGE = (0, 0)
BARRED = (2**62, 0)  # the price of a change that may not be made


class Scratch(NamedTuple):
    dice: Dice
    tries: Longs  # [1]: changes priced so far; effort is counted, not timed, so that a seed repeats
    faults: Longs  # [fault, field]: see faults.py


@inline
def one_span(first: int, stop: int) -> Spans:
    return first, stop, stop, stop


@inline
def cost_at(tables: Tables, ledger: Ledger, person: int, day: int) -> Change:
    """What a cell costs by requests, and by the sequences that it ends."""
    _, hard, soft = step(tables, person, day, ledger.state[person, day], ledger.grid[person, day])
    return hard, soft


@inline
def can_exchange(tables: Tables, grid: Grid, person: int, partner: int, day: int) -> bool:
    """Whether two people may take each other's code: leave, pins and hard requests are never traded."""
    return is_allowed(tables, person, day, grid[partner, day]) and is_allowed(
        tables, partner, day, grid[person, day]
    )


@inline
def price_exchange(
    tables: Tables, ledger: Ledger, person: int, partner: int, first: int, stop: int
) -> Change:
    """What exchanging some days would change; BARRED unless it would help `person`."""
    spans = one_span(first, stop)
    for day in range(first, stop):
        if not can_exchange(tables, ledger.grid, person, partner, day):
            return BARRED
    _draft_exchange(ledger, person, partner, first, stop)
    hard, soft = row_delta(tables, ledger, person, spans)
    if (hard, soft) < NO_CHANGE:
        their_hard, their_soft = row_delta(tables, ledger, partner, spans)
        hard, soft = hard + their_hard, soft + their_soft
        if tables.covers.team[person] != tables.covers.team[partner]:
            own_hard, own_soft = _recount(tables, ledger, person, first, stop, 1)
            their_hard, their_soft = _recount(tables, ledger, partner, first, stop, 1)
            _recount(tables, ledger, person, first, stop, -1)
            _recount(tables, ledger, partner, first, stop, -1)
            hard, soft = hard + own_hard + their_hard, soft + own_soft + their_soft
    else:
        hard, soft = BARRED
    revert_row(ledger, person, spans)
    revert_row(ledger, partner, spans)
    return hard, soft


@inline
def exchange(tables: Tables, ledger: Ledger, person: int, partner: int, first: int, stop: int) -> None:
    _draft_exchange(ledger, person, partner, first, stop)
    commit_row(tables, ledger, person, one_span(first, stop))
    commit_row(tables, ledger, partner, one_span(first, stop))


@inline
def price_draft(tables: Tables, ledger: Ledger, person: int, first: int, stop: int) -> Change:
    """What committing some days of one person's draft would change. The draft stays."""
    for day in range(first, stop):
        if not is_allowed(tables, person, day, ledger.draft[person, day]):
            return BARRED
    hard, soft = row_delta(tables, ledger, person, one_span(first, stop))
    cover_hard, cover_soft = _recount(tables, ledger, person, first, stop, 1)
    _recount(tables, ledger, person, first, stop, -1)
    return hard + cover_hard, soft + cover_soft


@inline
def _draft_exchange(ledger: Ledger, person: int, partner: int, first: int, stop: int) -> None:
    for day in range(first, stop):
        ledger.draft[person, day] = ledger.grid[partner, day]
        ledger.draft[partner, day] = ledger.grid[person, day]


@inline
def _recount(tables: Tables, ledger: Ledger, person: int, first: int, stop: int, way: int) -> Change:
    """Moves a person's head counts from the grid to the draft (way 1), or back (-1)."""
    hard = soft = 0
    for day in range(first, stop):
        old, new = ledger.grid[person, day], ledger.draft[person, day]
        for code, times in ((old, -1), (new, 1)) if way > 0 else ((new, -1), (old, 1)):
            more_hard, more_soft = cover_cell(tables.covers, person, day, code, times, ledger.counts)
            hard, soft = hard + more_hard, soft + more_soft
    return hard, soft
