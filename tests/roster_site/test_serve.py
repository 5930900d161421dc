"""`serve` from nothing, in a data folder of its own."""

import re
import socket
import sqlite3
import zipfile
from contextlib import closing

import pytest

from scheduling.benchmarks.processes import Background, Visitor, wait_until
from tests.support.site import SITE_SETTINGS, command

pytestmark = pytest.mark.processes


def test_a_first_start_and_an_upgrade(tmp_path):
    home = tmp_path / "home"
    embedded = {
        "WARDROTA_HOME": str(home),
        "DATABASE_URL": "",
        "REDIS_URL": "",
        "WARDROTA_ADMIN_PASSWORD": "",
    }

    def serve(*options):
        variables = SITE_SETTINGS | embedded
        return Background("serve", "--demo", "--port=0", *options, variables=variables, log=tmp_path / "log")

    with serve("--bulk=0") as first:
        visitor = Visitor(first.address())
        wait_until(lambda: visitor.status("/healthz") == 200, "a worker")
        password = re.search(r"password (\S+)", first.output)[1]
        assert "Imaging centre" in visitor.log_in("admin", password).text
        assert visitor.status("/static/site.css") == 200
        assert "DEBUG" not in visitor.get("/no-such-page/").text
    assert not (home / "backups").exists()

    # As an older release would have left it: one migration short.
    assert command("migrate", "axes", "zero", **embedded).returncode == 0
    with serve("--no-worker") as second:
        visitor.site = second.address()
        assert "Imaging centre" in visitor.get("/").text  # The secret key was kept, and so was the login.
        assert visitor.status("/healthz") == 503
        assert password not in second.output
    (backup,) = (home / "backups").glob("before-upgrade-*.zip")
    assert b"Imaging centre" in zipfile.ZipFile(backup).read("scheduling_unit.jsonl")
    with closing(sqlite3.connect(home / "wardrota.sqlite3")) as database:
        names = database.execute("SELECT name FROM scheduling_unit").fetchall()
    assert len(names) == len(set(names))


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = command("serve", "--port", port)
    assert result.returncode == 1
    assert f"Cannot listen on 127.0.0.1, port {port}" in result.stderr
