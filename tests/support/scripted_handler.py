"""A kind of job that misbehaves to order. The order is its owner's name, and saving it adds a hospital."""

import os
import signal
import time

from scheduling.jobs.services.queue import JobFailed
from scheduling.models.units import Hospital


def work(job, context):
    order = job.owner.username
    context.report({"threads": context.threads})
    if order == "raise":
        raise ZeroDivisionError("secret detail")
    if order == "refuse":
        raise JobFailed("There are no duties.")
    if order == "exhaust":
        raise MemoryError
    if order == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if order == "swell":
        hoard = [b"x" * 2**26 for _ in range(20)]  # 1.3 GB, past the limit that the fault tests set
        time.sleep(120)
        return len(hoard)
    if order == "hang":
        time.sleep(1.5)
    while order == "wait" and not context.should_stop():
        time.sleep(0.02)
    return order


def save(job, outcome):
    Hospital.objects.create(name=f"Saved by job {job.pk}, attempt {job.attempt}")
    if outcome == "fail-saving":
        raise ValueError("half written")
