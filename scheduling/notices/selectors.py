"""Emails that could not be sent."""

from django.db.models import Q, QuerySet

from scheduling.models.notices import OutgoingMail
from scheduling.models.staff import Staff
from scheduling.models.units import Unit


def failed_notices(unit: Unit) -> QuerySet[OutgoingMail]:
    """The notices that could not be emailed: the unit's own, and other units' notices to its staff."""
    notices = OutgoingMail.objects.filter(failed_at__isnull=False, unit__isnull=False)
    return notices.filter(Q(unit=unit) | Q(staff__unit=unit)).select_related("staff", "user").order_by("pk")


def has_failing_address(staff: Staff) -> bool:
    """Whether a recent email to the person's present address failed permanently."""
    return staff.mails.filter(failed_at__isnull=False).exists()
