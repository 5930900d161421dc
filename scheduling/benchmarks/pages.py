"""The server's time for the grid page and for an edit, on wards of several sizes.

Each ward has the three-shift preset's rules, with leave and wishes for its people. Its roster is a plain
rotation and not a solved one, so there are more violations to find and to explain than on a real page.
"""

import datetime as dt
import json
import random
import statistics
import time
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any, NamedTuple, TextIO

from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext, override_settings
from django.urls import reverse

from scheduling.benchmarks.scratch import scratch_database
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from scheduling.samples import sample_hospital
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from scheduling.units.services.leave_hours import fix_leave_hours
from scheduling.units.services.presets import apply_preset
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF

START, DAYS = dt.date(2027, 3, 1), 31
ROTATION = ("D", "D", "E", "E", OFF, OFF, "N", "N", OFF, OFF)
WISHES_EACH, LEAVE_EVERY = 2, 5


class Timing(NamedTuple):
    first: float  # milliseconds
    median: float
    queries: int
    kilobytes: int


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--staff", type=int, nargs="+", default=[100, 1000], help="the wards' sizes")
    parser.add_argument("--repeats", type=int, default=11)


def run(options: Mapping[str, Any], out: TextIO) -> None:
    with scratch_database(), override_settings(ALLOWED_HOSTS=["testserver"], SECURE_SSL_REDIRECT=False):
        client = Client()
        client.force_login(User.objects.create_superuser("benchmark"))
        client.get(_roster("Warm-up", 10).get_absolute_url())  # Templates are compiled on first use.
        out.write(" staff  rules  request    first ms  median ms  queries     KB\n")
        for size in options["staff"]:
            roster = _roster(f"Ward of {size}", size)
            for name, request in _requests(client, roster).items():
                timing = _measure(request, options["repeats"])
                out.write(
                    f"{size:>6} {len(roster.problem['rules']):>6}  {name:<10}"
                    f"{timing.first:>9.0f}{timing.median:>11.0f}{timing.queries:>9}{timing.kilobytes:>7}\n"
                )


def _requests(client: Client, roster: Roster) -> dict[str, Callable[[], Any]]:
    codes, revisions = [roster.rows.get(position=0).codes[0], "N"], count()

    def edit() -> Any:
        fields = {"cells": json.dumps([[0, 0, *codes]]), "revision": next(revisions)}
        codes.reverse()
        return client.post(reverse("roster_edit", args=(roster.unit_id, roster.pk)), fields)

    return {"grid page": lambda: client.get(roster.get_absolute_url()), "edit": edit}


def _measure(request: Callable[[], Any], repeats: int) -> Timing:
    times = []
    for _repeat in range(repeats):
        began = time.perf_counter()
        response = request()
        times.append(1000 * (time.perf_counter() - began))
        if response.status_code != 200:
            raise RuntimeError(f"the page answered {response.status_code}")
    with CaptureQueriesContext(connection) as queries:
        request()
    return Timing(times[0], statistics.median(times), len(queries), len(response.content) // 1000)


def _roster(name: str, size: int) -> Roster:
    unit = sample_hospital().units.create(name=name)
    apply_preset(unit, "three_shift")
    staff = Staff.objects.bulk_create(Staff(unit=unit, name=f"Nurse {number:04}") for number in range(size))
    unit.groups.get(is_senior=True).members.set(staff[::3])
    rows = [[ROTATION[(row + day) % len(ROTATION)] for day in range(DAYS)] for row in range(size)]
    _add_requests(unit, staff, rows)
    demand = unit.demand_settings.get()
    demand.lines.all().delete()
    shifts = unit.shifts.filter(code__in=ROTATION)
    usual = {shift: size * ROTATION.count(shift.code) // len(ROTATION) for shift in shifts}
    set_demand(
        demand,
        {
            DemandTarget(shift): dict.fromkeys(range(7), StaffingLevel(ideal * 4 // 5, ideal))
            for shift, ideal in usual.items()
        },
    )
    problem = build_problem(unit, START, DAYS, demand, staff)
    return create_roster(unit, problem, grid_from_rows(problem, rows), staff, by=None)


def _add_requests(unit: Unit, staff: list[Staff], rows: list[list[str]]) -> None:
    rng, annual = random.Random(0), unit.rest_kinds.get(code="AL")
    requests = []
    for position, person in enumerate(staff):
        for day in rng.sample(range(DAYS), WISHES_EACH):
            date = START + dt.timedelta(day)
            requests.append(Request(staff=person, first_day=date, last_day=date, kind=Request.Kind.OFF))
        if position % LEAVE_EVERY == 1:
            day = rng.randrange(DAYS - 5)
            rows[position][day : day + 5] = [annual.code] * 5
            first, last = START + dt.timedelta(day), START + dt.timedelta(day + 4)
            requests.append(
                Request(
                    staff=person,
                    first_day=first,
                    last_day=last,
                    kind=Request.Kind.LEAVE,
                    rest=annual,
                    must=True,
                )
            )
    Request.objects.bulk_create(requests)
    fix_leave_hours([person.pk for person in staff], START, START + dt.timedelta(DAYS))
