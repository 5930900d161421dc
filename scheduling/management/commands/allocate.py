"""The `allocate` command, which shares a pool of staff among hospitals and rosters each."""

import re
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from scheduling.management.offline import BROKEN, OfflineCommand, add_solver_arguments, solver_options
from solvers import limits
from solvers.allocation.curves import RosterTask
from solvers.allocation.methods import SPLITTERS, AllocationPlan
from solvers.allocation.minimum_staff import MinimumHeadCount
from solvers.allocation.network import Network, NetworkHospital
from solvers.allocation.network_file import read_network
from solvers.allocation.runner import Allocator
from solvers.errors import ProblemError
from solvers.formats.problem_file import write_problem
from solvers.formats.roster_file import write_roster
from solvers.result import Result

NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^\.')
LONGEST_STEM_BYTES = 200


class Command(OfflineCommand):
    help = "Shares a pool of staff among hospitals, and rosters each of them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("network", metavar="NETWORK.json")
        parser.add_argument("--method", choices=SPLITTERS, default="best", help="default: best")
        parser.add_argument(
            "--total", type=int, metavar="N", help="the size of the pool; default: the file's"
        )
        parser.add_argument(
            "--least", action="store_true", help="also find each smallest workable head count"
        )
        parser.add_argument("--out", type=Path, metavar="FOLDER", help="for each NAME.json and NAME.csv")
        parser.add_argument("--json", action="store_true")
        add_solver_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        network, total, sources = read_network(options["network"])
        total = total if options["total"] is None else options["total"]
        names = [hospital.name for hospital in network.hospitals]
        summary: dict[str, Any] = {"need": dict(zip(names, network.needs, strict=True))}
        _check_total(network, total)
        allocator = Allocator(network, on_solved=self.show_solved, **solver_options(options))
        if shortfall := network.shortfall(total):
            if options["json"]:
                self.print_json({**summary, "staff": None, "penalty": None, "shortfall": shortfall})
            needs = ", ".join(f"{name} {need}" for name, need in summary["need"].items())
            message = f"a total of {total} is {shortfall} short of the need, {total + shortfall} ({needs})"
            raise CommandError(message, returncode=BROKEN)
        stems = _file_stems(names, options["out"], sources) if options["out"] else []

        plan = allocator.allocate(options["method"], total)
        least = (
            [allocator.minimum_head_count(place) for place in range(len(names))] if options["least"] else []
        )
        for place, stem in enumerate(stems):
            task = allocator.curves.task(place, plan.split[place])
            problem = task.problem(network.hospitals[place].problem, names[place])
            write_problem(problem, f"{stem}.json")
            write_roster(problem, allocator.results[task].grid, f"{stem}.csv")
        if options["json"]:
            summary["staff"] = dict(zip(names, plan.split, strict=True))
            if least:
                summary["least"] = {name: found.heads for name, found in zip(names, least, strict=True)}
            self.print_json({**summary, "penalty": plan.score.penalty, "hard": plan.score.hard})
        else:
            self.print_plan(network, plan, least)
        if plan.score.hard:
            self.exit_broken()

    def show_solved(self, hospital: NetworkHospital, task: RosterTask, result: Result) -> None:
        if self.stderr.isatty():
            score = f"hard {result.report.hard}, penalty {result.report.penalty:g}"
            self.stderr.write(f"{hospital.name} with {task.heads}: {score}", style_func=str)

    def print_plan(self, network: Network, plan: AllocationPlan, least: list[MinimumHeadCount]) -> None:
        rows: list[list[object]] = [["hospital", "need", "staff", "hard", "penalty"]]
        for hospital, need, heads, score in zip(
            network.hospitals, network.needs, plan.split, plan.scores, strict=True
        ):
            rows.append([hospital.name, need, heads, score.hard, score.penalty])
        rows.append(["total", sum(network.needs), sum(plan.split), plan.score.hard, plan.score.penalty])
        if least:
            for row, cell in zip(
                rows, ["least", *(found.heads or "none" for found in least), ""], strict=True
            ):
                row.append(cell)
        width = max(len(str(row[0])) for row in rows)
        for name, *figures in rows:
            self.stdout.write(f"{name!s:<{width}}" + "".join(f"{figure!s:>10}" for figure in figures))


def _check_total(network: Network, total: int) -> None:
    if total < 0:
        raise ProblemError("--total: must not be negative")
    if (largest := max(network.needs) + total - sum(network.needs)) > limits.STAFF:
        raise ProblemError(f"total: one hospital could get {largest:,} staff; the limit is {limits.STAFF:,}")


def _file_stems(names: list[str], folder: Path, sources: set[Path]) -> list[Path]:
    """The output path for each hospital.

    The folder is made now, so that a bad one is refused before solving.
    """
    stems: dict[str, Path] = {}
    for name in names:
        stem = NOT_IN_FILE_NAMES.sub("_", name).encode()[:LONGEST_STEM_BYTES].decode(errors="ignore")
        if stem.casefold() in stems or (folder / f"{stem}.json").resolve() in sources:
            raise ProblemError(
                f"--out: {stem}.json, for {name!r}, would overwrite an input or another's file"
            )
        stems[stem.casefold()] = folder / stem
    folder.mkdir(parents=True, exist_ok=True)
    return list(stems.values())
