"""The `score` command, which checks a roster file and lists its violations."""

from argparse import ArgumentParser
from typing import Any

from scheduling.management.console import report_lines, score_json
from scheduling.management.offline import OfflineCommand
from scheduling.management.roster_files import read_roster
from solvers.check import check
from solvers.formats.problem_file import read_problem


class Command(OfflineCommand):
    help = "Scores a roster, and lists its violations."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", metavar="PROBLEM", help="a problem file (.json) or an instance (.txt)")
        parser.add_argument("roster", metavar="ROSTER", help="a roster file or a workbook")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        problem = read_problem(options["problem"])
        report = check(problem, read_roster(problem, options["roster"], self.stderr.write))
        if options["json"]:
            self.print_json(score_json(report))
        else:
            self.stdout.write("\n".join(report_lines(report)))
        if report.hard:
            self.exit_broken()
