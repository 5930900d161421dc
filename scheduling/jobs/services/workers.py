"""Records workers' heartbeats, and works out how many threads a worker's job may use."""

from django.db.models import Sum
from django.db.models.functions import Now

from scheduling.jobs.selectors.queue import live_workers
from scheduling.models.jobs import Job, Lane, Worker


def record_heartbeat(worker: Worker) -> None:
    """Records that a worker is alive. `worker` is an unsaved row that describes the calling process."""
    facts = {field: getattr(worker, field) for field in ("group", "lane", "threads", "compiled")}
    if not Worker.objects.filter(name=worker.name).update(beat=Now(), **facts):
        Worker.objects.create(name=worker.name, beat=Now(), **facts)


def free_threads(worker: Worker) -> int:
    """The number of threads for a job that starts now.

    Quick workers leave free the cores that bulk jobs use.
    """
    if worker.lane == Lane.BULK:
        return worker.threads
    group = live_workers().filter(group=worker.group)
    busy = Job.objects.filter(state=Job.State.RUNNING).values("worker")
    taken = group.filter(lane=Lane.BULK, name__in=busy).aggregate(total=Sum("threads"))["total"] or 0
    sharers = max(1, group.filter(lane=Lane.QUICK).count())
    return max(1, (worker.threads * sharers - taken) // sharers)
