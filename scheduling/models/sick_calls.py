"""An absence reported after the roster was made."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling.models.rosters import Roster


class SickCall(models.Model):
    """Who is away and when, with the run that looks for a repair. The roster changes only on acceptance."""

    class State(models.TextChoices):
        OPEN = "open", _("Waiting for your decision")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="sick_calls")
    revision = models.PositiveIntegerField()  # the roster's revision when the call came
    position = models.PositiveSmallIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()
    repair_from = models.DateField()
    leave = models.ForeignKey("scheduling.RestKind", models.CASCADE, related_name="+")
    run = models.OneToOneField("scheduling.Run", models.SET_NULL, null=True, related_name="sick_call")
    state = models.CharField(max_length=10, choices=State.choices, default=State.OPEN)
    outcome = models.ForeignKey(Roster, models.SET_NULL, null=True, blank=True, related_name="+")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"{self.first_day} - {self.last_day}"

    def get_absolute_url(self) -> str:
        return reverse("roster_sick_call", args=(self.roster.unit_id, self.pk))

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN
