"""Making a remedy's changes, and reading what a run would then be given.

A search makes them too, in a transaction that it rolls back. So what it solves is what one click leads to.
"""

import datetime as dt
import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.catalogue.chosen import source_of
from scheduling.errors import RefusalError
from scheduling.models.demand import DemandSetting
from scheduling.models.remedies import RemedySearch
from scheduling.models.rosters import Roster
from scheduling.models.runs import Run
from scheduling.models.staff import Staff
from scheduling.planning.selectors.fresh_run import fresh_run
from scheduling.planning.selectors.retimed_days import without_retimed_days
from scheduling.planning.selectors.runs import preview_of_queued
from scheduling.planning.services.reruns import plan_rerun
from scheduling.remedies.results import Change, Kind
from scheduling.rosters.grid.agency import Booking, with_bookings
from scheduling.rosters.grid.context import with_shares_of
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.services.editing import set_pins
from scheduling.timeline.team import period_staff
from scheduling.units.selectors.demand import StaffingLevel, When, demand_table
from scheduling.units.selectors.rules import entry_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import save_rule, set_weights
from solvers.formats.problem_file import rule_to_dict
from solvers.problem import Problem
from solvers.rules import SELECTORS, Rule


class NextRun(NamedTuple):
    """What Run, or Run again, would be given now."""

    to_solve: Problem
    roster_problem: Problem
    staff: list[Staff | None]
    base: Roster | None
    demand: DemandSetting | None  # None for a draft that keeps its own rules, as an imported one does
    month: MonthGrid  # what `to_solve` was made from

    def with_agency(self, bookings: Sequence[Booking]) -> Problem:
        """What is left to solve, and to share out, once these shifts are booked too."""
        booked = without_retimed_days(replace(self.month, bookings=[*self.month.bookings, *bookings]))
        problem = with_bookings(self.to_solve, bookings)
        return with_shares_of(problem, booked.own_problem, source_of(self.roster_problem))

    @property
    def stamp(self) -> str:
        """Changes with all that decides which rosters keep the hard rules, and not with names or language."""
        problem = self.to_solve
        facts = (
            (problem.start, problem.days, problem.holidays, problem.weekend, problem.week_start),
            (problem.codes, problem.minutes.tolist(), [shift.clock for shift in problem.shifts]),
            (problem.staff, [person and person.pk for person in self.staff]),
            sorted(_facts_of(rule) for rule in problem.rules if rule.hard),
        )
        return hashlib.sha256(repr(facts).encode()).hexdigest()


def next_run(search: RemedySearch) -> NextRun:
    """Reads everything afresh. Raises RefusalError if there could be no run."""
    search = RemedySearch.objects.defer("remedies", "causes").get(pk=search.pk)
    if search.is_rerun:
        plan = plan_rerun(_draft(search))
        return NextRun(plan.to_solve, plan.month.problem, plan.staff, search.draft, plan.demand, plan.month)
    if search.demand is None:
        raise RefusalError(_("The demand setting has been deleted. Choose another on the Plan page."))
    everyone = period_staff(search.unit, search.start, search.days)
    ids = [person.pk for person in everyone if person.pk not in search.left_out]
    run = Run(unit=search.unit, start=search.start, days=search.days, demand=search.demand, staff_ids=ids)
    preview, staff = preview_of_queued(run)
    if preview.problem is None:
        raise RefusalError(preview.obstacle)
    fresh = fresh_run(run, preview.problem, staff)
    return NextRun(
        fresh.to_solve, fresh.roster_problem, list(fresh.staff), fresh.base, search.demand, fresh.month
    )


def make_changes(search: RemedySearch, changes: Iterable[Change], by: User | None) -> None:
    """Makes those that come before the run. Agency shifts and allowances go on the draft that it makes."""
    for change in changes:
        values = change.values
        if change.kind == Kind.UNPIN:
            draft = Roster.objects.get(pk=_draft(search).pk)
            set_pins(draft, [(position, day) for position, day in values["cells"]], False, by)
        elif change.kind == Kind.DEMAND:
            setting = search.unit.demand_settings.get(pk=values["setting"])
            row, stored = next(pair for pair in demand_table(setting).items() if pair[0].key == values["row"])
            levels = {  # The ideal stays as it is now.
                _when(when): stored.get(_when(held), StaffingLevel())._replace(minimum=least, maximum=most)
                for when, held, least, most in values["cells"]
            }
            set_demand(setting, {row: levels})
        elif change.kind == Kind.LIMIT:
            rule = search.unit.rules.get(pk=values["rule"])
            save_rule(rule, replace(entry_of(rule), **values["settings"]))
        elif change.kind == Kind.WISH:
            set_weights(search.unit, {values["rule"]: Decimal(values["weight"])})


def run_after(search: RemedySearch, changes: Iterable[Change]) -> NextRun:
    """What a run would be given after these changes. Nothing is kept."""
    with transaction.atomic():
        make_changes(search, changes, None)
        after = next_run(search)
        transaction.set_rollback(True)
    return after


def _when(stored: int | str) -> When:
    return stored if isinstance(stored, int) else dt.date.fromisoformat(stored)


def _draft(search: RemedySearch) -> Roster:
    if search.draft is None or not search.draft.is_draft:
        raise RefusalError(_("The draft has been published or discarded since, so nothing was changed."))
    return search.draft


def _facts_of(rule: Rule) -> str:
    facts = rule_to_dict(replace(rule, label=None))
    return repr(
        {
            name: sorted(its) if name in SELECTORS and isinstance(its, list) else its
            for name, its in facts.items()
        }
    )
