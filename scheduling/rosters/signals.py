"""How features that build on rosters hear of a change to one. scheduling/apps.py connects them."""

from django.dispatch import Signal

# Sent with `roster`, inside the transaction that publishes it.
roster_published = Signal()
