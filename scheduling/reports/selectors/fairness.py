"""The fairness page's data: a row and a small chart for each person."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.catalogue.shares import MEASURES
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.timeline.fairness import FairnessBalance, FairnessLedger, ledger_before, year_ledger
from scheduling.units.selectors.published import published_rosters

# Charts are drawn to at least this balance either way, so that a fair year looks flat.
LEAST_SCALE = 2


class FairnessColumn(NamedTuple):
    """A running balance. `top` and `height` are percentages of the cell, whose middle is an even share."""

    balance: float
    top: float
    height: float


class FairnessRow(NamedTuple):
    person: Staff
    standing: FairnessBalance
    columns: list[FairnessColumn]


@dataclass(frozen=True)
class FairnessPage:
    rosters: list[Roster]
    measures: list[str]  # those that occur in the rosters
    measure: str
    lines: list[FairnessRow]


def published_years(unit: Unit) -> list[int]:
    return [date.year for date in published_rosters(unit).dates("start", "year", order="DESC")]


def fairness_page(unit: Unit, year: int | None, measure: str) -> FairnessPage:
    """The page for a year or, without one, for the twelve months that the next run will make up for."""
    book = _latest_ledger(unit) if year is None else year_ledger(unit, year)
    measures = [key for key in MEASURES if book.has_any(key)]
    measure = measure if measure in measures else next(iter(measures or MEASURES))
    standings = {pk: standing for pk, standing in book.standings(measure).items() if any(standing)}
    running = book.running_balances(measure)
    scale = max([LEAST_SCALE, *(abs(balance) for balances in running.values() for balance in balances)])
    lines = [
        FairnessRow(person, standings[person.pk], [_column(balance, scale) for balance in running[person.pk]])
        for person in Staff.objects.filter(pk__in=standings)
    ]
    return FairnessPage(book.rosters, measures, measure, lines)


def _latest_ledger(unit: Unit) -> FairnessLedger:
    last = published_rosters(unit).values_list("end", flat=True).last()
    return ledger_before(unit, last + dt.timedelta(1)) if last else FairnessLedger([], [])


def _column(balance: float, scale: float) -> FairnessColumn:
    height = round(50 * abs(balance) / scale, 1)
    return FairnessColumn(balance, 50 - height if balance > 0 else 50, height)
