"""What people are told, in the portal and by email."""

from __future__ import annotations

from django.db import models
from django.utils import timezone


class Notice(models.Model):
    staff = models.ForeignKey("scheduling.Staff", models.CASCADE, related_name="notices")
    subject = models.TextField()
    body = models.TextField(blank=True)
    path = models.CharField(max_length=200, help_text="The page of the portal that it is about.")
    created_at = models.DateTimeField(auto_now_add=True)
    read_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.subject


class OutgoingMail(models.Model):
    """An email waiting for a worker, so that a slow mail server holds up no page. Deleted once sent."""

    address = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.subject
