"""Signals by which other features hear of a change to a roster. scheduling/apps.py connects them."""

from django.dispatch import Signal

# Sent with `roster`, inside the transaction that publishes it.
roster_published = Signal()
