"""The `health` command, which checks that this machine's workers take their jobs."""

import socket
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import Error as DatabaseError

from scheduling.jobs.selectors.queue import live_workers, stalled_workers


class Command(BaseCommand):
    help = "Exit 0 if this machine's workers are alive and take their jobs. For container health checks."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--machine", default=socket.gethostname(), help="another machine's host name")

    def handle(self, *args: Any, machine: str, **options: Any) -> None:
        try:
            count = live_workers().filter(group__startswith=f"{machine}.").count()
            stalled = [worker.name for worker in stalled_workers().filter(group__startswith=f"{machine}.")]
        except DatabaseError as error:
            raise CommandError(f"The database cannot be reached: {error}") from None
        if not count:
            raise CommandError(f"No worker is alive on {machine}.")
        if stalled:
            raise CommandError(f"Jobs are waiting, and these free workers take none: {', '.join(stalled)}.")
        self.stdout.write(f"Workers alive on {machine}: {count}")
