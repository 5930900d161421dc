"""Web processes that share a port."""

import os
import socket
from types import SimpleNamespace

import pytest

from roster_site.processes.web_pool import SharedPort, web_programs

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows runs one web process")


@pytest.mark.parametrize("count", [0, 1])
def test_a_lone_process_opens_the_port_itself(count):
    with web_programs("127.0.0.1", 8000, count) as programs:
        assert [(each.arguments, each.sockets) for each in programs] == [(["127.0.0.1", "8000"], ())]


def test_a_busy_process_leaves_a_connection_to_an_idle_one(monkeypatch):
    with (
        socket.create_server(("127.0.0.1", 0)) as port,
        SharedPort(os.dup(port.fileno()), lambda: 2) as busy,
        SharedPort(os.dup(port.fileno()), lambda: 0) as idle,
        socket.create_connection(port.getsockname()),
    ):
        busy.setblocking(False)
        meanwhile = SimpleNamespace(sleep=lambda seconds: idle.accept()[0].close())
        monkeypatch.setattr("roster_site.processes.web_pool.time", meanwhile)
        with pytest.raises(BlockingIOError):
            busy.accept()
