"""The outbox: mail is saved with the change that it reports, and a worker sends it."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.mail import send_mail
from django.utils import timezone

from scheduling.models.notices import OutgoingMail

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 11  # The waits double from one minute, so the last try is about 17 hours after the first.
BATCH = 200


class Letter(NamedTuple):
    address: str
    subject: str
    body: str


def can_email() -> bool:
    return bool(settings.EMAIL_ENABLED)


def site_url(path: str) -> str:
    """An address for use in mail. It never comes from a request, whose Host header a stranger can set."""
    return settings.SITE_URL.rstrip("/") + path


def post(letters: Iterable[Letter]) -> int:
    """Queue the letters that have an address, if the site has a mail server. Returns how many."""
    if not can_email():
        return 0
    mails = [
        OutgoingMail(
            address=letter.address,
            subject=" ".join(letter.subject.split()),
            body=letter.body,
        )
        for letter in letters
        if letter.address
    ]
    return len(OutgoingMail.objects.bulk_create(mails))


def deliver_outbox() -> int:
    """Send the mail that is due, and return how much went. Any number of workers may call this at once."""
    due = OutgoingMail.objects.filter(due_at__lte=timezone.now()).order_by("id")[:BATCH]
    return sum(_send(mail) for mail in list(due) if _claim(mail))


def _claim(mail: OutgoingMail) -> bool:
    """Book the next try before making this one: that shuts out other workers and survives a crash."""
    next_try = timezone.now() + timedelta(minutes=2**mail.attempts)
    unclaimed = OutgoingMail.objects.filter(pk=mail.pk, attempts=mail.attempts)
    return bool(unclaimed.update(attempts=mail.attempts + 1, due_at=next_try))


def _send(mail: OutgoingMail) -> bool:
    try:
        send_mail(mail.subject, mail.body, None, [mail.address])
    except (OSError, ValueError) as error:
        giving_up = mail.attempts + 1 >= MAX_ATTEMPTS
        logger.warning(
            "Mail %s %s: %s",
            mail.pk,
            "was dropped" if giving_up else "will be retried",
            error,
        )
        if giving_up:
            mail.delete()
        return False
    mail.delete()
    return True
