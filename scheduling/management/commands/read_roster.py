"""Print the roster in a workbook or CSV file as a roster file."""

import csv
import io
from argparse import ArgumentParser
from datetime import date
from typing import Any

from scheduling.management.offline import OfflineCommand
from scheduling.sheets.errors import AmbiguityError, DoubtfulReadingError, SheetError
from scheduling.sheets.files.source import open_path
from scheduling.sheets.reading.dates import DAY_FIRST, MONTH_FIRST
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.rosters import find_roster
from scheduling.sheets.reading.spelled_out import fill_in_spells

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
        parser.add_argument(
            "--reading", type=int, metavar="N", help="which of the listed readings to take, if in doubt"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        hints = Hints(
            sheet=options["sheet"],
            start=_start(options["start"]),
            order=options["order"] or "",
            reading=None if options["reading"] is None else options["reading"] - 1,
        )
        try:
            roster = find_roster(open_path(path, options["encoding"]), hints)
            fill_in_spells(roster)
        except DoubtfulReadingError as error:
            raise SheetError(f"{path}: {error} {_ways_out(error)}") from None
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


def _ways_out(doubt: DoubtfulReadingError) -> str:
    if not doubt.readings:
        return "No reading of the sheet is plausible. Import it on the site, and point at its names and days."
    choices = (f"--reading {number} for “{wording}”" for number, wording in enumerate(doubt.options, 1))
    return f"Use {', or '.join(choices)}."


def _start(text: str | None) -> date | None:
    try:
        return date.fromisoformat(str(text)) if text else None
    except ValueError:
        raise SheetError(f"--start {text}: write the date as YYYY-MM-DD.") from None
