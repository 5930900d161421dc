"""What a late start, a late finish or going home sick makes of a shift's record. Nothing is saved."""

import datetime as dt
from typing import Any

from scheduling.attendance.selectors.day import DayItem, PersonDay, Span
from scheduling.models.actuals import Actual
from scheduling.models.units import RestKind
from scheduling.timeline.breaks import break_taken
from solvers.problem import Shift

Fields = dict[str, Any]


def usual_break(shift: Shift | None, span: Span) -> int:
    """A shift's break is taken to be had by someone who works more than half of that shift."""
    if shift is None or shift.kind == "standby":
        return 0
    return break_taken(shift.unpaid_minutes, span[1] - span[0], dt.timedelta(minutes=shift.minutes))


def with_times(item: DayItem, start: dt.datetime, end: dt.datetime) -> Fields:
    """A break that somebody has recorded is kept, and any other follows the times."""
    if start == end:
        return {"start": start, "end": end, "unpaid_minutes": 0}
    shift = item.meaning.shift
    is_typed = item.span is not None and item.unpaid_minutes != usual_break(shift, item.span)
    unpaid = item.unpaid_minutes if is_typed else usual_break(shift, (start, end))
    return {"start": start, "end": end, "unpaid_minutes": unpaid}


def not_worked(item: DayItem) -> Fields:
    start = item.span[0] if item.span else dt.datetime.combine(item.date, dt.time(12), item.zone)
    return with_times(item, start, start)


def gone_home(day: PersonDay, item: DayItem, moment: dt.datetime) -> list[tuple[DayItem, Fields]]:
    """The shifts of the day that leaving at this moment cuts short or loses, earliest first.

    One that was worked to its end, by somebody who was staying on, has no leave.
    """
    shifts = [
        each
        for each in day.in_unit(item.unit_id)
        if each.is_shift and (each.key == item.key or each.counts or (each.row and each.row.leave_id))
    ]
    found: list[tuple[DayItem, Fields]] = []
    for each in shifts:
        span = sick_span(each)
        if span is None or (span[1] <= moment and each.key != item.key):
            continue
        is_lost = bool(found) or moment <= span[0]
        fields = not_worked(each) if is_lost else with_times(each, span[0], moment)
        is_done = not is_lost and _has_ended(each, moment)
        found.append((each, fields | {"leave": None} if is_done else fields))
    return found


def _has_ended(item: DayItem, moment: dt.datetime) -> bool:
    """By the shift's own times, and by those of any other that a new version has put in its cell."""
    spans = (item.usual, item.rostered.span(item.date, item.zone) if item.rostered else None)
    ends = [span[1].timestamp() for span in spans if span]
    return bool(ends) and max(ends) <= moment.timestamp()


def sick_span(item: DayItem) -> Span | None:
    """The times within which the person can go home: up to the shift's end, also where that is corrected."""
    if item.span is None or item.usual is None:
        return item.span
    return item.span[0], max(item.span[1], item.usual[1])


def sick_minutes(day: PersonDay, actual: Actual, leave: RestKind) -> int:
    """The shift's paid minutes from when the person left. Unpaid leave has none, nor has a tagged extra."""
    if not leave.minutes or (actual.kind == Actual.Kind.EXTRA and actual.tag):
        return 0
    item, _others = day.with_record(actual)
    owed, recorded = item.rostered or item.meaning, item.recorded
    assert owed.shift
    assert recorded
    rest = owed.shift.paid_minutes - recorded.paid_minutes - recorded.late_minutes
    return max(0, min(rest, owed.minutes))  # A handover belongs to the earlier shift.


def is_as_rostered(item: DayItem, actual: Actual) -> bool:
    """Whether the record would say nothing that the roster does not."""
    part, usual = item.rostered, item.usual
    if actual.kind != Actual.Kind.ROSTERED or not (
        part and part.shift and usual and actual.start and actual.end
    ):
        return False
    same_times = [each.timestamp() for each in usual] == [actual.start.timestamp(), actual.end.timestamp()]
    same_shift = item.meaning.shift == part.shift and actual.unpaid_minutes == part.shift.unpaid_minutes
    return same_times and same_shift and not (actual.leave_id or actual.note)
