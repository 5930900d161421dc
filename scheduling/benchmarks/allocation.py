"""The four ways to share staff on the paper's three branches, beside its published figures."""

import time
from argparse import ArgumentParser
from collections.abc import Mapping
from pathlib import Path
from statistics import fmean
from typing import Any, TextIO

from scheduling.benchmarks.tables import table_head, table_line
from solvers.allocation.methods import SPLITTERS
from solvers.allocation.network import Network
from solvers.allocation.network_file import read_network
from solvers.compare import summarise
from solvers.methods import METHODS

PUBLISHED = {  # the means of the paper's Table 10
    60: {"size": 60.79, "even": 60.43, "penalty": 60.42},
    70: {"size": 92.59, "even": 90.65, "penalty": 73.14},
    80: {"size": 105.33, "even": 103.16, "penalty": 83.73},
}
SOLVERS = ("auto", "pso-repair")
COLUMNS = ("Solver", "Total", "Method", "Published", "Mean", "SD", "Kept", "First split", "Mean s")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--cases", type=Path, default=Path("../shared/cases"), help="the folder of network.json"
    )
    parser.add_argument("--seeds", type=int, choices=range(1, 101), default=3, metavar="N")
    parser.add_argument("--solver", choices=METHODS, action="append", help="default: auto and pso-repair")
    parser.add_argument("--total", type=int, choices=PUBLISHED, action="append", help="default: 60 and 80")


def run(options: Mapping[str, Any], out: TextIO) -> None:
    from solvers.solve import warm_up

    network = read_network(options["cases"] / "network.json").network
    out.write(table_head(COLUMNS) + "\n")
    for solver in options["solver"] or SOLVERS:
        warm_up(solver)
        for total in options["total"] or (60, 80):
            for method in SPLITTERS:
                figures = _measure(network, solver, method, total, options["seeds"])
                line = (solver, total, method, PUBLISHED[total].get(method, ""), *figures)
                out.write(table_line(line) + "\n")
                out.flush()


def _measure(network: Network, solver: str, method: str, total: int, seeds: int) -> tuple[str, ...]:
    """Measures one method. Each replication starts with nothing solved, as the command does."""
    from solvers.allocation.runner import Allocator

    plans, seconds = [], []
    for seed in range(seeds):
        began = time.perf_counter()
        plans.append(Allocator(network, solver=solver, seed=seed).allocate(method, total))
        seconds.append(time.perf_counter() - began)
    summary = summarise([plan.score.penalty for plan in plans])
    kept = sum(not plan.score.hard for plan in plans)
    split = "/".join(map(str, plans[0].split))
    return f"{summary.mean:.2f}", f"{summary.sd:.2f}", f"{kept}/{seeds}", split, f"{fmean(seconds):.1f}"
