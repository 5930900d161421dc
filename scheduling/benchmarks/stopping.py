"""How late the default solver hands back its roster, after a time limit and after a request to stop."""

import time
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from scheduling.benchmarks import many_rules
from scheduling.benchmarks.tables import table_head, table_line
from solvers.errors import ProblemError
from solvers.formats.problem_file import read_problem
from solvers.problem import Problem

CASES = (
    "real/ward-87.json",
    "cases/ward-300.json",
    "benchmarks/curtois/Instance19.txt",
    "benchmarks/curtois/Instance24.txt",
)
GENERATED: dict[str, Callable[[], Problem]] = {
    "300 staff, 1,000 requests": partial(many_rules.requests, 300, 1_000),
    "300 staff, 450 requests": partial(many_rules.requests, 300, 450),  # about the most that is solved
    "30 staff, 1,000 totals": partial(many_rules.totals, 30, 1_000),
}
LIMITS = (1, 3)
STOPS = (0.1, 1, 2, 6)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problems", nargs="*", type=Path, help="instead of the usual cases")
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="with the usual cases")


def run(options: Mapping[str, Any], out: TextIO) -> None:
    from solvers.solve import warm_up  # the other suites need no solver in this process

    warm_up("auto")
    columns = (*(f"Limit {limit} s" for limit in LIMITS), *(f"Stop at {stop} s" for stop in STOPS))
    out.write(table_head(("Case", *columns)) + "\n")
    paths = options["problems"] or [options["data"] / case for case in CASES]
    cases: list[tuple[str, Callable[[], Problem]]] = [
        (path.stem, partial(read_problem, path)) for path in paths
    ]
    for name, make in cases if options["problems"] else [*cases, *GENERATED.items()]:
        late = [_lateness(make(), limit=limit) for limit in LIMITS] + [
            _lateness(make(), stop=at) for at in STOPS
        ]
        out.write(table_line((name, *late)) + "\n")
        out.flush()


def _lateness(problem: Problem, limit: float = 600, stop: float = 600) -> str:
    from solvers.solve import solve

    began = time.perf_counter()
    try:
        solve(problem, time_limit=limit, should_stop=lambda: time.perf_counter() - began > stop)
    except ProblemError:
        return f"refused in {time.perf_counter() - began:.2f}"
    return f"{max(0, time.perf_counter() - began - min(limit, stop)):.2f}"
