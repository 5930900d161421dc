"""Chooses between our extensions of numba and plain numba, which takes longer to compile the same kernels.

The extensions are used only if they pass `self_check`. It runs in a process of its own, because machine code
that does not fit may crash. Its verdict is kept in the cache, so it runs once for each installed version.
"""

import logging
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite
import numba

from solvers.jit import cache_folders

logger = logging.getLogger(__name__)

FORCE_PLAIN = "WARDROTA_PLAIN_NUMBA"
PASSED, FAILED = "passed", "failed: "
CHECK_SECONDS = 300
UNDOCUMENTED_OPTIONS = ("_nrt", "no_cpython_wrapper", "no_cfunc_wrapper")
# Exit codes of a check that was stopped from outside. 9 is SIGKILL, for which Windows has no name.
STOPPED = (-signal.SIGINT, -signal.SIGTERM, -9)


class Mode(NamedTuple):
    name: str  # begins the names of its cache folders, since the two modes' code cannot be mixed
    declare: Callable[[Callable[..., Any], dict[str, Any]], Any]


def declare_plain(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """Returns `numba.njit(**options)(function)`, without any undocumented option that numba has dropped."""
    try:
        known = dir(import_module("numba.core.cpu").CPUTargetOptions)
    except (ImportError, AttributeError):
        known = []
    dropped = set(UNDOCUMENTED_OPTIONS) - set(known)
    return numba.njit(**{name: value for name, value in options.items() if name not in dropped})(function)


PLAIN = Mode("plain", declare_plain)


@cache
def current() -> Mode:
    """The mode of this process. Falling back to plain numba logs a warning that says why."""
    if (reason := _reason_for_plain()) is None:
        try:
            return Mode("extended", import_module("solvers.jit.extensions").declare)
        except Exception as error:  # Changed internals can raise anything.
            reason = f"Wardrota's extensions cannot be imported: {error!r}"
    logger.warning("Using plain numba %s, which compiles more slowly, because %s", numba.__version__, reason)
    return PLAIN


def _reason_for_plain() -> str | None:
    for variable in (FORCE_PLAIN, "NUMBA_DISABLE_JIT"):
        if os.environ.get(variable, "").lower() not in ("", "0", "false", "no", "off"):
            return f"{variable} is set."
    path = _verdict_file()
    if (verdict := _read_verdict(path)) is None:
        try:
            verdict = _run_self_check()
        except (OSError, subprocess.SubprocessError) as error:  # This says nothing of numba, so is not kept.
            return f"the check of Wardrota's extensions could not be run: {error}"
        if path:
            with suppress(OSError):
                path.write_text(verdict, encoding="utf-8")
    if verdict == PASSED:
        return None
    return f"the check of Wardrota's extensions {verdict}" + (f" (delete {path} to check again)" * bool(path))


def _verdict_file() -> Path | None:
    versions = f"{numba.__version__}-{llvmlite.__version__}-{sys.implementation.cache_tag}"
    root = cache_folders.cache_root()
    return root and root / f"self-check-{versions}-{cache_folders.fingerprint(Path(__file__))}.txt"


def _read_verdict(path: Path | None) -> str | None:
    """None if the file is missing or damaged."""
    try:
        verdict = path.read_text(encoding="utf-8") if path else ""
    except (OSError, UnicodeError):
        return None
    return verdict if verdict == PASSED or verdict.startswith(FAILED) else None


def _run_self_check() -> str:
    done = subprocess.run(
        [sys.executable, "-P", "-m", "solvers.jit.self_check"],
        env=cache_folders.child_environment(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=CHECK_SECONDS,
    )
    if done.returncode in STOPPED:
        done.check_returncode()
    if done.returncode == 0:
        return PASSED
    return FAILED + (done.stdout.strip() or f"it crashed with exit code {done.returncode}")
