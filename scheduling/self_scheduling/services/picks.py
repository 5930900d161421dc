"""Picking shifts, and taking picks back."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.audit.services import log_action
from scheduling.codes.meanings import day_name
from scheduling.errors import RefusalError
from scheduling.models.picks import PickWindow
from scheduling.self_scheduling.selectors.sheet import Picked, PickSheet
from scheduling.self_scheduling.selectors.windows import State, state_of
from scheduling.units.services.request_changes import hours_name
from scheduling.web.locks import lock_unit


class Tap(NamedTuple):
    """It says what the day is to hold and does not toggle, so sending it twice does no harm."""

    date: dt.date
    shift_id: int
    is_picked: bool = True


class TapResults(NamedTuple):
    saved: list[Tap]
    refusals: list[str]


def save_taps(sheet: PickSheet, taps: Sequence[Tap], entered_by: User | None = None) -> TapResults:
    """Carries out each tap in turn, for the sheet's one person. A pick replaces the day's other pick.

    `entered_by` is the head nurse, who may enter picks until the roster is published.
    """
    (staff,), window, results = sheet.staff, sheet.window, TapResults([], [])
    to_pick = sheet.pick_limits[0].to_pick  # It takes many queries, which the lock need not wait for.
    with transaction.atomic():
        lock_unit(window.unit_id)
        _require_open(window.pk, entered_by)
        picked = dict(sheet.read_picks())
        for tap in taps:
            cell = 0, sheet.problem.day_of(tap.date)
            if (picked.get(cell) == tap.shift_id) == tap.is_picked:
                results.saved.append(tap)
                continue
            if not tap.is_picked:
                window.picks.filter(staff=staff, date=tap.date).delete()
                del picked[cell]
            elif refusal := _refusal(sheet, picked, tap, to_pick):
                results.refusals.append(refusal)
                continue
            else:
                fields = {"shift_id": tap.shift_id, "entered_by": entered_by}
                window.picks.update_or_create(staff=staff, date=tap.date, defaults=fields)
                picked[cell] = tap.shift_id
            results.saved.append(tap)
            if entered_by:
                action = "pick_entered" if tap.is_picked else "pick_removed"
                log_action(
                    window.unit, action, entered_by, staff, tap.date, code=sheet.shifts[tap.shift_id].code
                )
    return results


def _require_open(window_id: int, entered_by: User | None) -> None:
    window = PickWindow.objects.select_related("unit__hospital").filter(pk=window_id).first()
    if window is None:
        raise RefusalError(_("Not saved: picking for this period was called off."))
    state = state_of(window)
    if state == State.PUBLISHED:
        raise RefusalError(_("Not saved: the roster for this period is published."))
    if state == State.COMING and not entered_by:
        raise RefusalError(_("Not saved: picking opens on %(day)s.") % {"day": day_name(window.opens_on)})
    if state == State.CLOSED and not entered_by:
        raise RefusalError(_("Not saved: picking has closed. Speak to your head nurse."))


def _refusal(sheet: PickSheet, picked: Picked, tap: Tap, to_pick: int) -> str:
    day, words = sheet.problem.day_of(tap.date), {"day": day_name(tap.date), "hours": hours_name(to_pick)}
    if not (0 <= day < sheet.problem.days and sheet.may_work(0, day, tap.shift_id)):
        return _("%(day)s is not saved: that shift cannot be picked on that day.") % words
    if not to_pick:
        return _("%(day)s is not saved: no hours are due in this period, so there are none to pick.") % words
    others = {cell: shift_id for cell, shift_id in picked.items() if cell != (0, day)}
    if sheet.picked_minutes(others, 0) >= to_pick:
        return (
            _("%(day)s is not saved: the picks have reached the limit of %(hours)s. Take one back first.")
            % words
        )
    return ""
