"""Decides how many workers a machine runs, and how they share its cores."""

import logging
import os
import secrets
import socket
from argparse import ArgumentParser, ArgumentTypeError
from contextlib import suppress
from functools import partial
from pathlib import Path

from django.db import Error as DatabaseError
from django.db import connection

from roster_site.processes.supervisor import Program
from scheduling.jobs.services.recovery import retire_worker
from scheduling.models.jobs import Lane

logger = logging.getLogger(__name__)
CORES_PER_RUN = 4
MAX_COUNT = 256


def add_pool_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--cores", type=_count, help="cores for the solvers to share (default: all)")
    parser.add_argument("--quick", type=_count, help="runs and repairs at once (default: one per 4 cores)")
    parser.add_argument("--bulk", type=_count, default=1, help="comparisons and allocations at once")


def worker_programs(cores: int | None, quick: int | None, bulk: int) -> list[Program]:
    cores = cores or usable_cores()
    if quick is None:
        quick = max(1, cores // CORES_PER_RUN)
    bulk_cores = cores // 2 if quick else cores
    group = f"{socket.gethostname()}.{secrets.token_hex(3)}"
    return [
        _program(f"{lane}-{number}@{group}", group, lane, threads=max(1, share // count))
        for lane, count, share in ((Lane.QUICK, quick, cores), (Lane.BULK, bulk, bulk_cores))
        for number in range(1, count + 1)
    ]


def usable_cores() -> int:
    """The cores that this process may use, which in a container can be far fewer than the machine has."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores, max(1, quota // period))
    return cores


def _program(name: str, group: str, lane: str, threads: int) -> Program:
    return Program(name, "worker", [name, group, lane, str(threads)], on_exit=partial(_retire, name))


def _retire(name: str, crashed: bool) -> None:
    try:
        retire_worker(name, crashed)
    except DatabaseError as error:
        logger.warning("Any job of %s is left for the sweeper: %s", name, error)
    finally:
        connection.close()


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) > MAX_COUNT:
        raise ArgumentTypeError(f"must be a whole number from 0 to {MAX_COUNT}")
    return int(text)
