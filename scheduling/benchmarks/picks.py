"""Self-scheduling in the US unit: how many crowded picks a run keeps, and how the refusals are shared."""

import datetime as dt
from argparse import ArgumentParser
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TextIO

from scheduling.benchmarks.scratch import scratch_database
from scheduling.benchmarks.tables import table_head, table_line
from scheduling.codes.picks import RISING_COST
from scheduling.models.picks import Pick, PickWindow
from scheduling.models.requests import Request
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.summary import Summary
from scheduling.samples import sample_hospital, services
from scheduling.samples.picks import SHIFTS_A_WEEK, crowded_taps
from scheduling.self_scheduling.selectors.places import Places
from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.units.selectors.periods import suggested_period
from solvers.solve import solve

COLUMNS = ("Seed", "Run", "Picks", "Upper bound", "Kept", "Refused each", "Unfilled", "Hard", "Seconds")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--seeds", type=int, default=3, help="how many sets of picks")
    parser.add_argument("--no-leave", action="store_true", help="leave out the sample's leave and wishes")
    parser.add_argument("--time-limit", type=float, help="seconds; left out, each run stops by itself")
    parser.add_argument("--threads", type=int)


def run(options: Mapping[str, Any], out: TextIO) -> None:
    with scratch_database():
        compare(services.load("us", sample_hospital(), dt.date(2027, 1, 1)), options, out)


def compare(unit: Unit, options: Mapping[str, Any], out: TextIO) -> None:
    if options["no_leave"]:
        Request.objects.filter(staff__unit=unit).delete()
    start, days = suggested_period(unit)
    window = PickWindow.objects.create(
        unit=unit, start=start, end=start + dt.timedelta(days - 1), opens_on=start, closes_on=start
    )
    sheet = PickSheet(window)
    without_picks = build_problem(unit, start, days, sheet.demand)
    out.write(table_head(COLUMNS) + "\n")
    for seed in range(options["seeds"]):
        window.picks.all().delete()
        Pick.objects.bulk_create(
            Pick(window=window, staff=person, date=tap.date, shift_id=tap.shift_id)
            for row, person in enumerate(sheet.staff)
            for tap in crowded_taps(sheet, row, seed)
        )
        problem = build_problem(unit, start, days, sheet.demand)
        flat = tuple(rule for rule in problem.rules if rule.key != RISING_COST)
        runs = {"As it is": problem.rules, "No rising cost": flat}
        runs |= {} if seed else {"Made without picks": without_picks.rules}
        for name, rules in runs.items():
            result = solve(
                replace(problem, rules=rules), time_limit=options["time_limit"], threads=options["threads"]
            )
            summary = Summary(MonthGrid(problem, result.grid))
            picks, each = summary.picks, "{} to {}".format(*summary.picks.refused_range)
            figures = picks.total, most_kept(sheet), picks.kept, each, summary.unfilled, result.report.hard
            out.write(table_line((seed, name, *figures, f"{result.seconds:.1f}")) + "\n")


def most_kept(sheet: PickSheet) -> int:
    """What no roster that meets the ideal can pass, by counting each shift's people in each week.

    Picks up to a day's ideal can be kept. Further ones need the shifts that the week has to spare.
    """
    places, kept = Places(sheet, sheet.read_picks()), 0
    for line, levels in places.levels.items():
        (shift_id,), taken = line.shifts, places.taken[line]
        for days in (range(first, first + 7) for first in sheet.problem.weeks):
            free = (sum(sheet.may_work(row, day, shift_id) for day in days) for row in line.people)
            spare = sum(min(each, SHIFTS_A_WEEK) for each in free) - sum(levels[day].needed for day in days)
            within = sum(min(taken[day], levels[day].needed) for day in days)
            possible = sum(min(taken[day], levels[day].maximum or taken[day]) for day in days)
            kept += min(possible, within + max(spare, 0))
    return kept
