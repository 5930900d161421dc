"""A subproblem: some people over some days, while the rest of the roster stays fixed."""

from typing import NamedTuple

import numpy as np

from solvers.engine.columns.pricing_graph import BANNED, PricingGraph
from solvers.jit import inline, inner, lean
from solvers.problem import Grid
from solvers.tables.arrays import Flags, Floats, Ints, Longs, Tables, ints
from solvers.tables.incremental import IncrementalScore
from solvers.tables.scoring import counter_score, cover_cell, transition

INFEASIBLE = 1e30


class Resources(NamedTuple):
    """The counters that a subproblem can change, which are the resources of its shortest-path problems.

    All amounts are in multiples of the counter's unit.
    """

    start: Ints  # [member + 1]
    counter: Ints  # [resource]
    outside: Longs  # [resource]: what the cells outside the subproblem add, not in units
    size_row: Ints  # [resource, day]
    least_ahead: Longs  # [resource, day + 1]: the least that the days from here on can add
    most_ahead: Longs  # [resource, day + 1]
    sizes: Longs  # [size row, code]: not in units
    counts_weekends: Flags  # [resource]: it counts weekends
    must_hold: Flags  # [resource]: the roster keeps its hard limits, so every new row must
    multiplier: Floats  # [resource]: its price for each unit, while it is not in the table
    in_table: Flags  # [resource]
    too_large: Flags  # [resource]: it does not fit in the table


class SubproblemData(NamedTuple):
    """The arrays that kernels read for one subproblem. A member is one of its people.

    Days count from `first`. The last day does not cut a weekend in two.
    """

    people: Ints  # [member]
    first: int
    days: int
    hard_row_cost: float  # what a row pays for violating a hard rule
    allowed: Flags  # [member, day, code]: diving and branching restrict this
    start: Ints  # [member]: the automaton's state on the first day
    tail_cost: Floats  # [member, node]: what ending there adds to the days after the subproblem
    counts: Ints  # [cover]: head counts without the subproblem's cells
    resources: Resources


class Subproblem(NamedTuple):
    """The people and the days to solve again."""

    people: Ints
    days: range
    fixed: Flags | None = None  # [member, day]: cells inside it that stay as they are

    @staticmethod
    def whole(tables: Tables) -> "Subproblem":
        return Subproblem(ints(range(tables.people)), range(tables.days))


def new_subproblem_data(
    tables: Tables,
    graph: PricingGraph,
    scored: IncrementalScore,
    subproblem: Subproblem,
    weekends: Longs,
    hard_row_cost: float,
) -> SubproblemData:
    """Builds a subproblem's arrays from the current roster. `weekends` holds the last day of each weekend."""
    people, days, fixed = subproblem
    allowed = tables.cells.allowed[tables.cells.kind[people, days.start : days.stop]]
    if fixed is not None:
        allowed[fixed] = scored.grid[people, days.start : days.stop][fixed, None] == np.arange(tables.codes)
    most = int(np.diff(tables.counters.start)[people].sum()) + 1
    resources = Resources(
        start=np.zeros(len(people) + 1, np.int32),
        counter=np.zeros(most, np.int32),
        outside=np.zeros(most, np.int64),
        size_row=np.zeros((most, len(days)), np.int32),
        least_ahead=np.zeros((most, len(days) + 1), np.int64),
        most_ahead=np.zeros((most, len(days) + 1), np.int64),
        sizes=tables.counters.sizes,
        counts_weekends=np.zeros(most, bool),
        must_hold=np.zeros(most, bool),
        multiplier=np.zeros(most),
        in_table=np.zeros(most, bool),
        too_large=np.zeros(most, bool),
    )
    sub = SubproblemData(
        people=people,
        first=days.start,
        days=len(days),
        hard_row_cost=hard_row_cost,
        allowed=allowed,
        start=scored.state[people, days.start],
        tail_cost=np.zeros((len(people), graph.node_count.max())),
        counts=scored.counts.copy(),
        resources=resources,
    )
    weekends_ahead = np.searchsorted(weekends, days.stop) - np.searchsorted(
        weekends, range(days.start, days.stop + 1)
    )
    _fill_subproblem_data(tables, graph, scored, sub, weekends_ahead)
    return sub


@lean
def _fill_subproblem_data(
    tables: Tables, graph: PricingGraph, scored: IncrementalScore, sub: SubproblemData, weekends_ahead: Longs
) -> None:
    resource = 0
    for member, person in enumerate(sub.people):
        for day in range(sub.first, sub.first + sub.days):
            cover_cell(tables.covers, person, day, scored.grid[person, day], -1, sub.counts)
        for node in range(graph.node_count[tables.automata.automaton[person]]):
            sub.tail_cost[member, node] = _tail_cost(
                tables, graph, scored, person, sub.first + sub.days, node
            )
        for counter in range(tables.counters.start[person], tables.counters.start[person + 1]):
            resource += _fill_resource(tables, scored, sub, member, counter, resource, weekends_ahead)
        sub.resources.start[member + 1] = resource


@inner
def _tail_cost(
    tables: Tables, graph: PricingGraph, scored: IncrementalScore, person: int, stop: int, node: int
) -> float:
    automata, automaton, cost = tables.automata, tables.automata.automaton[person], 0.0
    for day in range(stop, tables.days):
        kept, cell = scored.state[person, day], automata.base[person, day] + scored.grid[person, day]
        if node == graph.node[automaton, kept // tables.codes]:
            break
        arc = cell + graph.state[automaton, node]
        node, cost = graph.next[arc], cost + automata.soft[arc] - automata.soft[cell + kept]
        if node == BANNED:
            return INFEASIBLE
    return cost


@inner
def _fill_resource(
    tables: Tables,
    scored: IncrementalScore,
    sub: SubproblemData,
    member: int,
    counter: int,
    resource: int,
    weekends_ahead: Longs,
) -> bool:
    """Fills in a resource, and says whether the subproblem can change what the counter costs."""
    counters, resources, person = tables.counters, sub.resources, sub.people[member]
    profile, unit, outside = counters.profile[person], counters.unit[counter], scored.values[counter]
    resources.counter[resource], resources.counts_weekends[resource] = (
        counter,
        counter == counters.weekends[person],
    )
    for day in range(sub.days - 1, -1, -1):
        date, row = sub.first + day, 0
        for link in range(counters.link_start[profile, date], counters.link_start[profile, date + 1]):
            if counters.start[person] + counters.link_counter[link] == counter:
                row = counters.link_size[link]
        least, most, code = 2**60, 0, scored.grid[person, date]
        for other in range(tables.codes):
            if sub.allowed[member, day, other]:
                least, most = min(least, counters.sizes[row, other]), max(most, counters.sizes[row, other])
        outside -= counters.sizes[row, code]
        resources.size_row[resource, day] = row
        resources.least_ahead[resource, day] = resources.least_ahead[resource, day + 1] + least // unit
        resources.most_ahead[resource, day] = resources.most_ahead[resource, day + 1] + most // unit
        if resources.counts_weekends[resource]:
            outside -= tables.automata.new_weekend[
                tables.automata.base[person, date] + scored.state[person, date] + code
            ]
            resources.most_ahead[resource, day] = weekends_ahead[day]
    resources.outside[resource] = outside
    resources.must_hold[resource] = counter_score(counters, counter, scored.values[counter])[0] == 0
    lowest = resource_cost(tables, sub, resource, resources.least_ahead[resource, 0])
    return lowest > 0 or resource_cost(tables, sub, resource, resources.most_ahead[resource, 0]) > 0


@inline
def resource_cost(tables: Tables, sub: SubproblemData, resource: int, units: int) -> float:
    """What the counter costs when the subproblem adds this many units to it. Convex in `units`."""
    counters, counter = tables.counters, sub.resources.counter[resource]
    hard, soft = counter_score(
        counters, counter, sub.resources.outside[resource] + units * counters.unit[counter]
    )
    return soft + (sub.hard_row_cost * hard / counters.daily_amount[counter] if hard else 0.0)


@inner
def row_cost(
    tables: Tables, graph: PricingGraph, sub: SubproblemData, member: int, row: Grid, units: Longs
) -> float:
    """A row's cost without cover. Leaves what the row adds to each resource in units[resource]."""
    automata, resources, person = tables.automata, sub.resources, sub.people[member]
    state, cost, weekends = sub.start[member], 0.0, 0
    for day in range(sub.days):
        arc = automata.base[person, sub.first + day] + state + row[day]
        state, _, soft = transition(tables, person, sub.first + day, state, row[day])
        cost += soft + automata.hard[arc] * sub.hard_row_cost
        weekends += automata.new_weekend[arc]
    for resource in range(resources.start[member], resources.start[member + 1]):
        added = weekends if resources.counts_weekends[resource] else 0
        for day in range(sub.days):
            added += resources.sizes[resources.size_row[resource, day], row[day]]
        units[resource] = added // tables.counters.unit[resources.counter[resource]]
        cost += resource_cost(tables, sub, resource, units[resource])
    return cost + sub.tail_cost[member, graph.node[automata.automaton[person], state // tables.codes]]
