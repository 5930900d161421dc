"""What the queue and its workers are doing. Times are the database's, as machines' clocks differ."""

from datetime import timedelta

from django.conf import settings
from django.db.models import Expression, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models.jobs import Job, Worker


def seconds_ago(seconds: float) -> Expression:
    return Now() - timedelta(seconds=seconds)


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(beat__gte=seconds_ago(settings.JOB_STALE_SECONDS))


def unfinished_jobs() -> QuerySet[Job]:
    return Job.objects.filter(state__in=Job.UNFINISHED).order_by("pk")


def stale_jobs() -> QuerySet[Job]:
    """Running jobs whose worker has stopped sending heartbeats."""
    return Job.objects.filter(state=Job.State.RUNNING, beat__lt=seconds_ago(settings.JOB_STALE_SECONDS))


def overdue_jobs() -> QuerySet[Job]:
    """Jobs that have waited for longer than a free worker needs, even if their first message was lost."""
    since = seconds_ago(settings.JOB_STALE_SECONDS)
    return Job.objects.filter(Q(beat=None) | Q(beat__lt=since), state=Job.State.QUEUED, created_at__lt=since)


def stalled_workers() -> QuerySet[Worker]:
    """Workers that are alive and idle although a job in their lane is overdue.

    A worker that has just ended a job is left out, since it is about to take the next.
    """
    lanes = set(overdue_jobs().values_list("lane", flat=True))
    since = seconds_ago(settings.JOB_STALE_SECONDS)
    in_hand = Job.objects.filter(Q(state=Job.State.RUNNING) | Q(ended_at__gte=since))
    return live_workers().filter(lane__in=lanes).exclude(name__in=in_hand.values("worker"))


def jobs_ahead(job: Job) -> int:
    """The number of jobs ahead of this one in its lane, or 0 once it has started."""
    if job.state != Job.State.QUEUED:
        return 0
    return unfinished_jobs().filter(lane=job.lane, pk__lt=job.pk).count()


def waiting_reason(job: Job, ahead: int | None = None) -> str:
    """Why the job shows no progress yet, in a sentence for its page. Empty once it is under way.

    `ahead` is `jobs_ahead(job)`, for a caller that has counted them already.
    """
    if job.ended:
        return ""
    if job.state == Job.State.RUNNING:
        return _why_silent(job)
    compiled = list(live_workers().filter(lane=job.lane).values_list("compiled", flat=True))
    if not compiled:
        return _("Waiting for a worker. None is running now; this will start as soon as one is.")
    if job.sent_at is None:
        return _("Waiting: the queue cannot be reached. This is saved, and will start when it is back.")
    # Every poll comes here, so a job that is too young to be overdue spares the queries.
    may_be_overdue = timezone.now() - job.created_at > timedelta(seconds=settings.JOB_STALE_SECONDS)
    if may_be_overdue and stalled_workers().filter(lane=job.lane).exists():
        return _("Waiting: a worker is free, but is not taking jobs. If this lasts, tell your administrator.")
    ahead = jobs_ahead(job) if ahead is None else ahead
    if ahead and not any(compiled):
        return _getting_ready()
    if ahead:
        return ngettext("Waiting behind %d other run.", "Waiting behind %d other runs.", ahead) % ahead
    return _("Waiting to start.")


def _why_silent(job: Job) -> str:
    if stale_jobs().filter(pk=job.pk).exists():
        return _("Waiting: the worker has stopped answering. This will start again as soon as one is free.")
    if not job.progress and Worker.objects.filter(name=job.worker, compiled=False).exists():
        return _getting_ready()
    return ""


def _getting_ready() -> str:
    return _("Waiting for the solver to get ready. After an installation this can take a minute.")
