"""The ants' working memory (Ramli et al., 2019): the least that the rest of a row can cost, from any day on.

It knows requests and sequences, and a few small totals such as "one day off a week". It does not know cover.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.jit import inline, lean
from solvers.papers.day_by_day import HARD_PRICE
from solvers.tables.arrays import Flags, Longs, Tables
from solvers.tables.scoring import counter_score, transition

LEVELS = 4  # a remembered total stands at 0, 1, 2, or more
DIGITS = 2  # totals remembered at once; a memory is a number with this many digits in base LEVELS
LARGEST_LOOKAHEAD = 60_000_000  # entries times codes, which bounds both its memory and its time

Costs = NDArray[np.float32]


class Memory(NamedTuple):
    place: Longs  # [counter]: its digit's place value, or 0 if it is not remembered
    last_day: Longs  # [counter]: when it is charged, and its digit is freed
    size: int  # how many memories there are


class Lookahead(NamedTuple):
    costs: Costs  # [person, day + 1, state, memory]; empty where it would be too large
    memory: Memory


def new_lookahead(tables: Tables) -> Lookahead:
    for digits in range(DIGITS, -1, -1):
        memory = choose_memory(tables, digits)
        shape = (tables.people, tables.days + 1, int(tables.automata.state_count.max()), memory.size)
        if np.prod(shape) * tables.codes <= LARGEST_LOOKAHEAD:
            costs = np.zeros(shape, np.float32)
            for person, kinds in enumerate(tables.cells.kind):
                fill_lookahead(tables, memory, person, tables.cells.allowed[kinds], costs[person])
            return Lookahead(costs, memory)
    return Lookahead(np.zeros((0, 0, 0, 0), np.float32), memory)


def least_cost(tables: Tables, memory: Memory, person: int, allowed: Flags) -> float:
    """The least cost of any row that keeps to allowed[day, code]."""
    costs = np.zeros((tables.days + 1, tables.automata.state_count.max(), memory.size), np.float32)
    return fill_lookahead(tables, memory, person, allowed, costs)


def choose_memory(tables: Tables, digits: int = DIGITS) -> Memory:
    """Gives each small total, the hard ones first, a digit that is free on all of its days."""
    place, last_day = np.zeros((2, len(tables.counters.unit)), np.int64)
    for person in range(tables.people):
        taken = np.zeros((digits, tables.days), bool)
        for _, counter, first, last in sorted(_small_totals(tables, person)):
            for digit in np.flatnonzero(~taken[:, first : last + 1].any(axis=1))[:1]:
                taken[digit, first : last + 1] = True
                place[counter], last_day[counter] = LEVELS**digit, last
    return Memory(place, last_day, int(place.max(initial=0)) * LEVELS or 1)


def _small_totals(tables: Tables, person: int) -> list[tuple[bool, int, int, int]]:
    """Lists a person's small totals, each as (only weighted, counter, first day, last day)."""
    counters, found = tables.counters, []
    starts = counters.link_start[counters.profile[person]]
    linked = counters.start[person] + counters.link_counter[starts[0] : starts[-1]]
    link_days = np.repeat(np.arange(tables.days), np.diff(starts))
    for counter in np.unique(linked).tolist():
        limits = slice(counters.limit_start[counter], counters.limit_start[counter + 1])
        if (counters.high[limits] < (LEVELS - 1) * counters.unit[counter]).all():
            days = link_days[linked == counter]
            found.append((not counters.hard[limits].any(), counter, int(days[0]), int(days[-1])))
    return found


@lean
def fill_lookahead(tables: Tables, memory: Memory, person: int, allowed: Flags, costs: Costs) -> float:
    """Fills one person's costs[day, state, memory] backwards, and returns what their whole row can cost."""
    automata = tables.automata
    states = automata.state_count[automata.automaton[person]]
    for day in range(tables.days - 1, -1, -1):
        for memory_state in range(memory.size):
            for state in range(states):
                costs[day, state, memory_state] = np.inf
            for code in range(tables.codes):
                if not allowed[day, code]:
                    continue
                next_memory_state, due = advance_memory(tables, memory, person, day, memory_state, code)
                for state in range(states):
                    then, hard, soft = transition(tables, person, day, state * tables.codes, code)
                    cost = (
                        HARD_PRICE * hard
                        + soft
                        + due
                        + costs[day + 1, then // tables.codes, next_memory_state]
                    )
                    costs[day, state, memory_state] = min(costs[day, state, memory_state], cost)
    return costs[0, automata.start[person] // tables.codes, 0]


@inline
def advance_memory(
    tables: Tables, memory: Memory, person: int, day: int, memory_state: int, code: int
) -> tuple[int, float]:
    """The memory after one more day, and the price of the remembered totals that end with it."""
    counters, due = tables.counters, 0.0
    profile = counters.profile[person]
    for link in range(counters.link_start[profile, day], counters.link_start[profile, day + 1]):
        counter = counters.start[person] + counters.link_counter[link]
        place, unit = memory.place[counter], counters.unit[counter]
        if place:
            before = memory_state // place % LEVELS
            after = min(LEVELS - 1, before + counters.sizes[counters.link_size[link], code] // unit)
            if day == memory.last_day[counter]:
                hard, soft = counter_score(counters, counter, after * unit)
                due, after = due + HARD_PRICE * hard + soft, 0
            memory_state += (after - before) * place
    return memory_state, due
