"""The annealer's inner loop: Metropolis moves at one temperature.

Hard rules are priced, not enforced, so that the search can pass through infeasible rosters. Each row and each
cover has its own price, which rises while it is violated and decays while the whole roster is feasible.
"""

import math
from typing import NamedTuple

from solvers.engine.moves import NOBODY, propose
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables
from solvers.tables.incremental import (
    COVER,
    HARD,
    SOFT,
    IncrementalScore,
    Spans,
    commit_row,
    counter_delta,
    revert_row,
    sequence_delta,
)
from solvers.tables.rng import RngState, random_below, random_uniform
from solvers.tables.scoring import transition

RISE, DECAY = 1.10, 0.985
FOCUS_TRIES = 4
COVERS_SCANNED = 40


class MarkovChain(NamedTuple):
    """The annealer's state besides the current roster: the prices of hard rules, and the best grid so far."""

    rng_state: RngState
    row_price: Floats  # [person]: of one unit of scaled hard score
    cover_price: Floats  # [cover]: of one person short or over
    best_grid: Grid
    best_score: Longs  # as IncrementalScore.score
    differs_from_best: Flags  # [person]: the row may differ from that of the best grid
    violating_rows: Ints  # [i]: the rows that violated a hard rule when this batch of moves began


@lean
def run_at_temperature(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    temperature: float,
    moves: int,
    goal: int,
    prices: tuple[float, float],
) -> None:
    """Tries moves, and keeps the best grid in `chain`. Ends early at a penalty of `goal` or less.

    `prices` are the floor and the ceiling for hard rules.
    """
    batch = max(1, min(moves, max(500, tables.people * tables.days)))
    for _ in range(max(1, moves // batch)):
        _update_hard_prices(tables, scored, chain, prices[0], prices[1])
        _try_moves(tables, scored, chain, temperature, batch, goal)
        if scored.score[HARD] == 0 and scored.score[SOFT] <= goal:
            return


@inline
def _try_moves(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, temperature: float, moves: int, goal: int
) -> None:
    unsaved, violations = _is_better(scored.score, chain.best_score), 0
    for person in range(tables.people):
        chain.violating_rows[violations] = person
        violations += scored.row_hard[person] > 0
    for _ in range(moves):
        person, day = _pick_cell(tables, scored, chain, violations)
        changed, other, spans = propose(tables, scored, chain.rng_state, person, day)
        if not changed:
            continue
        allowance = -temperature * math.log(random_uniform(chain.rng_state))
        if not _is_accepted(tables, scored, chain, person, other, spans, allowance):
            revert_row(scored, person, spans)
            if other != NOBODY:
                revert_row(scored, other, spans)
            continue
        if unsaved:
            _save_best(scored, chain)
        commit_row(tables, scored, person, spans)
        chain.differs_from_best[person] = True
        if other != NOBODY:
            commit_row(tables, scored, other, spans)
            chain.differs_from_best[other] = True
        unsaved = _is_better(scored.score, chain.best_score) and scored.score[HARD] == 0
        if scored.score[HARD] == 0 and scored.score[SOFT] <= goal:
            break
    if _is_better(scored.score, chain.best_score):
        _save_best(scored, chain)


@inner
def _update_hard_prices(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, floor: float, ceiling: float
) -> None:
    """Raises the prices of violated hard rules, and lowers them all while none is violated.

    A cover's price stops at `ceiling` and a row's far above it, so that cover is given up first.
    """
    decay = 1.0 if scored.score[HARD] else DECAY
    for person in range(tables.people):
        price = chain.row_price[person] * (RISE if scored.row_hard[person] else decay)
        chain.row_price[person] = min(max(price, floor), 100 * ceiling)
    for cover in range(len(scored.counts)):
        violations = tables.covers.hard[tables.covers.curve_origin[cover] + scored.counts[cover]]
        chain.cover_price[cover] = min(
            max(chain.cover_price[cover] * (RISE if violations else decay), floor), ceiling
        )


@inline
def _pick_cell(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, violations: int
) -> tuple[int, int]:
    """Picks a cell at random, favouring infeasible rows, days of violated cover, and cells near a cost."""
    rng_state = chain.rng_state
    person, day = random_below(rng_state, tables.people), random_below(rng_state, tables.days)
    if violations and random_below(rng_state, 4) == 0:
        suspect = chain.violating_rows[random_below(rng_state, violations)]
        person = suspect if scored.row_hard[suspect] else person
    if scored.score[COVER] and random_below(rng_state, 4) == 0:
        covers = tables.covers
        first = random_below(rng_state, len(scored.counts))
        for cover in range(max(0, first - COVERS_SCANNED), min(len(scored.counts), first + COVERS_SCANNED)):
            if covers.hard[covers.curve_origin[cover] + scored.counts[cover]]:
                return person, covers.day[cover]
    if random_below(rng_state, 4) == 0:
        for _ in range(FOCUS_TRIES):
            if scored.row_hard[person] or scored.row_soft[person]:
                for later in range(day, min(tables.days, day + 8)):
                    _, hard, soft = transition(
                        tables, person, later, scored.state[person, later], scored.grid[person, later]
                    )
                    if hard or soft:
                        return person, max(0, later - random_below(rng_state, 3))
                break
            person = random_below(rng_state, tables.people)
    return person, day


@inline
def _is_accepted(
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
        possible_saving = _row_cost(scored, chain, other)
    if other == NOBODY or tables.covers.group[person] != tables.covers.group[other]:
        cost = _cover_delta(tables, scored, chain, person, other, spans)
    for turn in range(rows):
        row = other if turn else person
        if turn:
            possible_saving = 0.0
        row_cost = _row_cost(scored, chain, row)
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
def _row_cost(scored: IncrementalScore, chain: MarkovChain, person: int) -> float:
    return scored.row_soft[person] + scored.row_scaled_hard[person] * chain.row_price[person]


@inline
def _cover_delta(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, person: int, other: int, spans: Spans
) -> float:
    """The change in the cost of cover. Head counts are changed to price it, and then restored."""
    cost = 0.0
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            old, new = scored.grid[person, day], scored.draft[person, day]
            if old != new:
                cost += _recount(tables, scored, chain, person, day, old, new)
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


@inline
def _is_better(score: Longs, best: Longs) -> bool:
    return (score[HARD] - score[COVER], score[COVER], score[SOFT]) < (
        best[HARD] - best[COVER],
        best[COVER],
        best[SOFT],
    )


@inner
def _save_best(scored: IncrementalScore, chain: MarkovChain) -> None:
    for person in range(scored.grid.shape[0]):
        if chain.differs_from_best[person]:
            chain.differs_from_best[person] = False
            for day in range(scored.grid.shape[1]):
                chain.best_grid[person, day] = scored.grid[person, day]
    for part in range(len(scored.score)):
        chain.best_score[part] = scored.score[part]
