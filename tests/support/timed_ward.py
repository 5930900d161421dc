"""A ward with an unpaid break, a double shift, standby, study and half days."""

import datetime as dt

from scheduling.models.units import RestKind
from scheduling.rosters.services.publishing import publish
from tests.factories import make_shift, make_staff, make_unit, make_user
from tests.support.wards import draft_of

MONDAY = dt.date(2027, 3, 1)


def make_timed_ward(names=("Ann", "Ben"), **fields):
    """E+L is 15 h, as their handover counts once. LD is 11.5 h, N is 9 h, and standby has a credit of 2 h."""
    unit = make_unit(**fields)
    make_shift(unit, "E", "Early", 7)
    make_shift(unit, "L", "Late", 14)
    make_shift(unit, "M", "Morning", 8, 240)
    make_shift(unit, "LD", "Long day", 7, 750, unpaid_minutes=60)
    make_shift(unit, "N", "Night", 21, 600, unpaid_minutes=60, is_night=True)
    make_shift(unit, "ST", "Study", 9, 360, kind="other")
    make_shift(unit, "OC", "On call", 17, 840, kind="standby", credit_minutes=120)
    RestKind.objects.create(unit=unit, code="AL", name="Annual leave", minutes=480)
    RestKind.objects.create(unit=unit, code="SL", name="Sick leave", minutes=480)
    for name in names:
        make_staff(unit, name, user=make_user())
    return unit


def published(unit, start, *rows):
    return publish(draft_of(unit, start, *rows), None)
