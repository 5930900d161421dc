"""The `solve` command, which solves a problem file or repairs a roster."""

import datetime as dt
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from scheduling.management.console import ProgressBar, number, report_lines, score_json
from scheduling.management.offline import OfflineCommand, add_solver_arguments, solver_options
from scheduling.management.roster_files import check_destination, read_roster, write_roster
from solvers.errors import ProblemError
from solvers.formats.problem_file import read_problem
from solvers.problem import Problem
from solvers.result import Result
from solvers.rule_sizes import check_work

CAUSE_KEYS = ("message", "rules", "staff", "days", "remedy")
VERDICTS = {
    "optimal": "Found the best possible roster",
    "feasible": "Found a roster that keeps every hard rule",
    "impossible": "No roster can keep every hard rule; this is the nearest one",
    "not_found": "Found no roster that keeps every hard rule; this is the nearest one",
}


class Command(OfflineCommand):
    help = "Solves a problem file or a benchmark instance, or repairs a roster with the fewest changes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", metavar="PROBLEM", help="a problem file (.json) or an instance (.txt)")
        add_solver_arguments(parser)
        parser.add_argument("--near", metavar="ROSTER", help="repair this roster")
        parser.add_argument(
            "--from", dest="first_date", metavar="DATE", help="with --near: earlier days stay"
        )
        parser.add_argument("--out", type=Path, metavar="FILE", help="write the roster, as .csv or .xlsx")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        problem = read_problem(options["problem"])
        if options["out"]:
            check_destination(options["out"])
        result = self._search(problem, options)
        if options["out"]:
            write_roster(problem, result.grid, options["out"])
        if options["json"]:
            self.print_json(_summary(result))
        else:
            self._describe(result)
        if result.status == "not_found":
            advice = "a longer --time-limit" if options["solver"] == "auto" else "--solver auto"
            self.stderr.write(f"{options['solver']} did not keep every hard rule. Try {advice}.")
        if not result.found:
            self.exit_broken()

    def _search(self, problem: Problem, options: dict[str, Any]) -> Result:
        if options["first_date"] and not options["near"]:
            raise ProblemError("--from: goes with --near ROSTER")
        near = read_roster(problem, options["near"], self.stderr.write) if options["near"] else None
        first_day, chosen = _first_day(problem, options["first_date"]), solver_options(options)
        check_work(problem)

        # Imported only now, so that bad input is refused without waiting for numba.
        from solvers.repair import repair
        from solvers.solve import solve

        bar = ProgressBar(options["time_limit"])
        chosen |= {"on_progress": bar.show, "should_stop": bar.interrupted.is_set}
        with bar.running():
            return solve(problem, **chosen) if near is None else repair(problem, near, first_day, **chosen)

    def _describe(self, result: Result) -> None:
        lines = [f"{VERDICTS[result.status]} ({result.seconds:.2f} s)."]
        lines += [f"{cause.message} {cause.remedy}" for cause in result.causes]
        lines += report_lines(result.report, hard_only=True)
        if result.bound and result.status == "feasible":
            lines.append(f"No roster has a penalty below {number(result.bound)}.")
        if result.changes is not None:
            lines.append(f"Changed cells: {result.changes}")
        lines += [f"{name}: {value}" for name, value in result.notes.items()]
        self.stdout.write("\n".join(lines))


def _first_day(problem: Problem, text: str | None) -> int:
    try:
        day = problem.day_of(dt.date.fromisoformat(text)) if text else 0
    except ValueError:
        raise ProblemError(f"--from: {text!r} is not a date (YYYY-MM-DD)") from None
    if not 0 <= day < problem.days:
        raise ProblemError(f"--from: {text} is outside the period, {problem.start} to {problem.dates[-1]}")
    return day


def _summary(result: Result) -> dict[str, Any]:
    summary = {"status": result.status, **score_json(result.report)}
    summary |= {"bound": result.bound, "seconds": round(result.seconds, 4)}
    if result.changes is None:
        summary["valid_seconds"] = next((point.seconds for point in result.history if point.hard == 0), None)
    else:
        summary["changes"] = result.changes
    if result.status == "impossible":
        summary["causes"] = [{key: getattr(cause, key) for key in CAUSE_KEYS} for cause in result.causes]
    if result.notes:
        summary["notes"] = result.notes
    return summary
