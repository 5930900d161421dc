"""Hands a role over on the day. It changes no time, so a head nurse may also name herself."""

import datetime as dt

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.attendance.selectors.changes import is_as_rostered
from scheduling.attendance.selectors.day import is_open_to_times
from scheduling.attendance.selectors.roles import Member, RoleOnShift, role_on_shift
from scheduling.attendance.services.actuals import ActualError, add_actual, change_actual, remove_actual
from scheduling.audit.services import log_action
from scheduling.models.actuals import Actual
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.timeline.pieces import plain_code
from scheduling.web.locks import lock_unit


@transaction.atomic
def give_role(unit: Unit, date: dt.date, code: str, staff: Staff, by: User) -> None:
    """Gives a role that nobody has to someone who is on its shift. `code` is any of the role's there."""
    role, member = _find(unit, date, code, staff)
    words = {"name": staff.name, "role": role.name, "group": role.count.line.who}
    if member is None:
        raise ActualError(_("%(name)s is not on that shift, or has another role on it.") % words)
    if not member.is_in_group:
        raise ActualError(_("%(name)s cannot be %(role)s, which is only for: %(group)s.") % words)
    if member.has_role:
        return
    if not role.is_vacant:
        raise ActualError(_("Someone else is already %(role)s on that shift.") % words)
    item = member.item(unit, date)
    if not is_open_to_times(item, timezone.localtime(timezone=unit.hospital.zone)):
        raise ActualError(_("That shift is more than a day away. Change the roster instead."))
    if item.row:
        if item.kind == Actual.Kind.ROSTERED:
            # The record may have been made for a role that the cell has since lost.
            change_actual(item.row, by=by, code=member.worker.code, rostered_code=member.worker.code)
        change_actual(item.row, by=by, code=member.code)
    else:
        start, end = item.usual or (None, None)
        times = {"start": start, "end": end, "unpaid_minutes": item.unpaid_minutes if start else 0}
        held_by_cell = {"rostered_unit": unit, "rostered_code": member.worker.code}
        add_actual(staff, date, item.kind, unit, by=by, code=member.code, **held_by_cell, **times)
    log_action(unit, "role_handed_over", by, staff, date, role=role.name, code=member.code)


@transaction.atomic
def take_role_back(unit: Unit, date: dt.date, code: str, staff: Staff, by: User) -> None:
    """Undoes `give_role`, and keeps whatever else is recorded of the shift."""
    role, member = _find(unit, date, code, staff)
    words = {"name": staff.name, "role": role.name}
    if member is None or not member.has_role:
        raise ActualError(_("There is nothing to undo: %(name)s has not taken over as %(role)s.") % words)
    if not member.can_step_down:
        raise ActualError(
            _("The published roster has %(name)s as %(role)s. Change the roster to take that away.") % words
        )
    item, plain = member.item(unit, date), plain_code(member.code)
    row = item.row
    assert row
    has_no_times = row.kind == Actual.Kind.ROSTERED and not (row.start or row.note or row.leave_id)
    if has_no_times or is_as_rostered(item, item.changed(code=row.rostered_code)):
        remove_actual(row, by=by)
    else:
        change_actual(row, by=by, code=plain)
    log_action(unit, "role_taken_back", by, staff, date, role=role.name, code=member.code)


def _find(unit: Unit, date: dt.date, code: str, staff: Staff) -> tuple[RoleOnShift, Member | None]:
    lock_unit(unit.pk)
    role = role_on_shift(unit, date, code, timezone.localtime(timezone=unit.hospital.zone))
    if role is None:
        raise ActualError(_("That day's published roster does not ask for that role."))
    return role, next((each for each in role.members if each.staff == staff), None)
