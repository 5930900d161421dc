"""Requests that start a run wait for each other, and nothing else waits for them."""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
import waitress
from django.urls import get_resolver, reverse

from roster_site.processes.turns import RUN_ROUTES, Dispatcher, Turn, starts_a_run
from scheduling.benchmarks.processes import Visitor

PATIENCE = 30


class SlowRuns:
    """A site on which Run takes until it is released."""

    def __init__(self):
        self.run_page = reverse("unit_home", args=[1])
        self.begun, self.released = threading.Semaphore(0), threading.Event()

    def __call__(self, environ, start_response):
        if (environ["REQUEST_METHOD"], environ["PATH_INFO"]) == ("POST", self.run_page):
            self.begun.release()
            self.released.wait(PATIENCE)
        start_response("200 OK", [])
        return [b"done"]


@pytest.fixture
def site():
    site, dispatcher, channels = SlowRuns(), Dispatcher(threads=1), {}
    server = waitress.create_server(site, channels, _dispatcher=dispatcher, host="127.0.0.1", port=0)
    site.port = int(server.effective_port)
    loop = threading.Thread(target=server.run)
    loop.start()
    yield site
    site.released.set()
    dispatcher.shutdown()
    server.trigger.pull_trigger(lambda: server.asyncore.close_all(channels))
    loop.join()


def test_pages_and_edits_pass_a_rush_of_runs(site):
    visitor = Visitor(f"http://127.0.0.1:{site.port}")
    with ThreadPoolExecutor(5) as pool:
        runs = [pool.submit(visitor.post, site.run_page, {}) for _ in range(5)]
        assert site.begun.acquire(timeout=PATIENCE)
        assert visitor.get(site.run_page).status == 200
        assert visitor.post(reverse("staff_create", args=[1]), {}).status == 200
        assert not any(run.done() for run in runs)
        assert not site.begun.acquire(blocking=False)
        site.released.set()
        assert [run.result().text for run in runs] == ["done"] * 5


def test_a_run_lets_the_pages_in_hand_finish(monkeypatch):
    monkeypatch.setattr("roster_site.processes.turns.GIVE_WAY_SECONDS", PATIENCE)
    busy, left_at_start = [False, True, True], []
    Turn(SimpleNamespace(service=lambda: left_at_start.append(len(busy))), busy.pop).service()
    assert left_at_start == [0]


def test_a_run_is_served_though_the_pages_never_stop():
    served = threading.Event()
    Turn(SimpleNamespace(service=served.set), lambda: True).service()
    assert served.is_set()


def test_a_malformed_request_is_refused(site):
    with socket.create_connection(("127.0.0.1", site.port), timeout=PATIENCE) as connection:
        connection.sendall(b"nonsense\r\n\r\n")
        assert b" 400 " in connection.recv(100)


def test_an_unknown_address_starts_no_run():
    assert not starts_a_run("POST", "/no-such-page/")


def test_the_routes_exist():
    assert set(get_resolver().reverse_dict) >= RUN_ROUTES
