"""One ant of Ramli et al. (2019): it builds a roster (step 3), then climbs from it (step 4)."""

import numpy as np

from solvers.jit import inline, kernel, lean
from solvers.papers.branch_costs import Path, follow, new_path, price_branches
from solvers.papers.changes import NO_CHANGE, Scratch, one_span, price_draft
from solvers.papers.day_by_day import meet_demand
from solvers.papers.lookahead import Outlook, remember
from solvers.papers.repair_moves import ANY_GAIN, mend_by_exchange, mend_cover
from solvers.papers.violations import NOBODY, PERSON, PLACE, list_faults
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import HARD, SOFT, Ledger, commit_row, revert_row
from solvers.tables.rng import Dice, below, uniform
from solvers.tables.scoring import step

POINTS = 10  # what the lightest weight counts for in eta, as each violation does in the paper
SWAP_REACH = 3  # days before a fault's last at which a Swap may begin
MOVE_REACH = 6  # days by which a Move may carry a shift


@kernel
def build_roster(
    tables: Tables, scent: Floats, beta: float, outlook: Outlook, lightest: float, dice: Dice
) -> Grid:
    """Draws each code with a chance in proportion to scent[person, day, code] x eta^beta.

    The scent is tau^alpha. The paper does not give its heuristic eta: ours is 1 / (1 + extra), where extra is
    what the code and the days after it must cost beyond the cheapest code's.
    """
    grid = np.zeros((tables.people, tables.days), np.int16)
    path, counts = new_path(tables), np.zeros(len(tables.covers.day), np.int32)
    known, point = np.zeros(tables.people, np.int64), lightest / POINTS
    for day in range(tables.days):
        price_branches(tables, path, day, lightest)
        for person in range(tables.people):
            if len(outlook.costs):
                _add_outlook(tables, outlook, path, person, day, known[person])
            grid[person, day] = _draw_code(scent[person, day], path.prices[person], beta, point, dice)
        meet_demand(tables, grid, day, path.prices, counts, dice)
        follow(tables, path, grid, day)
        for person in range(tables.people):
            known[person], _ = remember(tables, outlook.memory, person, day, known[person], grid[person, day])
    return grid


@lean
def climb(tables: Tables, ledger: Ledger, scratch: Scratch, tries: int) -> None:
    """Hill climbing: tries Swap, then Move, around each fault, until neither improves the roster."""
    stop = scratch.tries[0] + tries
    for hard in (True, False):
        before = (-1, -1)
        while before != (ledger.score[HARD], ledger.score[SOFT]):
            before = (ledger.score[HARD], ledger.score[SOFT])
            for index in range(list_faults(tables, ledger, scratch, hard)):
                if scratch.tries[0] >= stop:
                    return
                person, place = scratch.faults[index, PERSON], scratch.faults[index, PLACE]
                if person == NOBODY:
                    mend_cover(tables, ledger, scratch, place, ANY_GAIN)
                elif ledger.row_hard[person] or ledger.row_soft[person]:
                    swap = (person, place, SWAP_REACH)
                    if mend_by_exchange(tables, ledger, scratch, swap, ANY_GAIN, ANY_GAIN) >= NO_CHANGE:
                        _move(tables, ledger, scratch, person, place)


@inline
def _add_outlook(tables: Tables, outlook: Outlook, path: Path, person: int, day: int, known: int) -> None:
    for code in range(tables.codes):
        state, _, _ = step(tables, person, day, path.states[person], code)
        then_known, _ = remember(tables, outlook.memory, person, day, known, code)
        path.prices[person, code] += outlook.costs[person, day + 1, state // tables.codes, then_known]


@inline
def _draw_code(scent: Floats, prices: Floats, beta: float, point: float, dice: Dice) -> int:
    cheapest = np.inf
    for price in prices:
        cheapest = min(cheapest, price)
    chosen, total = 0, 0.0
    for code in range(len(prices)):
        if prices[code] < np.inf:
            appeal = scent[code] * (1 + (prices[code] - cheapest) / point) ** -beta
            total += appeal
            if uniform(dice) * total <= appeal:
                chosen = code
    return chosen


@inline
def _move(tables: Tables, ledger: Ledger, scratch: Scratch, person: int, day: int) -> None:
    """Ejects a shift near the fault and inserts it elsewhere in the row, at the first place that helps."""
    low, high = max(0, day - MOVE_REACH), min(tables.days, day + MOVE_REACH + 1)
    opener = below(scratch.dice, high - low)
    for turn in range(high - low):
        source = low + (opener + turn) % (high - low)
        for target in range(max(low, source - MOVE_REACH), min(high, source + MOVE_REACH + 1)):
            first, stop, way = min(source, target), max(source, target) + 1, 1 if target > source else -1
            for between in range(source, target, way):
                ledger.draft[person, between] = ledger.grid[person, between + way]
            ledger.draft[person, target] = ledger.grid[person, source]
            scratch.tries[0] += 1
            if price_draft(tables, ledger, person, first, stop) < NO_CHANGE:
                commit_row(tables, ledger, person, one_span(first, stop))
                return
            revert_row(ledger, person, one_span(first, stop))
