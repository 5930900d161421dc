"""Approved actuals, written straight to the database."""

import datetime as dt

from scheduling.models.actuals import Actual


def moment(unit, date, time):
    """A local time such as "19:30". Hours from 24 on are of the next day."""
    hours, minutes = map(int, time.split(":"))
    midnight = dt.datetime.combine(date, dt.time(), unit.hospital.zone)
    return midnight + dt.timedelta(hours=hours, minutes=minutes)


def actual(kind, staff, date, code, start=None, end=None, unit=None, **fields):
    """Without times, it has those of its shift, and that shift's break."""
    unit = unit or staff.unit
    if start is None:
        shift = unit.duties.get(code=code.rstrip("*")).shift
        begins = moment(unit, date, f"{shift.start:%H:%M}")
        times = {"start": begins, "end": begins + dt.timedelta(minutes=shift.minutes)}
        fields = {"unpaid_minutes": shift.unpaid_minutes} | fields
    else:
        times = {"start": moment(unit, date, start), "end": moment(unit, date, end)}
    return Actual.objects.create(kind=kind, staff=staff, date=date, unit=unit, code=code, **times, **fields)


def worked(staff, date, code, start, end, **fields):
    return actual(
        "rostered", staff, date, code, start, end, rostered_unit=staff.unit, rostered_code=code, **fields
    )


def went_home_sick(staff, date, code, start, end, hours):
    leave = staff.unit.rest_kinds.get(code="SL")
    return worked(staff, date, code, start, end, leave=leave, leave_minutes=round(hours * 60))


def extra(staff, date, code, unit=None, **fields):
    return actual("extra", staff, date, code, unit=unit, **fields)


def floated(staff, date, code, unit, there=None, **fields):
    return actual(
        "float", staff, date, there or code, unit=unit, rostered_unit=staff.unit, rostered_code=code, **fields
    )


def called_out(staff, date, code, start, end, **fields):
    return actual("call_out", staff, date, code, start, end, **fields)
