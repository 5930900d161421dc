"""A second person's approval of a draft, and the urgent changes that were published without one."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.rosters import REASON_LENGTH, Roster


class Approval(models.Model):
    """One sending of a draft, with what it was like then. Sending it again makes another."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waits for approval")
        APPROVED = "approved", _("Approved")
        SENT_BACK = "sent_back", _("Sent back")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        URGENT = "urgent", _("Urgent change")  # published at once, and not yet seen by an approver
        SEEN = "seen", _("Urgent change, seen")

    class Urgency(models.TextChoices):
        SICK_CALL = "sick_call", _("Cover for an absence")
        SWAP = "swap", _("Swap between colleagues")

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="approvals")
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    urgency = models.CharField(max_length=10, choices=Urgency.choices, blank=True)
    revision = models.PositiveIntegerField()  # the draft's, when it was sent
    # The hard violations that the approver is shown, each as its place and then its amount.
    violations = models.JSONField(default=list, blank=True)
    is_overtaken = models.BooleanField(default=False)  # Another version of its days has been published since.
    authors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")  # who may not approve it
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)
    note = models.CharField(max_length=REASON_LENGTH, blank=True)
    reason = models.CharField(max_length=REASON_LENGTH, blank=True)  # for the hard rules that are broken
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    decided_at = models.DateTimeField(null=True, blank=True)
    reply = models.CharField(max_length=REASON_LENGTH, blank=True)

    class Meta:
        ordering = ("-pk",)
        indexes = (models.Index(fields=("state",)),)

    def __str__(self) -> str:
        return self.get_state_display()

    def get_absolute_url(self) -> str:
        return reverse("approval_detail", args=(self.roster.unit_id, self.pk))
