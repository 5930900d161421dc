"""Packs row sums. Those of one person with the same coefficients become one counter with several limits."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.tables.arrays import Counters, Ints, Longs, ints, longs, offsets
from solvers.tables.terms import Coefficients, RowSum, Terms


class _CounterShape(NamedTuple):
    """What packing needs to know of a row sum's coefficients."""

    days: Ints  # those on which it can move
    rows: Ints  # each such day's row of sizes
    most: int
    unit: int
    daily_amount: float


def pack_counters(terms: Terms, row_sums: Iterable[RowSum]) -> Counters:
    problem = terms.problem
    size_rows = {np.zeros(len(problem.codes), np.int64).tobytes(): 0}
    shapes: dict[Coefficients | None, _CounterShape] = {
        None: _CounterShape(ints([]), ints([]), len(problem.weekends), 1, 1.0)
    }
    by_sizes: dict[bytes, _CounterShape] = {}  # A window has the same sizes on whichever day it begins.
    owned: list[dict[Coefficients | None, list[int]]] = [defaultdict(list) for _ in problem.staff]
    figures: list[int] = []  # low, high, hard and soft for each limit, which `owned` knows by its number
    for rule, its in terms.by_rule(row_sums):
        hard, price = rule.hard, rule.price
        for _, person, coefficients, low, high, amount in its:
            if coefficients not in shapes and coefficients is not None:
                if (sizes := coefficients.sizes.tobytes()) not in by_sizes:
                    by_sizes[sizes] = _counter_shape(coefficients.sizes, size_rows)
                shapes[coefficients] = by_sizes[sizes]._replace(
                    days=by_sizes[sizes].days + coefficients.first
                )
            if low > 0 or high < shapes[coefficients].most:
                owned[person][coefficients].append(len(figures) // 4)
                figures += low, high, amount * hard, amount * price

    profiles: dict[tuple[Coefficients | None, ...], int] = {}
    profile = ints([profiles.setdefault(tuple(counters), len(profiles)) for counters in owned])
    link_start = np.zeros((len(profiles), problem.days + 1), np.int32)
    link_counter, link_size = [], []
    for index, all_coefficients in enumerate(terms.stoppable(profiles, 1)):
        own = [shapes[coefficients] for coefficients in all_coefficients]
        days = np.concatenate([ints([]), *(shape.days for shape in own)])
        order = np.argsort(days, kind="stable")
        link_counter.append(np.repeat(ints(range(len(own))), [len(shape.days) for shape in own])[order])
        link_size.append(np.concatenate([ints([]), *(shape.rows for shape in own)])[order])
        link_start[index, 1:] = np.bincount(days, minlength=problem.days)

    start = offsets([len(counters) for counters in owned])
    in_order = [
        each for counters in terms.stoppable(owned, 1) for merged in counters.values() for each in merged
    ]
    lows, highs, hards, softs = longs(figures).reshape(-1, 4)[in_order].T.copy()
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
        unit=longs([shapes[coefficients].unit for counters in owned for coefficients in counters]),
        daily_amount=np.array(
            [shapes[coefficients].daily_amount for counters in owned for coefficients in counters], float
        ),
        limit_start=offsets([len(merged) for counters in owned for merged in counters.values()]),
        low=lows,
        high=highs,
        hard=hards,
        soft=softs,
    )


def _counter_shape(sizes: Longs, size_rows: dict[bytes, int]) -> _CounterShape:
    """The shape of a sum that begins on day 0."""
    moving, positive = np.flatnonzero(sizes.any(axis=1)), sizes[sizes > 0]
    return _CounterShape(
        days=ints(moving),
        rows=ints([size_rows.setdefault(row.tobytes(), len(size_rows)) for row in sizes[moving]]),
        most=int(sizes.max(axis=1).sum()),
        unit=int(np.gcd.reduce(positive)) or 1,
        daily_amount=float(positive.mean()) if len(positive) else 1.0,
    )
