"""How long `solve` takes with nothing compiled, beside the same command once everything is."""

import os
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

from scheduling.benchmarks.processes import IMPORT_ROOT, PROGRAM
from solvers.errors import ProblemError

COMPILE_ALL = (sys.executable, "-c", "from solvers.api import warm_up; warm_up('auto')")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problem", type=Path)


def run(options: Mapping[str, Any], out: TextIO) -> None:
    if not options["problem"].is_file():
        raise ProblemError(f"{options['problem']}: there is no such file")
    solve = (*PROGRAM, "solve", str(options["problem"].resolve()))
    with tempfile.TemporaryDirectory() as cache:
        cold, rest, warm = (_seconds(command, cache) for command in (solve, COMPILE_ALL, solve))
    out.write(
        f"Nothing compiled: {cold:.1f} s\nCompiling the rest: {rest:.1f} s\nAll compiled: {warm:.1f} s\n"
    )
    out.write(f"The first command takes {cold / warm:.1f} times as long as the last.\n")


def _seconds(command: Sequence[str], cache: str) -> float:
    began, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
    subprocess.run(command, cwd=IMPORT_ROOT, env=environment, check=True, capture_output=True)
    return time.perf_counter() - began
