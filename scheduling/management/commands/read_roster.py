"""Print the roster in a workbook or CSV file as a roster file."""

import csv
import io
from argparse import ArgumentParser
from datetime import date
from typing import Any

from scheduling.management.offline import OfflineCommand
from scheduling.sheets.errors import AmbiguityError, SheetError
from scheduling.sheets.files.source import open_path
from scheduling.sheets.reading.dates import DAY_FIRST, MONTH_FIRST
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.rosters import find_roster

OPTIONS = {"sheet": "--sheet NAME", "start": "--start YYYY-MM-DD", "order": "--order day-first|month-first"}


class Command(OfflineCommand):
    help = "Prints the grid found in a workbook or CSV file, as a roster file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help=".xlsx, .xls, .ods or .csv")
        parser.add_argument("--sheet", default="", metavar="NAME", help="where several sheets hold a roster")
        parser.add_argument("--start", metavar="DATE", help="the period's first day, as YYYY-MM-DD")
        parser.add_argument(
            "--order", choices=(DAY_FIRST, MONTH_FIRST), help="how to read 03/04/2027 in a list"
        )
        parser.add_argument(
            "--encoding", default="", help="of a CSV file that is not Unicode, such as cp1250"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        hints = Hints(sheet=options["sheet"], start=_start(options["start"]), order=options["order"] or "")
        try:
            roster = find_roster(open_path(path, options["encoding"]), hints)
        except AmbiguityError as error:
            raise SheetError(f"{path}: {error} Use {OPTIONS[error.topic]}.") from None
        except SheetError as error:
            raise SheetError(f"{path}: {error}") from None
        for note in roster.notes:
            self.stderr.write(f"Warning: {note}", self.style.WARNING)
        self._print([["staff", *map(str, roster.dates)], *roster.rows()])

    def _print(self, rows: list[list[str]]) -> None:
        """Prints the rows as a roster file, which is UTF-8 whatever the terminal's locale."""
        if hasattr(self.stdout, "reconfigure"):
            self.stdout.reconfigure(encoding="utf-8")
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        self.stdout.write(text.getvalue(), ending="")


def _start(text: str | None) -> date | None:
    try:
        return date.fromisoformat(str(text)) if text else None
    except ValueError:
        raise SheetError(f"--start {text}: write the date as YYYY-MM-DD.") from None
