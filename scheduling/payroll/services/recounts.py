"""Marks the locked periods that a change may have corrected."""

import datetime as dt
from collections.abc import Collection
from typing import Any

from django.db.models import Exists, Model, OuterRef, Q, QuerySet
from django.db.models.signals import post_delete, post_save, pre_delete, pre_save

from scheduling.models.actuals import Actual
from scheduling.models.payroll import LockedHours, LockedPeriod, Recount
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff, StandingLimit
from scheduling.models.units import Duty, Holiday, Hospital, RestKind, Shift, Unit
from scheduling.rosters.signals import roster_published
from scheduling.units.signals import employment_changed, leave_changed

Ids = Collection[int] | QuerySet[Any, Any]

# A roster keeps its own settings. A count reads these for actuals on days that are not published, for leave
# that only a cell still holds, and for shifts after somebody's last day.
SETTINGS: dict[type[Model], tuple[str, ...]] = {
    Hospital: ("timezone", "country", "region"),
    Unit: ("hospital", "weekend", "leave_counting", "substituted_holiday", "follows_hospital_holidays"),
    Shift: ("start", "minutes", "day_offset", "is_night", "kind", "unpaid_minutes", "credit_minutes"),
    Duty: ("code", "shift"),
    RestKind: ("code", "minutes"),
    Staff: ("joined", "left"),
}
# Leave that only a cell holds is counted with the rest of its spell, which can lie in another period.
SPELL_BEFORE, SPELL_AFTER = dt.timedelta(7), dt.timedelta(62)


def watch_for_corrections() -> None:
    """Connects everything that can change a fresh count of a day. scheduling/apps.py calls it."""
    for model in SETTINGS:
        pre_save.connect(before_setting, model)
    for signal in (post_save, post_delete):
        signal.connect(after_actual, Actual)
        signal.connect(after_holiday, Holiday)
        signal.connect(after_limit, StandingLimit)
    post_save.connect(after_sick_call, SickCall)
    pre_delete.connect(after_sick_call, SickCall)  # It goes with the draft that it was made on.
    roster_published.connect(after_publishing)
    leave_changed.connect(after_leave)
    employment_changed.connect(after_employment)


def after_actual(instance: Actual, origin: object = None, **_others: Any) -> None:
    if instance.kind == Actual.Kind.NOTE or isinstance(origin, Unit):
        return
    units = [unit_id for unit_id in (instance.unit_id, instance.rostered_unit_id) if unit_id]
    ask_for_recount(units, [instance.staff_id], instance.date, instance.date)


def after_publishing(roster: Roster, **_others: Any) -> None:
    # Those in the versions that it replaces may have lost their shifts.
    rows = RosterRow.objects.filter(
        roster__unit=roster.unit_id, roster__start__gte=roster.start, roster__end__lte=roster.end
    )
    ask_for_recount([roster.unit_id], rows.values("staff"), roster.start, roster.end)


def after_leave(staff_ids: Ids, first: dt.date, last: dt.date, **_others: Any) -> None:
    first, last = max(first, dt.date.min + SPELL_BEFORE), min(last, dt.date.max - SPELL_AFTER)
    ask_for_recount([], staff_ids, first - SPELL_BEFORE, last + SPELL_AFTER)


def after_sick_call(instance: SickCall, origin: object = None, **_others: Any) -> None:
    """While it is open, it sets aside the person's extra shifts."""
    if not isinstance(origin, Unit):
        row = RosterRow.objects.filter(roster=instance.roster_id, position=instance.position)
        ask_for_recount([], row.values("staff"), instance.first_day, instance.last_day)


def after_employment(staff_ids: Ids, **_others: Any) -> None:
    ask_for_recount([], staff_ids)


def after_limit(instance: StandingLimit, origin: object = None, **_others: Any) -> None:
    """A day that the person never works is no day of leave."""
    if not isinstance(origin, Unit | Staff):
        ask_for_recount([], [instance.staff_id])


def after_holiday(instance: Holiday, origin: object = None, **_others: Any) -> None:
    if not isinstance(origin, Unit | Hospital):
        which = Q(pk=instance.unit_id) if instance.unit_id else Q(hospital=instance.hospital_id)
        _recount_units(Unit.objects.filter(which).values("pk"), instance.date, instance.date)


def before_setting(
    sender: type[Model], instance: Any, update_fields: Collection[str] | None = None, **_others: Any
) -> None:
    names = [name for name in SETTINGS[sender] if update_fields is None or name in update_fields]
    if instance.pk is None or not names:
        return
    stored = sender._base_manager.filter(pk=instance.pk).order_by().values_list(*names).first()
    if stored in (None, tuple(map(instance.serializable_value, names))):
        return
    if sender is Staff:
        ask_for_recount([], [instance.pk])
    elif sender is Hospital:
        _recount_units(instance.units.values("pk"))
    else:
        _recount_units([instance.pk if sender is Unit else instance.unit_id])


def ask_for_recount(
    unit_ids: Ids, staff_ids: Ids, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> None:
    """Marks the periods of these units, and those with these people, on whose figures those days bear.

    A period that is marked is marked again, since someone who is locking may just be clearing the first mark.
    """
    theirs = Exists(LockedHours.objects.filter(period=OuterRef("pk"), staff__in=staff_ids))
    # A shift that was set aside at the time has left no line.
    visited = Actual.objects.between(first, last).filter(staff__in=staff_ids).values("unit")
    periods = LockedPeriod.objects.filter(
        Q(unit__in=unit_ids) | Q(unit__in=visited) | theirs, counted_from__lte=last, last__gte=first
    )
    Recount.objects.bulk_create(Recount(period_id=pk) for pk in periods.values_list("pk", flat=True))


def _recount_units(unit_ids: Ids, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> None:
    """Their own periods, and those of the units that have borrowed their people."""
    ask_for_recount(unit_ids, Staff.objects.filter(unit__in=unit_ids).values("pk"), first, last)
