"""The annealer's state, and the price of a drafted change at its present prices for hard rules."""

from typing import NamedTuple

import numpy as np

from solvers.engine.moves import NOBODY
from solvers.jit import inline
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables
from solvers.tables.incremental import IncrementalScore, Spans, counter_delta, sequence_delta
from solvers.tables.rng import RngState


class MarkovChain(NamedTuple):
    """The annealer's state besides the current roster: the prices of hard rules, and the best grid so far."""

    rng_state: RngState
    row_price: Floats  # [person]: of one unit of scaled hard score
    cover_price: Floats  # [cover]: of one person short or over
    best_grid: Grid
    best_score: Longs  # as IncrementalScore.score
    differs_from_best: Flags  # [person]: the row may differ from that of the best grid
    climbs: Longs  # [1]: how many of the accepted moves have raised the penalty
    violating_rows: Ints  # [i]: the rows that violated a hard rule when this batch of moves began
    costly_rows: Ints  # [i]: likewise those that had a penalty


def new_chain(tables: Tables, scored: IncrementalScore, rng_state: RngState) -> MarkovChain:
    return MarkovChain(
        rng_state=rng_state,
        row_price=np.zeros(tables.people),
        cover_price=np.zeros(len(tables.covers.day)),
        best_grid=scored.grid.copy(),
        best_score=scored.score.copy(),
        differs_from_best=np.zeros(tables.people, bool),
        climbs=np.zeros(1, np.int64),
        costly_rows=np.zeros(tables.people, np.int32),
        violating_rows=np.zeros(tables.people, np.int32),
    )


@inline
def is_accepted(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    person: int,
    other: int,
    spans: Spans,
    allowance: float,
) -> bool:
    """Whether the drafted change costs no more than the allowance. Gives up as soon as it cannot."""
    cost = possible_saving = 0.0  # the most that the rows not yet priced could save
    rows = 1 if other == NOBODY else 2
    if other != NOBODY:
        possible_saving = priced_row(scored, chain, other)
    if other == NOBODY or tables.covers.group[person] != tables.covers.group[other]:
        cost = _cover_delta(tables, scored, chain, person, other, spans)
    for turn in range(rows):
        row = other if turn else person
        if turn:
            possible_saving = 0.0
        row_cost = priced_row(scored, chain, row)
        if cost - row_cost - possible_saving > allowance:
            return False
        hard, soft, weekends = sequence_delta(tables, scored, row, spans)
        cost += soft + hard * chain.row_price[row]
        if cost - row_cost - possible_saving > allowance:
            return False
        _, soft, scaled_hard = counter_delta(tables, scored, row, spans, weekends, False)
        cost += soft + scaled_hard * chain.row_price[row]
    return cost <= allowance


@inline
def priced_row(scored: IncrementalScore, chain: MarkovChain, person: int) -> float:
    return scored.row_soft[person] + scored.row_scaled_hard[person] * chain.row_price[person]


@inline
def _cover_delta(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, person: int, other: int, spans: Spans
) -> float:
    cost = 0.0
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            if scored.grid[person, day] != scored.draft[person, day]:
                cost += day_cover_delta(tables, scored, chain, person, other, day, scored.draft[person, day])
    return cost


@inline
def day_cover_delta(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, person: int, other: int, day: int, new: int
) -> float:
    """The change in the cost of a day's cover if `person` takes the code `new`, from `other` or from nobody.

    Head counts are changed to price it, and then restored.
    """
    old = scored.grid[person, day]
    cost = _recount(tables, scored, chain, person, day, old, new)
    if other != NOBODY:
        cost += _recount(tables, scored, chain, other, day, new, old)
        _recount(tables, scored, chain, other, day, old, new)
    _recount(tables, scored, chain, person, day, new, old)
    return cost


@inline
def _recount(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, person: int, day: int, old: int, new: int
) -> float:
    covers, group, cost = tables.covers, tables.covers.group[person], 0.0
    for code, times in ((old, -1), (new, 1)):
        for link in range(covers.link_start[group, day, code], covers.link_start[group, day, code + 1]):
            cover, change = covers.link_cover[link], times * covers.link_sign[link]
            before = covers.curve_origin[cover] + scored.counts[cover]
            scored.counts[cover] += change
            cost += covers.soft[before + change] - covers.soft[before]
            cost += (covers.hard[before + change] - covers.hard[before]) * chain.cover_price[cover]
    return cost
