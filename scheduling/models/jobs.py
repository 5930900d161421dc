"""Background jobs and the workers that run them. These rows, not the broker, hold a job's state."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Lane(models.TextChoices):
    """A queue with its own workers, so that nobody who waits at a screen is behind a long comparison."""

    QUICK = "quick", _("Runs and repairs")
    BULK = "bulk", _("Comparisons and allocations")


class Job(models.Model):
    """One piece of background work. A feature's own row points here, and its handler does the work."""

    Lane = Lane

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        FINISHED = "finished", _("Finished")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    class Stop(models.TextChoices):
        CANCEL = "cancel", _("Cancel")
        KEEP = "keep", _("Stop and keep the best")

    UNFINISHED = (State.QUEUED, State.RUNNING)

    kind = models.CharField(max_length=30)
    lane = models.CharField(max_length=10, choices=Lane, default=Lane.QUICK)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="jobs"
    )
    time_limit = models.FloatField(null=True, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempt = models.PositiveSmallIntegerField(default=1)
    clean_stops = models.PositiveSmallIntegerField(
        default=0, help_text="Attempts that were ended on purpose, by a restart or a restore."
    )
    stop = models.CharField(max_length=10, choices=Stop, blank=True)
    progress = models.JSONField(default=dict, blank=True)
    error = models.TextField(blank=True)
    worker = models.CharField(max_length=300, blank=True)
    beat = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    started_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "lane"], name="job_state_lane")]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def ended(self) -> bool:
        return self.state not in self.UNFINISHED

    @property
    def tries(self) -> int:
        """The attempts that count towards giving up, including the present one."""
        return self.attempt - self.clean_stops


class Worker(models.Model):
    """A process that runs one job at a time. It rewrites this row every few seconds while it lives."""

    name = models.CharField(max_length=300, unique=True)
    group = models.CharField(max_length=300, help_text="Workers started together share their cores.")
    lane = models.CharField(max_length=10, choices=Lane)
    threads = models.PositiveSmallIntegerField()
    compiled = models.BooleanField(default=False)
    beat = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
