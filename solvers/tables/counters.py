"""Packs tallies. A person's tallies of one meter become one counter with several limits."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.tables.arrays import Counters, ints, longs, offsets
from solvers.tables.terms import Meter, Tally, Terms


class _Gauge(NamedTuple):
    """What packing needs to know of a meter."""

    days: list[int]  # those on which it can move
    rows: list[int]  # each such day's row of sizes
    most: int
    unit: int
    stride: float


def pack_counters(terms: Terms, tallies: Iterable[Tally]) -> Counters:
    problem = terms.problem
    size_rows = {np.zeros(len(problem.codes), np.int64).tobytes(): 0}
    gauges: dict[Meter | None, _Gauge] = {None: _Gauge([], [], len(problem.weekends), 1, 1.0)}
    owned: list[dict[Meter | None, list[Tally]]] = [{} for _ in problem.staff]
    for tally in tallies:
        if tally.meter is not None and tally.meter not in gauges:
            gauges[tally.meter] = _gauge(tally.meter, size_rows)
        if tally.low > 0 or tally.high < gauges[tally.meter].most:
            owned[tally.person].setdefault(tally.meter, []).append(tally)

    profiles: dict[tuple[Meter | None, ...], int] = {}
    profile = ints([profiles.setdefault(tuple(counters), len(profiles)) for counters in owned])
    link_start = np.zeros((len(profiles), problem.days + 1), np.int32)
    link_counter, link_size = [], []
    for index, meters in enumerate(profiles):
        days = ints([day for meter in meters for day in gauges[meter].days])
        order = np.argsort(days, kind="stable")
        link_counter.append(np.repeat(np.arange(len(meters)), [len(gauges[m].days) for m in meters])[order])
        link_size.append(ints([row for meter in meters for row in gauges[meter].rows])[order])
        link_start[index, 1:] = np.bincount(days, minlength=problem.days)

    start = offsets([len(counters) for counters in owned])
    limits = [tally for counters in owned for merged in counters.values() for tally in merged]
    return Counters(
        start=start,
        weekends=ints(
            [start[p] + list(own).index(None) if None in own else -1 for p, own in enumerate(owned)]
        ),
        profile=profile,
        link_start=np.cumsum(link_start, dtype=np.int32).reshape(link_start.shape),
        link_counter=ints(np.concatenate(link_counter)),
        link_size=ints(np.concatenate(link_size)),
        sizes=np.frombuffer(b"".join(size_rows), np.int64).reshape(len(size_rows), -1).copy(),
        unit=longs([gauges[meter].unit for counters in owned for meter in counters]),
        stride=np.array([gauges[meter].stride for counters in owned for meter in counters], float),
        limit_start=offsets([len(merged) for counters in owned for merged in counters.values()]),
        low=longs([tally.low for tally in limits]),
        high=longs([tally.high for tally in limits]),
        hard=longs([tally.amount * tally.rule.hard for tally in limits]),
        soft=longs([tally.amount * tally.rule.price for tally in limits]),
    )


def _gauge(meter: Meter, size_rows: dict[bytes, int]) -> _Gauge:
    moving = np.flatnonzero(meter.sizes.any(axis=1))
    positive = meter.sizes[meter.sizes > 0]
    return _Gauge(
        days=(moving + meter.first).tolist(),
        rows=[size_rows.setdefault(row.tobytes(), len(size_rows)) for row in meter.sizes[moving]],
        most=int(meter.sizes.max(axis=1).sum()),
        unit=int(np.gcd.reduce(positive)) or 1,
        stride=float(positive.mean()) if len(positive) else 1.0,
    )
