"""How late the default solver hands back its roster, after a time limit and after a request to stop."""

import time
from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TextIO

from scheduling.benchmarks.tables import table_head, table_line
from solvers.formats.problem_file import read_problem

CASES = (
    "real/ward-87.json",
    "cases/ward-300.json",
    "benchmarks/curtois/Instance19.txt",
    "benchmarks/curtois/Instance24.txt",
)
LIMITS = (1, 3)
STOPS = (0.1, 1, 2, 6)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problems", nargs="*", type=Path, help="instead of the usual four")
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="with the usual four")


def run(options: Mapping[str, Any], out: TextIO) -> None:
    from solvers.solve import warm_up  # the other suites need no solver in this process

    warm_up("auto")
    columns = (*(f"Limit {limit} s" for limit in LIMITS), *(f"Stop at {stop} s" for stop in STOPS))
    out.write(table_head(("Case", *columns)) + "\n")
    for path in options["problems"] or [options["data"] / case for case in CASES]:
        late = [_lateness(path, limit=limit) for limit in LIMITS] + [_lateness(path, stop=at) for at in STOPS]
        out.write(table_line((path.stem, *(f"{max(0, seconds):.2f}" for seconds in late))) + "\n")
        out.flush()


def _lateness(path: Path, limit: float = 600, stop: float = 600) -> float:
    from solvers.solve import solve

    problem = read_problem(path)
    began = time.perf_counter()
    solve(problem, time_limit=limit, should_stop=lambda: time.perf_counter() - began > stop)
    return time.perf_counter() - began - min(limit, stop)
