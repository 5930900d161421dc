"""Counts a large installation's months before anybody asks for them. A worker does it while it is idle."""

import datetime as dt
import time

from django.utils import timezone

from scheduling.models.reports import ReportMonth
from scheduling.models.units import Unit
from scheduling.reports.selectors.balances import counted_since
from scheduling.reports.selectors.stored_months import StoredMonths

LEAST_UNITS = 20  # Fewer are counted in a moment.
SECONDS_BETWEEN, SECONDS_BETWEEN_CHECKS = 300, 10
YEAR = dt.timedelta(365)


def count_ahead() -> None:
    """All that a report on the last year or the next needs, unless it is counted and still true."""
    units = list(Unit.objects.filter(is_bank=False).only("accounts_from"))
    if len(units) >= LEAST_UNITS:
        today = timezone.localdate()
        StoredMonths(counted_since(units, today - YEAR), today + YEAR)


class CountingSchedule:
    """Counts at the first chance, then at intervals, and at once where a restore has left nothing kept."""

    def __init__(self) -> None:
        self._next = time.monotonic()

    def count_if_due(self) -> None:
        if time.monotonic() >= self._next or not ReportMonth.objects.exists():
            self._next = time.monotonic() + SECONDS_BETWEEN
            count_ahead()
