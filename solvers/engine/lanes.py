"""Each person's broadest counters, laid side by side so that one vector instruction prices eight limits.

A lane is one limit of one counter. Lanes hold 32-bit floats, so what they give is an estimate.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.vectors import WIDTH, Singles
from solvers.tables.arrays import Ints, Longs, Tables

MOST_LANES = 32


class Lanes(NamedTuple):
    """The count of weekends has no lane, since the automaton and not the cell says what adds to it."""

    kind: Ints  # [person, day]: days on which each code adds the same are of one kind
    sizes: Singles  # [kind, code, lane]
    used: Ints  # [person]: how many lanes, rounded up to whole vectors
    counter: Ints  # [person, lane]: -1 in a spare lane
    low: Longs  # [person, lane]
    high: Longs  # [person, lane]
    soft: Singles  # [person, lane]: for each unit outside low to high
    hard: Singles  # [person, lane]: likewise, with minutes counted as days


def lanes_of(tables: Tables) -> Lanes:
    counters = tables.counters
    limits = np.full((tables.people, MOST_LANES), -1)
    counter_of = np.repeat(np.arange(len(counters.unit)), np.diff(counters.limit_start))
    kinds: dict[bytes, int] = {}
    kind, days_of = np.zeros((tables.people, tables.days), np.int32), dict[tuple[int, bytes], list[int]]()
    breadths = breadths_of(tables)
    for person, profile in enumerate(counters.profile.tolist()):
        first, stop = counters.start[person : person + 2]
        own = np.arange(counters.limit_start[first], counters.limit_start[stop])
        own = own[counter_of[own] != counters.weekends[person]]
        own = own[np.argsort(-breadths[profile][counter_of[own] - first], kind="stable")[:MOST_LANES]]
        limits[person, : len(own)], chosen = own, counter_of[own] - first
        if (key := (profile, chosen.tobytes())) not in days_of:
            rows = _size_rows(tables, profile, chosen)
            days_of[key] = [kinds.setdefault(day.tobytes(), len(kinds)) for day in rows]
        kind[person] = days_of[key]
    rows = np.frombuffer(b"".join(kinds), np.int32).reshape(len(kinds), MOST_LANES)

    def by_lane(values: NDArray[Any], spare: int = 0) -> NDArray[Any]:
        return np.append(values, spare)[limits]

    return Lanes(
        kind=kind,
        sizes=np.ascontiguousarray(counters.sizes[rows].transpose(0, 2, 1), np.float32),
        used=(-(-(limits >= 0).sum(axis=1) // WIDTH) * WIDTH).astype(np.int32),
        counter=by_lane(counter_of, spare=-1).astype(np.int32),
        low=by_lane(counters.low),
        high=by_lane(counters.high),
        soft=by_lane(counters.soft).astype(np.float32),
        hard=by_lane(counters.hard / counters.daily_amount[counter_of]).astype(np.float32),
    )


def breadths_of(tables: Tables) -> list[Longs]:
    """[profile][counter]: the number of days on which each counter can move."""
    counters, most = tables.counters, np.diff(tables.counters.start).max()
    return [
        np.bincount(counters.link_counter[starts[0] : starts[-1]], minlength=most)
        for starts in counters.link_start
    ]


def _size_rows(tables: Tables, profile: int, chosen: Longs) -> Ints:
    """[day, lane]: the row of `sizes` by which each of the chosen counters moves."""
    counters, starts = tables.counters, tables.counters.link_start[profile]
    links, days = slice(starts[0], starts[-1]), np.repeat(np.arange(tables.days), np.diff(starts))
    rows = np.zeros((tables.days, MOST_LANES), np.int32)
    for lane, counter in enumerate(chosen):
        its = counters.link_counter[links] == counter
        rows[days[its], lane] = counters.link_size[links][its]
    return rows
