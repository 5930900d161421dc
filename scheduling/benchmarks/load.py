"""A hospital group under load: every head nurse queues a run at once, and all browse until the last ends.

Each also leaves her run's page open, which asks for news as a browser would and then goes on to the grid.

It starts its own site and workers on loopback, on a scratch database. With DATABASE_URL and REDIS_URL it uses
those servers; give it a Redis database that no installation uses.
"""

import random
import re
import secrets
import threading
import time
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Callable, Iterator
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
from scheduling.benchmarks.processes import Background, PageResponse, Visitor
from scheduling.benchmarks.scratch import scratch_installation
from scheduling.models.jobs import Job
from scheduling.models.runs import Run
from scheduling.reports.services.counting_ahead import count_ahead

UNIT_PAGES = ("unit_home", "roster_list", "today", "staff_list", "request_grid", "run_list", "fairness")
QUEUEING, POLLING = "(queueing a run)", "(a run's progress)"
POLL = re.compile(r'hx-get="(?P<path>[^"]+)" hx-trigger="(?:load delay:|every )(?P<ms>\d+)ms')

TOKEN = re.compile(r'name="csrfmiddlewaretoken" value="(\w+)"')
NO_ANSWER = 0

Sample = tuple[str, float, int]  # a page, its seconds, and its status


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

    def open_plan(self) -> None:
        """She has the page open before she presses Run, and sends its token as a browser would."""
        self._token = TOKEN.findall(self._visitor.get(self._pages["unit_home"][0]).text)[0]

    def run_a_month(self, fields: dict[str, Any], done: threading.Event) -> None:
        """Press Run, and watch its page until the run has ended."""
        fields = fields | {"csrfmiddlewaretoken": self._token}
        answer = self._timed(QUEUEING, self._visitor.post, self._pages["unit_home"][0], fields)
        page = answer.url.removeprefix(self._visitor.site)
        self._pages["run_detail"] = [page]
        while (poll := POLL.search(answer.text)) and not done.wait(int(poll["ms"]) / 1000):
            answer = self._timed(POLLING, self._visitor.get, poll["path"], {"HX-Request": "true"})
        self._timed("run_detail", self._visitor.get, page)

    def browse(self, think: float, done: threading.Event) -> None:
        while not done.wait(self._rng.uniform(0, 2 * think)):
            name = self._rng.choice(list(self._pages))
            self._timed(name, self._visitor.get, self._rng.choice(self._pages[name]))

    def _timed(
        self, name: str, request: Callable[..., PageResponse], path: str, *arguments: Any
    ) -> PageResponse:
        started = time.monotonic()
        try:
            answer = request(path, *arguments)
        except OSError:
            answer = PageResponse(NO_ANSWER, self._visitor.site + path, "")
        self.samples.append((name, time.monotonic() - started, answer.status))
        return answer


def run(options: dict[str, Any], out: OutputWrapper) -> None:
    password = secrets.token_urlsafe()
    with scratch_installation() as (variables, folder):
        group = hospital_group.fill(options["units"], options["months"], password)
        count_ahead()  # as the workers would have done over those months
        out.write(f"{options['units']} units, {options['months']} months: {_megabytes():.1f} MB stored")
        fields = {"month": f"{group.next_month:%Y-%m}", "time_limit": options["run_seconds"]}
        with Background("serve", "--port=0", "--no-worker", variables=variables, log=folder / "web") as web:
            people = [HeadNurse(web.address(), user, password) for user in group.head_nurses]
            for count in options["workers"]:
                with _workers(count, variables, folder) as workers:
                    out.write(f"\n{count} one-core worker(s), on {connection.vendor}")
                    before = _cpu_seconds(web)
                    requests = _round(people, fields, options["think"], out)
                    used = _cpu_seconds(web) - before
                    out.write(f"The web processes used {used:.1f} s of CPU for {requests} requests")
                    out.write(f"Memory: web {_resident(web):.0f} MB, a worker {_resident(workers[0]):.0f} MB")
        out.write(f"\nAfter {Run.objects.count()} runs: {_megabytes():.1f} MB stored")


def _round(people: list[HeadNurse], fields: dict[str, Any], think: float, out: OutputWrapper) -> int:
    """Returns how many requests were made."""
    for person in people:
        person.open_plan()
    earlier, done = Run.objects.count(), threading.Event()
    started = time.monotonic()
    with ThreadPoolExecutor(2 * len(people)) as pool:
        browsing = [pool.submit(person.browse, think, done) for person in people]
        try:
            patience = 120 + 3 * len(people) * fields["time_limit"]
            list(pool.map(lambda person: person.run_a_month(fields, done), people, timeout=patience))
        finally:
            done.set()
        seconds = time.monotonic() - started
        for visit in browsing:
            visit.result()
    runs = Run.objects.order_by("pk")[earlier:]
    finished = sum(each.job.state == Job.State.FINISHED and each.rosters.count() == 1 for each in runs)
    out.write(f"{finished} of {len(people)} runs gave one roster in {seconds:.0f} s", ending="")
    out.write(f": {60 * finished / seconds:.1f} a minute")
    samples = [sample for person in people for sample in person.samples]
    errors = _report(samples, out)
    for person in people:
        person.samples.clear()
    if errors or finished != len(people):
        raise CommandError("A page failed or a run was lost.")
    return len(samples)


def _report(samples: list[Sample], out: OutputWrapper) -> int:
    by_page = defaultdict(list)
    for name, seconds, _ in samples:
        by_page[name].append(1000 * seconds)
    # Polls are many and quick, and among the pages they would flatter them.
    by_page["all pages"] = [1000 * seconds for name, seconds, _ in samples if name not in (QUEUEING, POLLING)]
    by_page["all pages and queueing"] = by_page["all pages"] + by_page[QUEUEING]
    by_page["all requests"] = [1000 * seconds for _, seconds, _ in samples]
    out.write("| Page | Requests | Median ms | 95th percentile ms | Slowest ms |\n|---|---|---|---|---|")
    for name, times in sorted(by_page.items()):
        if times:
            figures = " | ".join(f"{figure:.0f}" for figure in np.percentile(times, (50, 95, 100)))
            out.write(f"| {name} | {len(times)} | {figures} |")
    errors = [(name, status) for name, _, status in samples if status != 200]
    out.write(f"Errors: {len(errors)} {sorted(set(errors), key=str) or ''}")
    return len(errors)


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


def _cpu_seconds(command: Background) -> float:
    return sum(sum(child.cpu_times()[:2]) for child in command.children())


def _megabytes() -> float:
    queries = {
        "sqlite": "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()",
        "postgresql": "SELECT pg_database_size(current_database())",
    }
    with connection.cursor() as cursor:
        cursor.execute(queries[connection.vendor])
        return cursor.fetchone()[0] / 2**20
