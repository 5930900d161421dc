"""Loads a solver's compiled code, or compiles it the first time, before its clock starts."""

import atexit
import datetime as dt
import importlib
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import product
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np

from solvers.jit import cache_folders, compile_lock
from solvers.methods import METHODS
from solvers.monitor import Monitor
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Pattern, Request, Stretch, Total, Weekends
from solvers.tables.build import build_tables

if TYPE_CHECKING:
    from solvers.engine.kernel_sets import KernelSet

Search = Callable[[Any, Any, np.random.Generator, Monitor], None]
Tiers = Sequence[Sequence["KernelSet"]]

STAGED = "auto"  # the solver that can begin before all of it is compiled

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
_begun: set[str] = set()
_loaded_sets: set[str] = set()
_marking = threading.Lock()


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


def is_loading(solver: str) -> bool:
    """Returns whether a thread of this process has begun to `load` a solver, and has not failed.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
    """
    return solver in _begun


def load(solver: str) -> Search:
    """Returns a solver's search function, having called each of its kernels once to compile it.

    A solver's module names its kernels in `TIERS`, or has a function named `warm_up` that calls them.
    Otherwise the search is run on a tiny problem.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
    """
    if solver not in _loaded:
        _begun.add(solver)
        try:
            if tiers := _tiers(solver):
                _load_tiers(tiers, len(tiers))
                _mark_as_compiled(solver)
            else:
                _warm_up(solver)
        except BaseException:
            _begun.discard(solver)
            raise
        _loaded[solver] = search_of(solver)
    return _loaded[solver]


def load_start(solver: str, alone: bool = False) -> None:
    """Loads enough of a solver for its search to begin, which is all of it if it has been compiled before.

    Otherwise a second process shares the work, for as long as this one lives.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
        alone: Whether to do without that process.
    """
    mark = cache_folders.compiled_mark(_module_name(solver))
    if solver != STAGED or (mark and mark.exists()):
        load(solver)
        return
    if mark and not (alone or is_loading(solver)):
        _start_second_compiler(solver)
    _load_tiers(_tiers(solver), 1)


def search_of(solver: str) -> Search:
    """Returns a solver's search function, whether or not its kernels are loaded.

    Args:
        solver: The name of a solver in `METHODS`, such as "auto" or "exact".
    """
    search: Search = getattr(_module(solver), METHODS[solver].search.partition(":")[2])
    return search


def _module_name(solver: str) -> str:
    return METHODS[solver].search.partition(":")[0]


def _module(solver: str) -> ModuleType:
    return importlib.import_module(_module_name(solver))


def _tiers(solver: str) -> Tiers:
    return getattr(_module(solver), "TIERS", ())


def _warm_up(solver: str) -> None:
    with compile_lock(_module_name(solver)):
        getattr(_module(solver), "warm_up", search_of(solver))(
            build_tables(WARM_UP_PROBLEM),
            METHODS[solver].settings(),
            np.random.default_rng(0),
            _WarmUpMonitor(WARM_UP_PROBLEM),
        )


def _load_tiers(tiers: Tiers, count: int) -> None:
    """Loads the first tiers. In each, it begins with the sets that nobody else is compiling."""
    with _marking:
        for kernels in (kernels for tier in tiers for kernels in tier):
            kernels.is_awaited = kernels.name not in _loaded_sets
    tables = build_tables(WARM_UP_PROBLEM)
    for tier, wait in product(tiers[:count], (False, True)):
        for kernels in (kernels for kernels in tier if kernels.is_awaited):
            with suppress(TimeoutError), compile_lock(kernels.name, wait):
                kernels.call_each(WARM_UP_PROBLEM, tables)
                with _marking:
                    _loaded_sets.add(kernels.name)
                    kernels.is_awaited = False


def _mark_as_compiled(solver: str) -> None:
    if mark := cache_folders.compiled_mark(_module_name(solver)):
        with suppress(OSError):
            mark.touch()


@cache
def _start_second_compiler(solver: str) -> None:
    with suppress(OSError):
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import load; load({solver!r})"],
            env=cache_folders.child_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        threading.Thread(target=process.wait, daemon=True).start()
        atexit.register(process.kill)
