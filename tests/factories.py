"""Small, valid rows for tests. Every field can be overridden by keyword."""

import datetime as dt
from itertools import count

from django.contrib.auth.models import User

from scheduling.models.demand import DemandSetting
from scheduling.models.requests import Request
from scheduling.models.staff import Group, Staff
from scheduling.models.units import Duty, Hospital, RestKind, Shift, Unit
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand

_serial = count(1)
THREE_SHIFTS = (("D", "Day", 7), ("E", "Evening", 15), ("N", "Night", 23))


def make_user(username=None, password=None, **fields):
    """Without a password (which is slow to hash), log in with `client.force_login`."""
    return User.objects.create_user(username or f"user{next(_serial)}", password=password, **fields)


def make_administrator(**fields):
    return make_user(is_superuser=True, is_staff=True, **fields)


def make_head_nurse(*units, **fields):
    user = make_user(**fields)
    user.headed_units.add(*units)
    return user


def make_approver(*units, **fields):
    user = make_user(**fields)
    user.approved_units.add(*units)
    return user


def make_reader(*units, **fields):
    user = make_user(**fields)
    user.read_units.add(*units)
    return user


def make_hospital(**fields):
    return Hospital.objects.create(**{"name": f"Hospital {next(_serial)}", **fields})


def make_unit(hospital=None, **fields):
    """A unit with nothing in it."""
    fields.setdefault("name", f"Unit {next(_serial)}")
    return Unit.objects.create(hospital=hospital or make_hospital(), **fields)


def make_shift(unit, code="D", name="", hour=7, minutes=480, **fields):
    """A shift, with a duty of the same code."""
    shift = Shift.objects.create(
        unit=unit, code=code, name=name, start=dt.time(hour), minutes=minutes, **fields
    )
    Duty.objects.create(unit=unit, code=code, shift=shift)
    return shift


def make_staff(unit, name=None, groups=(), **fields):
    """A person. Groups are given by name, and made where missing."""
    staff = Staff.objects.create(unit=unit, name=name or f"Sample {next(_serial)}", **fields)
    for group in groups:
        defaults = {"is_senior": group == "senior"}
        staff.groups.add(Group.objects.get_or_create(unit=unit, name=group, defaults=defaults)[0])
    return staff


def make_demand(unit, name="Usual", **people):
    """`make_demand(unit, D=2, N=1)` needs exactly so many on those duties, every day."""
    setting = DemandSetting.objects.create(unit=unit, name=name)
    table = {
        DemandTarget(unit.duties.get(code=code)): dict.fromkeys(range(7), StaffingLevel(number, None, number))
        for code, number in people.items()
    }
    set_demand(setting, table)
    return setting


def make_ward(staff=6, **fields):
    """Shifts and duties D, E and N, leave AL, staff S01..., one person a shift, and no rules."""
    unit = make_unit(**fields)
    for code, name, hour in THREE_SHIFTS:
        make_shift(unit, code, name, hour, is_night=code == "N")
    RestKind.objects.create(unit=unit, code="AL", name="Annual leave", minutes=480)
    Staff.objects.bulk_create(Staff(unit=unit, name=f"S{number + 1:02}") for number in range(staff))
    make_demand(unit, D=1, E=1, N=1)
    return unit


def make_request(staff, first_day, last_day=None, kind=Request.Kind.OFF, **fields):
    """An approved wish to be off, unless told otherwise."""
    return Request.objects.create(
        staff=staff,
        first_day=first_day,
        last_day=last_day or first_day,
        kind=kind,
        **fields,
    )


def make_leave(staff, first_day, last_day=None, code="AL", **fields):
    rest = staff.unit.rest_kinds.get(code=code)
    return make_request(staff, first_day, last_day, Request.Kind.LEAVE, rest=rest, must=True, **fields)
