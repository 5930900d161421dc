"""Where compiled kernels are cached, in folders that no edit can leave stale.

numba notices a change to a kernel's own file, but not to a kernel that it calls in another. So each
module's cache folder is named by a hash of its source and of every solver module that it imports.
"""

import hashlib
import os
import re
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock

PACKAGE = Path(__file__).parents[1]
IMPORT = re.compile(r"^from solvers([\w.]*) import (\w+(?:, \w+)*)?", re.MULTILINE)


def compile_lock(name: str, wait: bool = True) -> AbstractContextManager[object]:
    """Waits while another process or thread compiles the kernels of this name, so that its work is reused.

    Unless it is to `wait`, it raises `TimeoutError` instead.
    """
    root = cache_root()
    return FileLock(root / f"{name}-{_place()}.lock", blocking=wait) if root else nullcontext()


def compiled_mark(module: str) -> Path | None:
    """A file that is made once all of a module's kernels are cached. It is only a hint."""
    root, source = cache_root(), PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    versions = f"{numba.__version__}-{sys.implementation.cache_tag}"
    return root and root / f"{module}-{_place()}-{versions}-{fingerprint(source)}.compiled"


def _place() -> str:
    return f"{zlib.crc32(bytes(PACKAGE)):x}"


def child_environment() -> dict[str, str]:
    """For a process that is to import the same packages as this one."""
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(PACKAGE.parent), *filter(None, sys.path)])}


@contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Kernels that are declared with `cache=True` meanwhile keep their files in this folder."""
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        config.CACHE_DIR = previous


@cache
def cache_root() -> Path | None:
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
def fingerprint(source: Path) -> str:
    """A hash of a module, of every solver module that it imports, and of this package."""
    found, waiting = {source, *Path(__file__).parent.glob("*.py")}, [source]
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
