"""Starting a search for remedies, and applying one that it found."""

import datetime as dt
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.errors import RefusalError
from scheduling.jobs.services.queue import enqueue
from scheduling.models.demand import DemandSetting
from scheduling.models.jobs import Job, Lane
from scheduling.models.remedies import RemedySearch
from scheduling.models.rosters import Roster
from scheduling.models.runs import Run
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.planning.services.runs import Origin, create_run
from scheduling.remedies.results import Remedy, bookings_in
from scheduling.remedies.selectors import remedies_of
from scheduling.remedies.services.changes import make_changes, next_run
from scheduling.remedies.services.for_this_roster import hard_violations
from scheduling.rosters.grid.waivers import waive_one_side
from scheduling.rosters.services.drafts import lock_draft
from scheduling.web.locks import lock_unit
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import ProblemError

SECONDS_A_MONTH = 120
KEPT_FOR = dt.timedelta(days=30)  # a search from which nothing was applied


class OutOfDate(RefusalError):
    """The unit is no longer as the search read it."""

    def __init__(self) -> None:
        super().__init__(
            _("The unit or the draft has changed since these remedies were checked, so nothing was changed.")
        )


def search_for_period(
    unit: Unit, start: dt.date, days: int, demand: DemandSetting, left_out: Iterable[Staff], by: User
) -> RemedySearch:
    return _start(unit, start, days, by, demand=demand, left_out=[person.pk for person in left_out])


@transaction.atomic
def search_for_draft(draft: Roster, by: User) -> RemedySearch:
    lock_draft(draft)
    return _start(draft.unit, draft.start, draft.days, by, is_rerun=True, draft=draft)


def search_again(search: RemedySearch, by: User) -> RemedySearch:
    subject = {name: getattr(search, name) for name in ("demand", "left_out", "is_rerun", "draft")}
    return _start(search.unit, search.start, search.days, by, **subject)


@transaction.atomic
def apply_remedy(search: RemedySearch, number: int, by: User) -> Run:
    """Makes a remedy's changes and starts a run, from the roster that the search found with them.

    Asking for the same one again gives the same run.
    """
    lock_unit(search.unit_id)
    search.refresh_from_db()
    if search.applied == number and search.run:
        return search.run
    if search.applied is not None:
        raise RefusalError(_("One of these remedies has been applied already, so nothing more was changed."))
    if not 0 <= number < len(search.remedies):
        raise RefusalError(_("There is no such remedy."))
    try:
        search.run = _changed_and_run(search, remedies_of(search)[number], by)
    except ProblemError as error:
        raise OutOfDate from error
    search.applied = number
    search.save(update_fields=("applied", "run"))
    return search.run


def _changed_and_run(search: RemedySearch, remedy: Remedy, by: User) -> Run:
    if next_run(search).stamp != search.stamp:
        raise OutOfDate
    make_changes(search, remedy.changes, by)
    after = next_run(search)
    problem = after.with_agency(bookings_in(remedy.changes))
    grid = grid_from_rows(problem, remedy.rows)
    violations = hard_violations(problem, grid)
    if not all(map(remedy.allows, violations)):
        raise OutOfDate
    purpose = Run.Purpose.RERUN if search.is_rerun else Run.Purpose.FRESH
    return create_run(
        search.unit,
        waive_one_side(problem, violations),
        after.staff,
        by,
        demand=after.demand,
        origin=Origin(purpose, after.base, grid, after.roster_problem),
        kind="remedied_run",
    )


@transaction.atomic
def _start(unit: Unit, start: dt.date, days: int, by: User, **subject: Any) -> RemedySearch:
    old = unit.remedy_searches.filter(run=None, job__ended_at__lt=timezone.now() - KEPT_FOR)
    Job.objects.filter(remedy_search__in=old).delete()
    seconds = min(SECONDS_A_MONTH * max(1, days / 31), settings.JOB_MAX_SECONDS[Lane.QUICK])
    job = enqueue("remedies", by, Lane.QUICK, seconds)
    return RemedySearch.objects.create(unit=unit, job=job, start=start, days=days, **subject)
