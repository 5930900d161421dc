"""The fairness ledger: what each person did in a unit's published rosters, against their fair share."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.catalogue.chosen import source_of
from scheduling.catalogue.shares import MEASURES, STANDBY, WEEKENDS, Carried, Figures, Shares
from scheduling.codes.weekends import weekends_begun, worked_in_history
from scheduling.models.rosters import Roster, RosterTally
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.published import days_by_date, problem_of, published_rosters, published_rows
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import Grid, Problem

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
    words = source.words if (source := source_of(problem)) else None
    shifts = {ref: words.words(ref) for ref in words.of_kind("shift")} if words else {}
    staff_ids, shares, measures = [staff_id for staff_id, _codes in rows], Shares(problem, shifts), {}
    weekends = _weekends_worked(problem, grid, staff_ids)
    for measure in (*MEASURES, *shifts):
        done = weekends if measure == WEEKENDS else shares.done(measure, grid)
        measures[measure] = {
            "done": done.tolist(),
            "share": shares.fair_shares(measure, done).tolist(),
            "foretold": shares.forecast(measure),
        }
    return RosterTally(roster=roster, staff_ids=staff_ids, measures=measures)


def _weekends_worked(problem: Problem, grid: Grid, staff_ids: Sequence[int | None]) -> Figures:
    """A weekend that began before the period counts once, by what is published for those days now."""
    back = -min([0, *(min(days) for days in problem.weekends)])
    first, last = problem.start - dt.timedelta(back), problem.start - dt.timedelta(1)
    ids = [pk for pk in staff_ids if pk]
    known = days_by_date(published_rows(ids, first, last), first, last) if back else {}

    def worked_before(row: int, day: int) -> bool:
        if not (days := known.get(staff_ids[row] or 0)):
            return worked_in_history(problem, row, day)
        date = problem.start + dt.timedelta(day)
        return date in days and days[date].shift is not None

    return weekends_begun(problem, grid, worked_before).sum(axis=1).astype(float)


def _ledger(rosters: QuerySet[Roster]) -> FairnessLedger:
    found = list(rosters.select_related("tally").defer("problem"))
    return FairnessLedger(found, [getattr(roster, "tally", None) or count_tally(roster) for roster in found])


def _figures(tally: RosterTally, measure: str) -> Iterator[tuple[int, float, float]]:
    """Each person's id, what they did, and their share. Older tallies have no figures for standby."""
    if (figures := tally.measures.get(measure)) is None:
        return iter(())
    return (row for row in zip(tally.staff_ids, figures["done"], figures["share"], strict=True) if row[0])
