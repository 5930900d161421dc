"""How long before its first day each period was first published."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Min

from scheduling.models.periods import period_name
from scheduling.models.rosters import Roster
from scheduling.models.units import Unit
from scheduling.units.selectors.published import published_rosters


class LeadTime(NamedTuple):
    first: dt.date
    last: dt.date
    published: dt.date  # in the hospital's time zone

    @property
    def period(self) -> str:
        return period_name(self.first, (self.last - self.first).days + 1)

    @property
    def days(self) -> int:
        """Below 0 for a period that had begun."""
        return (self.first - self.published).days


def lead_times(units: Collection[Unit], first: dt.date, last: dt.date) -> dict[int, list[LeadTime]]:
    """The published periods that have any of these days, by unit id. A later version changes nothing."""
    zones = {unit.pk: unit.hospital.zone for unit in units}
    in_force = published_rosters(None, first, last).filter(unit__in=zones)
    versions = Roster.objects.filter(unit__in=zones, start__in=in_force.values("start"))
    rows = versions.exclude(state=Roster.State.DRAFT).order_by().values_list("unit", "start")
    earliest = {(unit_id, start): moment for unit_id, start, moment in rows.annotate(Min("published_at"))}
    found = defaultdict(list)
    for unit_id, start, end in in_force.values_list("unit", "start", "end"):
        if moment := earliest.get((unit_id, start)):
            found[unit_id].append(LeadTime(start, end, moment.astimezone(zones[unit_id]).date()))
    return found
