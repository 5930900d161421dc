"""Two steps at one moment. Each waits after its check for the other's, unless a lock keeps it out."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

from django.db import connection

from scheduling.errors import RefusalError


def race(monkeypatch, module, name, steps, *, seconds):
    """Runs the steps together, and returns the refusals. They meet after calling `module.name`."""
    start, checked, check = Barrier(2), Barrier(2), getattr(module, name)

    def check_and_wait(*arguments):
        found = check(*arguments)
        with suppress(BrokenBarrierError):
            checked.wait(timeout=seconds)
        return found

    def attempt(step):
        start.wait()
        try:
            step()
        except RefusalError as refusal:
            return str(refusal)
        finally:
            connection.close()

    monkeypatch.setattr(module, name, check_and_wait)
    with ThreadPoolExecutor(2) as pool:
        return list(filter(None, pool.map(attempt, steps)))
