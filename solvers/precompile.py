"""Loads a solver's compiled code, or compiles it the first time, before its clock starts."""

import datetime as dt
import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

from solvers.jit import compile_lock
from solvers.methods import METHODS
from solvers.monitor import Monitor
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Pattern, Request, Stretch, Total, Weekends
from solvers.tables.build import build_tables

Search = Callable[[Any, Any, np.random.Generator, Monitor], None]

# Small, with every kind of term, and with no roster of penalty 0 to end a search before it has begun.
WARM_UP_PROBLEM = Problem(
    start=dt.date(2024, 1, 1),
    days=7,
    shifts=(Shift("D", 480), Shift("N", 480)),
    duties=(Duty("D", "D"), Duty("N", "N")),
    staff=tuple(Person(name) for name in "ABCD"),
    rules=(
        Cover(of=("D",), min=1, max=1),
        Cover(of=("N",), min=1, max=1),
        Pattern(sequence=(("N",), ("D",))),
        Stretch(of=("work",), min=2, weight=1),
        Total(of=("work",), max=5),
        Weekends(max=0, weight=1),
        Request(avoid=("N",), weight=1),
    ),
)

_loaded: dict[str, Search] = {}


class _WarmUpMonitor(Monitor):
    """Lets a search take a few steps."""

    steps = 3

    def keep_going(self) -> bool:
        self.steps -= 1
        return self.steps >= 0


def is_loaded(solver: str) -> bool:
    """Returns whether this process has already loaded a solver.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
    """
    return solver in _loaded


def load(solver: str) -> Search:
    """Returns a solver's search function, having run it once on a tiny problem to compile it.

    If the solver's module has a function named `warm_up`, that is run instead of the search.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
    """
    if solver not in _loaded:
        module_name, _, function = METHODS[solver].search.partition(":")
        with compile_lock(module_name):
            module = importlib.import_module(module_name)
            warm_up: Search = getattr(module, "warm_up", getattr(module, function))
            warm_up(
                build_tables(WARM_UP_PROBLEM),
                METHODS[solver].settings(),
                np.random.default_rng(0),
                _WarmUpMonitor(WARM_UP_PROBLEM),
            )
            _loaded[solver] = getattr(module, function)
    return _loaded[solver]
