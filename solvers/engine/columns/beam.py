"""A forward beam search that enforces the counters which the cost-to-go table only prices.

A label's estimate never exceeds the cost of its best completion. So every row that the beam misses costs at
least as much as some label that it dropped, and the least of those estimates is a proved bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.columns.cost_to_go import CostToGoTable, arc_step, cost_to_go, first_arc, start_node
from solvers.engine.columns.pricing_graph import PricingGraph
from solvers.engine.columns.subproblem import INFEASIBLE, SubproblemData, resource_cost
from solvers.engine.columns.table_layout import TableLayout
from solvers.jit import inline, inner
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Longs, Tables

LABEL = np.dtype(
    [
        ("estimate", "f8"),  # cost_so_far + the table's cost to go
        ("cost_so_far", "f8"),  # with what the relaxed counters are already sure to add
        ("counters", "i8"),  # a hash of the relaxed counters that are still open
        ("key", "i8"),  # labels with the same key have the same completions
        ("node", "i4"),
        ("outer", "i4"),
        ("slot", "i4"),
        ("parent", "i4"),
        ("code", "i4"),
        ("new_weekend", "i4"),
    ]
)
HASH_MULTIPLIER = -0x61C8864680B583EB


class Beam(NamedTuple):
    labels: NDArray[np.void]  # [day + 1, label]
    candidates: NDArray[np.void]  # [candidate]: the next day's candidates
    units: Longs  # [day % 2, label, relaxed]
    relaxed: Ints  # [relaxed]: the resources
    salt: Longs  # [relaxed]
    ideal: Longs  # [relaxed]: the final value at which a resource costs exactly what its multiplier says
    today: Ints  # [i]: the relaxed counters that can move today
    added: Longs  # [i, code]: in units
    buckets: Ints  # [hash]: a candidate
    estimates: Floats  # [candidate]: scratch


def new_beam(days: int, codes: int, resources: int, width: int) -> Beam:
    return Beam(
        labels=np.zeros((days + 1, width), LABEL),
        candidates=np.zeros(width * codes, LABEL),
        units=np.zeros((2, width, resources), np.int64),
        relaxed=np.zeros(resources, np.int32),
        salt=np.random.default_rng(0).integers(2**62, size=resources) * 2 + 1,
        ideal=np.zeros(resources, np.int64),
        today=np.zeros(resources, np.int32),
        added=np.zeros((resources, codes), np.int64),
        buckets=np.zeros(1 << (2 * width * codes).bit_length(), np.int32),
        estimates=np.zeros(width * codes),
    )


@inner
def run_beam(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
    beam: Beam,
    relaxed: int,
    width: int,
    cutoff: float,
    row: Grid,
) -> tuple[float, float]:
    """Writes any row found below `cutoff`. Returns the least cost known, and a bound on every row."""
    root, count, bound = beam.labels[0, 0], 1, cutoff
    root.node, root.outer, root.slot, root.cost_so_far, root.counters = (
        start_node(tables, graph, sub, member),
        0,
        0,
        0,
        0,
    )
    for index in range(relaxed):
        beam.units[0, 0, index] = 0
        root.cost_so_far += _least_extra_cost(tables, sub, beam, index, 0, 0)
    for day in range(sub.days):
        moving = _list_moving(tables, sub, beam, relaxed, day)
        candidates = _extend(tables, graph, sub, member, layout, table, beam, day, count, moving, cutoff)
        count, dropped = _select(beam, day, candidates, width, relaxed, moving, sub)
        bound = min(bound, dropped)
        if count == 0:
            return cutoff, bound
    best = 0
    for label in range(count):
        if beam.labels[sub.days, label].estimate < beam.labels[sub.days, best].estimate:
            best = label
    cost = beam.labels[sub.days, best].estimate
    for day in range(sub.days, 0, -1):
        row[day - 1], best = beam.labels[day, best].code, beam.labels[day, best].parent
    return cost, min(bound, cost)


@inline
def _least_extra_cost(
    tables: Tables, sub: SubproblemData, beam: Beam, index: int, day: int, units: int
) -> float:
    """The least that a relaxed counter can cost beyond its multiplier, given its value before a day."""
    resources, resource = sub.resources, beam.relaxed[index]
    final = min(
        max(beam.ideal[index], units + resources.least_ahead[resource, day]),
        units + resources.most_ahead[resource, day],
    )
    return resource_cost(tables, sub, resource, final) - resources.multiplier[resource] * final


@inline
def _list_moving(tables: Tables, sub: SubproblemData, beam: Beam, relaxed: int, day: int) -> int:
    resources, moving = sub.resources, 0
    for index in range(relaxed):
        resource = beam.relaxed[index]
        if (
            resources.counts_weekends[resource]
            or resources.most_ahead[resource, day] > resources.most_ahead[resource, day + 1]
        ):
            share = 1.0 / tables.counters.unit[resources.counter[resource]]
            for code in range(tables.codes):
                beam.added[moving, code] = int(
                    resources.sizes[resources.size_row[resource, day], code] * share + 0.5
                )
            beam.today[moving] = index
            moving += 1
    return moving


@inline
def _extend(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
    beam: Beam,
    day: int,
    count: int,
    moving: int,
    cutoff: float,
) -> int:
    resources, candidates = sub.resources, 0
    for parent in range(count):
        label = beam.labels[day, parent]
        arcs = first_arc(tables, graph, sub, member, day, label.node)
        for code in range(tables.codes):
            if not sub.allowed[member, day, code]:
                continue
            cost, outer_step, slot_step = arc_step(tables, layout, table, day, arcs + code, code)
            node, outer, slot = graph.next[arcs + code], label.outer + outer_step, label.slot + slot_step
            cost_so_far, ahead = (
                label.cost_so_far + cost,
                cost_to_go(layout, table, day + 1, node, outer, slot),
            )
            if cost_so_far + ahead >= cutoff:
                continue
            counters, new_weekend = label.counters, tables.automata.new_weekend[arcs + code]
            for position in range(moving):
                index = beam.today[position]
                resource, before = beam.relaxed[index], beam.units[day % 2, parent, index]
                after = (
                    before + beam.added[position, code] + new_weekend * resources.counts_weekends[resource]
                )
                least, most = (
                    after + resources.least_ahead[resource, day + 1],
                    after + resources.most_ahead[resource, day + 1],
                )
                if resources.counts_weekends[resource] or not least <= beam.ideal[index] <= most:
                    cost_so_far += _least_extra_cost(tables, sub, beam, index, day + 1, after)
                    cost_so_far -= _least_extra_cost(tables, sub, beam, index, day, before)
                counters += ((after if most > after else 0) - before) * beam.salt[index]
            if cost_so_far + ahead < cutoff:
                candidate = beam.candidates[candidates]
                candidate.estimate, candidate.cost_so_far, candidate.counters = (
                    cost_so_far + ahead,
                    cost_so_far + layout.surcharge[slot],
                    counters,
                )
                candidate.node, candidate.outer, candidate.slot = node, outer, layout.true_slot[slot]
                candidate.parent, candidate.code, candidate.new_weekend = parent, code, new_weekend
                candidate.key = (counters + ((outer << 32) + (node << 12) + candidate.slot)) * HASH_MULTIPLIER
                candidates += 1
    return candidates


@inline
def _select(
    beam: Beam, day: int, candidates: int, width: int, relaxed: int, moving: int, sub: SubproblemData
) -> tuple[int, float]:
    """Keeps the best candidates as labels. Returns their number, and the best dropped estimate."""
    distinct = _drop_dominated(beam, candidates)
    threshold = _nth_smallest(beam.estimates, distinct, width) if distinct > width else INFEASIBLE
    room_for_ties, count = width, 0
    for candidate in range(candidates):
        room_for_ties -= beam.candidates[candidate].estimate < threshold
    for candidate in beam.candidates[:candidates]:
        if (
            candidate.estimate > threshold
            or candidate.estimate == INFEASIBLE
            or (candidate.estimate == threshold and room_for_ties <= 0)
        ):
            continue
        room_for_ties -= candidate.estimate == threshold
        beam.labels[day + 1, count] = candidate
        for index in range(relaxed):
            beam.units[1 - day % 2, count, index] = beam.units[day % 2, candidate.parent, index]
        for position in range(moving):
            index = beam.today[position]
            weekend_added = candidate.new_weekend * sub.resources.counts_weekends[beam.relaxed[index]]
            beam.units[1 - day % 2, count, index] += beam.added[position, candidate.code] + weekend_added
        count += 1
    return count, threshold


@inline
def _drop_dominated(beam: Beam, candidates: int) -> int:
    """Keeps the cheapest candidate of each key, and lists the estimates of those kept.

    The others get the estimate INFEASIBLE.
    """
    size = 2
    while size < 2 * candidates:
        size *= 2
    for bucket in range(size):
        beam.buckets[bucket] = -1
    for index in range(candidates):
        candidate = beam.candidates[index]
        bucket = (candidate.key >> 40) & (size - 1)
        while beam.buckets[bucket] >= 0 and beam.candidates[beam.buckets[bucket]].key != candidate.key:
            bucket = (bucket + 1) & (size - 1)
        if beam.buckets[bucket] < 0:
            beam.buckets[bucket] = index
        elif candidate.estimate < beam.candidates[beam.buckets[bucket]].estimate:
            beam.candidates[beam.buckets[bucket]].estimate, beam.buckets[bucket] = INFEASIBLE, index
        else:
            candidate.estimate = INFEASIBLE
    distinct = 0
    for candidate in beam.candidates[:candidates]:
        beam.estimates[distinct] = candidate.estimate
        distinct += candidate.estimate < INFEASIBLE
    return distinct


@inline
def _nth_smallest(values: Floats, count: int, rank: int) -> float:
    """Hoare's selection, counting from 0. It reorders the values."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = values[(low + high) // 2], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return values[rank]
