"""`serve` from nothing, in a data folder of its own."""

import os
import re
import socket
import sqlite3
import zipfile
from contextlib import closing
from http.client import HTTPConnection

import pytest
from django.urls import reverse

from roster_site.addresses import free_port
from scheduling.benchmarks.processes import Background, Visitor, database_url, wait_until
from scheduling.web.throttle import WRONG_LINKS
from tests.factories import make_administrator
from tests.support.site import PASSWORD, SITE_SETTINGS, command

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


@pytest.mark.one_database
def test_behind_a_proxy_everything_is_https(transactional_db, tmp_path):
    port = free_port("127.0.0.1", 0)
    variables = SITE_SETTINGS | {
        "DATABASE_URL": database_url(),
        "WARDROTA_URL": "https://localhost",
        "WARDROTA_TRUSTED_PROXY": "127.0.0.1",
    }

    def login_page(headers):
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("GET", "/login/", headers={"Host": "localhost", **headers})
            return connection.getresponse()

    with Background("serve", f"--port={port}", "--no-worker", variables=variables, log=tmp_path / "log"):
        wait_until(lambda: Visitor(f"http://127.0.0.1:{port}").status("/healthz?web") == 200, "the site")
        assert login_page({}).headers["Location"] == "https://localhost/login/"
        forwarded = login_page({"X-Forwarded-Proto": "https"})
    assert forwarded.status == 200
    assert "Secure" in forwarded.headers["Set-Cookie"]
    assert "max-age" in forwarded.headers["Strict-Transport-Security"]


def test_behind_two_proxies_one_visitors_mistakes_lock_out_nobody_else(transactional_db, tmp_path):
    variables = SITE_SETTINGS | {
        "DATABASE_URL": database_url(),
        "WARDROTA_TRUSTED_PROXY": "127.0.0.1, 10.0.0.0/24",
        "WARDROTA_WEB_PROCESSES": "1",
    }
    name = make_administrator(password=PASSWORD).username
    with Background("serve", "--port=0", "--no-worker", variables=variables, log=tmp_path / "log") as serve:
        careless, other = (
            Visitor(serve.address(), headers={"X-Forwarded-For": f"::ffff:192.0.2.{number}, 10.0.0.5"})
            for number in (7, 8)
        )
        for _ in range(5):
            careless.log_in(name, "wrong")
        assert careless.log_in(name, PASSWORD).status == 429
        assert "/login/" not in other.log_in(name, PASSWORD).url

        feeds = [reverse("calendar_feed", args=[f"wrong-{number}"]) for number in range(WRONG_LINKS + 1)]
        assert [careless.status(feed) for feed in feeds] == [404] * WRONG_LINKS + [429]
        assert other.status(feeds[0]) == 404


@pytest.mark.one_database
@pytest.mark.skipif(os.name != "posix", reason="Windows runs one web process")
def test_web_processes_share_the_port_and_are_replaced(transactional_db, tmp_path):
    variables = SITE_SETTINGS | {"DATABASE_URL": database_url()}
    with Background("serve", "--port=0", "--no-worker", variables=variables, log=tmp_path / "log") as serve:
        visitor = Visitor(serve.address())
        first, second = serve.children("processes.web")
        for frozen in (first, second):
            frozen.suspend()
            try:
                assert visitor.status("/healthz?web") == 200
            finally:
                frozen.resume()
        first.kill()
        second.kill()
        assert visitor.status("/healthz?web") == 200  # The request waits at the port for the next process.


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = command("serve", "--port", port)
    assert result.returncode == 1
    assert f"Cannot listen on 127.0.0.1, port {port}" in result.stderr
