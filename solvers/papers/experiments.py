"""The line-ups that the papers compare. The Compare page offers them, and the benchmark runs them."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple


class Entrant(NamedTuple):
    label: str
    solver: str
    settings: Mapping[str, Any] = MappingProxyType({})  # those that differ from the method's defaults


def _four_ways(solver: str) -> tuple[Entrant, ...]:
    return (
        Entrant(f"{solver} plain", solver, {"tree": False, "greedy": False}),
        Entrant(f"{solver} tree", solver, {"greedy": False}),
        Entrant(f"{solver} greedy", solver, {"tree": False}),
        Entrant(f"{solver} both", solver),
    )


LINE_UPS = {
    "bat": _four_ways("bat"),
    "pso": _four_ways("pso"),
    "three-phase": (
        *(Entrant(solver, solver) for solver in ("bat1", "bat2", "bat3")),
        Entrant("pso of five", "pso", {"members": 5, "iterations": 1000, "tree": False, "greedy": False}),
    ),
    "ants": (Entrant("aco1", "aco"), Entrant("aco2", "aco", {"preset": "aco2"})),
}
