"""Lists a roster's violations, each as a person and a day, or as a cover."""

import numpy as np
from numpy.random import Generator

from solvers.jit import inline
from solvers.papers.changes import SearchScratch, cost_at
from solvers.tables.arrays import Tables
from solvers.tables.incremental import IncrementalScore
from solvers.tables.rng import RngState, new_rng_state, random_below
from solvers.tables.scoring import counter_score

PERSON, PLACE, WEIGHT = range(3)  # a violation's place is a day, or a cover where its person is NOBODY
NOBODY = -1


def new_scratch(tables: Tables, rng: Generator) -> SearchScratch:
    most = tables.people * tables.days + len(tables.counters.unit) + len(tables.covers.day)
    return SearchScratch(new_rng_state(rng), np.zeros(1, np.int64), np.zeros((most, 3), np.int64))


@inline
def list_violations(tables: Tables, scored: IncrementalScore, scratch: SearchScratch, hard: bool) -> int:
    """Writes the hard violations, or else the weighted ones, into the scratch. Returns how many there are."""
    covers, counters, found = tables.covers, tables.counters, 0
    cover_costs, row_costs = (covers.hard, scored.row_hard) if hard else (covers.soft, scored.row_soft)
    for cover in range(len(covers.day)):
        found = _append_violation(
            scratch, found, NOBODY, cover, cover_costs[covers.curve_origin[cover] + scored.counts[cover]]
        )
    for day in range(tables.days):
        for person in range(tables.people):
            if row_costs[person]:
                hard_amount, penalty = cost_at(tables, scored, person, day)
                found = _append_violation(scratch, found, person, day, hard_amount if hard else penalty)
    for person in range(tables.people):
        for counter in range(counters.start[person], counters.start[person + 1]):
            hard_amount, penalty = counter_score(counters, counter, scored.values[counter])
            weight = hard_amount if hard else penalty
            if weight:
                day = _counted_day(tables, scored, scratch.rng_state, person, counter)
                found = _append_violation(scratch, found, person, day, weight)
    return found


@inline
def take_heaviest(scratch: SearchScratch, count: int) -> tuple[int, int]:
    """The person and place of the heaviest violation not yet taken, and any one of equals."""
    violations, chosen, ties = scratch.violations, 0, 0
    for index in range(count):
        if violations[index, WEIGHT] > violations[chosen, WEIGHT]:
            chosen, ties = index, 1
        elif violations[index, WEIGHT] == violations[chosen, WEIGHT]:
            ties += 1
            chosen = index if random_below(scratch.rng_state, ties) == 0 else chosen
    violations[chosen, WEIGHT] = 0
    return violations[chosen, PERSON], violations[chosen, PLACE]


@inline
def _append_violation(scratch: SearchScratch, found: int, person: int, place: int, weight: int) -> int:
    if not weight:
        return found
    violations = scratch.violations
    violations[found, PERSON], violations[found, PLACE], violations[found, WEIGHT] = person, place, weight
    return found + 1


@inline
def _counted_day(
    tables: Tables, scored: IncrementalScore, rng_state: RngState, person: int, counter: int
) -> int:
    """A total has no one day, so this draws any on which another code would bring it nearer its range."""
    counters, value = tables.counters, scored.values[counter]
    profile, now = counters.profile[person], counter_score(counters, counter, value)
    over = counter_score(counters, counter, value - 1) < now
    chosen, seen = random_below(rng_state, tables.days), 0
    for day in range(tables.days):
        code = scored.grid[person, day]
        arc = tables.automata.base[person, day] + scored.state[person, day] + code
        helps = over and counter == counters.weekends[person] and tables.automata.new_weekend[arc] > 0
        for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
            if counters.start[person] + counters.link_counter[link] == counter:
                helps = (counters.sizes[counters.link_size[link], code] > 0) == over
        if helps:
            seen += 1
            chosen = day if random_below(rng_state, seen) == 0 else chosen
    return chosen
