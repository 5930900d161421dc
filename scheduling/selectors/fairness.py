"""The ledger: what each person did in a unit's published rosters, against their fair share."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.core.cache import cache

from scheduling.catalogue.shares import MEASURES, Carried, Shares
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.selectors.rosters import problem_of, published_rosters
from solvers.formats.roster_file import grid_from_rows

CARRIED_DAYS = 366
CACHE_SECONDS = 3600


class Standing(NamedTuple):
    done: float = 0
    share: float = 0

    @property
    def balance(self) -> float:
        """Above 0 for someone who has done more than their share."""
        return self.done - self.share


class Tally(NamedTuple):
    """One measure in one roster."""

    people: dict[int, Standing]  # by staff id
    foretold: float


@dataclass(frozen=True)
class Ledger:
    rosters: list[Roster]  # the earliest first
    tallies: list[dict[str, Tally]]  # for each roster, by measure

    def standings(self, measure: str) -> dict[int, Standing]:
        """Each person's figures over all the rosters."""
        totals: dict[int, Standing] = defaultdict(Standing)
        for tallies in self.tallies:
            for staff_id, (done, share) in tallies[measure].people.items():
                totals[staff_id] = Standing(totals[staff_id].done + done, totals[staff_id].share + share)
        return dict(totals)

    def running_balance(self, measure: str, staff_id: int) -> list[float]:
        """After each roster."""
        balances = [0.0]
        for tallies in self.tallies:
            balances.append(balances[-1] + tallies[measure].people.get(staff_id, Standing()).balance)
        return balances[1:]

    def carried(self, measure: str) -> Carried:
        known = [tallies[measure] for tallies in self.tallies if tallies[measure].foretold]
        done = sum(standing.done for tally in known for standing in tally.people.values())
        return Carried(
            balances={staff_id: standing.balance for staff_id, standing in self.standings(measure).items()},
            outturn=done / sum(tally.foretold for tally in known) if done else 1,
        )


def ledger(unit: Unit, first: dt.date, last: dt.date) -> Ledger:
    """Of the published rosters that begin from `first` to `last`."""
    return _ledger(published_rosters(unit).filter(start__range=(first, last)).defer("problem"))


def ledger_before(unit: Unit, start: dt.date) -> Ledger:
    """What a period that begins on `start` makes up for."""
    year = published_rosters(unit).filter(start__gte=start - dt.timedelta(CARRIED_DAYS), end__lt=start)
    return _ledger(year.defer("problem"))


def year_ledger(unit: Unit, year: int) -> Ledger:
    return ledger(unit, dt.date(year, 1, 1), dt.date(year, 12, 31))


def person_balance(staff: Staff, year: int) -> dict[str, Standing]:
    """By measure, in the person's own unit. Those with neither work nor a share are left out."""
    book = year_ledger(staff.unit, year)
    found = {measure: book.standings(measure).get(staff.pk, Standing()) for measure in MEASURES}
    return {measure: standing for measure, standing in found.items() if any(standing)}


def _ledger(rosters: Iterable[Roster]) -> Ledger:
    """A published roster never changes, so its figures are kept for a while."""
    by_key = {f"fairness:{roster.pk}:{roster.created_at.timestamp()}": roster for roster in rosters}
    known = cache.get_many(by_key)
    fresh = {key: _tallies(roster) for key, roster in by_key.items() if key not in known}
    cache.set_many(fresh, CACHE_SECONDS)
    return Ledger(list(by_key.values()), [(known | fresh)[key] for key in by_key])


def _tallies(roster: Roster) -> dict[str, Tally]:
    problem = problem_of(roster)
    rows = list(roster.rows.values_list("staff", "codes"))
    grid = grid_from_rows(problem, [codes for _staff_id, codes in rows])
    shares, tallies = Shares(problem), {}
    for measure in MEASURES:
        done = shares.done(measure, grid)
        figures = zip(rows, done.tolist(), (shares.parts(measure) * done.sum()).tolist(), strict=True)
        people = {staff_id: Standing(did, share) for (staff_id, _codes), did, share in figures if staff_id}
        tallies[measure] = Tally(people, shares.foretold(measure))
    return tallies
