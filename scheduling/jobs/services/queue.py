"""Queueing and stopping background jobs. runner.py runs them."""

import logging

from celery import current_app
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models.functions import Now
from django.utils.translation import gettext as _
from kombu.exceptions import KombuError

from scheduling.errors import RefusalError
from scheduling.jobs.selectors.queue import unfinished_jobs
from scheduling.models.jobs import Job, Lane

logger = logging.getLogger(__name__)
TASK_NAME = "scheduling.run_job"


class JobRefused(RefusalError):
    """The job would exceed one of the user's limits. The message is written for that user."""


class JobFailed(Exception):
    """Raised by a handler to end its job with a message written for the user."""


@transaction.atomic
def enqueue(kind: str, owner: User | None, lane: str = Lane.QUICK, time_limit: float | None = None) -> Job:
    """Save a job, and wake a worker on commit. Save the feature's own row in the same transaction.

    `kind` is a key of the setting JOB_HANDLERS. `time_limit` is the seconds that the whole job may take.
    """
    _check_limits(owner, lane, time_limit)
    job = Job.objects.create(kind=kind, owner=owner, lane=lane, time_limit=time_limit, sent_at=Now())
    job.refresh_from_db(fields=["sent_at"])
    # Not a `partial`: Django logs a failed callback by its `__qualname__`, and raises if it has none.
    transaction.on_commit(lambda: wake_worker(job), robust=True)
    return job


def wake_worker(job: Job) -> bool:
    """Wake a worker. If that fails for any reason the job stays queued, and the sweeper tries again."""
    try:
        current_app.send_task(TASK_NAME, (job.pk, job.attempt), queue=job.lane, ignore_result=True)
    except Exception as error:
        expected = isinstance(error, KombuError | OSError)
        logger.warning("%s waits for the broker: %r", job, error, exc_info=not expected)
        Job.objects.filter(pk=job.pk).update(sent_at=None)
        return False
    return True


def request_stop(job: Job, keep: bool = False) -> None:
    """Stop a job, keeping its best result so far if asked. A job that has not started has none to keep."""
    row = Job.objects.filter(pk=job.pk)
    row.filter(state=Job.State.QUEUED).update(state=Job.State.CANCELLED, ended_at=Now())
    row.filter(state=Job.State.RUNNING).exclude(stop=Job.Stop.CANCEL).update(
        stop=Job.Stop.KEEP if keep else Job.Stop.CANCEL
    )
    job.refresh_from_db()


def _check_limits(owner: User | None, lane: str, time_limit: float | None) -> None:
    longest, most = settings.JOB_MAX_SECONDS[lane], settings.JOB_MAX_UNFINISHED[lane]
    if time_limit is not None and not time_limit <= longest:
        raise JobRefused(_("This may take at most %d seconds. Choose a shorter time limit.") % longest)
    if owner is None:
        return
    # The lock makes one user's simultaneous requests count each other.
    User.objects.select_for_update(no_key=True).get(pk=owner.pk)
    if unfinished_jobs().filter(owner=owner, lane=lane).count() >= most:
        raise JobRefused(
            _("You may have at most %d runs waiting or running. Let some finish, or cancel them.") % most
        )
