"""Counts attempts from each IP address, to slow down the guessing of passwords and links."""

import hashlib
import uuid
from datetime import timedelta

from django.utils import timezone

from scheduling.models.installation import Strike

WINDOW = timedelta(minutes=10)


def record_attempt(scope: str, address: str, subject: str | None = None) -> None:
    """Records an attempt.

    Attempts at the same `subject` count once, so a calendar app that keeps polling a revoked link does not
    lock anybody out.
    """
    Strike.objects.filter(at__lt=timezone.now() - WINDOW).delete()
    digest = hashlib.sha256((subject or uuid.uuid4().hex).encode(errors="replace")).hexdigest()
    if not Strike.objects.filter(scope=scope, address=address, subject=digest).exists():
        Strike.objects.create(scope=scope, address=address, subject=digest)


def is_over_limit(scope: str, address: str, limit: int) -> bool:
    return (
        Strike.objects.filter(scope=scope, address=address, at__gte=timezone.now() - WINDOW).count() >= limit
    )
