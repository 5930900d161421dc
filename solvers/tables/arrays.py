"""The arrays that kernels read. `hard` is an amount, and `soft` a penalty in thousandths."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Cells(NamedTuple):
    """What a code costs in a cell. Cells with equal costs are of one kind."""

    kind: Ints  # [person, day]
    hard: Longs  # [kind, code]
    soft: Longs  # [kind, code]
    allowed: Flags  # [kind, code]: the codes that violate the fewest hard requests; never none
    choices: NDArray[np.int16]  # [kind, i]: the allowed codes first
    choice_count: Ints  # [kind]


class Covers(NamedTuple):
    """Head counts. People who count towards the same covers are of one group."""

    group: Ints  # [person]
    link_start: Ints  # [group, day, code + 1]: a cell's links are link_start[.., code] to [.., code + 1]
    link_cover: Ints  # [link]
    link_sign: Ints  # [link]: 1, or -1 for a mentor
    day: Ints  # [cover], ascending
    day_start: Ints  # [day + 1]: a day's covers are day_start[day] to day_start[day + 1]
    codes: Flags  # [cover, code]: the codes that it counts
    least: Ints  # [cover]: the lowest count there can be
    most: Ints  # [cover]: the highest
    curve_origin: Ints  # [cover]: a count costs hard[origin + count] and soft[origin + count], both convex
    hard: Longs
    soft: Longs


class Counters(NamedTuple):
    """Sums over a row. People whose counters measure the same things share a profile."""

    start: Ints  # [person + 1]: a person's counters are start[person] to start[person + 1]
    weekends: Ints  # [person]: the counter that the automaton's new_weekend adds to, or -1
    profile: Ints  # [person]
    link_start: Ints  # [profile, day + 1]: a day's links are link_start[.., day] to [.., day + 1]
    link_counter: Ints  # [link]: counted from start[person]
    link_size: Ints  # [link]: a row of sizes
    sizes: Longs  # [size row, code]
    unit: Longs  # [counter]: the common factor of its sizes
    daily_amount: Floats  # [counter]: what a usual day adds
    limit_start: Ints  # [counter + 1]
    low: Longs  # [limit]
    high: Longs  # [limit]
    hard: Longs  # [limit]: for each unit outside low to high
    soft: Longs  # [limit]: likewise


class Automata(NamedTuple):
    """Sequences, as weighted automata. A cell takes the arc base[person, day] + state + code."""

    start: Ints  # [person]: the state after the history; states are multiples of the number of codes
    base: Ints  # [person, day]
    next: Ints  # [arc]
    hard: Longs  # [arc]
    soft: Longs  # [arc]
    new_weekend: NDArray[np.int8]  # [arc]: 1 on the first day worked of a weekend
    automaton: Ints  # [person]: people with the same sequences share one
    automaton_start: Ints  # [automaton + 1]: its first arc
    state_count: Ints  # [automaton]


class Tables(NamedTuple):
    people: int
    days: int
    codes: int
    first_duty: int  # codes from here on are duties
    cells: Cells
    covers: Covers
    counters: Counters
    automata: Automata


def ints(values: object) -> Ints:
    return np.array(values, np.int32)


def longs(values: object) -> Longs:
    return np.array(values, np.int64)


def offsets(lengths: object) -> Ints:
    """Where each of several lists starts when they are laid end to end, and where the last one stops."""
    return np.concatenate([[0], np.cumsum(longs(lengths))]).astype(np.int32)
