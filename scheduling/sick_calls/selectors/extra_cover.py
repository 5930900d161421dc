"""The extra shifts and floats that cover an absence beside the roster."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.sick_calls.selectors.absences import Absence
from scheduling.sick_calls.selectors.call_ins import parts_of, shift_of
from scheduling.sick_calls.selectors.stand_ins import LostShift
from scheduling.timeline.actuals import approved_actuals
from scheduling.timeline.named_roles import names_a_role
from scheduling.timeline.pieces import EXTRA, FLOAT, Recorded


class ExtraCover(NamedTuple):
    name: str
    date: dt.date
    title: str


def extra_cover(call: SickCall, absence: Absence) -> list[ExtraCover]:
    """Who comes in at the time of a shift that the absent person had."""
    found = [each for each in _arranged(call) if each.kind in (EXTRA, FLOAT) and _is_during(absence, each)]
    people = Staff.objects.in_bulk({each.staff_id for each in found})
    return [ExtraCover(people[each.staff_id].name, each.date, str(each.meaning)) for each in found]


def has_every_minimum(absence: Absence, listed: Sequence[LostShift]) -> bool:
    """False also where a long absence has later shifts than those `listed`, which nobody has judged."""
    last = max((shift.day for shift in listed), default=-1)
    has_later = any(absence.to_cover(day) for day in absence.lost if day > last)
    return not (has_later or any(shift.is_needed for shift in listed))


def has_cover_since(call: SickCall) -> bool:
    """Whether somebody has come in or taken over a role since the call, which its repair does not know."""
    return any(each.arranged_at and each.arranged_at > call.created_at for each in _arranged(call))


def _is_during(absence: Absence, actual: Recorded) -> bool:
    problem, own = absence.month.problem, actual.clock
    lost = absence.lost.get(problem.day_of(actual.date))
    shifts = filter(None, (shift_of(problem, part) for part in parts_of(problem, lost))) if lost else ()
    return any(
        not (own and shift.clock) or (own[0] < shift.clock[1] and shift.clock[0] < own[1]) for shift in shifts
    )


def _arranged(call: SickCall) -> list[Recorded]:
    roster = call.roster
    actuals = approved_actuals(call.repair_from, min(call.last_day, roster.end), unit_ids=[roster.unit_id])
    return [
        each
        for each in actuals
        if each.unit_id == roster.unit_id and each.gives_cover()
        if each.kind in (EXTRA, FLOAT) or names_a_role(each)
    ]
