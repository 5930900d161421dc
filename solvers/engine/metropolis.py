"""The annealer's inner loop: Metropolis moves at one temperature.

Hard rules are priced, not enforced, so that the walk can cross a broken roster. Each row and each cover
has its own price, which rises while it stays broken and sinks back while the whole roster holds.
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
    Ledger,
    Spans,
    commit_row,
    counter_delta,
    revert_row,
    sequence_delta,
)
from solvers.tables.rng import Dice, below, uniform
from solvers.tables.scoring import step

RISE, SINK = 1.10, 0.985
FOCUS_TRIES = 4
COVERS_SCANNED = 40


class Walk(NamedTuple):
    dice: Dice
    row_price: Floats  # [person]: of one unit of strain
    cover_price: Floats  # [cover]: of one person short or over
    best_grid: Grid
    best_score: Longs  # as Ledger.score
    strayed: Flags  # [person]: the row may differ from that of the best grid
    broken: Ints  # [i]: the rows that broke a hard rule when this batch of moves began


@lean
def hold(
    tables: Tables,
    ledger: Ledger,
    walk: Walk,
    temperature: float,
    moves: int,
    goal: int,
    prices: tuple[float, float],
) -> None:
    """Keeps the best grid met in `walk`. Ends early at a roster whose penalty is `goal` or less.

    `prices` are the floor and the ceiling for hard rules.
    """
    batch = max(1, min(moves, max(500, tables.people * tables.days)))
    for _ in range(max(1, moves // batch)):
        _reprice(tables, ledger, walk, prices[0], prices[1])
        _wander(tables, ledger, walk, temperature, batch, goal)
        if ledger.score[HARD] == 0 and ledger.score[SOFT] <= goal:
            return


@inline
def _wander(tables: Tables, ledger: Ledger, walk: Walk, temperature: float, moves: int, goal: int) -> None:
    unsaved, broken = _beats(ledger.score, walk.best_score), 0
    for person in range(tables.people):
        walk.broken[broken] = person
        broken += ledger.row_hard[person] > 0
    for _ in range(moves):
        person, day = _pick_cell(tables, ledger, walk, broken)
        changed, other, spans = propose(tables, ledger, walk.dice, person, day)
        if not changed:
            continue
        allowance = -temperature * math.log(uniform(walk.dice))
        if not _is_within(tables, ledger, walk, person, other, spans, allowance):
            revert_row(ledger, person, spans)
            if other != NOBODY:
                revert_row(ledger, other, spans)
            continue
        if unsaved:
            _save(ledger, walk)
        commit_row(tables, ledger, person, spans)
        walk.strayed[person] = True
        if other != NOBODY:
            commit_row(tables, ledger, other, spans)
            walk.strayed[other] = True
        unsaved = _beats(ledger.score, walk.best_score) and ledger.score[HARD] == 0
        if ledger.score[HARD] == 0 and ledger.score[SOFT] <= goal:
            break
    if _beats(ledger.score, walk.best_score):
        _save(ledger, walk)


@inner
def _reprice(tables: Tables, ledger: Ledger, walk: Walk, floor: float, ceiling: float) -> None:
    """Cover's price stops at `ceiling` and a row's far above, so that cover is what is given up."""
    sink = 1.0 if ledger.score[HARD] else SINK
    for person in range(tables.people):
        price = walk.row_price[person] * (RISE if ledger.row_hard[person] else sink)
        walk.row_price[person] = min(max(price, floor), 100 * ceiling)
    for cover in range(len(ledger.counts)):
        broken = tables.covers.hard[tables.covers.zero[cover] + ledger.counts[cover]]
        walk.cover_price[cover] = min(
            max(walk.cover_price[cover] * (RISE if broken else sink), floor), ceiling
        )


@inline
def _pick_cell(tables: Tables, ledger: Ledger, walk: Walk, broken: int) -> tuple[int, int]:
    """Any cell; or, some of the time, one in a broken row, on a day of broken cover or near a cost."""
    dice = walk.dice
    person, day = below(dice, tables.people), below(dice, tables.days)
    if broken and below(dice, 4) == 0:
        suspect = walk.broken[below(dice, broken)]
        person = suspect if ledger.row_hard[suspect] else person
    if ledger.score[COVER] and below(dice, 4) == 0:
        covers = tables.covers
        first = below(dice, len(ledger.counts))
        for cover in range(max(0, first - COVERS_SCANNED), min(len(ledger.counts), first + COVERS_SCANNED)):
            if covers.hard[covers.zero[cover] + ledger.counts[cover]]:
                return person, covers.day[cover]
    if below(dice, 4) == 0:
        for _ in range(FOCUS_TRIES):
            if ledger.row_hard[person] or ledger.row_soft[person]:
                for later in range(day, min(tables.days, day + 8)):
                    _, hard, soft = step(
                        tables, person, later, ledger.state[person, later], ledger.grid[person, later]
                    )
                    if hard or soft:
                        return person, max(0, later - below(dice, 3))
                break
            person = below(dice, tables.people)
    return person, day


@inline
def _is_within(
    tables: Tables, ledger: Ledger, walk: Walk, person: int, other: int, spans: Spans, allowance: float
) -> bool:
    """Whether the drafted change costs no more than the allowance. Gives up as soon as it cannot."""
    cost = hope = 0.0  # hope: the most that the rows not yet priced could save
    rows = 1 if other == NOBODY else 2
    if other != NOBODY:
        hope = _row_cost(ledger, walk, other)
    if other == NOBODY or tables.covers.team[person] != tables.covers.team[other]:
        cost = _cover_delta(tables, ledger, walk, person, other, spans)
    for turn in range(rows):
        row = other if turn else person
        if turn:
            hope = 0.0
        held = _row_cost(ledger, walk, row)
        if cost - held - hope > allowance:
            return False
        hard, soft, weekends = sequence_delta(tables, ledger, row, spans)
        cost += soft + hard * walk.row_price[row]
        if cost - held - hope > allowance:
            return False
        _, soft, strain = counter_delta(tables, ledger, row, spans, weekends, False)
        cost += soft + strain * walk.row_price[row]
    return cost <= allowance


@inline
def _row_cost(ledger: Ledger, walk: Walk, person: int) -> float:
    return ledger.row_soft[person] + ledger.row_strain[person] * walk.row_price[person]


@inline
def _cover_delta(tables: Tables, ledger: Ledger, walk: Walk, person: int, other: int, spans: Spans) -> float:
    """Head counts are moved to price the change, and moved back."""
    cost = 0.0
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            old, new = ledger.grid[person, day], ledger.draft[person, day]
            if old != new:
                cost += _recount(tables, ledger, walk, person, day, old, new)
                if other != NOBODY:
                    cost += _recount(tables, ledger, walk, other, day, new, old)
                    _recount(tables, ledger, walk, other, day, old, new)
                _recount(tables, ledger, walk, person, day, new, old)
    return cost


@inline
def _recount(tables: Tables, ledger: Ledger, walk: Walk, person: int, day: int, old: int, new: int) -> float:
    covers, team, cost = tables.covers, tables.covers.team[person], 0.0
    for code, times in ((old, -1), (new, 1)):
        for link in range(covers.link_start[team, day, code], covers.link_start[team, day, code + 1]):
            cover, change = covers.link_cover[link], times * covers.link_sign[link]
            before = covers.zero[cover] + ledger.counts[cover]
            ledger.counts[cover] += change
            cost += covers.soft[before + change] - covers.soft[before]
            cost += (covers.hard[before + change] - covers.hard[before]) * walk.cover_price[cover]
    return cost


@inline
def _beats(score: Longs, best: Longs) -> bool:
    return (score[HARD] - score[COVER], score[COVER], score[SOFT]) < (
        best[HARD] - best[COVER],
        best[COVER],
        best[SOFT],
    )


@inner
def _save(ledger: Ledger, walk: Walk) -> None:
    for person in range(ledger.grid.shape[0]):
        if walk.strayed[person]:
            walk.strayed[person] = False
            for day in range(ledger.grid.shape[1]):
                walk.best_grid[person, day] = ledger.grid[person, day]
    for part in range(len(ledger.score)):
        walk.best_score[part] = ledger.score[part]
