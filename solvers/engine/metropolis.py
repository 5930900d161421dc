"""The annealer's inner loop: Metropolis moves at one temperature.

Hard rules are priced, not enforced, so that the search can pass through infeasible rosters. Each row and each
cover has its own price, which rises while it is violated and decays while the whole roster is feasible.
"""

import math
from typing import NamedTuple

from solvers.engine.chain import MarkovChain, is_accepted
from solvers.engine.exchanges import Exchanges, find_exchanges, take_best
from solvers.engine.moves import NOBODY, propose, swap
from solvers.jit import inline, inner, lean
from solvers.tables.arrays import Longs, Tables
from solvers.tables.incremental import COVER, HARD, SOFT, IncrementalScore, commit_row, revert_row
from solvers.tables.rng import random_below, random_uniform
from solvers.tables.scoring import transition

RISE, DECAY = 1.10, 0.985
FOCUS_TRIES = 4
RIVALS = 2  # in half of the draws, the costliest of so many rows with a penalty is taken
EXCHANGE_SHARE = 0.2  # of the draws
MOVES_PER_EXCHANGE = 10  # plain moves that take as long as one search for exchanges
COVERS_SCANNED = 40


class Stage(NamedTuple):
    """One step of a cooling."""

    temperature: float
    moves: int
    goal: int  # the stage ends early at a penalty of this or less
    floor: float  # the least price of a hard violation
    ceiling: float  # the greatest


@lean
def run_plain_moves(tables: Tables, scored: IncrementalScore, chain: MarkovChain, stage: Stage) -> None:
    """Tries moves, and keeps the best grid in `chain`. This compiles sooner than `run_with_exchanges`."""
    _run(tables, scored, chain, None, stage)


@lean
def run_with_exchanges(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, exchanges: Exchanges, stage: Stage
) -> None:
    """Likewise, but searches for exchanges between two people in place of drawing swaps."""
    _run(tables, scored, chain, exchanges, stage)


@inline
def _run(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, exchanges: Exchanges | None, stage: Stage
) -> None:
    batch = max(1, min(stage.moves, max(500, tables.people * tables.days)))
    for _ in range(stage.moves // batch):
        _update_hard_prices(tables, scored, chain, stage.floor, stage.ceiling)
        _try_moves(tables, scored, chain, exchanges, stage.temperature, batch, stage.goal)
        if scored.score[HARD] == 0 and scored.score[SOFT] <= stage.goal:
            return


@inline
def _try_moves(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges | None,
    temperature: float,
    moves: int,
    goal: int,
) -> None:
    unsaved, violations, costly = _is_better(scored.score, chain.best_score), 0, 0
    for person in range(tables.people):
        chain.violating_rows[violations] = chain.costly_rows[costly] = person
        costly += scored.row_soft[person] > 0
        violations += scored.row_hard[person] > 0
    person = other = waiting = 0  # `waiting` exchanges between these two are still to be tried
    while moves > 0 or waiting:
        moves -= 1
        if exchanges is not None and waiting:
            spans, allowance = take_best(exchanges, waiting)
            waiting -= 1
            swap(tables, scored, person, other, spans)
        else:
            person, day = _pick_cell(tables, scored, chain, violations, costly)
            if exchanges is not None and random_uniform(chain.rng_state) < EXCHANGE_SHARE:
                moves -= MOVES_PER_EXCHANGE
                other, waiting = find_exchanges(tables, scored, chain, exchanges, person, day, temperature)
                continue
            changed, other, spans = propose(tables, scored, chain.rng_state, person, day, exchanges is None)
            if not changed:
                continue
            allowance = -temperature * math.log(random_uniform(chain.rng_state))
        if not is_accepted(tables, scored, chain, person, other, spans, allowance):
            revert_row(scored, person, spans)
            if other != NOBODY:
                revert_row(scored, other, spans)
            continue
        waiting = 0
        if unsaved:
            _save_best(scored, chain)
        before = scored.score[SOFT]
        commit_row(tables, scored, person, spans)
        chain.differs_from_best[person] = True
        if other != NOBODY:
            commit_row(tables, scored, other, spans)
            chain.differs_from_best[other] = True
        chain.climbs[0] += scored.score[SOFT] > before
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
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, violations: int, costly: int
) -> tuple[int, int]:
    """Picks a cell at random, favouring costly rows, days of violated cover, and cells near a cost."""
    rng_state = chain.rng_state
    person, day = random_below(rng_state, tables.people), random_below(rng_state, tables.days)
    for _ in range(RIVALS * random_below(rng_state, 2) if costly else 0):
        rival = chain.costly_rows[random_below(rng_state, costly)]
        person = rival if scored.row_soft[rival] > scored.row_soft[person] else person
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
