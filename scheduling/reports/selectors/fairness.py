"""The fairness page's data: a row and a small chart for each person."""

import datetime as dt
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.catalogue.entries.fairness import EvenShare, NightTurns, SpreadRefusals
from scheduling.catalogue.settings import Wording
from scheduling.catalogue.shares import MEASURES, NIGHTS, REFUSALS, STANDBY
from scheduling.models.rosters import Roster
from scheduling.models.rules import UnitRule
from scheduling.models.staff import Staff
from scheduling.models.units import Shift, Unit
from scheduling.reports.selectors.teams import latest_teams
from scheduling.timeline.fairness import FairnessBalance, FairnessLedger, ledger_before, year_ledger
from scheduling.units.selectors.published import published_rosters
from scheduling.units.selectors.rules import entry_of
from scheduling.units.selectors.vocabulary import ref_of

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
    names: dict[str, Wording] = field(default_factory=dict)  # by measure
    # A unit's only team has no name.
    teams: list[tuple[str, list[FairnessRow]]] = field(default_factory=list)
    uncounted: int = 0  # rosters that have no figures for the measure


def published_years(unit: Unit) -> list[int]:
    return [date.year for date in published_rosters(unit).dates("start", "year", order="DESC")]


def fairness_page(unit: Unit, year: int | None, measure: str) -> FairnessPage:
    """The page for a year or, without one, for the twelve months that the next run will make up for."""
    book = _latest_ledger(unit) if year is None else year_ledger(unit, year)
    names: dict[str, Wording] = {**MEASURES, **_single_shifts(unit, book)}
    measures = [key for key in names if book.has_any(key)]
    measure = measure if measure in measures else next(iter(measures or MEASURES))
    standings = {pk: standing for pk, standing in book.standings(measure).items() if any(standing)}
    running = book.running_balances(measure)
    scale = max([LEAST_SCALE, *(abs(balance) for balances in running.values() for balance in balances)])
    lines = [
        FairnessRow(person, standings[person.pk], [_column(balance, scale) for balance in running[person.pk]])
        for person in Staff.objects.filter(pk__in=standings)
    ]
    teams = [("", lines)] if measure == REFUSALS else _in_teams(book, lines)
    uncounted = sum(measure not in tally.measures for tally in book.tallies)
    return FairnessPage(book.rosters, measures, measure, lines, names, teams, uncounted)


def balancing_rule(unit: Unit, measure: str) -> UnitRule | None:
    """A rule by which the next run makes up for the balances of this measure."""
    for row in unit.rules.filter(enabled=True).exclude(weight=0):
        match entry_of(row):
            case EvenShare(measure=shared, carry=True) if shared == measure:
                return row
            case NightTurns() if measure == NIGHTS:
                return row
            case SpreadRefusals(carry=True) if measure == REFUSALS:
                return row
    return None


def _single_shifts(unit: Unit, book: FairnessLedger) -> dict[str, str]:
    """The name of each shift by its measure, but for one that only repeats the nights or the standby."""
    wholes = [book.standings(NIGHTS), book.standings(STANDBY)]
    return {
        measure: str(shift)
        for shift in unit.shifts.exclude(kind=Shift.Kind.OTHER)
        if book.standings(measure := ref_of(shift)) not in wholes or balancing_rule(unit, measure)
    }


def _in_teams(book: FairnessLedger, lines: list[FairnessRow]) -> list[tuple[str, list[FairnessRow]]]:
    teams = latest_teams(book)
    found = [(name, [line for line in lines if line.person.pk in staff_ids]) for name, staff_ids in teams]
    placed = set().union(*(team.staff_ids for team in teams))
    found.append((_("Others") if teams else "", [line for line in lines if line.person.pk not in placed]))
    return [(name, rows) for name, rows in found if rows]


def _latest_ledger(unit: Unit) -> FairnessLedger:
    last = published_rosters(unit).values_list("end", flat=True).last()
    return ledger_before(unit, last + dt.timedelta(1)) if last else FairnessLedger([], [])


def _column(balance: float, scale: float) -> FairnessColumn:
    height = round(50 * abs(balance) / scale, 1)
    return FairnessColumn(balance, 50 - height if balance > 0 else 50, height)
