"""Starts the web and worker processes, restarts any that dies, and ends them all on Ctrl-C or SIGTERM."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import psutil

from roster_site import environment

logger = logging.getLogger(__name__)
RESTART_PAUSE_SECONDS = 2
PARENT_VARIABLE = "WARDROTA_SUPERVISOR"


@dataclass(frozen=True)
class Program:
    """A module of this package to keep running. `on_exit` is told whether it crashed or was stopped."""

    name: str
    module: str
    arguments: Sequence[str]
    on_exit: Callable[[bool], None] = lambda crashed: None
    sockets: Sequence[int] = ()  # the file descriptors that it inherits


class Child:
    def __init__(self, program: Program, variables: Mapping[str, str]) -> None:
        self.program = program
        self._variables = variables
        self.start()

    def start(self) -> None:
        # -P keeps whatever folder the user stands in off the import path.
        command = [sys.executable, "-P", "-m", f"{__package__}.{self.program.module}"]
        self.process = subprocess.Popen(
            [*command, *self.program.arguments],
            env=self._variables,
            stdin=subprocess.DEVNULL,
            pass_fds=self.program.sockets,
        )
        self._started = time.monotonic()

    def revive_if_dead(self) -> None:
        if self.process.poll() is None or time.monotonic() < self._started + RESTART_PAUSE_SECONDS:
            return
        logger.error("%s ended with code %d. Restarting it.", self.program.name, self.process.returncode)
        # A service manager sends SIGTERM to every process at once, so a child may end before we hear of it.
        self.program.on_exit(self.process.returncode != -signal.SIGTERM)
        self.start()

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.program.on_exit(False)


def supervise(
    programs: Sequence[Program], variables: Mapping[str, str], on_start: Callable[[], None]
) -> None:
    """Run the programs, with these extra environment variables, until asked to stop."""
    stops: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, frame: stops.append(number))
    children = [Child(program, _child_variables() | dict(variables)) for program in programs]
    try:
        on_start()
        while not stops:
            for child in children:
                child.revive_if_dead()
            time.sleep(0.2)
    finally:
        for child in children:
            child.process.terminate()
        for child in children:
            child.stop()


def run_once(program: Program) -> None:
    """Starts a program that ends by itself, and does not wait for it."""
    threading.Thread(target=Child(program, _child_variables()).process.wait, daemon=True).start()


def follow_supervisor() -> None:
    """Makes a child ignore Ctrl-C, and exit when the supervisor does, even if that is killed outright."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pid = int(os.environ[PARENT_VARIABLE])

    def watch() -> None:
        try:
            parent = psutil.Process(pid)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    threading.Thread(target=watch, name="supervisor", daemon=True).start()


def _child_variables() -> dict[str, str]:
    # numpy's own thread pools would compete with the solver's threads for the same cores.
    variables = {"OPENBLAS_NUM_THREADS": "1", **os.environ, PARENT_VARIABLE: str(os.getpid())}
    if not environment.INSTALLED:
        paths = [str(environment.PACKAGE.parent), os.environ.get("PYTHONPATH", "")]
        variables["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return variables
