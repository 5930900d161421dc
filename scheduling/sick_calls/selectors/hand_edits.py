"""What has been changed by hand in a sick call's repair, and is no part of covering the absence."""

import datetime as dt

from scheduling.models.rosters import Roster, RosterEvent
from scheduling.models.sick_calls import SickCall
from scheduling.rosters.selectors.versions import agency_differences

EDITS = (RosterEvent.Action.EDITED, RosterEvent.Action.UNDONE, RosterEvent.Action.REDONE)
NEAR = dt.timedelta(2)  # A stand-in may need days off before the shift, or after a night.


def edits_beyond(call: SickCall, repair: Roster) -> list[dt.date]:
    """The dates, away from the absence, on which the draft is no longer as its run left it."""
    as_made: dict[tuple[int, int], str] = {}
    for cells in repair.events.filter(action__in=EDITS).order_by("pk").values_list("cells", flat=True):
        for position, day, before, _after in cells:
            as_made.setdefault((position, day), before)
    rows, dates = list(repair.rows.values_list("codes", flat=True)), repair.dates
    edited = {dates[day] for (position, day), code in as_made.items() if rows[position][day] != code}
    edited |= {shift.date for shift in agency_differences(call.roster, repair)}
    return sorted(date for date in edited if not call.first_day - NEAR <= date <= call.last_day + NEAR)
