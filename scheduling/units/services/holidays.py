"""Edits to the country's calendar of holidays."""

import datetime as dt

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from scheduling.errors import RefusalError
from scheduling.models.units import Holiday, Unit
from scheduling.units.selectors.holidays import added_holidays


@transaction.atomic
def set_holiday(
    unit: Unit, date: dt.date, name: str, *, observed: bool, whole_hospital: bool = False
) -> None:
    """Marks a date as a holiday, or as not observed, in this unit or in every unit of its hospital."""
    scope: Unit | None = unit
    if whole_hospital and unit.follows_hospital_holidays:
        Holiday.objects.filter(
            hospital=unit.hospital, unit__follows_hospital_holidays=True, date=date
        ).delete()
        scope = None
    Holiday.objects.update_or_create(
        hospital=unit.hospital, unit=scope, date=date, defaults={"name": name, "observed": observed}
    )


@transaction.atomic
def remove_holiday(unit: Unit, date: dt.date, *, whole_hospital: bool = False) -> None:
    """Removes a holiday that was added by hand. A public holiday can only be marked as not observed."""
    own, shared = added_holidays(unit, date, date)
    if date not in (shared if whole_hospital else own):
        raise RefusalError(_("No holiday that was added here falls on that day, so nothing was removed."))
    # When the hospital's holiday is removed, so are the units' marks that they do not observe it.
    scope = (
        Q(unit=None) | Q(unit__follows_hospital_holidays=True, observed=False)
        if whole_hospital
        else Q(unit=unit)
    )
    unit.hospital.holidays.filter(scope, date=date).delete()
