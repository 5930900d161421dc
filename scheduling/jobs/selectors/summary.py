"""The state of the workers and the queue, for an administrator."""

from dataclasses import dataclass

from django.conf import settings
from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext as _

from scheduling.jobs.selectors.queue import live_workers, seconds_ago, stalled_workers, unfinished_jobs
from scheduling.models.jobs import Job, Lane, Worker
from scheduling.models.notices import OutgoingMail

SHOWN = 100
DAY_SECONDS = 24 * 3600


@dataclass(frozen=True)
class QueueSummary:
    workers: QuerySet[Worker]  # each with `alive`, `stalled` and `job_id`
    unfinished: QuerySet[Job]
    failed: QuerySet[Job]
    counts: dict[str, int]
    warnings: list[str]
    limits: list[tuple[str, int, int]]  # each lane's name, job limit for a user, and time limit in seconds


def operations_summary() -> QueueSummary:
    running = Job.objects.filter(state=Job.State.RUNNING, worker=OuterRef("name"))
    recent = Job.objects.filter(Q(ended_at=None) | Q(ended_at__gte=seconds_ago(DAY_SECONDS)))
    workers = Worker.objects.annotate(
        alive=Exists(live_workers().filter(pk=OuterRef("pk"))),
        stalled=Exists(stalled_workers().filter(pk=OuterRef("pk"))),
        job_id=Subquery(running.values("pk")[:1]),
    )
    queue = unfinished_jobs().select_related("owner").annotate(unit_name=F("run__unit__name"))
    return QueueSummary(
        workers=workers.order_by("group", "-lane", "name"),
        unfinished=queue.defer("progress").order_by("-state", "pk")[:SHOWN],
        failed=recent.filter(state=Job.State.FAILED).select_related("owner").order_by("-pk")[:SHOWN],
        counts=dict(recent.values_list("state").annotate(Count("pk"))),
        warnings=_warnings(),
        limits=[
            (str(lane.label), settings.JOB_MAX_UNFINISHED[lane], settings.JOB_MAX_SECONDS[lane])
            for lane in Lane
        ],
    )


def _warnings() -> list[str]:
    served = set(live_workers().values_list("lane", flat=True))
    warnings = [
        _("No worker is taking “%s”. They will wait until one is started.") % lane.label
        for lane in Lane
        if lane not in served
    ]
    if stalled_workers().exists():
        warnings.append(
            _("Jobs are waiting, and a free worker is not taking them. Check that it can reach the queue.")
        )
    if Job.objects.filter(state=Job.State.QUEUED, sent_at=None).exists():
        warnings.append(
            _("Some jobs have not reached the queue. If this lasts, check that Redis is running.")
        )
    if OutgoingMail.objects.filter(Q(attempts__gt=1) | Q(failed_at__isnull=False)).exists():
        warnings.append(_("Some emails could not be sent. The worker's log says why."))
    return warnings
