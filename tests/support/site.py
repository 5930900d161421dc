"""A real `serve`, with real workers, on the tests' own database, so that tests can use the ORM beside it."""

import os
import subprocess

from django.conf import settings

from roster_site.addresses import free_port
from scheduling.benchmarks.processes import (
    IMPORT_ROOT,
    PROGRAM,
    Background,
    Visitor,
    database_url,
    wait_until,
)
from scheduling.jobs.selectors.queue import live_workers

PASSWORD = "a long sample password"
SITE_SETTINGS = {"DJANGO_SETTINGS_MODULE": "tests.support.scripted_settings", "WARDROTA_URL": ""}


def command(*arguments, preexec_fn=None, **variables):
    """Run a command to its end."""
    return subprocess.run(
        [*PROGRAM, *map(str, arguments)],
        cwd=IMPORT_ROOT,
        env=os.environ | SITE_SETTINGS | {name: str(value) for name, value in variables.items()},
        preexec_fn=preexec_fn,
        capture_output=True,
        text=True,
    )


class Site:
    def __init__(self):
        self.port = free_port("127.0.0.1", 0)
        self.url = f"http://127.0.0.1:{self.port}"
        self.serve = None

    def ensure_running(self):
        if self.serve is None or self.serve.process.poll() is not None:
            variables = SITE_SETTINGS | {
                "DATABASE_URL": database_url(),
                "WARDROTA_MAX_MEMORY_MB": "1200",
                "WARDROTA_STALE_SECONDS": "6",
                "WARDROTA_WEB_PROCESSES": "1",
            }
            options = [f"--port={self.port}", "--cores=2"]
            self.serve = Background("serve", *options, variables=variables, log=settings.HOME / "serve.log")
            self.serve.address()
            self.serve.wait_for("The quick worker is ready")
        wait_until(lambda: len(set(live_workers().values_list("lane"))) == 2, "a worker in each lane")

    def process(self, name):
        """The process of `web`, `quick` or `bulk`."""
        return self.serve.children("processes.web" if name == "web" else f"{name}-1@")[0]

    def visitor(self, user):
        visitor = Visitor(self.url)
        assert "/login/" not in visitor.log_in(user.username, PASSWORD).url
        return visitor
