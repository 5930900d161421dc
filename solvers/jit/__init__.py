"""Compiles kernels with numba, and keeps them in a cache that no edit can leave stale.

numba notices a change to a kernel's own file, but not to a kernel that it calls in another. So each
module's cache folder is named by a hash of its source and of every solver module that it imports.
"""

import hashlib
import os
import re
import tempfile
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock

from solvers.jit.by_reference import Reference, referenced, take_references_from_python
from solvers.jit.checked_cache import check_cache_files
from solvers.jit.link_only import LinkOnly

Function = TypeVar("Function", bound=Callable[..., Any])

PACKAGE = Path(__file__).parents[1]
IMPORT = re.compile(r"^from solvers([\w.]*) import (\w+(?:, \w+)*)?", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compiles a function that may allocate arrays. It runs without the GIL."""
    return _cached(function)


def lean(function: Function) -> Function:
    """Compiles a function that allocates nothing, and so need not count references to its arrays."""
    return _cached(function, _nrt=False)


def inner(function: Function) -> Function:
    """A lean function that only other kernels may call. With no entry from Python, it compiles far sooner."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True, pipeline_class=LinkOnly)


def inline(function: Function) -> Function:
    """An inner function that is merged into its callers, so that passing it the tables costs nothing."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True, pipeline_class=LinkOnly, forceinline=True)


def compile_lock(name: str) -> AbstractContextManager[object]:
    """Waits while another process or thread compiles the kernels of this name, so that its work is reused."""
    root = _cache_root()
    return FileLock(root / f"{name}-{zlib.crc32(bytes(PACKAGE)):x}.lock") if root else nullcontext()


def _cached(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    root, previous = _cache_root(), config.CACHE_DIR
    config.CACHE_DIR = str(root / _fingerprint(Path(function.__code__.co_filename))) if root else previous
    try:
        return _compiled(function, cache=bool(root), **options)
    finally:
        config.CACHE_DIR = previous


def _compiled(function: Function, **options: Any) -> Function:
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher: Any = numba.njit(**options)(function)
    if options.get("cache"):
        check_cache_files(dispatcher)
    resolve, lean = dispatcher.get_call_template, "_nrt" in options
    dispatcher.get_call_template = lambda args, named: resolve(
        tuple(_passed(arg, lean) for arg in args), named
    )
    if lean and "no_cpython_wrapper" not in options:
        take_references_from_python(dispatcher)
    return cast(Function, dispatcher)


def _passed(kind: Any, lean: bool) -> Any:
    """The type that an argument is passed as. Left alone, each constant and width would compile anew."""
    kind = numba.types.unliteral(kind.target if isinstance(kind, Reference) else kind)
    if kind in (numba.int8, numba.int16, numba.int32):
        return numba.int64
    return referenced(kind) if lean else kind


@cache
def _cache_root() -> Path | None:
    """The first folder that can be written, of the user's choice, the user's cache and the data folder."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    data = os.environ.get("WARDROTA_HOME")
    for name in (
        os.environ.get("NUMBA_CACHE_DIR"),
        f"{user_cache}/wardrota/kernels",
        data and f"{data}/kernels",
    ):
        try:
            if name:
                folder = Path(name).expanduser()
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except (OSError, RuntimeError):
            continue
    return None


@cache
def _fingerprint(source: Path) -> str:
    found, waiting = {source}, [source]
    while waiting:
        fresh = _imports(waiting.pop()) - found
        found |= fresh
        waiting.extend(fresh)
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(found))).hexdigest()[:16]


@cache
def _imports(source: Path) -> frozenset[Path]:
    candidates = []
    for module, names in IMPORT.findall(source.read_text(encoding="utf-8")):
        place = PACKAGE.joinpath(*module.split("."))
        candidates += [Path(f"{place}.py"), place / "__init__.py"]
        candidates += [place / f"{name}.py" for name in names.split(", ")]
    return frozenset(path for path in candidates if path.is_file())
