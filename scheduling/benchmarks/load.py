"""A hospital group under load: every head nurse queues a run at once, and all browse until the last ends.

It starts its own site and workers on loopback, on a scratch database. With DATABASE_URL and REDIS_URL it uses
those servers; give it a Redis database that no installation uses.
"""

import random
import secrets
import tempfile
import threading
import time
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from django.contrib.auth.models import User
from django.core.management.base import CommandError, OutputWrapper
from django.db import connection
from django.urls import reverse

from scheduling.benchmarks import hospital_group
from scheduling.benchmarks.processes import Background, Visitor, database_url, wait_until
from scheduling.benchmarks.scratch import scratch_database
from scheduling.models.jobs import Job
from scheduling.models.runs import Run
from scheduling.selectors.jobs import unfinished_jobs

UNIT_PAGES = ("unit_home", "roster_list", "today", "staff_list", "request_grid", "run_list", "fairness")
QUEUEING = "(queueing a run)"

Sample = tuple[str, float, int | None]  # a page, its seconds, and its status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--units", type=int, default=50, help="wards of 30, each with one person browsing")
    parser.add_argument("--months", type=int, default=24, help="published rosters in each ward")
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2], help="one-core workers, by round")
    parser.add_argument("--run-seconds", type=float, default=3, help="each run's time limit")
    parser.add_argument("--think", type=float, default=5, help="mean seconds between a person's pages")


class HeadNurse:
    def __init__(self, site: str, user: User, password: str) -> None:
        unit = user.headed_units.get()
        self.samples: list[Sample] = []
        self._rng = random.Random(user.pk)
        self._pages = {name: [reverse(name, args=[unit.pk])] for name in UNIT_PAGES}
        self._pages["roster_detail"] = [roster.get_absolute_url() for roster in unit.rosters.defer("problem")]
        self._pages["portal"] = [reverse("portal")]
        self._visitor = Visitor(site)
        self._visitor.log_in(user.username, password)

    def queue_run(self, fields: dict[str, Any]) -> None:
        started = time.monotonic()
        answer = self._visitor.post(self._pages["unit_home"][0], fields)
        self.samples.append((QUEUEING, time.monotonic() - started, answer.status))
        self._pages["run_detail"] = [answer.url.removeprefix(self._visitor.site)]

    def browse(self, think: float, done: threading.Event) -> None:
        while not done.wait(self._rng.uniform(0, 2 * think)):
            name = self._rng.choice(list(self._pages))
            started = time.monotonic()
            status = self._visitor.status(self._rng.choice(self._pages[name]))
            self.samples.append((name, time.monotonic() - started, status))


def run(options: dict[str, Any], out: OutputWrapper) -> None:
    password = secrets.token_urlsafe()
    with _installation() as (variables, folder):
        group = hospital_group.fill(options["units"], options["months"], password)
        out.write(f"{options['units']} units, {options['months']} months: {_megabytes():.0f} MB stored")
        fields = {"month": f"{group.next_month:%Y-%m}", "time_limit": options["run_seconds"]}
        with Background("serve", "--port=0", "--no-worker", variables=variables, log=folder / "web") as web:
            people = [HeadNurse(web.address(), user, password) for user in group.head_nurses]
            for count in options["workers"]:
                with _workers(count, variables, folder) as workers:
                    out.write(f"\n{count} one-core worker(s), on {connection.vendor}")
                    _round(people, fields, options["think"], out)
                    out.write(f"Memory: web {_resident(web):.0f} MB, a worker {_resident(workers[0]):.0f} MB")


def _round(people: list[HeadNurse], fields: dict[str, Any], think: float, out: OutputWrapper) -> None:
    earlier, done = Run.objects.count(), threading.Event()
    started = time.monotonic()
    with ThreadPoolExecutor(2 * len(people)) as pool:
        browsing = [pool.submit(person.browse, think, done) for person in people]
        try:
            list(pool.map(lambda person: person.queue_run(fields), people))
            patience = 120 + 3 * len(people) * fields["time_limit"]
            wait_until(lambda: not unfinished_jobs().exists(), "the runs to end", patience)
        finally:
            done.set()
        seconds = time.monotonic() - started
        for visit in browsing:
            visit.result()
    runs = Run.objects.order_by("pk")[earlier:]
    finished = sum(each.job.state == Job.State.FINISHED and each.rosters.count() == 1 for each in runs)
    out.write(f"{finished} of {len(people)} runs gave one roster in {seconds:.0f} s", ending="")
    out.write(f": {60 * finished / seconds:.1f} a minute")
    errors = _report([sample for person in people for sample in person.samples], out)
    for person in people:
        person.samples.clear()
    if errors or finished != len(people):
        raise CommandError("A page failed or a run was lost.")


def _report(samples: list[Sample], out: OutputWrapper) -> int:
    by_page = defaultdict(list)
    for name, seconds, _ in samples:
        by_page[name].append(1000 * seconds)
    by_page["all pages"] = [1000 * seconds for name, seconds, _ in samples if name != QUEUEING]
    out.write("| Page | Requests | Median ms | 95th percentile ms |\n|---|---|---|---|")
    for name, times in sorted(by_page.items()):
        if times:
            out.write(f"| {name} | {len(times)} | {np.median(times):.0f} | {np.percentile(times, 95):.0f} |")
    errors = [(name, status) for name, _, status in samples if status != 200]
    out.write(f"Errors: {len(errors)} {sorted(set(errors), key=str) or ''}")
    return len(errors)


@contextmanager
def _installation() -> Iterator[tuple[dict[str, str], Path]]:
    with tempfile.TemporaryDirectory(prefix="wardrota-load-") as folder:
        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = str(Path(folder, "load.sqlite3"))
        with scratch_database():
            variables = {"DATABASE_URL": database_url(), "WARDROTA_HOME": folder}
            yield variables | {"WARDROTA_URL": "", "WARDROTA_SMTP_HOST": ""}, Path(folder)


@contextmanager
def _workers(count: int, variables: dict[str, str], folder: Path) -> Iterator[list[Background]]:
    with ExitStack() as stack:
        workers = [
            stack.enter_context(
                Background("worker", "--cores=1", "--bulk=0", variables=variables, log=folder / f"w{number}")
            )
            for number in range(count)
        ]
        for worker in workers:
            worker.wait_for("worker is ready")
        yield workers


def _resident(command: Background) -> float:
    return sum(child.memory_info().rss for child in command.children()) / 2**20


def _megabytes() -> float:
    queries = {
        "sqlite": "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()",
        "postgresql": "SELECT pg_database_size(current_database())",
    }
    with connection.cursor() as cursor:
        cursor.execute(queries[connection.vendor])
        return cursor.fetchone()[0] / 2**20
