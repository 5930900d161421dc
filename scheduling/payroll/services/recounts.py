"""Marks the locked periods that a change may have corrected."""

import datetime as dt
from collections.abc import Collection
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.signals import post_delete, post_save

from scheduling.models.actuals import Actual
from scheduling.models.payroll import LockedHours, LockedPeriod, Recount
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.signals import roster_published
from scheduling.units.signals import leave_changed


def watch_for_corrections() -> None:
    """Connects everything that can change a fresh count of a day. scheduling/apps.py calls it."""
    post_save.connect(after_actual, Actual)
    post_delete.connect(after_actual, Actual)
    post_save.connect(after_sick_call, SickCall)
    post_save.connect(after_leaving, Staff)
    roster_published.connect(after_publishing)
    leave_changed.connect(after_leave)


def after_actual(instance: Actual, origin: object = None, **_others: Any) -> None:
    if instance.kind == Actual.Kind.NOTE or isinstance(origin, Unit):  # Its locked periods go with a unit.
        return
    units = [unit_id for unit_id in (instance.unit_id, instance.rostered_unit_id) if unit_id]
    ask_for_recount(units, [instance.staff_id], instance.date, instance.date)


def after_publishing(roster: Roster, **_others: Any) -> None:
    # Those in the versions that it replaces may have lost their shifts.
    rows = RosterRow.objects.filter(
        roster__unit=roster.unit_id, roster__start__gte=roster.start, roster__end__lte=roster.end
    )
    ask_for_recount([roster.unit_id], rows.values("staff"), roster.start, roster.end)


def after_leave(staff_ids: Collection[int], first: dt.date, last: dt.date, **_others: Any) -> None:
    ask_for_recount([], staff_ids, first, last)


def after_sick_call(instance: SickCall, **_others: Any) -> None:
    """While it is open, it sets aside the person's extra shifts."""
    row = RosterRow.objects.filter(roster=instance.roster_id, position=instance.position)
    ask_for_recount([], row.values("staff"), instance.first_day, instance.last_day)


def after_leaving(instance: Staff, **_others: Any) -> None:
    """A last day sets aside the extra shifts after it."""
    if instance.left:
        ask_for_recount([], [instance.pk], instance.left, dt.date.max)


def ask_for_recount(
    unit_ids: Collection[int], staff_ids: Collection[int] | QuerySet[Any, Any], first: dt.date, last: dt.date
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
