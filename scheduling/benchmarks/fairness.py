"""Fairness over consecutive months on a sample unit, each published before the next is made."""

import datetime as dt
from argparse import ArgumentParser
from collections.abc import Mapping
from typing import Any, TextIO

from scheduling.benchmarks.scratch import scratch_database
from scheduling.catalogue.shares import MEASURES, NIGHTS, WEEKENDS
from scheduling.models.periods import following_period, month_length, period_name
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from scheduling.samples import imaging, nursery, sample_hospital, ward
from scheduling.timeline.fairness import ledger
from solvers.problem import Grid, Problem

# For a year on the general ward. The other units share out other things, and in larger blocks.
WARD_TARGETS = {NIGHTS: 2, WEEKENDS: 2}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--unit", choices=("ward", "nursery", "imaging"), default="ward")
    parser.add_argument("--start", type=dt.date.fromisoformat, default=dt.date(2027, 1, 1))
    parser.add_argument("--months", type=int, default=12)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each month")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seed", type=int, default=0)


def run(options: Mapping[str, Any], out: TextIO) -> None:
    with scratch_database():
        unit = _sample(options["unit"], options["start"])
        start, days = options["start"], month_length(options["start"])
        for _month in range(options["months"]):
            publish_next(unit, start, days, options, out)
            start, days = following_period(start, days)
        _report(unit, options["start"], start, WARD_TARGETS if options["unit"] == "ward" else {}, out)


def _sample(name: str, start: dt.date) -> Unit:
    hospital = sample_hospital()
    if name == "ward":
        return ward.load(hospital, start.replace(day=1))
    return nursery.load(hospital) if name == "nursery" else imaging.load(hospital)


def publish_next(
    unit: Unit, start: dt.date, days: int, options: Mapping[str, Any], out: TextIO
) -> tuple[Problem, Grid]:
    """Makes and publishes the period's roster, and prints its score."""
    from solvers.solve import solve

    staff = period_staff(unit, start, days)
    problem = build_problem(unit, start, days, unit.demand_settings.first(), staff)
    result = solve(
        problem, time_limit=options["time_limit"], threads=options["threads"], seed=options["seed"]
    )
    publish(create_roster(unit, problem, result.grid, staff, by=None), by=None, reason="Benchmark")
    score = f"hard {result.report.hard:<3} penalty {result.report.penalty:<9g}"
    bound = "no bound".ljust(15) if result.bound is None else f"bound {result.bound:<9g}"
    out.write(f"{period_name(start, days):<28} {score} {bound} {result.seconds:.1f} s\n")
    if options.get("verbosity", 1) > 1:
        out.write(f"  {result.report.by_rule}\n")
    return problem, result.grid


def _report(unit: Unit, first: dt.date, last: dt.date, targets: Mapping[str, int], out: TextIO) -> None:
    book = ledger(unit, first, last)
    nights = book.standings(NIGHTS)
    judged = [
        one.pk
        for one in unit.staff.all()
        if one.contract_share == 1 and one.pk in nights and nights[one.pk].share
    ]
    out.write(f"\nFurthest from their fair share, among the {len(judged)} full-timers who work nights:\n")
    for measure in book.measures():
        name, standings = MEASURES[measure], book.standings(measure)
        furthest = max(abs(standings[pk].balance) for pk in judged)
        target = f"  (target {targets[measure]})" if measure in targets else ""
        out.write(f"  {name!s:<16}{furthest:6.2f}{target}\n")
