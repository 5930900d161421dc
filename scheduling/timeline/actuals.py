"""Reads the approved actuals. Everything that counts time takes them from here."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from django.db.models import F, Q
from django.utils.translation import gettext as _

from scheduling.codes.days import LeaveDay
from scheduling.codes.parts import is_during
from scheduling.models.actuals import Actual
from scheduling.models.requests import Request
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.timeline.named_roles import names_a_role
from scheduling.timeline.pieces import EXTRA, FLOAT, NOTE, Recorded
from scheduling.timeline.unit_codes import UnitCodes

ByDay = dict[int, dict[dt.date, list[Recorded]]]  # by staff id and date


class _Absence(NamedTuple):
    first: dt.date
    last: dt.date
    known_at: dt.datetime | None  # None if it holds whenever the shift was arranged
    why: str
    part: str = ""


def approved_actuals(
    first: dt.date,
    last: dt.date,
    staff_ids: Collection[int] | None = None,
    unit_ids: Collection[int] | None = None,
    *,
    everything: bool = False,
) -> list[Recorded]:
    """The actuals that count, by date and start. Where there are none, this is one query.

    Args:
        first: The first date, which is that of a shift's column.
        last: The last date.
        staff_ids: Only these people's.
        unit_ids: Only those worked in these units or in place of their shifts. With `staff_ids`, either.
        everything: Whether to add those that count for nothing: notes, and shifts that are set aside.
    """
    wanted = Q() if staff_ids is None else Q(staff__in=staff_ids)
    if unit_ids is not None:
        wanted |= Q(unit__in=unit_ids) | Q(rostered_unit__in=unit_ids)
    rows = Actual.objects.approved().between(first, last).filter(wanted)
    found = as_recorded((rows if everything else rows.exclude(kind=NOTE)).prefetch_related("leave"))
    return found if everything else [each for each in found if not each.set_aside]


def as_recorded(actuals: Iterable[Actual]) -> list[Recorded]:
    """These rows as plain data, whatever their state. They need not be saved."""
    rows = list(actuals)
    if not rows:
        return []
    dates = [row.date for row in rows]
    codes = UnitCodes({row.unit_id for row in rows}, min(dates), max(dates))
    found = [_recorded(row, codes) for row in rows]
    reasons = dict(_set_aside([each for each in found if each.id and _was_arranged_ahead(each)]))
    return [each._replace(set_aside=reasons[each.id]) if each.id in reasons else each for each in found]


def by_day(actuals: Iterable[Recorded]) -> ByDay:
    found: ByDay = {}
    for each in actuals:
        found.setdefault(each.staff_id, {}).setdefault(each.date, []).append(each)
    return found


def open_absences(
    staff_ids: Collection[int], first: dt.date, last: dt.date
) -> dict[int, list[tuple[dt.date, dt.date]]]:
    """The first and last day of each sick call that waits for a decision, by staff id."""
    calls = SickCall.objects.filter(
        state=SickCall.State.OPEN,
        first_day__lte=last,
        last_day__gte=first,
        roster__rows__position=F("position"),
        roster__rows__staff__in=staff_ids,
    )
    found = defaultdict(list)
    for pk, begins, ends in calls.values_list("roster__rows__staff", "first_day", "last_day"):
        found[pk].append((begins, ends))
    return found


def _recorded(row: Actual, codes: UnitCodes) -> Recorded:
    maker, kind = codes.maker(row.unit_id, row.date), row.leave
    return Recorded(
        id=row.pk or 0,
        staff_id=row.staff_id,
        date=row.date,
        kind=str(row.kind),
        unit_id=row.unit_id,
        code=row.code,
        meaning=codes.meaning(row.unit_id, row.date, row.code),
        start=row.start and row.start.astimezone(maker.zone),
        end=row.end and row.end.astimezone(maker.zone),
        unpaid_minutes=row.unpaid_minutes,
        tag=str(row.tag),
        rostered_unit_id=row.rostered_unit_id,
        rostered_code=row.rostered_code,
        leave=LeaveDay(kind.code, str(kind), kind.minutes, minutes=row.leave_minutes) if kind else None,
        note=row.note,
        weekend=codes.weekend(row.unit_id, row.date),
        is_holiday=row.date in maker.problem.holidays,
        arranged_at=max(row.created_at, row.decided_at or row.created_at),
    )


def _was_arranged_ahead(actual: Recorded) -> bool:
    """Whether it is a plan. What was recorded once the shift had begun is a fact, and always counts."""
    can_be_planned = actual.kind in (EXTRA, FLOAT) or names_a_role(actual)
    if not can_be_planned or actual.leave or not (actual.is_worked and actual.arranged_at):
        return False
    return actual.arranged_at < actual.start if actual.start else actual.arranged_at.date() < actual.date


def _set_aside(plans: list[Recorded]) -> Iterator[tuple[int, str]]:
    """The ids of the plans that an absence has overtaken, each with the reason."""
    absences = _absences(plans) if plans else {}
    for plan in plans:
        for each in absences.get(plan.staff_id, ()):
            is_later = not (each.known_at and plan.arranged_at and each.known_at < plan.arranged_at)
            shift = plan.meaning.shift
            is_in_the_way = not each.part or bool(shift and is_during(shift, each.part))
            if each.first <= plan.date <= each.last and is_later and is_in_the_way:
                yield plan.id, each.why
                break


def _absences(plans: list[Recorded]) -> dict[int, list[_Absence]]:
    ids, dates = {plan.staff_id for plan in plans}, [plan.date for plan in plans]
    first, last = min(dates), max(dates)
    found: dict[int, list[_Absence]] = defaultdict(list)
    leave = Request.objects.approved().touching(first, last).filter(staff__in=ids, kind=Request.Kind.LEAVE)
    for each in leave.select_related("rest"):
        known_at = each.decided_at or each.created_at
        found[each.staff_id].append(_Absence(each.first_day, each.last_day, known_at, str(each), each.part))
    for pk, spells in open_absences(ids, first, last).items():
        found[pk] += [_Absence(begins, ends, None, _("Reported sick")) for begins, ends in spells]
    for pk, left in Staff.objects.filter(pk__in=ids, left__lt=last).values_list("pk", "left"):
        if left:
            found[pk].append(_Absence(left + dt.timedelta(1), last, None, _("Not on the staff")))
    return found
