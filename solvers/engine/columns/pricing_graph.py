"""The graph that pricing searches: the automata without forbidden arcs, and with equivalent states merged."""

from typing import NamedTuple

import numpy as np

from solvers.tables.arrays import Ints, Longs, Tables, ints

BANNED = -1


class PricingGraph(NamedTuple):
    node: Ints  # [automaton, automaton state // codes]: equivalent states are one node
    state: Ints  # [automaton, node]: an automaton state that stands for the node
    node_count: Ints  # [automaton]
    next: Ints  # [arc]: a node, or BANNED
    letter: Ints  # [automaton, code]: codes that no arc tells apart are one letter


def build_pricing_graph(tables: Tables) -> PricingGraph:
    automata, automaton_count = tables.automata, len(tables.automata.state_count)
    node, state = np.zeros((2, automaton_count, automata.state_count.max()), np.int32)
    following, letter = np.empty_like(automata.next), np.empty((automaton_count, tables.codes), np.int32)
    for automaton, states in enumerate(automata.state_count):
        arcs, shape = slice(*automata.automaton_start[automaton : automaton + 2]), (-1, states, tables.codes)
        banned, targets = (
            automata.hard[arcs].reshape(shape) > 0,
            automata.next[arcs].reshape(shape) // tables.codes,
        )
        outputs = np.where(
            banned, BANNED, 2 * automata.soft[arcs].reshape(shape) + automata.new_weekend[arcs].reshape(shape)
        )
        blocks, count = np.zeros(states, np.int32), 0
        while count <= blocks.max():  # Moore's refinement
            count = blocks.max() + 1
            reached = np.where(banned, BANNED, blocks[targets])
            blocks = _number_distinct(np.stack([outputs, reached]), axis=2)
        reached = np.where(banned, BANNED, blocks[targets])
        node[automaton, :states], following[arcs] = blocks, reached.ravel()
        state[automaton, blocks] = np.arange(states) * tables.codes
        letter[automaton] = _number_distinct(np.stack([outputs, reached]), axis=3)
    return PricingGraph(node, state, ints(node.max(axis=1) + 1), following, letter)


def _number_distinct(array: Longs, axis: int) -> Ints:
    numbers: dict[bytes, int] = {}
    return ints([numbers.setdefault(part.tobytes(), len(numbers)) for part in np.moveaxis(array, axis, 0)])
