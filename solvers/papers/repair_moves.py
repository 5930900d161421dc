"""Mends one fault: by an exchange with a colleague around it, or by giving someone another code."""

from solvers.jit import inline, inner
from solvers.papers.changes import (
    BARRED,
    NO_CHANGE,
    Change,
    Scratch,
    exchange,
    one_span,
    price_draft,
    price_exchange,
)
from solvers.tables.arrays import Tables
from solvers.tables.incremental import Ledger, commit_row
from solvers.tables.rng import below

MOST_COLLEAGUES = 40  # in a larger unit, each fault is offered to this many
LONGEST_EXCHANGE = 5  # days

# A change is made if it is below the caller's `limit`, and the search ends early at one below `enough`.
ANY_GAIN = NO_CHANGE
NO_LOSS = (0, 1)
HARD_GAIN = (0, -(2**62))
NO_HARD_LOSS = (0, 2**62)
THE_BEST = (-(2**62), 0)


@inner
def mend_by_exchange(
    tables: Tables,
    ledger: Ledger,
    scratch: Scratch,
    fault: tuple[int, int, int],
    limit: Change,
    enough: Change,
) -> Change:
    """Makes the best exchange of days that helps the person. A fault is (person, day, days back to look)."""
    person, day, reach = fault
    grid, opener = ledger.grid, below(scratch.dice, tables.people)
    best, choice, ties = BARRED, (0, 0, 0), 0
    for length in range(1, LONGEST_EXCHANGE + 1):
        for first in range(min(day, tables.days - length), max(0, day - reach) - 1, -1):
            last = first + length - 1
            for turn in range(min(tables.people, MOST_COLLEAGUES)):
                partner = (opener + turn) % tables.people
                if grid[person, first] == grid[partner, first] or grid[person, last] == grid[partner, last]:
                    continue  # a shorter exchange is the same
                scratch.tries[0] += 1
                change = price_exchange(tables, ledger, person, partner, first, last + 1)
                if change < enough:
                    exchange(tables, ledger, person, partner, first, last + 1)
                    return change
                if change <= best and change < limit:
                    ties = 1 if change < best else ties + 1
                    if below(scratch.dice, ties) == 0:
                        best, choice = change, (partner, first, last + 1)
    if ties:
        exchange(tables, ledger, person, choice[0], choice[1], choice[2])
    return best


@inner
def mend_by_recoding(
    tables: Tables, ledger: Ledger, scratch: Scratch, fault: tuple[int, int, int], limit: Change
) -> Change:
    """Gives the person the best other code for one day. Only this can alter how many people work."""
    person, day, reach = fault
    best, best_day, best_code = BARRED, 0, 0
    opener = below(scratch.dice, tables.codes)
    for earlier in range(day, max(0, day - reach) - 1, -1):
        for turn in range(tables.codes):
            code = (opener + turn) % tables.codes
            change = _price_code(tables, ledger, scratch, person, earlier, code)
            if change < best:
                best, best_day, best_code = change, earlier, code
    if best >= limit:
        return BARRED
    _recode(tables, ledger, person, best_day, best_code)
    return best


@inner
def mend_cover(tables: Tables, ledger: Ledger, scratch: Scratch, cover: int, limit: Change) -> Change:
    """Moves the one person into or out of a cover who can best be moved."""
    covers, day = tables.covers, tables.covers.day[cover]
    best, best_person, best_code = BARRED, 0, 0
    opener = below(scratch.dice, tables.people)
    for turn in range(tables.people):
        person = (opener + turn) % tables.people
        for code in range(tables.codes):
            step = share(tables, cover, person, code) - share(tables, cover, person, ledger.grid[person, day])
            now = covers.zero[cover] + ledger.counts[cover]
            if (covers.hard[now + step], covers.soft[now + step]) >= (covers.hard[now], covers.soft[now]):
                continue
            change = _price_code(tables, ledger, scratch, person, day, code)
            if change < best:
                best, best_person, best_code = change, person, code
    if best >= limit:
        return BARRED
    _recode(tables, ledger, best_person, day, best_code)
    return best


@inline
def share(tables: Tables, cover: int, person: int, code: int) -> int:
    """What a person who holds a code adds to a cover's count."""
    covers = tables.covers
    team, day = covers.team[person], covers.day[cover]
    for link in range(covers.link_start[team, day, code], covers.link_start[team, day, code + 1]):
        if covers.link_cover[link] == cover:
            return covers.link_sign[link]
    return 0


@inline
def _price_code(tables: Tables, ledger: Ledger, scratch: Scratch, person: int, day: int, code: int) -> Change:
    if code == ledger.grid[person, day]:
        return BARRED
    scratch.tries[0] += 1
    ledger.draft[person, day] = code
    change = price_draft(tables, ledger, person, day, day + 1)
    ledger.draft[person, day] = ledger.grid[person, day]
    return change


@inline
def _recode(tables: Tables, ledger: Ledger, person: int, day: int, code: int) -> None:
    ledger.draft[person, day] = code
    commit_row(tables, ledger, person, one_span(day, day + 1))
