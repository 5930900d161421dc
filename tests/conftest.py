"""Fixtures for every test."""

import threading
from pathlib import Path

import pytest
from django.db import connection
from hypothesis import HealthCheck, settings

from scheduling.services.job_runner import run_queued_jobs

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's data beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("../shared is absent, so its benchmarks and real rosters are not checked")
    return SHARED


@pytest.fixture
def run_jobs(db):
    """Call it to run every queued job in the test's own thread."""
    return run_queued_jobs


@pytest.fixture
def worker(transactional_db):
    """Runs jobs in the background as they are queued, for tests that use `live_server`."""
    done = threading.Event()

    def work():
        while not done.wait(0.1):
            run_queued_jobs()
        connection.close()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    yield
    done.set()
    thread.join()
