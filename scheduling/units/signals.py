"""Signals by which other features hear of a change to a unit's people. scheduling/apps.py connects them."""

from collections.abc import Collection

from django.dispatch import Signal

# Sent with `staff_ids`, inside the transaction that grants them leave or saves their last day.
# A receiver returns a sentence for each thing that it has cancelled.
people_away = Signal()

# Sent with `saved`, a list of `RequestDays`, by the page that has saved them. Each receiver returns the
# sentences, if any, that the head nurse should be warned with.
leave_reported = Signal()

# Sent with `staff_ids`, `first` and `last`, inside the transaction that changes their leave or its hours.
leave_changed = Signal()

# Sent with `staff_ids`, inside the transaction that changes their weekly hours or imports their dates.
employment_changed = Signal()


def cancel_what_they_miss(staff_ids: Collection[int]) -> list[str]:
    return [line for _receiver, lines in people_away.send(None, staff_ids=staff_ids) for line in lines or ()]
