"""Makes new drafts from a roster: a rerun around its pins, alternatives, or one that follows loans."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models.demand import DemandSetting
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.runs import Run
from scheduling.models.staff import Staff
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.planning.services.runs import Origin, RunOptions, create_run
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.rule_changes import RuleChanges
from scheduling.rosters.grid.typed_leave import typed_leave
from scheduling.rosters.selectors.rosters import days_gone, month_of
from scheduling.rosters.services.drafts import RosterError, StaleRoster, create_roster, lock_draft
from scheduling.rosters.services.publishing import lock_in_force
from scheduling.units.selectors.loans import away_codes, mismatches_in
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem
from solvers.rules import Request
from solvers.waivers import waive


def rerun(roster: Roster, by: User) -> Run:
    """Starts a run that keeps pins and typed leave.

    It solves the rest under today's rules, leave and wishes.
    """
    rows = list(roster.rows.select_related("staff"))
    month, before = month_of(roster, rows), _latest_run(roster)
    if before and before.demand:
        month, rows = _up_to_date(roster, month, rows, before.demand)
    # A time limit that was too short to keep the hard rules is not worth keeping.
    time_limit = before.time_limit if before and not before.hard else None
    return _start(Origin(Run.Purpose.RERUN, roster, month.grid, month.problem), month, rows, by, time_limit)


@transaction.atomic
def take_in_loans(roster: Roster, by: User) -> Roster:
    """A draft with the same cells, in which everybody's days agree with the loans as they now stand.

    Those who have come get a row with their leave and no shifts, and those who are lent out lose their shifts
    on those days. Such a draft that has been started already is returned, so that editors share it.
    """
    (lock_draft if roster.is_draft else lock_in_force)(roster)
    if not mismatches_in(roster):
        raise StaleRoster(_("This roster already agrees with the loans."))
    for started in roster.children.filter(state=Roster.State.DRAFT, shared_for=Roster.SharedFor.LOANS):
        if not mismatches_in(started):
            return started
    run = _latest_run(roster)
    demand = (run and run.demand) or roster.unit.demand_settings.first()
    rows = list(roster.rows.select_related("staff"))
    month, rows = _up_to_date(roster, month_of(roster, rows), rows, demand)
    staff = [row.staff for row in rows]
    note = _("Loans taken into version %(version)d") % {"version": roster.version}
    return create_roster(
        roster.unit,
        month.problem,
        month.grid,
        staff,
        by,
        parent=roster,
        note=note,
        shared_for=Roster.SharedFor.LOANS,
    )


def seek_alternatives(roster: Roster, count: int, by: User) -> Run:
    """Starts a search for alternatives that keep the pins.

    They use the roster's own rules, so penalties compare.
    """
    rows = list(roster.rows.select_related("staff"))
    month = month_of(roster, rows)
    return _start(
        Origin(Run.Purpose.ALTERNATIVES, roster, month.grid, month.problem, count=count), month, rows, by
    )


def _start(
    origin: Origin, month: MonthGrid, rows: Sequence[RosterRow], by: User, time_limit: float | None = None
) -> Run:
    roster = origin.base
    gone, before = days_gone(roster), _latest_run(roster)
    past = [each for each in month.open_violations if each.falls_before(gone)]
    problem = waive(month.own_problem, [each.violation for each in (*month.allowed_violations, *past)])
    return create_run(
        roster.unit,
        replace(problem, rules=(*problem.rules, *_pins(problem, rows, gone))),
        [row.staff for row in rows],
        by,
        options=RunOptions(
            time_limit=time_limit, seed=roster.unit.runs.count()
        ),  # Asking again gives another.
        demand=before.demand if before else None,
        origin=origin,
    )


def _pins(problem: Problem, rows: Sequence[RosterRow], gone: int) -> Iterator[Request]:
    """Yields a hard request for each person's pinned cells. Past days count as pinned."""
    for person, row in zip(problem.staff, rows, strict=True):
        dates = defaultdict(list)
        for day in sorted({*row.pins, *range(gone)}):
            dates[row.codes[day]].append(problem.dates[day].isoformat())
        for code, days in dates.items():
            if code not in problem.code_index:
                raise RosterError(
                    _("%(name)s is pinned to “%(code)s” on %(day)s, and the unit no longer has that code.")
                    % {"name": person.name, "code": code, "day": days[0]}
                )
            yield Request(label=_("pinned"), staff=(person.name,), days=tuple(days), want=(code,))


def _latest_run(roster: Roster | None) -> Run | None:
    """The run that the roster descends from, skipping repairs. An imported roster has none."""
    while roster is not None:
        if roster.run and roster.run.purpose != Run.Purpose.REPAIR:
            return roster.run
        roster = roster.parent
    return None


def _up_to_date(
    roster: Roster, month: MonthGrid, rows: list[RosterRow], demand: DemandSetting | None
) -> tuple[MonthGrid, list[RosterRow]]:
    """Puts the same cells under a newly built problem, for the people who still belong to the period.

    Those whom a loan, or the end of one, has brought to the unit since get a row.
    """
    moved = {each.staff for each in mismatches_in(roster)}
    by_staff = {row.staff_id: row for row in (*(_blank_row(roster, person) for person in moved), *rows)}
    staff = [each for each in period_staff(roster.unit, roster.start, roster.days) if each.pk in by_staff]
    if not staff:
        raise RosterError(_("Nobody on this roster works here in its period any more. Start a new run."))
    rows = [by_staff[each.pk] for each in staff]
    problem = build_problem(roster.unit, roster.start, roster.days, demand, staff)
    codes = [[code if code in problem.code_index else OFF for code in row.codes] for row in rows]
    was_away = away_codes(month.problem)
    for position, person in enumerate(staff):
        if person in moved:
            kept = [OFF if code in was_away else code for code in codes[position]]
            codes[position] = _with_absences(problem, position, kept)
            rows[position].pins = [day for day in rows[position].pins if codes[position][day] == kept[day]]
    places = {row.position: new for new, row in enumerate(rows) if row.pk}
    changes = RuleChanges(month.problem, problem, places)
    allowances = {new: each for part, each in month.allowances.items() for new in changes.parts(part)}
    bookings = [changes.booking(each) for each in month.bookings]
    grid = grid_from_rows(problem, codes)
    typed = {
        (position, day): code
        for (position, day), code in typed_leave(problem, grid).items()
        if (rows[position].position, day) in month.typed_leave  # Other leave has been withdrawn since.
    }
    month = replace(
        month, problem=problem, grid=grid, bookings=bookings, allowances=allowances, typed_leave=typed
    )
    return month, rows


def _blank_row(roster: Roster, person: Staff) -> RosterRow:
    """An unsaved row, at a position that no saved one has."""
    return RosterRow(staff=person, position=-1, codes=[OFF] * roster.days)


def _with_absences(problem: Problem, position: int, codes: list[str]) -> list[str]:
    """The person's codes, with their leave and their days away from the unit written over them."""
    codes, fixed = list(codes), {(rest.code,) for rest in problem.rests if rest.fixed}
    for rule in problem.rules:
        if not isinstance(rule, Request) or rule.weight is not None or not rule.want:
            continue
        if rule.want in fixed and position in problem.people(rule.staff):
            for day in problem.day_list(rule.days):
                codes[day] = rule.want[0]
    return codes
