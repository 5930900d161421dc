"""Edits to the country's calendar of holidays."""

import datetime as dt

from django.db import transaction

from scheduling.models.units import Holiday, Unit


@transaction.atomic
def set_holiday(
    unit: Unit, date: dt.date, name: str, *, observed: bool, whole_hospital: bool = False
) -> None:
    """Keep a date as a holiday, or strike it out, in this unit or in every unit of its hospital."""
    scope: Unit | None = unit
    if whole_hospital and unit.follows_hospital_holidays:
        Holiday.objects.filter(
            hospital=unit.hospital, unit__follows_hospital_holidays=True, date=date
        ).delete()
        scope = None
    Holiday.objects.update_or_create(
        hospital=unit.hospital, unit=scope, date=date, defaults={"name": name, "observed": observed}
    )
