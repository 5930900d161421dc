"""The periods of a unit's hours accounts, and each person's line in them."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.models.periods import period_name
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.timeline.timesheets import hours_balances, person_totals
from scheduling.timeline.totals import Totals
from scheduling.units.selectors.contracts import DAY, day_after_published
from scheduling.units.selectors.published import published_rosters


class Period(NamedTuple):
    first: dt.date
    last: dt.date

    def __str__(self) -> str:
        return period_name(self.first, (self.last - self.first).days + 1)


class AccountLine(NamedTuple):
    """In minutes. A balance above 0 is time in hand."""

    person: Staff
    brought_forward: int
    totals: Totals
    balance: int


def published_periods(unit: Unit, since: dt.date) -> list[Period]:
    """The unit's published periods from that day on, latest first."""
    dates = published_rosters(unit, since).reverse().values_list("start", "end")
    return [Period(max(start, since), end) for start, end in dates]


def whole_account(unit: Unit, since: dt.date) -> Period:
    """From that day to the last that is published for the unit's people. With none, it has no days."""
    return Period(since, max(day_after_published(unit) or since, since) - DAY)


def account_holders(unit: Unit, first: dt.date, last: dt.date = dt.date.max) -> QuerySet[Staff]:
    return unit.staff.all().employed(first, last)


def account_lines(unit: Unit, people: Sequence[Staff], period: Period) -> list[AccountLine]:
    before, after = (hours_balances(unit, day) or {} for day in (period.first, period.last + DAY))
    ids = [person.pk for person in people]
    totals = person_totals(ids, *period) if period.first <= period.last else {}
    return [
        AccountLine(person, before[person.pk], totals.get(person.pk, Totals()), after[person.pk])
        for person in people
    ]
