"""Web processes that share a port. test_serve.py tries real ones."""

import os

import pytest

from roster_site.processes.web_pool import web_programs

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows runs one web process")


@pytest.mark.parametrize("count", [0, 1])
def test_a_lone_process_opens_the_port_itself(count):
    with web_programs("127.0.0.1", 8000, count) as programs:
        assert [(each.arguments, each.sockets) for each in programs] == [(["127.0.0.1", "8000"], ())]
