"""A forward beam, guided by the table, that honours the counters which the table only prices.

A label's estimate never exceeds the cost of its best completion. So every row that the beam misses costs at
least as much as some label that it dropped, and the least of those estimates is a proved bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.columns.cost_to_go import Table, cost_to_go, first_arc, start_node, take
from solvers.engine.columns.pricing_graph import Graph
from solvers.engine.columns.subproblem import NEVER, Region, gauge_cost
from solvers.engine.columns.table_layout import Layout
from solvers.jit import inline, inner
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Longs, Tables

LABEL = np.dtype(
    [
        ("estimate", "f8"),  # spent + the table's cost to go
        ("spent", "f8"),  # with what the loose counters are already sure to add
        ("counters", "i8"),  # a hash of the loose counters that are still open
        ("key", "i8"),  # labels with one key have one future
        ("node", "i4"),
        ("outer", "i4"),
        ("slot", "i4"),
        ("parent", "i4"),
        ("code", "i4"),
        ("tick", "i4"),
    ]
)
MIXER = -0x61C8864680B583EB


class Beam(NamedTuple):
    labels: NDArray[np.void]  # [day + 1, label]
    offers: NDArray[np.void]  # [offer]: the next day's candidates
    units: Longs  # [day % 2, label, loose]
    loose: Ints  # [loose]: the gauges
    salt: Longs  # [loose]
    ideal: Longs  # [loose]: the final value at which a gauge costs exactly what its multiplier says
    today: Ints  # [i]: the loose counters that can move today
    added: Longs  # [i, code]: in units
    buckets: Ints  # [hash]: an offer
    estimates: Floats  # [offer]: scratch


def new_beam(days: int, codes: int, gauges: int, width: int) -> Beam:
    return Beam(
        labels=np.zeros((days + 1, width), LABEL),
        offers=np.zeros(width * codes, LABEL),
        units=np.zeros((2, width, gauges), np.int64),
        loose=np.zeros(gauges, np.int32),
        salt=np.random.default_rng(0).integers(2**62, size=gauges) * 2 + 1,
        ideal=np.zeros(gauges, np.int64),
        today=np.zeros(gauges, np.int32),
        added=np.zeros((gauges, codes), np.int64),
        buckets=np.zeros(1 << (2 * width * codes).bit_length(), np.int32),
        estimates=np.zeros(width * codes),
    )


@inner
def run_beam(
    tables: Tables,
    graph: Graph,
    region: Region,
    member: int,
    layout: Layout,
    table: Table,
    beam: Beam,
    loose: int,
    width: int,
    cutoff: float,
    row: Grid,
) -> tuple[float, float]:
    """Writes any row found below `cutoff`. Returns the least cost known, and a bound on every row."""
    root, count, bound = beam.labels[0, 0], 1, cutoff
    root.node, root.outer, root.slot, root.spent, root.counters = (
        start_node(tables, graph, region, member),
        0,
        0,
        0,
        0,
    )
    for index in range(loose):
        beam.units[0, 0, index] = 0
        root.spent += _sure_cost(tables, region, beam, index, 0, 0)
    for day in range(region.days):
        moving = _list_moving(tables, region, beam, loose, day)
        offers = _extend(tables, graph, region, member, layout, table, beam, day, count, moving, cutoff)
        count, dropped = _select(beam, day, offers, width, loose, moving, region)
        bound = min(bound, dropped)
        if count == 0:
            return cutoff, bound
    best = 0
    for label in range(count):
        if beam.labels[region.days, label].estimate < beam.labels[region.days, best].estimate:
            best = label
    cost = beam.labels[region.days, best].estimate
    for day in range(region.days, 0, -1):
        row[day - 1], best = beam.labels[day, best].code, beam.labels[day, best].parent
    return cost, min(bound, cost)


@inline
def _sure_cost(tables: Tables, region: Region, beam: Beam, index: int, day: int, units: int) -> float:
    """The least that a loose counter can cost beyond its multiplier, given its value before a day."""
    gauges, gauge = region.gauges, beam.loose[index]
    final = min(
        max(beam.ideal[index], units + gauges.least_ahead[gauge, day]), units + gauges.most_ahead[gauge, day]
    )
    return gauge_cost(tables, region, gauge, final) - gauges.multiplier[gauge] * final


@inline
def _list_moving(tables: Tables, region: Region, beam: Beam, loose: int, day: int) -> int:
    gauges, moving = region.gauges, 0
    for index in range(loose):
        gauge = beam.loose[index]
        if gauges.ticks[gauge] or gauges.most_ahead[gauge, day] > gauges.most_ahead[gauge, day + 1]:
            share = 1.0 / tables.counters.unit[gauges.counter[gauge]]
            for code in range(tables.codes):
                beam.added[moving, code] = int(gauges.sizes[gauges.size_row[gauge, day], code] * share + 0.5)
            beam.today[moving] = index
            moving += 1
    return moving


@inline
def _extend(
    tables: Tables,
    graph: Graph,
    region: Region,
    member: int,
    layout: Layout,
    table: Table,
    beam: Beam,
    day: int,
    count: int,
    moving: int,
    cutoff: float,
) -> int:
    gauges, offers = region.gauges, 0
    for parent in range(count):
        label = beam.labels[day, parent]
        arcs = first_arc(tables, graph, region, member, day, label.node)
        for code in range(tables.codes):
            if not region.allowed[member, day, code]:
                continue
            cost, rise, shift = take(tables, layout, table, day, arcs + code, code)
            node, outer, slot = graph.next[arcs + code], label.outer + rise, label.slot + shift
            spent, ahead = label.spent + cost, cost_to_go(layout, table, day + 1, node, outer, slot)
            if spent + ahead >= cutoff:
                continue
            counters, tick = label.counters, tables.automata.tick[arcs + code]
            for position in range(moving):
                index = beam.today[position]
                gauge, before = beam.loose[index], beam.units[day % 2, parent, index]
                after = before + beam.added[position, code] + tick * gauges.ticks[gauge]
                least, most = (
                    after + gauges.least_ahead[gauge, day + 1],
                    after + gauges.most_ahead[gauge, day + 1],
                )
                if gauges.ticks[gauge] or not least <= beam.ideal[index] <= most:
                    spent += _sure_cost(tables, region, beam, index, day + 1, after)
                    spent -= _sure_cost(tables, region, beam, index, day, before)
                counters += ((after if most > after else 0) - before) * beam.salt[index]
            if spent + ahead < cutoff:
                offer = beam.offers[offers]
                offer.estimate, offer.spent, offer.counters = (
                    spent + ahead,
                    spent + layout.surcharge[slot],
                    counters,
                )
                offer.node, offer.outer, offer.slot = node, outer, layout.true_slot[slot]
                offer.parent, offer.code, offer.tick = parent, code, tick
                offer.key = (counters + ((outer << 32) + (node << 12) + offer.slot)) * MIXER
                offers += 1
    return offers


@inline
def _select(
    beam: Beam, day: int, offers: int, width: int, loose: int, moving: int, region: Region
) -> tuple[int, float]:
    """The best offers become the next day's labels. Returns their number, and the best dropped estimate."""
    distinct = _drop_twins(beam, offers)
    threshold = _nth_smallest(beam.estimates, distinct, width) if distinct > width else NEVER
    room_for_ties, count = width, 0
    for offer in range(offers):
        room_for_ties -= beam.offers[offer].estimate < threshold
    for offer in beam.offers[:offers]:
        if (
            offer.estimate > threshold
            or offer.estimate == NEVER
            or (offer.estimate == threshold and room_for_ties <= 0)
        ):
            continue
        room_for_ties -= offer.estimate == threshold
        beam.labels[day + 1, count] = offer
        for index in range(loose):
            beam.units[1 - day % 2, count, index] = beam.units[day % 2, offer.parent, index]
        for position in range(moving):
            index = beam.today[position]
            ticked = offer.tick * region.gauges.ticks[beam.loose[index]]
            beam.units[1 - day % 2, count, index] += beam.added[position, offer.code] + ticked
        count += 1
    return count, threshold


@inline
def _drop_twins(beam: Beam, offers: int) -> int:
    """Of offers with one key, all but the cheapest get the estimate NEVER. The rest go to `estimates`."""
    size = 2
    while size < 2 * offers:
        size *= 2
    for bucket in range(size):
        beam.buckets[bucket] = -1
    for index in range(offers):
        offer = beam.offers[index]
        bucket = (offer.key >> 40) & (size - 1)
        while beam.buckets[bucket] >= 0 and beam.offers[beam.buckets[bucket]].key != offer.key:
            bucket = (bucket + 1) & (size - 1)
        if beam.buckets[bucket] < 0:
            beam.buckets[bucket] = index
        elif offer.estimate < beam.offers[beam.buckets[bucket]].estimate:
            beam.offers[beam.buckets[bucket]].estimate, beam.buckets[bucket] = NEVER, index
        else:
            offer.estimate = NEVER
    distinct = 0
    for offer in beam.offers[:offers]:
        beam.estimates[distinct] = offer.estimate
        distinct += offer.estimate < NEVER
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
