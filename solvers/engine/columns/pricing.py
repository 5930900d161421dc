"""The pricing problem: find one person's cheapest row, at given dual prices for the covers.

A counter enters the table once a cheapest row has shown that it matters, for as long as there is room.
The others are relaxed: the table charges a Lagrange multiplier for them, and the beam honours them.
"""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.beam import Beam, new_beam, run_beam
from solvers.engine.columns.cost_to_go import (
    CostToGoTable,
    cost_to_go,
    fill_table,
    new_table,
    start_node,
    trace_cheapest_row,
)
from solvers.engine.columns.pricing_graph import PricingGraph
from solvers.engine.columns.subproblem import INFEASIBLE, SubproblemData, resource_cost, row_cost
from solvers.engine.columns.table_layout import OUTER, TableLayout, digit_range, fill_layout, new_layout
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Longs, Tables

WIDEST_BEAM = 400

SMALL_TABLE = 100_000  # in values; a table up to this size takes in any counter that matters
POLYAK = 0.7  # the share of the gap that one step of the multipliers aims to close


class Pricer(NamedTuple):
    """The arrays and settings that one thread uses for pricing."""

    layout: TableLayout
    table: CostToGoTable
    beam: Beam
    row: Grid  # [day]: the row found
    units: Longs  # [resource]: what the last row costed adds to each
    tolerance: float  # costs that differ by less than this count as equal
    daily_gap: float  # for each day, the most that one step of the multipliers tries to close


def new_pricer(
    tables: Tables, graph: PricingGraph, table_size: int, tolerance: float, daily_gap: float
) -> Pricer:
    resources = int(np.diff(tables.counters.start).max()) + 1
    return Pricer(
        layout=new_layout(tables.days, tables.codes),
        table=new_table(tables.days, tables.codes, int(graph.node_count.max()), table_size),
        beam=new_beam(tables.days, tables.codes, resources, WIDEST_BEAM),
        row=np.zeros(tables.days, np.int16),
        units=np.zeros(len(tables.counters.unit) + 1, np.int64),
        tolerance=tolerance,
        daily_gap=daily_gap,
    )


@lean
def price_row(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    prices: Floats,
    pricer: Pricer,
    width: int,
    cutoff: float,
) -> tuple[bool, float]:
    """Returns whether `pricer.row` now holds a row cheaper than `cutoff`, and a bound on every row."""
    resources, layout, table, newest = sub.resources, pricer.layout, pricer.table, -1
    while True:
        relaxed, constant = _set_costs(tables, sub, member, prices, pricer)
        used = (
            fill_table(tables, graph, sub, member, layout, table)
            if fill_layout(tables, sub, member, layout)
            else -1
        )
        if used < 0:
            _remove_from_table(sub, member, newest)
            newest = -1
            continue
        bound = constant + cost_to_go(layout, table, 0, start_node(tables, graph, sub, member), 0, 0)
        if bound >= min(cutoff - pricer.tolerance, INFEASIBLE / 2):
            return False, min(bound, cutoff)
        trace_cheapest_row(tables, graph, sub, member, layout, table, pricer.row)
        row_cost(tables, graph, sub, member, pricer.row, pricer.units)
        excess, newest = _review_relaxed(tables, sub, pricer, relaxed, used)
        if excess <= pricer.tolerance / 2:
            return True, bound
        if newest < 0:
            break
        resources.in_table[newest], resources.multiplier[newest] = True, 0.0
    cutoff -= pricer.tolerance
    least, proved = run_beam(
        tables,
        graph,
        sub,
        member,
        layout,
        table,
        pricer.beam,
        relaxed,
        width,
        min(cutoff, bound + excess),
        pricer.row,
    )
    _step_multipliers(tables, sub, pricer, relaxed, min(least - bound, pricer.daily_gap * sub.days))
    return least < cutoff, max(bound, proved)


@inline
def _remove_from_table(sub: SubproblemData, member: int, newest: int) -> None:
    """Makes room: drops the resource that has just come in, or else the last one."""
    if newest < 0:
        for resource in range(sub.resources.start[member], sub.resources.start[member + 1]):
            if sub.resources.in_table[resource]:
                newest = resource
    sub.resources.in_table[newest], sub.resources.too_large[newest] = False, True


@inner
def _set_costs(
    tables: Tables, sub: SubproblemData, member: int, prices: Floats, pricer: Pricer
) -> tuple[int, float]:
    """Returns the number of relaxed resources, and what to add to the table's cost to make it a bound."""
    cells, covers, resources, person = tables.cells, tables.covers, sub.resources, sub.people[member]
    costs, group = pricer.table.cell_cost, covers.group[person]
    for day in range(sub.days):
        date = sub.first + day
        for code in range(tables.codes):
            cost = float(cells.soft[cells.kind[person, date], code])
            for link in range(covers.link_start[group, date, code], covers.link_start[group, date, code + 1]):
                cost += covers.link_sign[link] * prices[covers.link_cover[link]]
            costs[day, code] = cost
    relaxed, constant, pricer.table.weekend_cost[0] = 0, 0.0, 0.0
    for resource in range(resources.start[member], resources.start[member + 1]):
        if resources.in_table[resource]:
            continue
        multiplier, ideal = resources.multiplier[resource], _ideal_value(tables, sub, resource)
        pricer.beam.relaxed[relaxed], pricer.beam.ideal[relaxed] = resource, ideal
        relaxed, constant = (
            relaxed + 1,
            constant + resource_cost(tables, sub, resource, ideal) - multiplier * ideal,
        )
        if resources.counts_weekends[resource]:
            pricer.table.weekend_cost[0] = multiplier
        elif multiplier:
            rate = multiplier / tables.counters.unit[resources.counter[resource]]
            for day in range(sub.days):
                for code in range(tables.codes):
                    costs[day, code] += rate * resources.sizes[resources.size_row[resource, day], code]
    return relaxed, constant


@inline
def _slope(tables: Tables, sub: SubproblemData, resource: int, units: int) -> float:
    return resource_cost(tables, sub, resource, units + 1) - resource_cost(tables, sub, resource, units)


@inner
def _ideal_value(tables: Tables, sub: SubproblemData, resource: int) -> int:
    """The last value at which the resource's cost, less its multiplier's charge, is least."""
    low, high = sub.resources.least_ahead[resource, 0], sub.resources.most_ahead[resource, 0]
    while low < high:
        middle = (low + high) // 2
        if _slope(tables, sub, resource, middle) <= sub.resources.multiplier[resource]:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def _excess(tables: Tables, sub: SubproblemData, pricer: Pricer, index: int) -> float:
    """What a relaxed resource costs the traced row beyond what the table charged for it."""
    resource, ideal = pricer.beam.relaxed[index], pricer.beam.ideal[index]
    charged = resource_cost(tables, sub, resource, ideal) + sub.resources.multiplier[resource] * (
        pricer.units[resource] - ideal
    )
    return resource_cost(tables, sub, resource, pricer.units[resource]) - charged


@inner
def _review_relaxed(
    tables: Tables, sub: SubproblemData, pricer: Pricer, relaxed: int, used: int
) -> tuple[float, int]:
    """The traced row's total excess, and the resource that should enter the table for it, or -1."""
    resources, total, chosen, best_priority = sub.resources, 0.0, -1, 0.0
    for index in range(relaxed):
        resource, excess = pricer.beam.relaxed[index], _excess(tables, sub, pricer, index)
        total += excess
        if excess > pricer.tolerance / 2 and not resources.too_large[resource]:
            breadth = _breadth(tables, sub, resource)
            grown = used * digit_range(tables, sub, resource)[1]
            room = (
                len(pricer.table.values) * (5 if pricer.layout.shape[OUTER] < 0 else 1)
                if breadth >= 0.5
                else SMALL_TABLE
            )
            if grown <= room and breadth + 1 / grown > best_priority:
                chosen, best_priority = resource, breadth + 1 / grown
    return total, chosen


@inline
def _breadth(tables: Tables, sub: SubproblemData, resource: int) -> float:
    """The share of the subproblem's days and duties that a resource counts. The broad ones bind most."""
    resources, counted = sub.resources, 0
    if resources.counts_weekends[resource]:
        return 0.9
    for day in range(sub.days):
        sizes = resources.sizes[resources.size_row[resource, day]]
        for code in range(tables.first_duty, tables.codes):
            counted += sizes[code] > 0 or sizes[0] > 0
    return counted / (sub.days * (tables.codes - tables.first_duty))


@inner
def _step_multipliers(tables: Tables, sub: SubproblemData, pricer: Pricer, relaxed: int, gap: float) -> None:
    """A subgradient step of Polyak's length, in days' worth of each counter."""
    resources, length = sub.resources, 0.0
    for applying in (False, True):
        for index in range(relaxed):
            resource = pricer.beam.relaxed[index]
            if _excess(tables, sub, pricer, index) <= pricer.tolerance / 2:
                continue
            per_day = (
                tables.counters.daily_amount[resources.counter[resource]]
                / tables.counters.unit[resources.counter[resource]]
            )
            miss, old = (
                (pricer.units[resource] - pricer.beam.ideal[index]) / per_day,
                resources.multiplier[resource],
            )
            if not applying:
                length += miss * miss
                continue
            new = old + POLYAK * gap * miss / (length * per_day)
            kink = _slope(tables, sub, resource, pricer.beam.ideal[index] - (miss < 0))
            resources.multiplier[resource] = min(new, kink) if miss > 0 else max(new, kink)
