"""Web processes that share a port."""

import os
import signal

import pytest

from roster_site.processes.web_pool import web_programs
from scheduling.benchmarks.processes import Background, Visitor, wait_until

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows runs one web process")


@pytest.mark.parametrize("count", [0, 1])
def test_a_lone_process_opens_the_port_itself(count):
    with web_programs("127.0.0.1", 8000, count) as programs:
        assert [(each.arguments, each.sockets) for each in programs] == [(["127.0.0.1", "8000"], ())]


@pytest.mark.processes
def test_either_process_answers_while_the_other_cannot(tmp_path):
    variables = {
        "DJANGO_SETTINGS_MODULE": "roster_site.settings",
        "WARDROTA_HOME": str(tmp_path),
        "WARDROTA_WEB_PROCESSES": "2",
        **dict.fromkeys(("WARDROTA_URL", "DATABASE_URL", "REDIS_URL"), ""),
    }
    with Background("serve", "--port=0", "--no-worker", variables=variables, log=tmp_path / "log") as serve:
        visitor = Visitor(serve.address())
        wait_until(lambda: len(serve.children("processes.web")) == 2, "both web processes")
        for stopped in serve.children("processes.web"):
            stopped.send_signal(signal.SIGSTOP)
            try:
                assert visitor.status("/login/") == 200
            finally:
                stopped.send_signal(signal.SIGCONT)
