"""The automata as pricing sees them: without the arcs that break a hard rule, and with no twin states."""

from typing import NamedTuple

import numpy as np

from solvers.tables.arrays import Ints, Longs, Tables, ints

BANNED = -1


class Graph(NamedTuple):
    node: Ints  # [machine, automaton state // codes]: twin states are one node
    state: Ints  # [machine, node]: an automaton state that stands for the node
    node_count: Ints  # [machine]
    next: Ints  # [arc]: a node, or BANNED
    letter: Ints  # [machine, code]: codes that no arc tells apart are one letter


def build_graph(tables: Tables) -> Graph:
    automata, machines = tables.automata, len(tables.automata.state_count)
    node, state = np.zeros((2, machines, automata.state_count.max()), np.int32)
    following, letter = np.empty_like(automata.next), np.empty((machines, tables.codes), np.int32)
    for machine, states in enumerate(automata.state_count):
        arcs, shape = slice(*automata.machine_start[machine : machine + 2]), (-1, states, tables.codes)
        banned, targets = (
            automata.hard[arcs].reshape(shape) > 0,
            automata.next[arcs].reshape(shape) // tables.codes,
        )
        outputs = np.where(
            banned, BANNED, 2 * automata.soft[arcs].reshape(shape) + automata.tick[arcs].reshape(shape)
        )
        blocks, count = np.zeros(states, np.int32), 0
        while count <= blocks.max():  # Moore's refinement
            count = blocks.max() + 1
            reached = np.where(banned, BANNED, blocks[targets])
            blocks = _number_alike(np.stack([outputs, reached]), axis=2)
        reached = np.where(banned, BANNED, blocks[targets])
        node[machine, :states], following[arcs] = blocks, reached.ravel()
        state[machine, blocks] = np.arange(states) * tables.codes
        letter[machine] = _number_alike(np.stack([outputs, reached]), axis=3)
    return Graph(node, state, ints(node.max(axis=1) + 1), following, letter)


def _number_alike(array: Longs, axis: int) -> Ints:
    numbers: dict[bytes, int] = {}
    return ints([numbers.setdefault(part.tobytes(), len(numbers)) for part in np.moveaxis(array, axis, 0)])
