"""Signals by which other features hear of a change to a unit's people. scheduling/apps.py connects them."""

from django.dispatch import Signal

# Sent with `staff_ids`, inside the transaction that grants them leave or saves their last day.
people_away = Signal()

# Sent with `staff_ids`, `first` and `last`, inside the transaction that changes their leave or its hours.
leave_changed = Signal()
