"""Lists where a ledger breaks its rules, each place as a person and a day, or as a cover."""

import numpy as np
from numpy.random import Generator

from solvers.jit import inline
from solvers.papers.changes import Scratch, cost_at
from solvers.tables.arrays import Tables
from solvers.tables.incremental import Ledger
from solvers.tables.rng import Dice, below, new_dice
from solvers.tables.scoring import counter_score

PERSON, PLACE, WEIGHT = range(3)  # a fault's place is a day, or a cover where its person is NOBODY
NOBODY = -1


def new_scratch(tables: Tables, rng: Generator) -> Scratch:
    most = tables.people * tables.days + len(tables.counters.unit) + len(tables.covers.day)
    return Scratch(new_dice(rng), np.zeros(1, np.int64), np.zeros((most, 3), np.int64))


@inline
def list_faults(tables: Tables, ledger: Ledger, scratch: Scratch, hard: bool) -> int:
    """Writes the hard faults, or else the weighted ones, into the scratch. Returns how many there are."""
    covers, counters, found = tables.covers, tables.counters, 0
    cover_costs, row_costs = (covers.hard, ledger.row_hard) if hard else (covers.soft, ledger.row_soft)
    for cover in range(len(covers.day)):
        found = _note(scratch, found, NOBODY, cover, cover_costs[covers.zero[cover] + ledger.counts[cover]])
    for day in range(tables.days):
        for person in range(tables.people):
            if row_costs[person]:
                broken, penalty = cost_at(tables, ledger, person, day)
                found = _note(scratch, found, person, day, broken if hard else penalty)
    for person in range(tables.people):
        for counter in range(counters.start[person], counters.start[person + 1]):
            broken, penalty = counter_score(counters, counter, ledger.values[counter])
            weight = broken if hard else penalty
            if weight:
                day = _counted_day(tables, ledger, scratch.dice, person, counter)
                found = _note(scratch, found, person, day, weight)
    return found


@inline
def take_heaviest(scratch: Scratch, count: int) -> tuple[int, int]:
    """The person and place of the heaviest fault not yet taken, and any one of equals."""
    faults, chosen, ties = scratch.faults, 0, 0
    for index in range(count):
        if faults[index, WEIGHT] > faults[chosen, WEIGHT]:
            chosen, ties = index, 1
        elif faults[index, WEIGHT] == faults[chosen, WEIGHT]:
            ties += 1
            chosen = index if below(scratch.dice, ties) == 0 else chosen
    faults[chosen, WEIGHT] = 0
    return faults[chosen, PERSON], faults[chosen, PLACE]


@inline
def _note(scratch: Scratch, found: int, person: int, place: int, weight: int) -> int:
    if not weight:
        return found
    faults = scratch.faults
    faults[found, PERSON], faults[found, PLACE], faults[found, WEIGHT] = person, place, weight
    return found + 1


@inline
def _counted_day(tables: Tables, ledger: Ledger, dice: Dice, person: int, counter: int) -> int:
    """A total has no one day, so this draws any on which another code would bring it nearer its range."""
    counters, value = tables.counters, ledger.values[counter]
    profile, now = counters.profile[person], counter_score(counters, counter, value)
    over = counter_score(counters, counter, value - 1) < now
    chosen, seen = below(dice, tables.days), 0
    for day in range(tables.days):
        code = ledger.grid[person, day]
        arc = tables.automata.base[person, day] + ledger.state[person, day] + code
        helps = over and counter == counters.weekends[person] and tables.automata.tick[arc] > 0
        for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
            if counters.start[person] + counters.link_counter[link] == counter:
                helps = (counters.sizes[counters.link_size[link], code] > 0) == over
        if helps:
            seen += 1
            chosen = day if below(dice, seen) == 0 else chosen
    return chosen
