"""Yearly allowances of leave, adjustments to people's balances, and limits on how many are away at once."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Group, Staff
from scheduling.models.units import RestKind, Unit

REASON_LENGTH = 200


class LeaveYearStart(models.Model):
    """The day on which a unit's leave year begins. A year is called by the calendar year of that day."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="leave_year_start")
    month = models.PositiveSmallIntegerField()
    day = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return f"{self.month:02}-{self.day:02}"


class Allowance(models.Model):
    """What a full-timer has of one kind of leave in a year. It holds until a row for a later year."""

    kind = models.ForeignKey(RestKind, models.CASCADE, related_name="allowances")
    from_year = models.PositiveSmallIntegerField()
    # Left empty, the kind has no allowance from that year on.
    amount = models.DecimalField(max_digits=6, decimal_places=2, null=True, blank=True)
    in_days = models.BooleanField(default=False)  # or else in hours
    # A full-timer's day. It is kept here, so that a later change to the kind leaves earlier years alone.
    day_minutes = models.PositiveIntegerField()
    # The most that a person takes from one of these years into the next.
    carry_cap = models.DecimalField(max_digits=6, decimal_places=2, default=0)

    class Meta:
        ordering = ("kind_id", "from_year")
        constraints = (models.UniqueConstraint(fields=("kind", "from_year"), name="allowance_once_a_year"),)
        verbose_name = _("leave allowance")
        verbose_name_plural = _("leave allowances")

    def __str__(self) -> str:
        return f"{self.kind} {self.from_year}"


class OwnAllowance(models.Model):
    """A person's own full-time figure, in place of the unit's. It holds until a row for a later year."""

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="own_allowances")
    kind = models.ForeignKey(RestKind, models.CASCADE, related_name="own_allowances")
    from_year = models.PositiveSmallIntegerField()
    # Left empty, they have the unit's figure again.
    amount = models.DecimalField(max_digits=6, decimal_places=2, null=True, blank=True)
    in_days = models.BooleanField(default=False)

    class Meta:
        ordering = ("from_year", "pk")
        constraints = (
            models.UniqueConstraint(fields=("staff", "kind", "from_year"), name="own_allowance_once_a_year"),
        )
        verbose_name = _("person's own leave allowance")
        verbose_name_plural = _("people's own leave allowances")

    def __str__(self) -> str:
        return f"{self.kind} {self.from_year}"


class LeaveAdjustment(models.Model):
    """Leave added to a balance or, below 0, taken from it. It is not pro rata."""

    staff = models.ForeignKey(Staff, models.CASCADE, related_name="leave_adjustments")
    kind = models.ForeignKey(RestKind, models.CASCADE, related_name="adjustments")
    date = models.DateField(_("date"))
    amount = models.DecimalField(max_digits=6, decimal_places=2)
    in_days = models.BooleanField(default=False)
    reason = models.CharField(_("reason"), max_length=REASON_LENGTH, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ("date", "pk")
        verbose_name = _("adjustment to a leave balance")
        verbose_name_plural = _("adjustments to leave balances")

    def __str__(self) -> str:
        return f"{self.date} {self.amount}"


class AwayLimit(models.Model):
    """The least and the most of a group who should be on leave at once."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="away_limits")
    # Left empty, everyone.
    group = models.ForeignKey(Group, models.CASCADE, null=True, blank=True, related_name="away_limits")
    least = models.DecimalField(max_digits=6, decimal_places=2, null=True, blank=True)
    most = models.DecimalField(max_digits=6, decimal_places=2, null=True, blank=True)
    is_percentage = models.BooleanField(default=False)  # of those who are with the unit that day
    kinds = models.ManyToManyField(RestKind, related_name="away_limits")

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(fields=("unit", "group"), name="away_limit_once_a_group"),
            models.UniqueConstraint(
                fields=("unit",), condition=Q(group=None), name="away_limit_once_for_everyone"
            ),
        )
        verbose_name = _("limit on those away")
        verbose_name_plural = _("limits on those away")

    def __str__(self) -> str:
        return str(self.group or _("Everyone"))
