"""The audit trail of a period: who changed what, when and why, over all its versions."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import F, QuerySet

from scheduling.models.rosters import Roster, RosterEvent
from scheduling.selectors.versions import Difference

CELLS_SHOWN = 12


class Entry(NamedTuple):
    event: RosterEvent
    name: str  # of the person whom it is about, if one
    date: dt.date | None
    cells: list[Difference]
    more_cells: int


def period_events(roster: Roster) -> QuerySet[RosterEvent]:
    events = RosterEvent.objects.filter(roster__unit=roster.unit_id, roster__start=roster.start)
    return events.select_related("by").annotate(version=F("roster__version"))


def entries(events: Iterable[RosterEvent], start: dt.date) -> list[Entry]:
    """Events hold positions and days. This puts names and dates to them."""
    events = list(events)
    staff = dict(
        Roster.objects.filter(pk__in={each.roster_id for each in events}).values_list("pk", "problem__staff")
    )
    return [_entry(event, staff[event.roster_id], start) for event in events]


def _entry(event: RosterEvent, staff: list[dict[str, str]], start: dt.date) -> Entry:
    return Entry(
        event,
        "" if event.position is None else staff[event.position]["name"],
        None if event.day is None else start + dt.timedelta(event.day),
        [
            Difference(staff[position]["name"], position, start + dt.timedelta(day), before, after)
            for position, day, before, after in event.cells[:CELLS_SHOWN]
        ],
        max(0, len(event.cells) - CELLS_SHOWN),
    )
