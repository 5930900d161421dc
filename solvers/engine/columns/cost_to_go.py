"""Backward dynamic programming for pricing: the least cost from each state to the end of the row.

A state is a day, a node of the pricing graph, and the values of the counters that are in the table.
"""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.pricing_graph import BANNED, PricingGraph
from solvers.engine.columns.subproblem import INFEASIBLE, SubproblemData, resource_cost
from solvers.engine.columns.table_layout import (
    BLOCK,
    LARGEST_BLOCK,
    OUTER,
    OUTER_WEEKEND_STEP,
    PADS,
    SLOT_WEEKEND_STEP,
    TableLayout,
)
from solvers.jit import inline, inner
from solvers.problem import Grid
from solvers.tables.arrays import Floats, Ints, Tables

EMPTY = 2**30


class CostToGoTable(NamedTuple):
    cell_cost: Floats  # [day, code]: by requests, covers' prices and multipliers
    weekend_cost: Floats  # [1]: the multiplier on weekends
    moves: Ints  # [day, move]: of the codes that the table cannot tell apart, the cheapest
    move_count: Ints  # [day]
    most_duties: Ints  # [1]: among a day's moves. Any fewer than all, and the table proves no bound
    low: Ints  # [day + 1, node]: the band of the outer counter; empty where low > high
    high: Ints  # [day + 1, node]
    origin: Ints  # [day + 1, node]: a cost is values[origin + outer * block + slot]
    values: Floats


def new_table(days: int, codes: int, nodes: int, size: int) -> CostToGoTable:
    return CostToGoTable(
        cell_cost=np.zeros((days, codes)),
        weekend_cost=np.zeros(1),
        moves=np.zeros((days, codes), np.int32),
        move_count=np.zeros(days, np.int32),
        most_duties=np.full(1, codes, np.int32),
        low=np.zeros((days + 1, nodes), np.int32),
        high=np.zeros((days + 1, nodes), np.int32),
        origin=np.zeros((days + 1, nodes), np.int32),
        values=np.zeros(max(size, (days + 1) * nodes) + 2 * LARGEST_BLOCK),
    )


@inline
def start_node(tables: Tables, graph: PricingGraph, sub: SubproblemData, member: int) -> int:
    return graph.node[tables.automata.automaton[sub.people[member]], sub.start[member] // tables.codes]


@inline
def first_arc(
    tables: Tables, graph: PricingGraph, sub: SubproblemData, member: int, day: int, node: int
) -> int:
    person = sub.people[member]
    return (
        tables.automata.base[person, sub.first + day] + graph.state[tables.automata.automaton[person], node]
    )


@inline
def arc_step(
    tables: Tables, layout: TableLayout, table: CostToGoTable, day: int, arc: int, code: int
) -> tuple[float, int, int]:
    """An arc's cost, and its steps in the outer counter and in the slot."""
    new_weekend = tables.automata.new_weekend[arc]
    return (
        table.cell_cost[day, code] + tables.automata.soft[arc] + new_weekend * table.weekend_cost[0],
        layout.outer_step[day, code] + new_weekend * layout.shape[OUTER_WEEKEND_STEP],
        layout.slot_step[day, code] + new_weekend * layout.shape[SLOT_WEEKEND_STEP],
    )


@inline
def cost_to_go(
    layout: TableLayout, table: CostToGoTable, day: int, node: int, outer: int, slot: int
) -> float:
    if node == BANNED or not table.low[day, node] <= outer <= table.high[day, node]:
        return INFEASIBLE
    return table.values[table.origin[day, node] + outer * layout.shape[BLOCK] + slot]


@inner
def fill_table(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
) -> int:
    """Fills the table backwards. Returns how many values it used, or -1 if there is no room for them."""
    nodes = graph.node_count[tables.automata.automaton[sub.people[member]]]
    _choose_moves(tables, graph, sub, member, layout, table)
    _reach_forward(tables, graph, sub, member, layout, table)
    used, room, block = 0, len(table.values) - 2 * LARGEST_BLOCK, layout.shape[BLOCK]
    for day in range(sub.days, -1, -1):
        for node in range(nodes):
            if table.low[day, node] > table.high[day, node]:
                continue
            if day == sub.days:
                _trim_last_band(tables, sub, member, layout, table, node)
            else:
                _trim_band(
                    tables,
                    graph,
                    layout,
                    table,
                    day,
                    node,
                    first_arc(tables, graph, sub, member, day, node),
                )
            size = (np.int64(table.high[day, node]) - table.low[day, node] + 1) * block
            if size <= 0:
                continue
            if used + size > room:
                return -1
            table.origin[day, node] = used - table.low[day, node] * block
            used += size
            if day == sub.days:
                _fill_last(tables, sub, member, layout, table, node)
            else:
                _fill(
                    tables,
                    graph,
                    layout,
                    table,
                    day,
                    node,
                    first_arc(tables, graph, sub, member, day, node),
                )
    return used


@inner
def trace_cheapest_row(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
    row: Grid,
) -> None:
    """Writes the table's cheapest row, of which there must be one."""
    node, outer, slot = start_node(tables, graph, sub, member), 0, 0
    for day in range(sub.days):
        arcs, least = first_arc(tables, graph, sub, member, day, node), np.inf
        for code in table.moves[day, : table.move_count[day]]:
            cost, outer_step, slot_step = arc_step(tables, layout, table, day, arcs + code, code)
            cost += cost_to_go(
                layout, table, day + 1, graph.next[arcs + code], outer + outer_step, slot + slot_step
            )
            if cost < least:
                least, row[day] = cost, code
        _, outer_step, slot_step = arc_step(tables, layout, table, day, arcs + row[day], row[day])
        node, outer, slot = (
            graph.next[arcs + row[day]],
            outer + outer_step,
            layout.true_slot[slot + slot_step],
        )


@inline
def _choose_moves(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
) -> None:
    letters = graph.letter[tables.automata.automaton[sub.people[member]]]
    for day in range(sub.days):
        count = 0
        for code in range(tables.codes):
            if sub.allowed[member, day, code]:
                move = 0
                while move < count and not (
                    letters[table.moves[day, move]] == letters[code]
                    and layout.outer_step[day, table.moves[day, move]] == layout.outer_step[day, code]
                    and layout.slot_step[day, table.moves[day, move]] == layout.slot_step[day, code]
                ):
                    move += 1
                if move == count or table.cell_cost[day, code] < table.cell_cost[day, table.moves[day, move]]:
                    table.moves[day, move] = code
                count = max(count, move + 1)
        table.move_count[day] = _keep_cheapest(tables, table, day, count)


@inline
def _keep_cheapest(tables: Tables, table: CostToGoTable, day: int, count: int) -> int:
    """Drops the most costly duties, but never a rest. Returns how many moves are left."""
    moves, costs, duties = table.moves[day], table.cell_cost[day], 0
    for code in moves[:count]:
        duties += code >= tables.first_duty
    for _ in range(duties - table.most_duties[0]):
        dearest = -1
        for move in range(count):
            if moves[move] >= tables.first_duty and (
                dearest < 0 or costs[moves[move]] > costs[moves[dearest]]
            ):
                dearest = move
        count -= 1
        moves[dearest] = moves[count]
    return count


@inline
def _reach_forward(
    tables: Tables,
    graph: PricingGraph,
    sub: SubproblemData,
    member: int,
    layout: TableLayout,
    table: CostToGoTable,
) -> None:
    nodes = graph.node_count[tables.automata.automaton[sub.people[member]]]
    for day in range(sub.days + 1):
        for node in range(nodes):
            table.low[day, node], table.high[day, node] = EMPTY, -EMPTY
    start = start_node(tables, graph, sub, member)
    table.low[0, start] = table.high[0, start] = 0
    for day in range(sub.days):
        for node in range(nodes):
            low, high = table.low[day, node], table.high[day, node]
            if low <= high:
                arcs = first_arc(tables, graph, sub, member, day, node)
                for code in table.moves[day, : table.move_count[day]]:
                    target = graph.next[arcs + code]
                    if target != BANNED:
                        _, outer_step, _ = arc_step(tables, layout, table, day, arcs + code, code)
                        table.low[day + 1, target] = min(table.low[day + 1, target], low + outer_step)
                        table.high[day + 1, target] = max(table.high[day + 1, target], high + outer_step)


@inline
def _trim_last_band(
    tables: Tables, sub: SubproblemData, member: int, layout: TableLayout, table: CostToGoTable, node: int
) -> None:
    """Trims a node's band on the last day to the outer counter's hard limits."""
    counters, resource = tables.counters, layout.shape[OUTER]
    low, high = table.low[sub.days, node], table.high[sub.days, node]
    if resource >= 0 and sub.resources.must_hold[resource]:
        counter, outside = sub.resources.counter[resource], sub.resources.outside[resource]
        for limit in range(counters.limit_start[counter], counters.limit_start[counter + 1]):
            if counters.hard[limit]:
                low = max(low, -((outside - counters.low[limit]) // counters.unit[counter]))
                high = min(high, (counters.high[limit] - outside) // counters.unit[counter])
    if low > high or sub.tail_cost[member, node] >= INFEASIBLE:
        low, high = EMPTY, -EMPTY
    table.low[sub.days, node], table.high[sub.days, node] = low, high


@inline
def _trim_band(
    tables: Tables,
    graph: PricingGraph,
    layout: TableLayout,
    table: CostToGoTable,
    day: int,
    node: int,
    arcs: int,
) -> None:
    """Trims a node's band to the values from which some band of the next day can be reached."""
    low, high = EMPTY, -EMPTY
    for code in table.moves[day, : table.move_count[day]]:
        target = graph.next[arcs + code]
        if target != BANNED and table.low[day + 1, target] <= table.high[day + 1, target]:
            _, outer_step, _ = arc_step(tables, layout, table, day, arcs + code, code)
            low, high = (
                min(low, table.low[day + 1, target] - outer_step),
                max(high, table.high[day + 1, target] - outer_step),
            )
    table.low[day, node], table.high[day, node] = (
        max(low, table.low[day, node]),
        min(high, table.high[day, node]),
    )


@inline
def _fill_last(
    tables: Tables, sub: SubproblemData, member: int, layout: TableLayout, table: CostToGoTable, node: int
) -> None:
    resource, block = layout.shape[OUTER], layout.shape[BLOCK]
    for outer in range(table.low[sub.days, node], table.high[sub.days, node] + 1):
        cost = sub.tail_cost[member, node] + (
            resource_cost(tables, sub, resource, outer) if resource >= 0 else 0.0
        )
        for slot in range(block):
            table.values[table.origin[sub.days, node] + outer * block + slot] = cost + layout.final_cost[slot]


@inline
def _fill(
    tables: Tables,
    graph: PricingGraph,
    layout: TableLayout,
    table: CostToGoTable,
    day: int,
    node: int,
    arcs: int,
) -> None:
    values, block, origin = table.values, layout.shape[BLOCK], table.origin[day, node]
    low, high = table.low[day, node], table.high[day, node]
    for place in range(np.uint64(origin + low * block), np.uint64(origin + (high + 1) * block)):
        values[place] = INFEASIBLE
    for code in table.moves[day, : table.move_count[day]]:
        target = graph.next[arcs + code]
        if target != BANNED:
            cost, outer_step, slot_step = arc_step(tables, layout, table, day, arcs + code, code)
            first, last = (
                max(low, table.low[day + 1, target] - outer_step),
                min(high, table.high[day + 1, target] - outer_step),
            )
            if first <= last:
                source = table.origin[day + 1, target] + (first + outer_step) * block + slot_step
                _relax(values, origin + first * block, source, (last - first + 1) * block - slot_step, cost)
    for pad in layout.pads[: layout.shape[PADS]]:
        back, surcharge = np.uint64(pad - layout.true_slot[pad]), layout.surcharge[pad]
        padded = np.uint64(origin + low * block + pad)
        for _ in range(high - low + 1):
            values[padded] = values[padded - back] + surcharge
            padded += np.uint64(block)


@inline
def _relax(values: Floats, target: int, source: int, length: int, cost: float) -> None:
    """Lowers each target value to its source value plus `cost`. Unsigned indices let the loop vectorise."""
    into, out_of = np.uint64(target), np.uint64(source)
    for offset in range(np.uint64(length)):
        kept, offered = values[into + offset], values[out_of + offset] + cost
        values[into + offset] = offered if offered < kept else kept
