"""Signals by which other features hear of recorded times. scheduling/apps.py connects them."""

from django.dispatch import Signal

# Sent with `actual`, `change` and `by`, inside the transaction, whenever an approved record is "added",
# "changed" or "removed". One that is removed is sent just before it is deleted, so it still has its id.
actual_changed = Signal()
