"""The `balance` command, which evens out the workload in a roster file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from scheduling.management.offline import OfflineCommand
from scheduling.management.roster_files import check_destination, read_roster, write_roster
from solvers.check import check
from solvers.formats.problem_file import read_problem
from solvers.workload import balance, can_balance


class Command(OfflineCommand):
    help = "Evens out workload by exchanging subunits. The hard score and the penalty stay as they are."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", metavar="PROBLEM", help="a problem file whose duties have workloads")
        parser.add_argument("roster", metavar="ROSTER", help="a roster file or a workbook")
        parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="as .csv or .xlsx")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        problem = read_problem(options["problem"])
        check_destination(options["out"])
        result = balance(problem, read_roster(problem, options["roster"], self.stderr.write))
        write_roster(problem, result.grid, options["out"])
        if not can_balance(problem):
            self.stderr.write("No shift has duties of different workloads, so the roster is unchanged.")
        if options["json"]:
            self.print_json({"sd_before": result.sd_before, "sd_after": result.sd_after})
        else:
            self.stdout.write(
                f"The spread of workload went from {result.sd_before:.3f} to {result.sd_after:.3f} "
                f"({result.spread_reduction:.0%} less). Changed cells: {result.changes}"
            )
        if hard := check(problem, result.grid).hard:
            self.stderr.write(f"The roster had a hard score of {hard}, and still has. `score` lists why.")
            self.exit_broken()
