"""What a worker process does around its jobs: compiling, saying it is alive, sweeping and sending mail."""

import logging
import os
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from scheduling.models.jobs import Worker
from scheduling.services.job_context import JobContext
from scheduling.services.job_recovery import sweep
from scheduling.services.job_runner import Host
from scheduling.services.mail import deliver_outbox
from scheduling.services.users import forget_expired_sessions
from scheduling.services.workers import announce, free_threads

logger = logging.getLogger(__name__)
CHORE_SECONDS = 2


class WorkerHost(Host):
    def __init__(self, worker: Worker) -> None:
        self.name = worker.name
        self._worker = worker
        self._compiler = threading.Thread(target=self._compile, name="compiler", daemon=True)

    def start(self) -> None:
        _repeat(lambda: announce(self._worker))
        _repeat(sweep)
        _repeat(forget_expired_sessions, seconds=3600)
        if settings.EMAIL_ENABLED:
            _repeat(deliver_outbox)
        self._compiler.start()

    def prepare(self, context: JobContext) -> None:
        while self._compiler.is_alive() and not context.should_stop():
            self._compiler.join(0.2)
        context.threads = free_threads(self._worker)

    def abandon(self) -> None:
        """A thread cannot be stopped from outside, so the process goes and the supervisor starts another."""
        os._exit(1)

    def _compile(self) -> None:
        started = time.monotonic()
        try:
            from solvers.solve import warm_up

            warm_up(*settings.SOLVERS_LOADED_AT_START[self._worker.lane])
        except Exception:
            logger.exception("The solver could not be prepared")
        else:
            logger.info("The %s worker is ready, after %.1f s", self._worker.lane, time.monotonic() - started)
        self._worker.compiled = True


def _repeat(chore: Callable[[], object], seconds: float = CHORE_SECONDS) -> None:
    """Each chore has its own thread, so one that waits on the broker or a mail server delays no other."""

    def loop() -> None:
        while True:
            try:
                chore()
            except DatabaseError as error:
                logger.warning("The database cannot be reached: %s", error)
                connection.close()
            except Exception:
                logger.exception("A worker's chore failed")
            if seconds > CHORE_SECONDS:
                connection.close()
            time.sleep(seconds)

    threading.Thread(target=loop, daemon=True).start()
