"""The `wardrota` command, which is also what manage.py runs."""

import atexit
import gc
import os
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

FILE_COMMANDS = frozenset({"solve", "score", "balance", "ahp", "allocate", "read_roster"})
MIGRATING_COMMANDS = frozenset({"serve", "migrate", "restore"})


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the solvers' cores
    try:
        if len(sys.argv) > 1 and sys.argv[1] in FILE_COMMANDS:
            _run_without_site(sys.argv)
        else:
            os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster_site.settings")
            if MIGRATING_COMMANDS.intersection(sys.argv[1:2]):
                gc.set_threshold(100_000)  # Otherwise a fifth of migrating goes to collecting garbage.
            execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


def _run_without_site(argv: list[str]) -> None:
    """Runs a file-only command without loading the apps. It starts sooner, and needs no data folder."""
    settings.configure(LOGGING_CONFIG=None)
    django.setup()
    # Collecting garbage while numba loads, and again at exit, would take longer than most searches do.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    load_command_class("scheduling", argv[1]).run_from_argv(argv)
