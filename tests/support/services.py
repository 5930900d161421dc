"""A pytest plugin. With --services, the tests run on a PostgreSQL and a Redis that are started just for them.

The servers listen on loopback, keep their files in a temporary folder, and end with the tests.
"""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import psycopg
import pytest
import redis

from roster_site.addresses import free_port
from scheduling.benchmarks.processes import wait_until

SERVERS = pytest.StashKey[dict]()


class Server:
    def __init__(self):
        self.port = free_port("127.0.0.1", 0)
        self.folder = Path(tempfile.mkdtemp(prefix="wardrota-service-"))
        self.process = None

    def _start(self, command, **options):
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log, **options)
        wait_until(self._answers, f"{command[0]} to start")

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)


class Postgres(Server):
    def __init__(self, user="wardrota", password=""):
        super().__init__()
        self.url = f"postgres://{user}{password and ':' + password}@127.0.0.1:{self.port}/postgres"
        self._user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL will not run as root.
        if self._user:
            shutil.chown(self.folder, self._user)
        login = ["--auth=trust"]
        if password:
            (self.folder / "password").write_text(password)
            (self.folder / "password").chmod(0o644)
            login = ["--auth=scram-sha-256", "--pwfile=password"]
        options = [f"--username={user}", *login, "--encoding=UTF8", "--no-sync"]
        command = [_program("initdb"), *options, "data"]
        subprocess.run(command, cwd=self.folder, user=self._user, check=True, capture_output=True)

    def start(self):
        options = ["-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        self._start([_program("postgres"), *options], user=self._user)

    def stop(self):
        self.process.send_signal(signal.SIGINT)  # A fast shutdown, which cuts every connection.
        self.process.wait()

    def _answers(self):
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True


class Redis(Server):
    def __init__(self, options=("--save", "")):
        super().__init__()
        self._options = options
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        self._start(
            [_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), *self._options]
        )

    def stop(self):
        self.process.kill()
        self.process.wait()

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def empty(self):
        redis.Redis.from_url(self.url).flushall()

    def _answers(self):
        try:
            return redis.Redis.from_url(self.url).ping()
        except redis.AuthenticationError:
            return True
        except redis.ConnectionError:
            return False


def _program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if not (path := shutil.which(name) or next(reversed(debian), None)):
        raise pytest.UsageError(f"--services needs PostgreSQL and Redis, and {name} is not installed.")
    return str(path)


def pytest_addoption(parser):
    parser.addoption("--services", action="store_true", help="run on a real PostgreSQL and Redis")
    parser.addoption("--installed", metavar="VENV", help="run Compose's commands from this installation")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    """This runs before pytest-django reads the settings. Each worker has its own servers, to stop at will."""
    if not early_config.known_args_namespace.services:
        return
    cleanup = ExitStack()
    early_config.add_cleanup(cleanup.close)
    servers = early_config.stash[SERVERS] = {"DATABASE_URL": Postgres(), "REDIS_URL": Redis()}
    for variable, server in servers.items():
        server.start()
        cleanup.callback(server.remove)
        os.environ[variable] = server.url


def _running(request, variable):
    if SERVERS not in request.config.stash:
        pytest.skip("needs PostgreSQL and Redis: run with --services")
    server = request.config.stash[SERVERS][variable]
    yield server
    if server.process.poll() is not None:
        server.start()


@pytest.fixture
def postgres(request):
    yield from _running(request, "DATABASE_URL")


@pytest.fixture
def broker(request):
    yield from _running(request, "REDIS_URL")
