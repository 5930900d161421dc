"""Switching a unit's hours accounts on and off, and entering their opening balances."""

import datetime as dt
from collections.abc import Mapping

from django.db import transaction

from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.services.bulk import update_rows


@transaction.atomic
def keep_accounts(unit: Unit, since: dt.date | None, opening_minutes: Mapping[Staff, int]) -> None:
    """With no date the unit keeps none. The opening balances stay, in case it begins again."""
    unit.accounts_from = since
    unit.save(update_fields=["accounts_from"])
    update_rows(
        Staff, [{"id": person.pk, "opening_minutes": minutes} for person, minutes in opening_minutes.items()]
    )
