"""The server's time for the pages that read every unit of a large hospital.

Each page is asked for in a new process, so its first time is that with nothing kept from any roster.
"""

import argparse
import datetime as dt
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping
from typing import Any, TextIO

from django.contrib.auth.models import User
from django.core.management.base import CommandError
from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext, override_settings
from django.urls import reverse

from scheduling.benchmarks import lived_hospital
from scheduling.benchmarks.processes import IMPORT_ROOT, PROGRAM
from scheduling.benchmarks.scratch import scratch_installation
from scheduling.benchmarks.tables import table_head, table_line
from scheduling.models.actuals import Actual
from scheduling.models.needs import RosterNeeds
from scheduling.models.reports import ReportMonth
from scheduling.reports.services.counting_ahead import count_ahead

# Each page's address, given the hospital's today.
PAGES: dict[str, Callable[[dt.date], str]] = {
    "The hospital's board, 7 days": lambda _today: reverse("board"),
    "The hospital's board, 14 days": lambda _today: reverse("board") + "?days=14",
    "The hospital's report, a month": lambda today: reverse("report") + _last_month(today),
    "The same in Excel": lambda today: reverse("report_excel") + _last_month(today),
}
USER = "benchmark"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--units", type=int, default=200, help=f"each has {lived_hospital.STAFF} staff")
    parser.add_argument("--repeats", type=int, default=5, help="requests after the first")
    parser.add_argument("--visit", help=argparse.SUPPRESS)  # the address that a new process is to time


def run(options: Mapping[str, Any], out: TextIO) -> None:
    if options["units"] < 1 or options["repeats"] < 1:
        raise CommandError("--units and --repeats must each be at least 1.", returncode=2)
    if options["visit"]:
        out.write(json.dumps(time_page(options["visit"], options["repeats"])))
        return
    with scratch_installation() as (variables, _folder):
        began = time.monotonic()
        today = lived_hospital.fill(options["units"]).today()
        count_ahead()  # as a worker does every few minutes
        User.objects.create_superuser(USER)
        seconds = time.monotonic() - began
        out.write(
            f"Stored {options['units']} units and {Actual.objects.count():,} actuals in {seconds:.0f} s.\n"
        )
        out.write(table_head(("Page", "Cold ms", "Warm ms", "Queries", "KB")) + "\n")
        for name, address in PAGES.items():
            out.write(
                table_line([name, *_in_a_new_process(address(today), options["repeats"], variables)]) + "\n"
            )
        report = reverse("report") + _last_month(today)
        changed = _correct_some_units(today)
        once = _in_a_new_process(report, 1, variables)[0]
        out.write(f"The report just after a correction in {changed} of the units: {once} ms.\n")
        ReportMonth.objects.all().delete()
        once = _in_a_new_process(report, 1, variables)[0]
        out.write(f"The report with no month counted yet, as just after an upgrade: {once} ms.\n")
        RosterNeeds.objects.all().delete()
        once = _in_a_new_process(reverse("board"), 1, variables)[0]
        out.write(f"The board's first use after an upgrade, which stores its figures: {once} ms.\n")


def time_page(address: str, repeats: int) -> list[int]:
    """The milliseconds of the first request and the median of the others, its queries and its kilobytes."""
    with override_settings(ALLOWED_HOSTS=["testserver"], SECURE_SSL_REDIRECT=False):
        client, times = Client(), []
        client.force_login(User.objects.get(username=USER))
        client.get(reverse("password_change"))  # A server has loaded its code before anybody logs in.
        for _request in range(1 + repeats):
            began = time.perf_counter()
            response = client.get(address)
            times.append(1000 * (time.perf_counter() - began))
            if response.status_code != 200:
                raise CommandError(f"{address} answered {response.status_code}")
        with CaptureQueriesContext(connection) as queries:
            client.get(address)
    return [round(times[0]), round(statistics.median(times[1:])), len(queries), len(response.content) // 1000]


def _last_month(today: dt.date) -> str:
    """The query for the 31 days until yesterday, which are all published and have their actuals."""
    return f"?first={today - dt.timedelta(31)}&last={today - dt.timedelta(1)}"


def _correct_some_units(today: dt.date) -> int:
    """Changes the latest record of every tenth unit, and returns how many those are."""
    past = Actual.objects.filter(kind=Actual.Kind.ROSTERED, date__lt=today)
    latest = list(dict(past.values_list("unit", "pk")).values())[::10]
    return Actual.objects.filter(pk__in=latest).update(unpaid_minutes=F("unpaid_minutes") + 1)


def _in_a_new_process(address: str, repeats: int, variables: Mapping[str, str]) -> list[int]:
    command = [*PROGRAM, "benchmark", "hospital", f"--visit={address}", f"--repeats={repeats}"]
    done = subprocess.run(
        command, cwd=IMPORT_ROOT, env={**os.environ, **variables}, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise CommandError(done.stderr)
    figures: list[int] = json.loads(done.stdout)
    return figures
