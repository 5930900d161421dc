"""One person's cheapest row, at given prices for the covers.

A counter enters the table once a cheapest row has shown that it matters, for as long as there is room.
The others are loose: the table charges a Lagrange multiplier for them, and the beam honours them.
"""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.beam import Beam, new_beam, run_beam
from solvers.engine.columns.cost_to_go import Table, cost_to_go, fill_table, new_table, start_node, trace
from solvers.engine.columns.pricing_graph import Graph
from solvers.engine.columns.subproblem import NEVER, Region, gauge_cost, row_cost
from solvers.engine.columns.table_layout import OUTER, Layout, digit_range, lay_out, new_layout
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Longs, Tables

WIDEST_BEAM = 400

SMALL_TABLE = 100_000  # values; up to here any counter that matters is worth a digit
POLYAK = 0.7  # the share of the gap that one step of the multipliers aims to close


class Pricer(NamedTuple):
    """One thread's working space."""

    layout: Layout
    table: Table
    beam: Beam
    row: Grid  # [day]: the row found
    units: Longs  # [gauge]: what the last row costed adds to each
    tolerance: float  # costs this near are equal
    daily_gap: float  # for each day, the most that one step of the multipliers tries to close
    work: Floats  # [1]: a running count of operations, as a clock that is the same on every machine


def new_pricer(tables: Tables, graph: Graph, table_size: int, tolerance: float, daily_gap: float) -> Pricer:
    gauges = int(np.diff(tables.counters.start).max()) + 1
    return Pricer(
        layout=new_layout(tables.days, tables.codes),
        table=new_table(tables.days, tables.codes, int(graph.node_count.max()), table_size),
        beam=new_beam(tables.days, tables.codes, gauges, WIDEST_BEAM),
        row=np.zeros(tables.days, np.int16),
        units=np.zeros(len(tables.counters.unit) + 1, np.int64),
        tolerance=tolerance,
        daily_gap=daily_gap,
        work=np.zeros(1),
    )


@lean
def price_row(
    tables: Tables,
    graph: Graph,
    region: Region,
    member: int,
    prices: Floats,
    pricer: Pricer,
    width: int,
    cutoff: float,
) -> tuple[bool, float]:
    """Returns whether `pricer.row` now holds a row cheaper than `cutoff`, and a bound on every row."""
    gauges, layout, table, newest = region.gauges, pricer.layout, pricer.table, -1
    while True:
        loose, constant = _set_costs(tables, region, member, prices, pricer)
        used = (
            fill_table(tables, graph, region, member, layout, table)
            if lay_out(tables, region, member, layout)
            else -1
        )
        if used < 0:
            _untable(region, member, newest)
            newest = -1
            continue
        pricer.work[0] += used + 200 * region.days
        bound = constant + cost_to_go(layout, table, 0, start_node(tables, graph, region, member), 0, 0)
        if bound >= min(cutoff - pricer.tolerance, NEVER / 2):
            return False, min(bound, cutoff)
        trace(tables, graph, region, member, layout, table, pricer.row)
        row_cost(tables, graph, region, member, pricer.row, pricer.units)
        excess, newest = _review_loose(tables, region, pricer, loose, used)
        if excess <= pricer.tolerance / 2:
            return True, bound
        if newest < 0:
            break
        gauges.tabled[newest], gauges.multiplier[newest] = True, 0.0
    cutoff -= pricer.tolerance
    least, proved = run_beam(
        tables,
        graph,
        region,
        member,
        layout,
        table,
        pricer.beam,
        loose,
        width,
        min(cutoff, bound + excess),
        pricer.row,
    )
    pricer.work[0] += 10 * width * region.days * tables.codes
    _step_multipliers(tables, region, pricer, loose, min(least - bound, pricer.daily_gap * region.days))
    return least < cutoff, max(bound, proved)


@inline
def _untable(region: Region, member: int, newest: int) -> None:
    """Makes room: drops the gauge that has just come in, or else the last one."""
    if newest < 0:
        for gauge in range(region.gauges.start[member], region.gauges.start[member + 1]):
            if region.gauges.tabled[gauge]:
                newest = gauge
    region.gauges.tabled[newest], region.gauges.too_large[newest] = False, True


@inner
def _set_costs(
    tables: Tables, region: Region, member: int, prices: Floats, pricer: Pricer
) -> tuple[int, float]:
    """Returns the number of loose gauges, and what to add to the table's cost to make it a bound."""
    cells, covers, gauges, person = tables.cells, tables.covers, region.gauges, region.people[member]
    costs, team = pricer.table.cell_cost, covers.team[person]
    for day in range(region.days):
        date = region.first + day
        for code in range(tables.codes):
            cost = float(cells.soft[cells.kind[person, date], code])
            for link in range(covers.link_start[team, date, code], covers.link_start[team, date, code + 1]):
                cost += covers.link_sign[link] * prices[covers.link_cover[link]]
            costs[day, code] = cost
    loose, constant, pricer.table.tick_cost[0] = 0, 0.0, 0.0
    for gauge in range(gauges.start[member], gauges.start[member + 1]):
        if gauges.tabled[gauge]:
            continue
        multiplier, ideal = gauges.multiplier[gauge], _ideal(tables, region, gauge)
        pricer.beam.loose[loose], pricer.beam.ideal[loose] = gauge, ideal
        loose, constant = loose + 1, constant + gauge_cost(tables, region, gauge, ideal) - multiplier * ideal
        if gauges.ticks[gauge]:
            pricer.table.tick_cost[0] = multiplier
        elif multiplier:
            rate = multiplier / tables.counters.unit[gauges.counter[gauge]]
            for day in range(region.days):
                for code in range(tables.codes):
                    costs[day, code] += rate * gauges.sizes[gauges.size_row[gauge, day], code]
    return loose, constant


@inline
def _slope(tables: Tables, region: Region, gauge: int, units: int) -> float:
    return gauge_cost(tables, region, gauge, units + 1) - gauge_cost(tables, region, gauge, units)


@inner
def _ideal(tables: Tables, region: Region, gauge: int) -> int:
    """The last value at which the gauge's cost, less its multiplier's charge, is least."""
    low, high = region.gauges.least_ahead[gauge, 0], region.gauges.most_ahead[gauge, 0]
    while low < high:
        middle = (low + high) // 2
        if _slope(tables, region, gauge, middle) <= region.gauges.multiplier[gauge]:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def _excess(tables: Tables, region: Region, pricer: Pricer, index: int) -> float:
    """What a loose gauge costs the traced row beyond what the table charged for it."""
    gauge, ideal = pricer.beam.loose[index], pricer.beam.ideal[index]
    charged = gauge_cost(tables, region, gauge, ideal) + region.gauges.multiplier[gauge] * (
        pricer.units[gauge] - ideal
    )
    return gauge_cost(tables, region, gauge, pricer.units[gauge]) - charged


@inner
def _review_loose(tables: Tables, region: Region, pricer: Pricer, loose: int, used: int) -> tuple[float, int]:
    """The traced row's total excess, and the gauge that should enter the table for it, or -1."""
    gauges, total, chosen, best_claim = region.gauges, 0.0, -1, 0.0
    for index in range(loose):
        gauge, excess = pricer.beam.loose[index], _excess(tables, region, pricer, index)
        total += excess
        if excess > pricer.tolerance / 2 and not gauges.too_large[gauge]:
            breadth = _breadth(tables, region, gauge)
            grown = used * digit_range(tables, region, gauge)[1]
            room = (
                len(pricer.table.values) * (5 if pricer.layout.shape[OUTER] < 0 else 1)
                if breadth >= 0.5
                else SMALL_TABLE
            )
            if grown <= room and breadth + 1 / grown > best_claim:
                chosen, best_claim = gauge, breadth + 1 / grown
    return total, chosen


@inline
def _breadth(tables: Tables, region: Region, gauge: int) -> float:
    """The share of the region's days and duties that a gauge counts. The broad ones bind most."""
    gauges, counted = region.gauges, 0
    if gauges.ticks[gauge]:
        return 0.9
    for day in range(region.days):
        sizes = gauges.sizes[gauges.size_row[gauge, day]]
        for code in range(tables.first_duty, tables.codes):
            counted += sizes[code] > 0 or sizes[0] > 0
    return counted / (region.days * (tables.codes - tables.first_duty))


@inner
def _step_multipliers(tables: Tables, region: Region, pricer: Pricer, loose: int, gap: float) -> None:
    """A subgradient step of Polyak's length, in days' worth of each counter."""
    gauges, length = region.gauges, 0.0
    for applying in (False, True):
        for index in range(loose):
            gauge = pricer.beam.loose[index]
            if _excess(tables, region, pricer, index) <= pricer.tolerance / 2:
                continue
            per_day = (
                tables.counters.stride[gauges.counter[gauge]] / tables.counters.unit[gauges.counter[gauge]]
            )
            miss, old = (pricer.units[gauge] - pricer.beam.ideal[index]) / per_day, gauges.multiplier[gauge]
            if not applying:
                length += miss * miss
                continue
            new = old + POLYAK * gap * miss / (length * per_day)
            kink = _slope(tables, region, gauge, pricer.beam.ideal[index] - (miss < 0))
            gauges.multiplier[gauge] = min(new, kink) if miss > 0 else max(new, kink)
