"""Declares a kernel with all of our extensions of numba's internals. Importing this may fail."""

from collections.abc import Callable
from typing import Any

import numba

from solvers.jit.by_reference import Reference, referenced, take_references_from_python
from solvers.jit.checked_cache import check_cache_files
from solvers.jit.link_only import LinkOnly


def declare(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """Returns what `numba.njit(**options)` would, with the extensions that apply to such a kernel."""
    is_lean, is_inner = "_nrt" in options, "no_cpython_wrapper" in options
    if is_inner:
        options = options | {"pipeline_class": LinkOnly}
    dispatcher: Any = numba.njit(**options)(function)
    if options.get("cache"):
        check_cache_files(dispatcher)
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, named: resolve(
        tuple(_passed_as(arg, is_lean) for arg in args), named
    )
    if is_lean and not is_inner:
        take_references_from_python(dispatcher)
    return dispatcher


def _passed_as(kind: Any, is_lean: bool) -> Any:
    """The type that an argument is passed as. Left alone, each constant and width would compile anew."""
    kind = numba.types.unliteral(kind.target if isinstance(kind, Reference) else kind)
    if kind in (numba.int8, numba.int16, numba.int32):
        return numba.int64
    return referenced(kind) if is_lean else kind
