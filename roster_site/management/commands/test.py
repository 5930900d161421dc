"""The `test` command, which runs pytest in a checkout."""

import subprocess
import sys

from django.core.management import BaseCommand

from roster_site import environment

# A file's tests stay on one worker, as they may share a live site. tests/support/selection.py does the rest.
ON_EVERY_CORE = ("--numprocesses=auto", "--dist=loadfile", "--no-loadscope-reorder")


class Command(BaseCommand):
    help = "Run every test, on every core. Any arguments go to pytest: -n 0 runs one test at a time."

    def run_from_argv(self, argv: list[str]) -> None:
        if environment.INSTALLED:
            sys.exit("The tests are not installed. Run `python3 manage.py test` in a checkout.")
        command = [sys.executable, "-m", "pytest", *ON_EVERY_CORE, *argv[2:]]
        sys.exit(subprocess.call(command, cwd=environment.ASSETS))
