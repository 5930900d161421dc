"""Units' counted months. One that is missing, or whose facts have changed, is counted now and kept."""

import datetime as dt
import gc
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import IntegrityError, transaction

from scheduling.models.reports import ReportMonth
from scheduling.reports.selectors.month_count import CountedMonth, count_month
from scheduling.reports.selectors.month_stamps import UnitMonth, month_stamps

UNITS_AT_ONCE = 250  # Their rosters then fit in the cache of codes.


@contextmanager
def without_collecting() -> Iterator[None]:
    """A report makes many objects and little garbage, so looking for that would be a third of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class StoredMonths:
    """The months of each unit from its own first day, which `since` has by its id, until `last`."""

    def __init__(self, since: Mapping[int, dt.date], last: dt.date) -> None:
        latest = max(since.values(), default=last).replace(day=1)
        stamps = month_stamps(since.keys(), latest, last)
        if earlier := [unit_id for unit_id, first in since.items() if first < latest]:
            stamps |= month_stamps(earlier, min(since.values()), latest - dt.timedelta(1))
        self.stamps = {key: stamp for key, stamp in stamps.items() if key[1] >= since[key[0]].replace(day=1)}
        self._counted: dict[UnitMonth, CountedMonth] = {}  # those that could not be kept
        self._bring_up_to_date(self.stamps.keys() - self._true(self.stamps))

    def read(self, field: str, wanted: Collection[UnitMonth]) -> Iterator[tuple[UnitMonth, Any]]:
        """That field of `CountedMonth`, for those of these months that have anything."""
        by_month = defaultdict(list)
        for unit_id, month in wanted:
            if (unit_id, month) in self._counted:
                yield (unit_id, month), getattr(self._counted[unit_id, month], field)
            elif (unit_id, month) in self.stamps:
                by_month[month].append(unit_id)
        for month, unit_ids in by_month.items():
            stored = ReportMonth.objects.filter(month=month, unit__in=unit_ids)
            yield from (((unit_id, month), value) for unit_id, value in stored.values_list("unit", field))

    @staticmethod
    def _true(stamps: Mapping[UnitMonth, str]) -> set[UnitMonth]:
        units, months = {key[0] for key in stamps}, {key[1] for key in stamps}
        stored = ReportMonth.objects.filter(unit__in=units, month__in=months)
        rows = stored.values_list("unit", "month", "stamp")
        return {(unit_id, month) for unit_id, month, stamp in rows if stamps.get((unit_id, month)) == stamp}

    def _bring_up_to_date(self, stale: Collection[UnitMonth]) -> None:
        by_month = defaultdict(list)
        for unit_id, month in sorted(stale):
            by_month[month].append(unit_id)
        # The latest come first, since another report is most likely to want those meanwhile.
        for month, unit_ids in sorted(by_month.items(), reverse=True):
            for start in range(0, len(unit_ids), UNITS_AT_ONCE):
                self._count(unit_ids[start : start + UNITS_AT_ONCE], month)

    def _count(self, unit_ids: list[int], month: dt.date) -> None:
        """A count during which something changed is shown but not kept, since no stamp is true of it."""
        counted, after = count_month(unit_ids, month), month_stamps(unit_ids, month, month)
        rows = [
            ReportMonth(unit_id=unit_id, month=month, stamp=stamp, **counted[unit_id]._asdict())
            for unit_id in unit_ids
            if after.get((unit_id, month)) == (stamp := self.stamps[unit_id, month])
        ]
        try:
            with transaction.atomic():
                ReportMonth.objects.bulk_create(
                    rows,
                    update_conflicts=True,
                    update_fields=("stamp", *CountedMonth._fields),
                    unique_fields=("unit", "month"),
                )
        except IntegrityError:  # A unit has just been deleted.
            rows = []
        for unit_id in set(unit_ids).difference(row.unit_id for row in rows):
            self._counted[unit_id, month] = counted[unit_id]
