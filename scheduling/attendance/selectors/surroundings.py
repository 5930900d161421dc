"""What the page of a person's day says beside its forms."""

import datetime as dt
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from scheduling.attendance.selectors.day import DayItem, PersonDay
from scheduling.attendance.selectors.lists import waiting_reports
from scheduling.models.rosters import RosterRow
from scheduling.models.units import Unit
from scheduling.units.selectors.locked_days import is_locked
from scheduling.units.selectors.published import published_rosters

DAY = dt.timedelta(days=1)


def surroundings(unit: Unit, day: PersonDay) -> dict[str, Any]:
    own = day.in_unit(unit.pk)
    sick = [item for item in own if item.row and item.row.leave_id]
    floated = [
        item for item in day.items if item.row and item.row.rostered_unit_id == unit.pk != item.unit_id
    ]
    cells = [cell for cell in day.cells.on(day.staff.pk, day.date) if cell.unit_id == unit.pk]
    is_rostered = any(item.rostered for item in own)
    return {
        "rests": [part for cell in cells for part in cell.meaning.parts if not part.shift],
        "floated": floated,
        "overnight": [
            item for item in day.on(day.date - DAY) if item.unit_id == unit.pk and _runs_into(item, day.date)
        ],
        "went_home": sick[0] if sick else None,
        "sick_call_url": _sick_call_url(unit, day, day.date + DAY if sick else day.date)
        if sick or is_rostered
        else "",
        "is_locked": is_locked(unit.pk, day.date),
        "has_waiting": waiting_reports(unit).filter(staff=day.staff, date=day.date).exists(),
    }


def _runs_into(item: DayItem, date: dt.date) -> bool:
    is_rostered_work = item.is_shift or item.is_standby
    return (
        is_rostered_work
        and item.span is not None
        and item.span[1] > dt.datetime.combine(date, dt.time(), item.zone)
    )


def _sick_call_url(unit: Unit, day: PersonDay, first: dt.date) -> str:
    """The sick call from that day, if the unit has published a row of theirs for it."""
    rows = RosterRow.objects.filter(staff=day.staff, roster__in=published_rosters(unit, first, first))
    for roster_id, position in rows.values_list("roster", "position"):
        query = urlencode({"position": position, "first_day": first})
        return f"{reverse('roster_sick_report', args=[unit.pk, roster_id])}?{query}"
    return ""
