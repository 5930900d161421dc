"""Private links that are used instead of a password."""

from __future__ import annotations

import hashlib
import secrets

from django.conf import settings
from django.db import models


def new_token() -> str:
    """A token of 192 random bits that is safe in a URL."""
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
    # A digest, so that a new password ends the link.
    old_password = models.CharField(max_length=64, blank=True)
    # Its owner's address when it was made, so that a new address ends the link.
    address = models.EmailField(blank=True)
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
