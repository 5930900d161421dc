"""How the table of one person's costs-to-go is indexed by the counters that it honours.

One counter, the outer one, has a band of values at each node. The others are digits of a slot within a block.
A digit stops at its counter's last limit, beyond which the cost is linear: the slots past it only pad the
block, so that taking an arc is one shift of a whole band, and are filled in from the last true slot.
"""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.subproblem import Region, gauge_cost
from solvers.jit import inner
from solvers.tables.arrays import Floats, Ints, Longs, Tables

LARGEST_BLOCK = 256
OUTER, BLOCK, PADS, OUTER_TICK, SLOT_TICK = range(5)


class Layout(NamedTuple):
    shape: Longs  # the OUTER gauge or -1, the BLOCK's size, its PADS, and what a weekend adds to each index
    outer_step: Ints  # [day, code]
    slot_step: Ints  # [day, code]
    true_slot: Ints  # [slot]: itself, or the slot that a pad is filled from
    surcharge: Floats  # [slot]: what a pad costs more than that slot
    final_cost: Floats  # [slot]: of ending there
    pads: Ints  # [pad]: slots


def new_layout(days: int, codes: int) -> Layout:
    return Layout(
        shape=np.zeros(5, np.int64),
        outer_step=np.zeros((days, codes), np.int32),
        slot_step=np.zeros((days, codes), np.int32),
        true_slot=np.zeros(LARGEST_BLOCK, np.int32),
        surcharge=np.zeros(LARGEST_BLOCK),
        final_cost=np.zeros(LARGEST_BLOCK),
        pads=np.zeros(LARGEST_BLOCK, np.int32),
    )


@inner
def digit_range(tables: Tables, region: Region, gauge: int) -> tuple[int, int]:
    """A gauge's last true digit, and its number of digits with the pads."""
    counters, gauges = tables.counters, region.gauges
    counter, last, stride = gauges.counter[gauge], 0, 1
    unit, reach = counters.unit[counter], gauges.most_ahead[gauge, 0]
    for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
        for value in (counters.low[limit], counters.high[limit]):
            units = -((gauges.outside[gauge] - value) // unit)
            if units <= reach:
                last = max(last, units)
    for day in range(region.days):
        stride = max(stride, gauges.most_ahead[gauge, day] - gauges.most_ahead[gauge, day + 1])
    return last, last + 1 + stride


@inner
def lay_out(tables: Tables, region: Region, member: int, layout: Layout) -> bool:
    """False if the person's tabled gauges do not fit in a block."""
    gauges, shape, outer, widest = region.gauges, layout.shape, -1, 0
    for gauge in range(gauges.start[member], gauges.start[member + 1]):
        width = digit_range(tables, region, gauge)[1] if gauges.tabled[gauge] else 0
        if width > widest:
            outer, widest = gauge, width
    shape[OUTER], shape[BLOCK], shape[PADS], shape[OUTER_TICK], shape[SLOT_TICK] = outer, 1, 0, 0, 0
    layout.true_slot[0], layout.surcharge[0], layout.final_cost[0] = 0, 0.0, 0.0
    for day in range(region.days):
        for code in range(tables.codes):
            layout.outer_step[day, code] = layout.slot_step[day, code] = 0
    for gauge in range(gauges.start[member], gauges.start[member + 1]):
        if gauge == outer:
            shape[OUTER_TICK] = gauges.ticks[gauge]
            _add_steps(tables, region, gauge, 1, layout.outer_step)
        elif gauges.tabled[gauge] and not _add_digit(tables, region, gauge, layout):
            return False
    for slot in range(shape[BLOCK]):
        if layout.true_slot[slot] != slot:
            layout.pads[shape[PADS]] = slot
            shape[PADS] += 1
    return True


@inner
def _add_digit(tables: Tables, region: Region, gauge: int, layout: Layout) -> bool:
    (last, digits), block = digit_range(tables, region, gauge), layout.shape[BLOCK]
    if block * digits > LARGEST_BLOCK:
        return False
    for digit in range(digits - 1, -1, -1):
        cost = gauge_cost(tables, region, gauge, digit)
        surcharge = cost - gauge_cost(tables, region, gauge, min(digit, last))
        for slot in range(block):
            layout.true_slot[digit * block + slot] = min(digit, last) * block + layout.true_slot[slot]
            layout.surcharge[digit * block + slot] = layout.surcharge[slot] + surcharge
            layout.final_cost[digit * block + slot] = layout.final_cost[slot] + cost
    _add_steps(tables, region, gauge, block, layout.slot_step)
    layout.shape[SLOT_TICK] += block * region.gauges.ticks[gauge]
    layout.shape[BLOCK] = block * digits
    return True


@inner
def _add_steps(tables: Tables, region: Region, gauge: int, place: int, steps: Ints) -> None:
    gauges = region.gauges
    share = 1.0 / tables.counters.unit[gauges.counter[gauge]]
    for day in range(region.days):
        for code in range(tables.codes):
            steps[day, code] += place * int(gauges.sizes[gauges.size_row[gauge, day], code] * share + 0.5)
