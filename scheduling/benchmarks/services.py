"""A year of each of four real services: the first roster, and then fairness and hours at the year's end."""

import datetime as dt
import math
from argparse import ArgumentParser
from collections.abc import Mapping
from typing import Any, TextIO

from scheduling.benchmarks import roster_figures
from scheduling.benchmarks.fairness import publish_next
from scheduling.benchmarks.scratch import scratch_database
from scheduling.catalogue.shares import MEASURES, NIGHTS, STANDBY, WEEKENDS
from scheduling.models.units import Shift, Unit
from scheduling.samples import sample_hospital, services
from scheduling.timeline.fairness import ledger
from scheduling.timeline.timesheets import hours_balances
from scheduling.units.selectors.periods import suggested_period
from solvers.problem import OFF, Grid, Problem

YEAR = 364


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--service", choices=services.SERVICES, action="append", help="all four if left out")
    parser.add_argument(
        "--start", type=dt.date.fromisoformat, default=dt.date(2027, 1, 1), help="the first month"
    )
    parser.add_argument("--rosters", type=int, help="a year's worth if left out")
    parser.add_argument(
        "--time-limit", type=float, help="seconds for each roster; left out, each run stops by itself"
    )
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--rows", action="store_true", help="print the first roster")


def run(options: Mapping[str, Any], out: TextIO) -> None:
    with scratch_database():
        for key in options["service"] or services.SERVICES:
            unit = services.load(key, sample_hospital(), options["start"].replace(day=1))
            out.write(f"\n{unit.name}\n")
            first, days = suggested_period(unit)
            for number in range(options["rosters"] or math.ceil(YEAR / days)):
                problem, grid = publish_next(unit, *suggested_period(unit), options, out)
                if number == 0:
                    _first_roster(problem, grid, options["rows"], out)
            _balances(unit, first, suggested_period(unit)[0], out)


def _first_roster(problem: Problem, grid: Grid, with_rows: bool, out: TextIO) -> None:
    width = max(len(problem.codes[code]) for code in grid.flat if code)
    for person, row in zip(problem.staff, grid, strict=True) if with_rows else ():
        cells = (("-" if problem.codes[code] == OFF else problem.codes[code]).ljust(width) for code in row)
        out.write(f"  {person.name:<16}{' '.join(cells)}\n")
    rooms = roster_figures.share_of_room_changes(problem, grid)
    for name, figure in (
        ("most hours in 7 days", roster_figures.most_hours_in_seven_days(problem, grid)),
        ("fewest days between blocks of nights", roster_figures.least_days_between_nights(problem, grid)),
        ("range of a shift's weekday staffing", roster_figures.weekday_staffing_range(problem, grid)),
        ("range of a shift's count among equals", roster_figures.range_among_equals(problem, grid)),
        ("room changes, in % of following days", None if rooms is None else round(100 * rooms, 1)),
    ):
        if figure is not None:
            out.write(f"  {name:<42}{figure:g}\n")


def _balances(unit: Unit, first: dt.date, after: dt.date, out: TextIO) -> None:
    book = ledger(unit, first, after)
    out.write(f"After {(after - first).days // 7} weeks, the furthest that anyone is from:\n")
    for measure in filter(book.has_any, (NIGHTS, WEEKENDS, STANDBY)):
        furthest = max(abs(each.balance) for each in book.standings(measure).values())
        out.write(f"  {f'a fair share of {MEASURES[measure]}':<42}{furthest:.2f}\n")
    minutes = max(map(abs, (hours_balances(unit, after) or {}).values()))
    shift = max(each.paid_hours for each in unit.shifts.filter(kind=Shift.Kind.WORK))
    out.write(f"  {'their contract, in hours':<42}{minutes / 60:.2f}  (a shift is up to {shift:g})\n")
