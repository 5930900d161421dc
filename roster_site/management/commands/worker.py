"""The `worker` command, which runs this machine's workers without the site."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from roster_site.processes.pool import add_pool_arguments, worker_programs
from roster_site.processes.supervisor import supervise


class Command(BaseCommand):
    help = "Run this machine's workers until Ctrl-C, for a site that `serve` runs here or elsewhere."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_pool_arguments(parser)

    def handle(self, *args: Any, cores: int | None, quick: int | None, bulk: int, **options: Any) -> None:
        programs = worker_programs(cores, quick, bulk)
        if not programs:
            raise CommandError("--quick and --bulk cannot both be 0.")
        self.stdout.write("Starting " + ", ".join(program.name for program in programs))
        supervise(programs, {}, on_start=self.stdout.flush)
