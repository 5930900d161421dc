"""The corrections of the three-phase bat paper, and the two repairs of the allocation paper.

Each is a random exchange on one day, aimed at one kind of violation. The papers draw blindly and loop until
the roster is feasible; here a draw is made only if it adds no more violations than it removes, which ends in
the same place sooner. The kinds are recognised by what a person's rules do, never by their names.
"""

import numpy as np

from solvers.jit import inline, lean
from solvers.papers.changes import SearchScratch, cost_at, exchange, price_exchange
from solvers.problem import Problem
from solvers.tables.arrays import Flags, Ints, Longs, Tables, ints
from solvers.tables.incremental import HARD, IncrementalScore
from solvers.tables.rng import random_below
from solvers.tables.scoring import transition

# The exchanges, and OTHER for what only the recovery can repair.
TAKE_A_SHIFT, TAKE_A_DAY_OFF, TRADE_DAY_BEFORE, TRADE_DAY_AFTER, OTHER = KINDS = range(5)
ROUNDS = 4
LONGEST_STRETCH = 14  # days back in which the day to exchange is drawn


def subunit_numbers(problem: Problem) -> Ints:
    """[code]: duties of one subunit share a number, as do those of none. Rests have -1."""
    numbers: dict[str | None, int] = {}
    duties = [numbers.setdefault(duty.subunit, len(numbers)) for duty in problem.duties]
    return ints([-1] * problem.first_duty + duties)


def kind_mask(*kinds: int) -> Flags:
    return np.isin(KINDS, kinds)


@lean
def correct(
    tables: Tables, scored: IncrementalScore, scratch: SearchScratch, used: Flags, subunits: Ints, made: Longs
) -> None:
    """Applies the exchanges that are used[kind] for as long as they help, and counts them in made[kind]."""
    for _ in range(ROUNDS):
        before = scored.score[HARD]
        for day in range(tables.days):
            for person in range(tables.people):
                if scored.row_hard[person] and cost_at(tables, scored, person, day)[0]:
                    kind = _diagnose(tables, scored, person, day)
                    if kind == TRADE_DAY_BEFORE and not used[kind]:
                        kind = TRADE_DAY_AFTER
                    if used[kind]:
                        made[kind] += _draw_exchange(tables, scored, scratch, subunits, kind, person, day)
        if scored.score[HARD] in (0, before):
            return


@inline
def _diagnose(tables: Tables, scored: IncrementalScore, person: int, day: int) -> int:
    """Picks the correction for too many days off, too many days on, or a forbidden order of shifts."""
    row, state = scored.grid[person], scored.state[person, day]
    may_work = False
    for code in range(tables.first_duty, tables.codes):
        may_work |= transition(tables, person, day, state, code)[1] == 0
    works, worked = row[day] >= tables.first_duty, day > 0 and row[day - 1] >= tables.first_duty
    if not works:
        return TAKE_A_SHIFT if may_work and not worked else OTHER
    if not may_work:
        return TAKE_A_DAY_OFF
    return TRADE_DAY_BEFORE if worked else OTHER


@inline
def _draw_exchange(
    tables: Tables,
    scored: IncrementalScore,
    scratch: SearchScratch,
    subunits: Ints,
    kind: int,
    person: int,
    day: int,
) -> bool:
    grid, first, days = scored.grid, day - (kind == TRADE_DAY_BEFORE), 1
    if kind in (TAKE_A_SHIFT, TAKE_A_DAY_OFF):
        works = subunits[grid[person, day]] >= 0
        while first > 0 and days < LONGEST_STRETCH and (subunits[grid[person, first - 1]] >= 0) == works:
            first, days = first - 1, days + 1
    first_day, first_partner = (
        random_below(scratch.rng_state, days),
        random_below(scratch.rng_state, tables.people),
    )
    level_partner, level_day = -1, -1
    for day_turn in range(days):
        chosen = first + (first_day + day_turn) % days
        for turn in range(tables.people):
            partner = (first_partner + turn) % tables.people
            if _suits(subunits, kind, grid[person, chosen], grid[partner, chosen]):
                hard, _ = price_exchange(tables, scored, person, partner, chosen, chosen + 1)
                if hard < 0:
                    exchange(tables, scored, person, partner, chosen, chosen + 1)
                    return True
                if hard == 0:
                    level_partner, level_day = partner, chosen
    if level_partner >= 0:
        exchange(tables, scored, person, level_partner, level_day, level_day + 1)
    return level_partner >= 0


@inline
def _suits(subunits: Ints, kind: int, own: int, theirs: int) -> bool:
    if kind == TAKE_A_SHIFT:  # correction 1: with someone who works that day
        return subunits[theirs] >= 0
    if kind == TAKE_A_DAY_OFF:  # correction 2 and repair 1: with someone who is off
        return subunits[theirs] < 0
    if kind == TRADE_DAY_BEFORE:  # correction 3: with someone in the same subunit
        return own != theirs and subunits[theirs] == subunits[own]
    return own != theirs  # repair 2: with anyone whose shift keeps the rule
