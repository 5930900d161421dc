"""Saves notices for the portal, and emails them."""

from __future__ import annotations

from collections.abc import Iterable

from django.utils import timezone

from scheduling.access import has_left
from scheduling.models.notices import Notice
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.notices.selectors import has_failing_address
from scheduling.notices.services.mail import Email, can_email, queue_emails, site_url


def notify(notices: Iterable[Notice], unit: Unit | None = None) -> None:
    """Saves the notices and emails them. People who have left get none.

    An email that fails is shown in each person's own unit, and in `unit` if another one sent it.
    """
    kept = [notice for notice in notices if not has_left(notice.staff)]
    Notice.objects.bulk_create(kept)
    queue_emails(_email(notice, unit) for notice in kept)


def cannot_be_notified(staff: Staff) -> bool:
    """Whether someone who is still on the staff would see a notice neither in the portal nor by email."""
    return depends_on_email(staff) and not (staff.email and can_email() and not has_failing_address(staff))


def depends_on_email(staff: Staff) -> bool:
    """Whether someone who is still on the staff has no login with which to read a notice."""
    has_login = staff.user is not None and staff.user.is_active
    return not (has_login or has_left(staff))


def mark_read(staff: Staff, newest_id: int) -> None:
    """Marks the person's notices as read, up to the newest one that they were shown."""
    staff.notices.filter(read_at=None, pk__lte=newest_id).update(read_at=timezone.now())


def _email(notice: Notice, unit: Unit | None) -> Email:
    link = site_url(notice.path) if notice.staff.user_id else ""
    body = "\n\n".join(filter(None, (notice.subject, notice.body, link)))
    return Email(notice.staff.email, notice.subject, body, staff=notice.staff, unit=unit or notice.staff.unit)
