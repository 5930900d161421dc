"""The `ahp` command, which turns pairwise answers into weights."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from scheduling.management.offline import OfflineCommand
from solvers import ahp
from solvers.formats.answers_file import read_answers


class Command(OfflineCommand):
    help = "Turn pairwise answers into weights. Every answer is used, consistent or not."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("answers", type=Path, metavar="ANSWERS.json")
        parser.add_argument("--method", choices=ahp.METHODS, default="geometric")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        answers = read_answers(options["answers"])
        result = ahp.prioritise(answers.matrices, options["method"])
        if options["json"]:
            self.print_json(
                {"weights": result.weights.tolist(), "consistency_ratio": result.consistency_ratio}
            )
            return
        for item, weight in zip(answers.items, result.weights, strict=True):
            self.stdout.write(f"{weight:.4f}  {item}")
        verdict = "consistent" if ahp.is_consistent(result.matrix) else "inconsistent, over 0.1"
        self.stdout.write(f"Consistency ratio {result.consistency_ratio:.4f} ({verdict})")
