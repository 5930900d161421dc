"""A worker process: `python -m roster_site.processes.worker NAME GROUP LANE THREADS`.

Each is a Celery worker that runs one job at a time, so a job that crashes or fills memory takes nothing
else with it, and the compiled kernels stay loaded from one job to the next.
"""

import os
import sys

import django
from django.conf import settings

from roster_site.processes.supervisor import follow_supervisor


def main(name: str, group: str, lane: str, threads: str) -> None:
    if hasattr(os, "nice"):
        os.nice(settings.WORKER_NICENESS[lane])  # Before any thread starts, as threads inherit it.
    follow_supervisor()
    django.setup()
    from roster_site.celery import app
    from roster_site.processes.job_host import WorkerHost
    from scheduling.models.jobs import Worker

    host = WorkerHost(Worker(name=name, group=group, lane=lane, threads=int(threads)))
    app.conf.job_host = host
    consumer = app.WorkController(
        hostname=name,
        queues=[lane],
        pool_cls="solo",
        consumer_cls="roster_site.processes.consumer:Consumer",
        concurrency=1,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    host.start()
    consumer.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
