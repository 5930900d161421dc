"""Each person's net hours over some dates, and their running balance at the end."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from scheduling.models.periods import month_length
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.reports.selectors.stored_months import StoredMonths


class Balance(NamedTuple):
    """In minutes, in whichever units they worked. Above 0, they have time in hand."""

    name: str
    number: str
    due: float
    credited: float
    balance: int  # that of their hours account, or else `net`

    @property
    def net(self) -> int:
        return round(self.credited - self.due)


def keeps_accounts(unit: Unit, last: dt.date) -> bool:
    """Whether the unit has hours accounts when that day ends."""
    return unit.accounts_from is not None and unit.accounts_from <= last


def counted_since(units: Collection[Unit], first: dt.date) -> dict[int, dt.date]:
    """The first day that each unit's balances need, by its id."""
    return {unit.pk: min(first, unit.accounts_from or first) for unit in units}


def balances(
    units: Collection[Unit], months: StoredMonths, first: dt.date, last: dt.date
) -> dict[int, list[Balance]]:
    """By unit id. Somebody who was not employed on any of the days, and has no hours on them, is left out."""
    accounts = {unit.pk: unit.accounts_from or first for unit in units if keeps_accounts(unit, last)}
    within = _sums(months, {unit.pk: first for unit in units}, last)
    since = _sums(months, accounts, last)
    people = Staff.objects.filter(unit__in=[unit.pk for unit in units])
    employed = set(people.employed(first, last).values_list("pk", flat=True))
    found = defaultdict(list)
    for pk, unit_id, name, number, opening in people.values_list(
        "pk", "unit", "name", "number", "opening_minutes"
    ):
        credited, weekly = within.get(str(pk), (0, 0))
        if pk in employed or credited or weekly:
            gained, contracts = since.get(str(pk), (0, 0)) if unit_id in accounts else (credited, weekly)
            balance = (opening if unit_id in accounts else 0) + round(gained - contracts / 7)
            found[unit_id].append(Balance(name, number, weekly / 7, credited, balance))
    return found


def _sums(months: StoredMonths, since: Mapping[int, dt.date], last: dt.date) -> dict[str, list[float]]:
    """OWN_CREDITED and OWN_WEEKLY by staff id, from their unit's day in `since`."""
    whole, parts = [], {}
    for unit_id, month in months.stamps:
        if unit_id in since:
            length = month_length(month)
            days = slice(max(0, (since[unit_id] - month).days), min(length, (last - month).days + 1))
            if days == slice(0, length):
                whole.append((unit_id, month))
            elif days.start < days.stop:
                parts[unit_id, month] = days
    found: dict[str, list[float]] = defaultdict(lambda: [0, 0])
    for _key, people in months.read("people", whole):
        for pk, (credited, weekly) in people.items():
            found[pk][0] += credited
            found[pk][1] += weekly
    for key, people in months.read("people_days", parts):
        for pk, (credited, weekly) in people.items():
            found[pk][0] += sum(credited[parts[key]])
            found[pk][1] += sum(weekly[parts[key]])
    return found
