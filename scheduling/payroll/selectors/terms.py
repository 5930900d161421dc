"""The settings by which a unit's hours are counted: its pay bands, holidays and overtime thresholds."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from scheduling.models.hours import PayBand
from scheduling.models.payroll import OvertimeRule
from scheduling.models.units import Unit
from scheduling.timeline.overtime import Thresholds
from scheduling.timeline.pay_bands import DAYS_AFTER, DAYS_BEFORE
from scheduling.units.selectors.holidays import holidays_between


@dataclass
class Terms:
    """A locked period keeps its own, so that a later change to them corrects nothing."""

    bands: list[PayBand]
    holidays: list[dt.date]  # for the bands, on days that a roster does not hold
    thresholds: Thresholds
    personal: dict[int, Thresholds] = field(default_factory=dict)  # those that were locked, by staff id

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Terms":
        time = dt.time.fromisoformat
        bands = [
            PayBand(pk=pk, name=name, days=days, start=time(start), end=time(end))
            for pk, name, days, start, end in stored["bands"]
        ]
        holidays = list(map(dt.date.fromisoformat, stored["holidays"]))
        return cls(bands, holidays, Thresholds.from_json(stored["thresholds"]))

    def as_json(self) -> dict[str, Any]:
        return {
            "bands": [[band.pk, band.name, band.days, str(band.start), str(band.end)] for band in self.bands],
            "holidays": list(map(str, self.holidays)),
            "thresholds": self.thresholds.as_json(),
        }


def present_terms(units: Collection[Unit], first: dt.date, last: dt.date) -> dict[int, Terms]:
    """The terms by which those days would be counted now, by unit id."""
    ids = [unit.pk for unit in units]
    bands = defaultdict(list)
    for band in PayBand.objects.filter(unit__in=ids):
        bands[band.unit_id].append(band)
    thresholds = unit_thresholds(ids)
    around = first - dt.timedelta(DAYS_BEFORE), last + dt.timedelta(DAYS_AFTER)
    return {
        unit.pk: Terms(
            bands[unit.pk],
            list(holidays_between(unit, *around)) if bands[unit.pk] else [],
            thresholds.get(unit.pk, Thresholds()),
        )
        for unit in units
    }


def unit_thresholds(unit_ids: Iterable[int]) -> dict[int, Thresholds]:
    """The thresholds of each of these units that has any."""
    rules = OvertimeRule.objects.filter(unit__in=unit_ids).select_related("unit")
    found = {rule.unit_id: Thresholds.of(rule, rule.unit.week_start) for rule in rules}
    return {unit_id: thresholds for unit_id, thresholds in found.items() if thresholds.apply}
