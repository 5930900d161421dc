"""The sets of methods that the papers compare. The Compare page offers them, and the benchmark runs them."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple


class LineUpEntry(NamedTuple):
    """One solver, with its settings, in a comparison.

    Attributes:
        label: The name to show.
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
        settings: The settings that differ from the solver's defaults.
    """

    label: str
    solver: str
    settings: Mapping[str, Any] = MappingProxyType({})


def _four_ways(solver: str) -> tuple[LineUpEntry, ...]:
    return (
        LineUpEntry(f"{solver} plain", solver, {"tree": False, "greedy": False}),
        LineUpEntry(f"{solver} tree", solver, {"greedy": False}),
        LineUpEntry(f"{solver} greedy", solver, {"tree": False}),
        LineUpEntry(f"{solver} both", solver),
    )


LINE_UPS = {
    "bat": _four_ways("bat"),
    "pso": _four_ways("pso"),
    "three-phase": (
        *(LineUpEntry(solver, solver) for solver in ("bat1", "bat2", "bat3")),
        LineUpEntry("pso of five", "pso", {"members": 5, "iterations": 1000, "tree": False, "greedy": False}),
    ),
    "ants": (LineUpEntry("aco1", "aco"), LineUpEntry("aco2", "aco", {"preset": "aco2"})),
}
