"""Adds, changes and removes recorded times. Nothing else writes an `Actual`."""

import datetime as dt
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.attendance.selectors.conflicts import impossibility, overlap_with_reports, overlap_without
from scheduling.attendance.selectors.day import FACTS, facts_of
from scheduling.attendance.signals import actual_changed
from scheduling.audit.services import log_action
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.services.requests import lock_people
from scheduling.web.locks import lock_unit


class ActualError(RefusalError):
    """Times that cannot be recorded."""


@transaction.atomic
def add_actual(
    staff: Staff, date: dt.date, kind: str, unit: Unit, *, by: User | None, **fields: Any
) -> Actual:
    """Records approved work, or a note. If just that is already recorded, that record is returned.

    A rule of the roster never stops it. It raises ActualError for what cannot be true, such as two pieces
    of work at once, and for a rostered shift that already has a record.

    Args:
        staff: Whose it is.
        date: The day of the shift's column.
        kind: One of `Actual.Kind`.
        unit: Where it is worked.
        by: Who approves it, or None where it follows from something else.
        fields: The model's others, such as `code`, `start`, `end`, `unpaid_minutes` and `tag`.
    """
    actual = Actual(staff=staff, date=date, kind=kind, unit=unit, created_by=by, **fields)
    actual.created_at = timezone.now()
    lock_times(actual)
    return _same_as(actual, Actual.State.APPROVED) or _approve(actual, by)


@transaction.atomic
def change_actual(actual: Actual, *, by: User | None, **fields: Any) -> Actual:
    """Changes these fields of an approved record, keeps its others as they are stored, and returns it."""
    stored = _stored(actual, Actual.State.APPROVED)
    before, was = facts_of(stored), _audit_values(stored)
    for name, value in fields.items():
        setattr(stored, name, value)
    if changed := {name for name, value in facts_of(stored).items() if value != before[name]}:
        if changed - {"note", "tag"}:  # A new version of the roster may have put other work over its times.
            _check(stored)
        stored.decided_at, stored.decided_by = timezone.now(), by
        stored.save()
        _log(stored, "time_changed", by, **{f"was_{name}": value for name, value in was.items()})
        actual_changed.send(Actual, actual=stored, change="changed", by=by)
    return stored


@transaction.atomic
def remove_actual(actual: Actual, *, by: User | None) -> bool:
    """Removes an approved record, so that the roster holds again. Returns False if it had already gone.

    It raises ActualError if the rostered shift would then be at the same time as other recorded work.
    """
    lock_times(actual)
    return remove_while_locked(actual, by=by)


def remove_while_locked(actual: Actual, *, by: User | None) -> bool:
    """As `remove_actual`, for a caller that holds the person's lock and so may wait for no further unit."""
    stored = Actual.objects.approved().filter(pk=actual.pk).first()
    if stored is None:
        return False
    if reason := overlap_without(stored):
        raise ActualError(reason)
    actual_changed.send(Actual, actual=stored, change="removed", by=by)
    _log(stored, "time_removed", by)
    stored.delete()
    return True


@transaction.atomic
def add_report(report: Actual, *, by: User) -> bool:
    """Saves a person's own unsaved record, which counts for nothing until it is approved.

    Returns whether it took the place of an earlier report of the same shift.
    """
    lock_times(report)
    if not Unit.objects.filter(pk=report.unit_id, staff_report_times=True).exists():
        raise ActualError(_("That unit does not take reports of times. Tell the head nurse instead."))
    if _same_as(report, Actual.State.REPORTED):
        return False
    report.state, report.created_at, report.created_by = Actual.State.REPORTED, timezone.now(), by
    waiting = report.staff.actuals.filter(state=Actual.State.REPORTED)
    earlier = [each for each in waiting.filter(date=report.date) if _is_same_shift(each, report)]
    for each in earlier:
        withdraw_report(each, by=by)
    _check(report)
    if reason := overlap_with_reports(report):
        raise ActualError(reason)
    report.save()
    _log(report, "time_reported", by)
    return bool(earlier)


@transaction.atomic
def withdraw_report(report: Actual, *, by: User) -> None:
    stored = waiting_report(report)
    _log(stored, "time_withdrawn", by)
    stored.delete()


@transaction.atomic
def approve_report(report: Actual, corrects: Actual | None, *, by: User, reply: str, **fields: Any) -> Actual:
    """Makes a report count, with any of its fields corrected, and returns the approved record.

    Where it `corrects` a record, that one takes its times and stays, since a claim may depend on it.
    """
    stored = waiting_report(report)
    _log(stored, "time_approved", by, note=reply, own=stored.staff.user_id == by.pk)
    for name, value in fields.items():
        setattr(stored, name, value)
    if corrects is None:
        stored.reply, stored.corrects = reply, None
        return _approve(stored, by)
    facts = {name: getattr(stored, name) for name in FACTS if name != "code"}
    stored.delete()
    record = change_actual(corrects, by=by, **facts)
    record.reply = reply
    record.save(update_fields=("reply",))
    return record


@transaction.atomic
def decline_report(report: Actual, *, by: User, reply: str) -> None:
    stored = waiting_report(report)
    stored.state, stored.reply = Actual.State.DECLINED, reply
    stored.decided_at, stored.decided_by = timezone.now(), by
    stored.save()
    _log(stored, "time_declined", by, note=reply)


def forget_words(staff: Staff) -> None:
    """Removes all that was typed about a person's times. The times stay, so past payroll holds."""
    staff.actuals.filter(kind=Actual.Kind.NOTE).delete()
    staff.actuals.update(note="", reply="")


def waiting_report(report: Actual) -> Actual:
    """Locks the report, and returns it as it is stored. Raises ActualError if it no longer waits."""
    return _stored(report, Actual.State.REPORTED)


def lock_times(actual: Actual) -> None:
    """Locks the unit and then the person, since two units can each give them work at the same moment."""
    lock_unit(actual.unit_id)
    lock_people([actual.staff])


def _same_as(actual: Actual, state: str) -> Actual | None:
    alike = Actual.objects.filter(
        staff=actual.staff_id,
        date=actual.date,
        kind=actual.kind,
        unit=actual.unit_id,
        rostered_code=actual.rostered_code,
        state=state,
    )
    return next((each for each in alike if facts_of(each) == facts_of(actual)), None)


def _is_same_shift(one: Actual, other: Actual) -> bool:
    if one.corrects_id and one.corrects_id == other.corrects_id:
        return True
    is_same_part = (one.rostered_unit_id, one.rostered_code) == (other.rostered_unit_id, other.rostered_code)
    return one.rostered_unit_id is not None and is_same_part


def _stored(actual: Actual, state: str) -> Actual:
    lock_times(actual)
    stored = (
        Actual.objects.select_related("staff", "unit__hospital").filter(pk=actual.pk, state=state).first()
    )
    if stored is None and state == Actual.State.REPORTED:
        raise ActualError(_("That report has already been decided or withdrawn."))
    if stored is None:
        raise ActualError(_("Someone else has just removed that record, so nothing was saved."))
    return stored


def _approve(actual: Actual, by: User | None) -> Actual:
    _check(actual)
    actual.state, actual.decided_at, actual.decided_by = Actual.State.APPROVED, timezone.now(), by
    actual.save()
    _log(actual, "time_recorded", by)
    actual_changed.send(Actual, actual=actual, change="added", by=by)
    return actual


def _check(actual: Actual) -> None:
    if reason := impossibility(actual):
        raise ActualError(reason)


def _log(actual: Actual, action: str, by: User | None, note: str | None = None, **more: Any) -> None:
    """A float is in the trails of both its units, and its note only in that of the one that it goes to."""
    values = _audit_values(actual) | more
    log_action(
        actual.unit, action, by, actual.staff, actual.date, actual.note if note is None else note, **values
    )
    if actual.rostered_unit and actual.rostered_unit != actual.unit:
        log_action(actual.rostered_unit, action, by, actual.staff, actual.date, **values)


def _audit_values(actual: Actual) -> dict[str, Any]:
    zone = actual.unit.hospital.zone
    start, end = (each and each.astimezone(zone).isoformat() for each in (actual.start, actual.end))
    return {
        "kind": str(actual.kind),
        "code": actual.code,
        "start": start,
        "end": end,
        "unpaid": actual.unpaid_minutes,
        "leave": actual.leave.code if actual.leave else "",
        "leave_minutes": actual.leave_minutes,
        "tag": str(actual.tag),
    }
