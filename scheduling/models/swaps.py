"""Shifts that staff pass between themselves."""

from __future__ import annotations

from datetime import date

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Swap(models.Model):
    """Two people exchange their cells on `day` and, if there is one, on `return_day`.

    An exchange leaves each day's duties as they were. Giving a shift away is an exchange with someone who
    is off; an offer to everyone has no colleague until somebody takes it.
    """

    class State(models.TextChoices):
        OFFERED = "offered", _("Waiting for a colleague")
        ACCEPTED = "accepted", _("Waiting for the head nurse")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined by the colleague")
        REFUSED = "refused", _("Declined by the head nurse")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("No longer possible")

    OPEN_STATES = (State.OFFERED, State.ACCEPTED)

    unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="swaps")
    asker = models.ForeignKey(
        "scheduling.Staff", models.CASCADE, related_name="swaps_asked"
    )
    colleague = models.ForeignKey(
        "scheduling.Staff", models.CASCADE, null=True, related_name="swaps_offered"
    )
    day = models.DateField()
    return_day = models.DateField(null=True, blank=True)
    terms = models.JSONField(
        help_text="For each day, the asker's code and the colleague's, and their names in words, as agreed."
    )
    state = models.CharField(max_length=10, choices=State, default=State.OFFERED)
    reply = models.CharField(max_length=300, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return f"Swap {self.pk}"

    @property
    def days(self) -> tuple[date, ...]:
        return (self.day, self.return_day) if self.return_day else (self.day,)

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN_STATES
