"""Adds, changes and removes recorded times. Nothing else writes an `Actual`."""

import datetime as dt
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.attendance.selectors.conflicts import impossibility
from scheduling.attendance.signals import actual_changed
from scheduling.audit.services import log_action
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.web.locks import lock_unit

# What a record says, as against whose it is and who made it.
FACTS = ("start", "end", "unpaid_minutes", "leave_id", "leave_minutes", "tag", "note", "code")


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
    lock_times(actual)
    return _same_as(actual, Actual.State.APPROVED) or _approve(actual, by, "time_recorded")


@transaction.atomic
def change_actual(actual: Actual, *, by: User | None, **fields: Any) -> Actual:
    """Changes these fields of an approved record, keeps its others as they are stored, and returns it."""
    stored = _stored(actual, Actual.State.APPROVED)
    before, was = facts_of(stored), _audit_values(stored)
    for name, value in fields.items():
        setattr(stored, name, value)
    if facts_of(stored) != before:
        _check(stored)
        stored.decided_at, stored.decided_by = timezone.now(), by
        stored.save()
        _log(stored, "time_changed", by, **{f"was_{name}": value for name, value in was.items()})
        actual_changed.send(Actual, actual=stored, change="changed", by=by)
    return stored


@transaction.atomic
def remove_actual(actual: Actual, *, by: User | None) -> bool:
    """Removes an approved record, so that the roster holds again. Returns False if it had already gone."""
    lock_times(actual)
    stored = Actual.objects.approved().filter(pk=actual.pk).first()
    if stored is None:
        return False
    actual_changed.send(Actual, actual=stored, change="removed", by=by)
    _log(stored, "time_removed", by)
    stored.corrections.update(corrects=None)  # The person's reports outlive what they would have corrected.
    stored.delete()
    return True


def lock_times(actual: Actual) -> None:
    """Locks the unit and then the person, since two units can each give them work at the same moment."""
    lock_unit(actual.unit_id)
    list(Staff.objects.filter(pk=actual.staff_id).order_by().select_for_update(no_key=True).values_list("pk"))


def facts_of(actual: Actual) -> dict[str, Any]:
    """What the record says. Times are in UTC, since a local time that comes twice equals no other."""
    values = {name: getattr(actual, name) for name in FACTS}
    return values | {name: values[name] and values[name].astimezone(dt.UTC) for name in ("start", "end")}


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


def _stored(actual: Actual, state: str) -> Actual:
    lock_times(actual)
    stored = (
        Actual.objects.select_related("staff", "unit__hospital").filter(pk=actual.pk, state=state).first()
    )
    if stored is None:
        raise ActualError(_("Someone else has just removed that record, so nothing was saved."))
    return stored


def _approve(actual: Actual, by: User | None, action: str) -> Actual:
    _check(actual)
    actual.state, actual.decided_at, actual.decided_by = Actual.State.APPROVED, timezone.now(), by
    actual.save()
    _log(actual, action, by)
    actual_changed.send(Actual, actual=actual, change="added", by=by)
    return actual


def _check(actual: Actual) -> None:
    if reason := impossibility(actual):
        raise ActualError(reason)


def _log(actual: Actual, action: str, by: User | None, **more: Any) -> None:
    log_action(
        actual.unit, action, by, actual.staff, actual.date, actual.note, **_audit_values(actual), **more
    )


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
