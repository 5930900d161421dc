"""A unit's overtime thresholds, and the hours that were approved and locked for payroll."""

import datetime as dt

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import period_name
from scheduling.models.staff import Staff
from scheduling.models.units import Unit


def _hours_field(verbose_name: object) -> models.DecimalField:
    return models.DecimalField(verbose_name, max_digits=6, decimal_places=2, null=True, blank=True)  # type: ignore[arg-type]


class OvertimeRule(models.Model):
    """The hours worked past which a unit pays overtime. A threshold that is left empty does not apply."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="overtime_rule")
    day_hours = _hours_field(_("hours in a day"))
    week_hours = _hours_field(_("hours in a week"))
    cycle_hours = _hours_field(_("hours in a cycle"))
    cycle_days = models.PositiveSmallIntegerField(_("days in a cycle"), null=True, blank=True)
    cycle_start = models.DateField(_("first day of any one cycle"), null=True, blank=True)

    class Meta:
        verbose_name = _("overtime thresholds")
        verbose_name_plural = _("overtime thresholds")

    def __str__(self) -> str:
        return str(self.unit)


class LockedPeriod(models.Model):
    """Days of a unit whose hours were approved. Those of one unit never overlap."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="locked_periods")
    first = models.DateField(_("first day"))
    last = models.DateField(_("last day"))
    # The first day whose work can move its overtime, since weeks and cycles begin before it.
    counted_from = models.DateField()
    # The pay bands, holidays and thresholds of the time, by which its corrections are counted too.
    terms = models.JSONField()
    columns = models.JSONField(default=list)  # the figures that its exports list even where they are all 0
    locked_at = models.DateTimeField(default=timezone.now)
    locked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ("first",)
        indexes = (models.Index(fields=("unit", "last")), models.Index(fields=("last",)))
        constraints = (
            models.CheckConstraint(condition=Q(last__gte=F("first")), name="locked_period_runs_forwards"),
            models.UniqueConstraint(fields=("unit", "first"), name="locked_period_once"),
        )
        verbose_name = _("period of locked hours")
        verbose_name_plural = _("periods of locked hours")

    def __str__(self) -> str:
        return period_name(self.first, (self.last - self.first).days + 1)

    @property
    def dates(self) -> list[dt.date]:
        return [self.first + dt.timedelta(day) for day in range((self.last - self.first).days + 1)]


class LockedHours(models.Model):
    """One person's figures on the days of a locked period, or an adjustment to them that is locked too."""

    period = models.ForeignKey(LockedPeriod, models.CASCADE, related_name="hours")
    # None for a roster's row that came from a file.
    staff = models.ForeignKey(Staff, models.RESTRICT, null=True, related_name="locked_hours")
    name = models.TextField()
    number = models.TextField(blank=True)
    days = models.JSONField()  # by ISO date, the figures of `payroll/figures.py`
    thresholds = models.JSONField(default=dict)  # those that this person's overtime was counted by
    # Only an adjustment has one. It is in every export that holds this day.
    paid_on = models.DateField(null=True, blank=True, db_index=True)

    class Meta:
        ordering = ("pk",)
        verbose_name = _("line of locked payroll")
        verbose_name_plural = _("lines of locked payroll")

    def __str__(self) -> str:
        return self.name


class Recount(models.Model):
    """Says that a locked period may have been corrected. Only such periods are searched for adjustments."""

    period = models.ForeignKey(LockedPeriod, models.CASCADE, related_name="recounts")

    def __str__(self) -> str:
        return str(self.period)
