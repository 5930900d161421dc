"""Tries each extension of numba on tiny kernels. Run as a program, it prints what failed and exits with 1."""

import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from solvers.jit.cache_folders import caching_in

LEAN = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
INNER = LEAN | {"no_cpython_wrapper": True}


class _Cells(NamedTuple):
    weight: int
    values: Any


class _Nested(NamedTuple):
    offset: int
    cells: _Cells


def _weighted(cells: _Cells, index: int) -> int:
    return cells.weight * cells.values[index]


def _add(nested: _Nested, index: int) -> None:
    nested.cells.values[index] = nested.offset + _weighted(nested.cells, index)


def _add_twice(nested: _Nested) -> int:
    _add(nested, 0)
    _add(nested, nested.cells.values[1])
    return nested.cells.values[0]


def _from_owner(nested: _Nested) -> int:
    return _add_twice(_Nested(nested.offset, _Cells(nested.cells.weight, nested.cells.values.copy())))


def check(folder: Path) -> None:
    """Raises unless the kernels answer rightly, both when compiled and when loaded from a cache."""
    from solvers.jit.extensions import declare  # A failure to import is one of the things to report.

    plain = {function.__name__: function for function in (_weighted, _add, _add_twice, _from_owner)}
    options: dict[str, dict[str, Any]] = {
        "_weighted": INNER | {"forceinline": True},
        "_add": INNER,
        "_add_twice": LEAN | {"cache": True},
        "_from_owner": {"nogil": True, "cache": True},
    }
    for cache_hits in (0, 1):
        with caching_in(folder):
            kernels = {name: declare(function, options[name]) for name, function in plain.items()}
        globals().update(kernels)  # Kernels find each other by their global names.
        nested = _Nested(1, _Cells(10, np.array([3, 2, 5], np.int32)))
        answers = [
            kernels["_add_twice"](nested),
            kernels["_from_owner"](nested),
            *nested.cells.values.tolist(),
        ]
        if answers != [31, 311, 31, 2, 51]:
            raise ValueError(f"wrong answers {answers}")
        if sum(kernels["_add_twice"].stats.cache_hits.values()) != cache_hits:
            raise ValueError("the cache was not used")


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            check(Path(scratch))
    except Exception as error:
        print(f"{type(error).__name__}: {error}".splitlines()[0])
        sys.exit(1)
