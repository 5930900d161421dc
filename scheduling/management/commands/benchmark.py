"""The `benchmark` command, which runs one of the suites in scheduling/benchmarks/."""

import importlib
import pkgutil
from argparse import ArgumentParser
from typing import Any

from scheduling import benchmarks
from scheduling.management.offline import OfflineCommand


class Command(OfflineCommand):
    help = "Measures speed and quality. Run it on a machine that is doing nothing else."

    def add_arguments(self, parser: ArgumentParser) -> None:
        suites = parser.add_subparsers(dest="suite", required=True, metavar="SUITE")
        for found in pkgutil.iter_modules(benchmarks.__path__):
            module = importlib.import_module(f"{benchmarks.__name__}.{found.name}")
            if hasattr(module, "run"):
                summary = (module.__doc__ or "").partition("\n")[0].replace("%", "%%")
                module.add_arguments(suites.add_parser(found.name, help=summary, description=summary))

    def handle(self, *args: Any, **options: Any) -> None:
        importlib.import_module(f"{benchmarks.__name__}.{options['suite']}").run(options, self.stdout)
