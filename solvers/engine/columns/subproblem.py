"""Some people over some days, with the rest of the roster held still."""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.pricing_graph import BANNED, Graph
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables, ints
from solvers.tables.incremental import Ledger
from solvers.tables.scoring import counter_score, cover_cell, step

NEVER = 1e30


class Gauges(NamedTuple):
    """The counters that a region can move. All amounts are in multiples of the counter's unit."""

    start: Ints  # [member + 1]
    counter: Ints  # [gauge]
    outside: Longs  # [gauge]: what the cells that are held still add, not in units
    size_row: Ints  # [gauge, day]
    least_ahead: Longs  # [gauge, day + 1]: the least that the days from here on can add
    most_ahead: Longs  # [gauge, day + 1]
    sizes: Longs  # [size row, code]: not in units
    ticks: Flags  # [gauge]: it counts weekends
    holds: Flags  # [gauge]: the roster keeps its hard limits, so every new row must
    multiplier: Floats  # [gauge]: its price for each unit, while it is not in the table
    tabled: Flags  # [gauge]
    too_large: Flags  # [gauge]: for the table


class Region(NamedTuple):
    """Days count from `first`. The last day does not cut a weekend in two."""

    people: Ints  # [member]
    first: int
    days: int
    breach: float  # what a row pays for breaking a hard rule
    allowed: Flags  # [member, day, code]: a dive narrows this
    start: Ints  # [member]: the automaton's state on the first day
    tail: Floats  # [member, node]: what ending there adds to the days after the region
    counts: Ints  # [cover]: head counts without the region's cells
    gauges: Gauges


class Cut(NamedTuple):
    """Where a region lies."""

    people: Ints
    days: range
    held: Flags | None = None  # [member, day]: cells inside it that stay as they are

    @staticmethod
    def whole(tables: Tables) -> "Cut":
        return Cut(ints(range(tables.people)), range(tables.days))


def open_region(
    tables: Tables, graph: Graph, ledger: Ledger, cut: Cut, weekends: Longs, breach: float
) -> Region:
    """`weekends` has the last day of each."""
    people, days, held = cut
    allowed = tables.cells.allowed[tables.cells.kind[people, days.start : days.stop]]
    if held is not None:
        allowed[held] = ledger.grid[people, days.start : days.stop][held, None] == np.arange(tables.codes)
    most = int(np.diff(tables.counters.start)[people].sum()) + 1
    gauges = Gauges(
        start=np.zeros(len(people) + 1, np.int32),
        counter=np.zeros(most, np.int32),
        outside=np.zeros(most, np.int64),
        size_row=np.zeros((most, len(days)), np.int32),
        least_ahead=np.zeros((most, len(days) + 1), np.int64),
        most_ahead=np.zeros((most, len(days) + 1), np.int64),
        sizes=tables.counters.sizes,
        ticks=np.zeros(most, bool),
        holds=np.zeros(most, bool),
        multiplier=np.zeros(most),
        tabled=np.zeros(most, bool),
        too_large=np.zeros(most, bool),
    )
    region = Region(
        people=people,
        first=days.start,
        days=len(days),
        breach=breach,
        allowed=allowed,
        start=ledger.state[people, days.start],
        tail=np.zeros((len(people), graph.node_count.max())),
        counts=ledger.counts.copy(),
        gauges=gauges,
    )
    weekends_ahead = np.searchsorted(weekends, days.stop) - np.searchsorted(
        weekends, range(days.start, days.stop + 1)
    )
    _survey(tables, graph, ledger, region, weekends_ahead)
    return region


@lean
def _survey(tables: Tables, graph: Graph, ledger: Ledger, region: Region, weekends_ahead: Longs) -> None:
    gauge = 0
    for member, person in enumerate(region.people):
        for day in range(region.first, region.first + region.days):
            cover_cell(tables.covers, person, day, ledger.grid[person, day], -1, region.counts)
        for node in range(graph.node_count[tables.automata.machine[person]]):
            region.tail[member, node] = _tail(tables, graph, ledger, person, region.first + region.days, node)
        for counter in range(tables.counters.start[person], tables.counters.start[person + 1]):
            gauge += _measure(tables, ledger, region, member, counter, gauge, weekends_ahead)
        region.gauges.start[member + 1] = gauge


@inner
def _tail(tables: Tables, graph: Graph, ledger: Ledger, person: int, stop: int, node: int) -> float:
    automata, machine, cost = tables.automata, tables.automata.machine[person], 0.0
    for day in range(stop, tables.days):
        kept, cell = ledger.state[person, day], automata.base[person, day] + ledger.grid[person, day]
        if node == graph.node[machine, kept // tables.codes]:
            break
        arc = cell + graph.state[machine, node]
        node, cost = graph.next[arc], cost + automata.soft[arc] - automata.soft[cell + kept]
        if node == BANNED:
            return NEVER
    return cost


@inner
def _measure(
    tables: Tables,
    ledger: Ledger,
    region: Region,
    member: int,
    counter: int,
    gauge: int,
    weekends_ahead: Longs,
) -> bool:
    """Fills in a gauge, and says whether the region can change what the counter costs."""
    counters, gauges, person = tables.counters, region.gauges, region.people[member]
    profile, unit, outside = counters.profile[person], counters.unit[counter], ledger.values[counter]
    gauges.counter[gauge], gauges.ticks[gauge] = counter, counter == counters.weekends[person]
    for day in range(region.days - 1, -1, -1):
        date, row = region.first + day, 0
        for link in range(counters.link_start[profile, date], counters.link_start[profile, date + 1]):
            if counters.start[person] + counters.link_counter[link] == counter:
                row = counters.link_size[link]
        least, most, code = 2**60, 0, ledger.grid[person, date]
        for other in range(tables.codes):
            if region.allowed[member, day, other]:
                least, most = min(least, counters.sizes[row, other]), max(most, counters.sizes[row, other])
        outside -= counters.sizes[row, code]
        gauges.size_row[gauge, day] = row
        gauges.least_ahead[gauge, day] = gauges.least_ahead[gauge, day + 1] + least // unit
        gauges.most_ahead[gauge, day] = gauges.most_ahead[gauge, day + 1] + most // unit
        if gauges.ticks[gauge]:
            outside -= tables.automata.tick[
                tables.automata.base[person, date] + ledger.state[person, date] + code
            ]
            gauges.most_ahead[gauge, day] = weekends_ahead[day]
    gauges.outside[gauge] = outside
    gauges.holds[gauge] = counter_score(counters, counter, ledger.values[counter])[0] == 0
    lowest = gauge_cost(tables, region, gauge, gauges.least_ahead[gauge, 0])
    return lowest > 0 or gauge_cost(tables, region, gauge, gauges.most_ahead[gauge, 0]) > 0


@inline
def gauge_cost(tables: Tables, region: Region, gauge: int, units: int) -> float:
    """What the counter costs when the region adds this many units to it. Convex in `units`."""
    counters, counter = tables.counters, region.gauges.counter[gauge]
    hard, soft = counter_score(
        counters, counter, region.gauges.outside[gauge] + units * counters.unit[counter]
    )
    return soft + (region.breach * hard / counters.stride[counter] if hard else 0.0)


@inner
def row_cost(tables: Tables, graph: Graph, region: Region, member: int, row: Grid, units: Longs) -> float:
    """Everything but cover. Leaves what the row adds to each gauge in units[gauge]."""
    automata, gauges, person = tables.automata, region.gauges, region.people[member]
    state, cost, weekends = region.start[member], 0.0, 0
    for day in range(region.days):
        arc = automata.base[person, region.first + day] + state + row[day]
        state, _, soft = step(tables, person, region.first + day, state, row[day])
        cost += soft + automata.hard[arc] * region.breach
        weekends += automata.tick[arc]
    for gauge in range(gauges.start[member], gauges.start[member + 1]):
        added = weekends if gauges.ticks[gauge] else 0
        for day in range(region.days):
            added += gauges.sizes[gauges.size_row[gauge, day], row[day]]
        units[gauge] = added // tables.counters.unit[gauges.counter[gauge]]
        cost += gauge_cost(tables, region, gauge, units[gauge])
    return cost + region.tail[member, graph.node[automata.machine[person], state // tables.codes]]
