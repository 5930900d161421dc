"""The fairness ledger: what each person did in a unit's published rosters, against their fair share."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.catalogue.shares import MEASURES, STANDBY, Carried, Shares
from scheduling.models.rosters import Roster, RosterTally
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.published import days_by_date, problem_of, published_rosters, published_rows
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem

CARRIED_DAYS = 366


class FairnessBalance(NamedTuple):
    done: float = 0
    share: float = 0

    @property
    def balance(self) -> float:
        """The work done less the fair share. It is above 0 for someone who has done more than their share."""
        return self.done - self.share


@dataclass(frozen=True)
class FairnessLedger:
    rosters: list[Roster]  # the earliest first
    tallies: list[RosterTally]  # for each roster

    def standings(self, measure: str) -> dict[int, FairnessBalance]:
        """Each person's figures over all the rosters."""
        done: dict[int, float] = defaultdict(float)
        shares: dict[int, float] = defaultdict(float)
        for tally in self.tallies:
            for staff_id, did, share in _figures(tally, measure):
                done[staff_id] += did
                shares[staff_id] += share
        return {staff_id: FairnessBalance(did, shares[staff_id]) for staff_id, did in done.items()}

    def has_any(self, measure: str) -> bool:
        return any(did for tally in self.tallies for _staff_id, did, _share in _figures(tally, measure))

    def measures(self) -> list[str]:
        """The measures for a table of them all. Standby is among them only where someone has had it."""
        return [measure for measure in MEASURES if measure != STANDBY or self.has_any(measure)]

    def running_balances(self, measure: str) -> dict[int, list[float]]:
        """Each person's cumulative balance after each roster."""
        steps: dict[int, list[float]] = defaultdict(lambda: [0.0] * len(self.tallies))
        for index, tally in enumerate(self.tallies):
            for staff_id, did, share in _figures(tally, measure):
                steps[staff_id][index] = did - share
        return {staff_id: list(accumulate(changes)) for staff_id, changes in steps.items()}

    def carried(self, measure: str) -> Carried:
        known = [tally for tally in self.tallies if tally.measures.get(measure, {}).get("foretold")]
        done = sum(did for tally in known for _staff_id, did, _share in _figures(tally, measure))
        return Carried(
            balances={staff_id: standing.balance for staff_id, standing in self.standings(measure).items()},
            outturn=done / sum(tally.measures[measure]["foretold"] for tally in known) if done else 1,
        )


def ledger(unit: Unit, first: dt.date, last: dt.date) -> FairnessLedger:
    """The ledger of the published rosters that begin from `first` to `last`."""
    return _ledger(published_rosters(unit).filter(start__range=(first, last)))


def ledger_before(unit: Unit, start: dt.date) -> FairnessLedger:
    """The ledger of the year before `start`, whose imbalances a period that begins then makes up for."""
    year = published_rosters(unit).filter(start__gte=start - dt.timedelta(CARRIED_DAYS), end__lt=start)
    return _ledger(year)


def year_ledger(unit: Unit, year: int) -> FairnessLedger:
    return ledger(unit, dt.date(year, 1, 1), dt.date(year, 12, 31))


def person_balance(staff: Staff, year: int) -> dict[str, FairnessBalance]:
    """A person's balance by measure in their own unit.

    Measures with neither work nor a share are left out.
    """
    book = year_ledger(staff.unit, year)
    found = {measure: book.standings(measure).get(staff.pk, FairnessBalance()) for measure in MEASURES}
    return {measure: standing for measure, standing in found.items() if any(standing)}


def count_tally(roster: Roster) -> RosterTally:
    """Counts a roster's fairness figures, as an unsaved row.

    Publishing saves it, since the roster's cells never change again and every run reads a year of them.
    """
    problem = problem_of(roster)
    rows = list(roster.rows.values_list("staff", "codes"))
    grid = grid_from_rows(problem, [codes for _staff_id, codes in rows])
    shares, measures = Shares(_after_published_days(problem, [staff_id for staff_id, _codes in rows])), {}
    for measure in MEASURES:
        done = shares.done(measure, grid)
        measures[measure] = {
            "done": done.tolist(),
            "share": (shares.parts(measure) * done.sum()).tolist(),
            "foretold": shares.forecast(measure),
        }
    return RosterTally(roster=roster, staff_ids=[staff_id for staff_id, _codes in rows], measures=measures)


def _after_published_days(problem: Problem, staff_ids: list[int | None]) -> Problem:
    """The problem with the start of its first weekend as it is published now, so that it counts once."""
    dates = [
        problem.start + dt.timedelta(day) for day in range(min([0, *(min(w) for w in problem.weekends)]), 0)
    ]
    if not dates:
        return problem
    known = days_by_date(
        published_rows([pk for pk in staff_ids if pk], dates[0], dates[-1]), dates[0], dates[-1]
    )
    work = problem.duties[0].code
    staff = (
        replace(person, history=tuple(work if date in days and days[date].shift else OFF for date in dates))
        if (days := known.get(pk or 0))
        else person
        for person, pk in zip(problem.staff, staff_ids, strict=True)
    )
    return replace(problem, staff=tuple(staff))


def _ledger(rosters: QuerySet[Roster]) -> FairnessLedger:
    found = list(rosters.select_related("tally").defer("problem"))
    return FairnessLedger(found, [getattr(roster, "tally", None) or count_tally(roster) for roster in found])


def _figures(tally: RosterTally, measure: str) -> Iterator[tuple[int, float, float]]:
    """Each person's id, what they did, and their share. Older tallies have no figures for standby."""
    if (figures := tally.measures.get(measure)) is None:
        return iter(())
    return (row for row in zip(tally.staff_ids, figures["done"], figures["share"], strict=True) if row[0])
