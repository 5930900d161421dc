"""The extra shifts and floats that cover an absence beside the roster."""

import datetime as dt
from typing import NamedTuple

from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.sick_calls.selectors.absences import Absence
from scheduling.timeline.actuals import approved_actuals
from scheduling.timeline.pieces import EXTRA, FLOAT, Recorded


class ExtraCover(NamedTuple):
    name: str
    date: dt.date
    title: str


def extra_cover(call: SickCall, absence: Absence) -> list[ExtraCover]:
    """Who comes in on the days on which the absent person had a shift."""
    dates = {absence.month.problem.dates[day] for day in absence.lost}
    found = [each for each in _brought_in(call) if each.date in dates]
    people = Staff.objects.in_bulk({each.staff_id for each in found})
    return [ExtraCover(people[each.staff_id].name, each.date, str(each.meaning)) for each in found]


def has_cover_since(call: SickCall) -> bool:
    """Whether somebody has been brought in since the call, which its repair does not know."""
    return any(each.arranged_at and each.arranged_at > call.created_at for each in _brought_in(call))


def _brought_in(call: SickCall) -> list[Recorded]:
    roster = call.roster
    actuals = approved_actuals(call.repair_from, min(call.last_day, roster.end), unit_ids=[roster.unit_id])
    return [
        each
        for each in actuals
        if each.kind in (EXTRA, FLOAT) and each.unit_id == roster.unit_id and each.gives_cover()
    ]
