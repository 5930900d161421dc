"""Repairs one violation: by an exchange with a colleague around it, or by giving someone another code."""

from solvers.jit import inline, inner
from solvers.papers.changes import (
    FORBIDDEN,
    NO_CHANGE,
    Change,
    SearchScratch,
    exchange,
    one_span,
    price_draft,
    price_exchange,
)
from solvers.tables.arrays import Tables
from solvers.tables.incremental import IncrementalScore, commit_row
from solvers.tables.rng import random_below

MOST_COLLEAGUES = 40  # in a larger unit, each violation is offered to this many
LONGEST_EXCHANGE = 5  # days

# A change is made if it is below the caller's `limit`, and the search ends early at one below `enough`.
ANY_GAIN = NO_CHANGE
NO_LOSS = (0, 1)
HARD_GAIN = (0, -(2**62))
NO_HARD_LOSS = (0, 2**62)
THE_BEST = (-(2**62), 0)


@inner
def repair_by_exchange(
    tables: Tables,
    scored: IncrementalScore,
    scratch: SearchScratch,
    violation: tuple[int, int, int],
    limit: Change,
    enough: Change,
) -> Change:
    """Makes the best exchange of days that helps the person. `violation` is (person, day, days back)."""
    person, day, reach = violation
    grid, offset = scored.grid, random_below(scratch.rng_state, tables.people)
    best, choice, ties = FORBIDDEN, (0, 0, 0), 0
    for length in range(1, LONGEST_EXCHANGE + 1):
        for first in range(min(day, tables.days - length), max(0, day - reach) - 1, -1):
            last = first + length - 1
            for turn in range(min(tables.people, MOST_COLLEAGUES)):
                partner = (offset + turn) % tables.people
                if grid[person, first] == grid[partner, first] or grid[person, last] == grid[partner, last]:
                    continue  # a shorter exchange is the same
                scratch.tries[0] += 1
                change = price_exchange(tables, scored, person, partner, first, last + 1)
                if change < enough:
                    exchange(tables, scored, person, partner, first, last + 1)
                    return change
                if change <= best and change < limit:
                    ties = 1 if change < best else ties + 1
                    if random_below(scratch.rng_state, ties) == 0:
                        best, choice = change, (partner, first, last + 1)
    if ties:
        exchange(tables, scored, person, choice[0], choice[1], choice[2])
    return best


@inner
def repair_by_recoding(
    tables: Tables,
    scored: IncrementalScore,
    scratch: SearchScratch,
    violation: tuple[int, int, int],
    limit: Change,
) -> Change:
    """Gives the person the best other code for one day. Only this can alter how many people work."""
    person, day, reach = violation
    best, best_day, best_code = FORBIDDEN, 0, 0
    offset = random_below(scratch.rng_state, tables.codes)
    for earlier in range(day, max(0, day - reach) - 1, -1):
        for turn in range(tables.codes):
            code = (offset + turn) % tables.codes
            change = _price_code(tables, scored, scratch, person, earlier, code)
            if change < best:
                best, best_day, best_code = change, earlier, code
    if best >= limit:
        return FORBIDDEN
    _recode(tables, scored, person, best_day, best_code)
    return best


@inner
def repair_cover(
    tables: Tables, scored: IncrementalScore, scratch: SearchScratch, cover: int, limit: Change
) -> Change:
    """Moves the one person into or out of a cover who can best be moved."""
    covers, day = tables.covers, tables.covers.day[cover]
    best, best_person, best_code = FORBIDDEN, 0, 0
    offset = random_below(scratch.rng_state, tables.people)
    for turn in range(tables.people):
        person = (offset + turn) % tables.people
        for code in range(tables.codes):
            step = cover_contribution(tables, cover, person, code) - cover_contribution(
                tables, cover, person, scored.grid[person, day]
            )
            now = covers.curve_origin[cover] + scored.counts[cover]
            if (covers.hard[now + step], covers.soft[now + step]) >= (covers.hard[now], covers.soft[now]):
                continue
            change = _price_code(tables, scored, scratch, person, day, code)
            if change < best:
                best, best_person, best_code = change, person, code
    if best >= limit:
        return FORBIDDEN
    _recode(tables, scored, best_person, day, best_code)
    return best


@inline
def cover_contribution(tables: Tables, cover: int, person: int, code: int) -> int:
    """What a person who holds a code adds to a cover's count."""
    covers = tables.covers
    group, day = covers.group[person], covers.day[cover]
    for link in range(covers.link_start[group, day, code], covers.link_start[group, day, code + 1]):
        if covers.link_cover[link] == cover:
            return covers.link_sign[link]
    return 0


@inline
def _price_code(
    tables: Tables, scored: IncrementalScore, scratch: SearchScratch, person: int, day: int, code: int
) -> Change:
    if code == scored.grid[person, day]:
        return FORBIDDEN
    scratch.tries[0] += 1
    scored.draft[person, day] = code
    change = price_draft(tables, scored, person, day, day + 1)
    scored.draft[person, day] = scored.grid[person, day]
    return change


@inline
def _recode(tables: Tables, scored: IncrementalScore, person: int, day: int, code: int) -> None:
    scored.draft[person, day] = code
    commit_row(tables, scored, person, one_span(day, day + 1))
