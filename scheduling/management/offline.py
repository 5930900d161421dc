"""The base of the commands that need no database."""

import json
import sys
from argparse import ArgumentParser
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError

from solvers import limits
from solvers.errors import ProblemError

BROKEN = 1
BAD_INPUT = 2


class OfflineCommand(BaseCommand):
    """A command in which a ProblemError ends the program with one message and exit code 2."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except ProblemError as error:
            raise CommandError(str(error), returncode=BAD_INPUT) from None
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise CommandError(f"{place}{error.strerror or error}", returncode=BAD_INPUT) from None

    def print_json(self, data: dict[str, Any]) -> None:
        self.stdout.write(json.dumps(data))

    def exit_broken(self) -> NoReturn:
        """Exit code 1: a hard rule is broken, or no roster exists."""
        self.stdout.flush()
        sys.exit(BROKEN)


def add_solver_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--solver", default="auto", help="auto (the default), exact, or a paper's method")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=f"at most {limits.SECONDS}")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--threads", type=int, metavar="N", help="default: every core")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="assignments",
        metavar="KEY=VALUE",
        help="a solver's setting",
    )


def solver_options(options: dict[str, Any]) -> dict[str, Any]:
    """The keyword arguments of `solve`, from those that `add_solver_arguments` declares."""
    settings = {}
    for assignment in options["assignments"]:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise ProblemError(f"--set {assignment}: write it as KEY=VALUE")
        settings[key.strip().replace("-", "_")] = value
    return {key: options[key] for key in ("solver", "time_limit", "seed", "threads")} | {"settings": settings}
