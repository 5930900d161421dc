"""The roster files that commands read and write. Workbook libraries load only when a workbook is met."""

from collections.abc import Callable
from pathlib import Path

from solvers.errors import ProblemError
from solvers.formats import roster_file
from solvers.problem import Grid, Problem


def read_roster(problem: Problem, path: str, warn: Callable[[str], object]) -> Grid:
    from scheduling.sheets.roster_reader import read_grid

    return read_grid(problem, path, warn=warn)


def check_destination(path: Path) -> None:
    """Refuses an output path that cannot be written, before time is spent on a search."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise ProblemError(f"--out {path}: the name must end in .csv or .xlsx")
    if not path.parent.is_dir() or path.is_dir():
        raise ProblemError(f"--out {path}: must be a file in a folder that exists")


def write_roster(problem: Problem, grid: Grid, path: Path) -> None:
    if path.suffix.lower() == ".xlsx":
        from scheduling.rosters.excel.workbook import roster_workbook

        path.write_bytes(roster_workbook(problem, grid))
    else:
        roster_file.write_roster(problem, grid, path)
