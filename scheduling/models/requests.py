"""Leave and wishes."""

import datetime as dt

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Staff
from scheduling.models.units import Combination, Duty, RestKind, Shift, weight_field


class RequestQuerySet(models.QuerySet["Request"]):
    def approved(self) -> "RequestQuerySet":
        """The approved requests, which are the only ones that a run reads."""
        return self.filter(status=Request.Status.APPROVED)

    def touching(self, first: dt.date, last: dt.date) -> "RequestQuerySet":
        return self.filter(first_day__lte=last, last_day__gte=first)


class Request(models.Model):
    """What a person is to do, or not to do, on each day of a range."""

    class Kind(models.TextChoices):
        LEAVE = "leave", _("Leave")  # of the kind in `rest`; always a must
        OFF = "off", _("Day off")  # no work, and no paid credit
        WANT = "want", _("For a shift")  # `shift`, `duty` or `combination`
        AVOID = "avoid", _("Against a shift")  # the same

    class Part(models.TextChoices):
        WHOLE = "", _("The whole day")
        MORNING = "am", _("The morning")
        AFTERNOON = "pm", _("The afternoon")

    class Status(models.TextChoices):
        PENDING = "pending", _("Waiting")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")  # It was for days after the person left.

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="requests")
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    kind = models.CharField(_("kind"), max_length=8, choices=Kind.choices)
    rest = models.ForeignKey(RestKind, models.RESTRICT, null=True, blank=True, related_name="requests")
    shift = models.ForeignKey(Shift, models.RESTRICT, null=True, blank=True, related_name="requests")
    duty = models.ForeignKey(Duty, models.RESTRICT, null=True, blank=True, related_name="requests")
    combination = models.ForeignKey(
        Combination, models.RESTRICT, null=True, blank=True, related_name="requests"
    )
    part = models.CharField(_("part of the day"), max_length=2, choices=Part.choices, blank=True)  # of leave
    # For approved leave, the paid minutes of each day by ISO date. They are fixed when it is granted.
    minutes = models.JSONField(default=dict, blank=True)
    must = models.BooleanField(_("must"), default=False)
    # For a wish. Left empty, the unit's weight of a wish.
    weight = weight_field(_("weight"), null=True, blank=True)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.APPROVED)
    note = models.CharField(_("note"), max_length=500, blank=True)
    reply = models.CharField(_("reply"), max_length=500, blank=True)
    # Asked for by the person, and not entered for them. Only these count towards the quota.
    from_portal = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
    )
    decided_at = models.DateTimeField(null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
    )

    objects = RequestQuerySet.as_manager()

    class Meta:
        ordering = ("first_day", "pk")
        indexes = (models.Index(fields=("staff", "last_day")),)
        constraints = (
            models.CheckConstraint(condition=Q(last_day__gte=F("first_day")), name="request_runs_forwards"),
        )
        verbose_name = _("request")
        verbose_name_plural = _("requests")

    def __str__(self) -> str:
        if self.kind == self.Kind.LEAVE:
            halves = {self.Part.MORNING: _("%s (morning)"), self.Part.AFTERNOON: _("%s (afternoon)")}
            return halves.get(self.Part(self.part), "%s") % self.rest
        wording = {
            (self.Kind.OFF, True): _("Must be off"),
            (self.Kind.OFF, False): _("Would like to be off"),
            (self.Kind.WANT, True): _("Must work %(work)s"),
            (self.Kind.WANT, False): _("Would like to work %(work)s"),
            (self.Kind.AVOID, True): _("Must not work %(work)s"),
            (self.Kind.AVOID, False): _("Would rather not work %(work)s"),
        }
        return wording[self.Kind(self.kind), self.must] % {"work": self.target}

    @property
    def target(self) -> RestKind | Duty | Shift | Combination | None:
        return self.rest or self.duty or self.shift or self.combination

    @target.setter
    def target(self, target: RestKind | Duty | Shift | Combination | None) -> None:
        self.rest = target if isinstance(target, RestKind) else None
        self.duty = target if isinstance(target, Duty) else None
        self.shift = target if isinstance(target, Shift) else None
        self.combination = target if isinstance(target, Combination) else None

    @property
    def is_hard(self) -> bool:
        return self.must or self.kind == self.Kind.LEAVE

    @property
    def was_asked_for(self) -> bool:
        """The later parts of a request that was cut in two are not `from_portal`, but they were decided."""
        return self.from_portal or self.decided_at is not None

    def days(self, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[dt.date]:
        """Its dates, or those of them from `first` to `last`."""
        first, last = max(first, self.first_day), min(last, self.last_day)
        return [first + dt.timedelta(offset) for offset in range((last - first).days + 1)]
