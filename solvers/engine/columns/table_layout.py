"""How one person's cost-to-go table is indexed by the counters that are in it.

One counter, the outer one, has a band of values at each node. The others are digits of a slot within a block.
A digit stops at its counter's last limit, beyond which the cost is linear: the slots past it only pad the
block, so that taking an arc is one shift of a whole band, and are filled in from the last true slot.
"""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.subproblem import SubproblemData, resource_cost
from solvers.jit import inner
from solvers.tables.arrays import Floats, Ints, Longs, Tables

LARGEST_BLOCK = 256
OUTER, BLOCK, PADS, OUTER_WEEKEND_STEP, SLOT_WEEKEND_STEP = range(5)


class TableLayout(NamedTuple):
    shape: (
        Longs  # the OUTER resource or -1, the BLOCK's size, its PADS, and what a weekend adds to each index
    )
    outer_step: Ints  # [day, code]
    slot_step: Ints  # [day, code]
    true_slot: Ints  # [slot]: itself, or the slot that a pad is filled from
    surcharge: Floats  # [slot]: what a pad costs more than that slot
    final_cost: Floats  # [slot]: of ending there
    pads: Ints  # [pad]: slots


def new_layout(days: int, codes: int) -> TableLayout:
    return TableLayout(
        shape=np.zeros(5, np.int64),
        outer_step=np.zeros((days, codes), np.int32),
        slot_step=np.zeros((days, codes), np.int32),
        true_slot=np.zeros(LARGEST_BLOCK, np.int32),
        surcharge=np.zeros(LARGEST_BLOCK),
        final_cost=np.zeros(LARGEST_BLOCK),
        pads=np.zeros(LARGEST_BLOCK, np.int32),
    )


@inner
def digit_range(tables: Tables, sub: SubproblemData, resource: int) -> tuple[int, int]:
    """A resource's last true digit, and its number of digits with the pads."""
    counters, resources = tables.counters, sub.resources
    counter, last, stride = resources.counter[resource], 0, 1
    unit, reach = counters.unit[counter], resources.most_ahead[resource, 0]
    for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
        for value in (counters.low[limit], counters.high[limit]):
            units = -((resources.outside[resource] - value) // unit)
            if units <= reach:
                last = max(last, units)
    for day in range(sub.days):
        stride = max(stride, resources.most_ahead[resource, day] - resources.most_ahead[resource, day + 1])
    return last, last + 1 + stride


@inner
def fill_layout(tables: Tables, sub: SubproblemData, member: int, layout: TableLayout) -> bool:
    """Lays out a person's table. Returns False if the resources that are in it do not fit in a block."""
    resources, shape, outer, widest = sub.resources, layout.shape, -1, 0
    for resource in range(resources.start[member], resources.start[member + 1]):
        width = digit_range(tables, sub, resource)[1] if resources.in_table[resource] else 0
        if width > widest:
            outer, widest = resource, width
    shape[OUTER], shape[BLOCK], shape[PADS], shape[OUTER_WEEKEND_STEP], shape[SLOT_WEEKEND_STEP] = (
        outer,
        1,
        0,
        0,
        0,
    )
    layout.true_slot[0], layout.surcharge[0], layout.final_cost[0] = 0, 0.0, 0.0
    for day in range(sub.days):
        for code in range(tables.codes):
            layout.outer_step[day, code] = layout.slot_step[day, code] = 0
    for resource in range(resources.start[member], resources.start[member + 1]):
        if resource == outer:
            shape[OUTER_WEEKEND_STEP] = resources.counts_weekends[resource]
            _add_steps(tables, sub, resource, 1, layout.outer_step)
        elif resources.in_table[resource] and not _add_digit(tables, sub, resource, layout):
            return False
    for slot in range(shape[BLOCK]):
        if layout.true_slot[slot] != slot:
            layout.pads[shape[PADS]] = slot
            shape[PADS] += 1
    return True


@inner
def _add_digit(tables: Tables, sub: SubproblemData, resource: int, layout: TableLayout) -> bool:
    (last, digits), block = digit_range(tables, sub, resource), layout.shape[BLOCK]
    if block * digits > LARGEST_BLOCK:
        return False
    for digit in range(digits - 1, -1, -1):
        cost = resource_cost(tables, sub, resource, digit)
        surcharge = cost - resource_cost(tables, sub, resource, min(digit, last))
        for slot in range(block):
            layout.true_slot[digit * block + slot] = min(digit, last) * block + layout.true_slot[slot]
            layout.surcharge[digit * block + slot] = layout.surcharge[slot] + surcharge
            layout.final_cost[digit * block + slot] = layout.final_cost[slot] + cost
    _add_steps(tables, sub, resource, block, layout.slot_step)
    layout.shape[SLOT_WEEKEND_STEP] += block * sub.resources.counts_weekends[resource]
    layout.shape[BLOCK] = block * digits
    return True


@inner
def _add_steps(tables: Tables, sub: SubproblemData, resource: int, place: int, steps: Ints) -> None:
    resources = sub.resources
    share = 1.0 / tables.counters.unit[resources.counter[resource]]
    for day in range(sub.days):
        for code in range(tables.codes):
            steps[day, code] += place * int(
                resources.sizes[resources.size_row[resource, day], code] * share + 0.5
            )
