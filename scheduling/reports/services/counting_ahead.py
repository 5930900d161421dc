"""Counts a large installation's months before anybody asks for them. A worker does it while it is idle."""

import datetime as dt

from django.utils import timezone

from scheduling.models.periods import month_length
from scheduling.models.units import Unit
from scheduling.reports.selectors.balances import counted_since
from scheduling.reports.selectors.stored_months import StoredMonths

LEAST_UNITS = 20  # Fewer are counted in a moment.
SECONDS_BETWEEN = 300


def count_ahead() -> None:
    """All that a report on the last twelve months needs, unless it is counted and still true."""
    units = list(Unit.objects.filter(is_bank=False).only("accounts_from"))
    if len(units) >= LEAST_UNITS:
        today = timezone.localdate()
        first, last = today - dt.timedelta(365), today.replace(day=month_length(today))
        StoredMonths(counted_since(units, first), last)
