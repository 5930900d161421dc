"""Gives the requests that start a run a thread of their own, so that a rush of them holds up no page.

Each builds a whole problem. In one queue with the pages, fifty at once would fill every thread for seconds.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

from django.urls import Resolver404, resolve
from waitress.channel import HTTPChannel
from waitress.task import ThreadedTaskDispatcher

RUN_ROUTES = frozenset({"unit_home", "roster_rerun", "roster_vary"})
GIVE_WAY_SECONDS = 0.5


def starts_a_run(method: str, path: str) -> bool:
    try:
        return method == "POST" and resolve(path).url_name in RUN_ROUTES
    except Resolver404:
        return False


class Turn(NamedTuple):
    """A request that lets the pages in hand finish first, but not for so long that it starves."""

    channel: HTTPChannel
    pages_in_hand: Callable[[], bool]

    def service(self) -> None:
        deadline = time.monotonic() + GIVE_WAY_SECONDS
        while self.pages_in_hand() and time.monotonic() < deadline:
            time.sleep(0.01)
        self.channel.service()

    def cancel(self) -> None:
        self.channel.cancel()


class Dispatcher(ThreadedTaskDispatcher):
    """Waitress's pool of threads, with one more beside it for runs."""

    def __init__(self, threads: int) -> None:
        super().__init__()
        self.set_thread_count(threads)
        self._runs = ThreadedTaskDispatcher()
        self._runs.set_thread_count(1)  # Threads share one core, so more would only slow the pages.

    def add_task(self, task: HTTPChannel) -> None:
        request = task.requests[0]
        # A malformed request may have neither a method nor a path.
        if not request.error and starts_a_run(request.command, request.path):
            self._runs.add_task(Turn(task, lambda: bool(self.active_count or self.queue)))
        else:
            super().add_task(task)

    def requests_in_hand(self) -> int:
        return self.active_count + self._runs.active_count

    def shutdown(self, cancel_pending: bool = True, timeout: int = 5) -> bool:
        self._runs.shutdown(cancel_pending, timeout)
        return super().shutdown(cancel_pending, timeout)
