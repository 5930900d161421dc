"""Private links that stand in for a password."""

from __future__ import annotations

import hashlib
import secrets

from django.conf import settings
from django.db import models


def new_token() -> str:
    """192 random bits, safe in an address."""
    return secrets.token_urlsafe(24)


def digest_of(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class AccountLink(models.Model):
    """An invitation (for `staff`) or a password reset (for `user`). It works once, and is stored hashed."""

    staff = models.OneToOneField("scheduling.Staff", models.CASCADE, null=True, related_name="invitation")
    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="reset_link"
    )
    digest = models.CharField(max_length=64, unique=True)
    old_password = models.CharField(max_length=64, blank=True)  # a digest: a new password ends the link
    address = models.EmailField(blank=True)  # its owner's when it was made: a new address ends the link
    emailed_at = models.DateTimeField(null=True, blank=True)  # when the mail server took it
    issued_at = models.DateTimeField()
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Account link {self.pk}"


class CalendarFeed(models.Model):
    """The address at which a calendar app reads one person's shifts. Deleting the row revokes it."""

    staff = models.OneToOneField("scheduling.Staff", models.CASCADE, related_name="calendar_feed")
    token = models.CharField(max_length=64, unique=True, default=new_token)

    def __str__(self) -> str:
        return f"Calendar feed {self.pk}"
