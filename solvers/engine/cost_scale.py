"""The size of a problem's costs, from which temperatures and step sizes follow."""

import math
from typing import NamedTuple

import numpy as np

from solvers.rules import SCALE
from solvers.tables.arrays import Tables


class CostScale(NamedTuple):
    """The range of a problem's costs, in thousandths."""

    min_step: float  # the least that a change of one cell can cost
    max_step: float  # the most that one term can charge for it
    granularity: int  # every penalty is a multiple of this


def cost_scale_of(tables: Tables) -> CostScale:
    covers, counters = tables.covers, tables.counters
    curves = {
        (curve_origin + least, curve_origin + most + 1)
        for curve_origin, least, most in zip(covers.curve_origin, covers.least, covers.most, strict=True)
    }
    cover_costs = [covers.soft[first:stop] for first, stop in curves]
    counter_of = np.repeat(np.arange(len(counters.unit)), np.diff(counters.limit_start))
    cell_costs = tables.cells.soft[tables.cells.allowed]
    sequence_costs = tables.automata.soft[tables.automata.hard == 0]
    steps = np.concatenate(
        [
            np.unique(cell_costs),
            np.unique(sequence_costs),
            counters.soft * counters.daily_amount[counter_of],
            *(np.abs(np.diff(curve)) for curve in cover_costs),
        ]
    )
    steps = steps[steps > 0]
    if not len(steps):
        return CostScale(float(SCALE), float(SCALE), SCALE)
    limits = np.concatenate([counters.low, counters.high])
    limits[np.abs(limits) > 2**39] = 0
    counter_multiples = np.gcd(np.tile(counters.unit[counter_of], 2), limits) * np.tile(counters.soft, 2)
    parts = (cell_costs, sequence_costs, counter_multiples, covers.soft)
    return CostScale(
        float(steps.min()), float(steps.max()), math.gcd(*(int(np.gcd.reduce(part)) for part in parts))
    )
