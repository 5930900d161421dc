"""The decorators that compile kernels with numba.

They use the `extensions` of numba's internals where those fit the installed version, and plain numba
otherwise. `mode` decides which.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from solvers.jit import cache_folders, mode
from solvers.jit.cache_folders import compile_lock

__all__ = ["compile_lock", "inline", "inner", "kernel", "lean"]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiles a function that may allocate arrays. It runs without the GIL."""
    return _cached(function)


def lean(function: Function) -> Function:
    """Compiles a function that allocates nothing, and so need not count references to its arrays."""
    return _cached(function, _nrt=False)


def inner(function: Function) -> Function:
    """A lean function that only other kernels may call. With no entry from Python, it compiles far sooner."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True)


def inline(function: Function) -> Function:
    """An inner function that is merged into its callers, so that passing it the tables costs nothing."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)


def _cached(function: Function, **options: Any) -> Function:
    if (root := cache_folders.cache_root()) is None:
        return _compiled(function, **options)
    source = cache_folders.fingerprint(Path(function.__code__.co_filename))
    with cache_folders.caching_in(root / f"{mode.current().name}-{source}"):
        return _compiled(function, cache=True, **options)


def _compiled(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, mode.current().declare(function, options))
