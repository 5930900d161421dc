"""Self-scheduling: a window in which staff pick their shifts for a period, and their picks."""

import datetime as dt

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling.models.demand import DemandSetting
from scheduling.models.periods import period_name
from scheduling.models.staff import Staff
from scheduling.models.units import Shift, Unit


class PickWindow(models.Model):
    """One unit's windows never share a day of their periods."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="pick_windows")
    start = models.DateField(_("first day of the period"))
    end = models.DateField(_("last day of the period"))
    # Both days are included, and go by the hospital's clock.
    opens_on = models.DateField(_("picking opens on"))
    closes_on = models.DateField(_("last day to pick"))
    closed_early = models.BooleanField(default=False)
    # What the places are counted against. Once it is deleted, the unit's first.
    demand = models.ForeignKey(
        DemandSetting, models.SET_NULL, null=True, related_name="+", verbose_name=_("demand setting")
    )

    class Meta:
        ordering = ("-start",)
        constraints = (
            models.UniqueConstraint(fields=("unit", "start"), name="pick_window_once"),
            models.CheckConstraint(
                condition=Q(end__gte=F("start"), closes_on__gte=F("opens_on")),
                name="pick_window_runs_forwards",
            ),
        )
        verbose_name = _("self-scheduling window")
        verbose_name_plural = _("self-scheduling windows")

    def __str__(self) -> str:
        return period_name(self.start, self.days)

    def get_absolute_url(self) -> str:
        return reverse("pick_window", args=(self.unit_id, self.pk))

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def dates(self) -> list[dt.date]:
        return [self.start + dt.timedelta(day) for day in range(self.days)]


class Pick(models.Model):
    """A shift that a person would like to work. It needs no approval, and the run decides."""

    window = models.ForeignKey(PickWindow, models.CASCADE, related_name="picks")
    staff = models.ForeignKey(Staff, models.CASCADE, related_name="picks")
    date = models.DateField()
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="picks")
    # Empty where the person picked it themselves.
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ("date", "pk")
        constraints = (models.UniqueConstraint(fields=("window", "staff", "date"), name="one_pick_a_day"),)
        verbose_name = _("pick")
        verbose_name_plural = _("picks")

    def __str__(self) -> str:
        return f"{self.date} {self.shift}"
