"""A database for a benchmark to fill, so that the installation's own is never touched."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import connection
from django.test.utils import setup_databases, teardown_databases

from scheduling.benchmarks.processes import database_url


@contextmanager
def scratch_database() -> Iterator[None]:
    before = setup_databases(verbosity=0, interactive=False, serialized_aliases=())
    try:
        yield
    finally:
        teardown_databases(before, verbosity=0)


@contextmanager
def scratch_installation() -> Iterator[tuple[dict[str, str], Path]]:
    """A database that other processes can open too: the variables that they need, and its data folder."""
    with tempfile.TemporaryDirectory(prefix="wardrota-load-") as folder:
        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = str(Path(folder, "load.sqlite3"))
        with scratch_database():
            variables = {"DATABASE_URL": database_url(), "WARDROTA_HOME": folder}
            yield variables | {"WARDROTA_URL": "", "WARDROTA_SMTP_HOST": ""}, Path(folder)
