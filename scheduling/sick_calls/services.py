"""A sick call, from the report to the head nurse's decision. Nothing changes until she accepts an answer."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import compress

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.jobs.services.queue import request_stop
from scheduling.models.rosters import Roster
from scheduling.models.runs import Run
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.planning.services.runs import Origin, create_run
from scheduling.rosters.selectors.availability import unavailable_cells
from scheduling.rosters.selectors.period_boundaries import forbidden_by_next_period
from scheduling.rosters.selectors.rosters import days_gone, month_of, staff_of, version_in_force
from scheduling.rosters.selectors.started_shifts import started_duties
from scheduling.rosters.selectors.versions import days_by_identity
from scheduling.rosters.services.drafts import RosterError, StaleRoster, create_roster, discard
from scheduling.rosters.services.leave import preview_leave, record_leave
from scheduling.rosters.services.publishing import publish
from scheduling.rosters.services.violations import book_agency, record_allowances
from scheduling.sick_calls.selectors.absences import (
    Absence,
    absence_of,
    is_out_of_date,
    is_unavoidable,
    repair_of,
)
from scheduling.sick_calls.selectors.stand_ins import gaps_for
from scheduling.units.services.request_changes import RequestChanges
from scheduling.web.locks import lock_unit
from solvers.problem import Problem
from solvers.rules import Request
from solvers.waivers import waive

SICK_CODE = "SL"


@transaction.atomic
def report_sick(
    roster: Roster, position: int, first_day: dt.date, last_day: dt.date, leave: RestKind | None, by: User
) -> SickCall:
    """Open a call and start its repair. Without a kind of leave, the unit gains "Sick leave".

    If the same absence already waits for a decision, as when two people take the call, that one is returned.
    """
    lock_unit(roster.unit_id)
    if roster.state == Roster.State.SUPERSEDED:
        raise StaleRoster(_("A newer version of this roster has been published. Start again from that one."))
    first_day, last_day = _while_employed(roster, position, first_day, last_day)
    alike = roster.sick_calls.filter(state=SickCall.State.OPEN, revision=roster.revision, position=position)
    for waiting in alike.filter(first_day=first_day, last_day=last_day):
        if leave in (None, waiting.leave):
            return waiting
    call = SickCall(
        roster=roster,
        revision=roster.revision,
        position=position,
        first_day=first_day,
        last_day=last_day,
        repair_from=max(first_day, roster.start + dt.timedelta(_first_open_day(roster, position, last_day))),
        leave=leave or _new_sick_leave(roster),
        created_by=by,
    )
    if any(duty["code"] == call.leave.code for duty in roster.problem["duties"]):
        raise RosterError(_("In this roster “%s” is a duty. Choose another kind of leave.") % call.leave.code)
    absence = absence_of(call)
    if not absence.days:
        raise RosterError(_("%s is already away on all of those days.") % absence.name)
    month = absence.month
    first = month.problem.day_of(call.repair_from)
    origin = Origin(Run.Purpose.REPAIR, roster, month.grid, roster_problem=month.problem, first_day=first)
    call.run = create_run(roster.unit, _repair_problem(roster, absence), staff_of(roster), by, origin=origin)
    call.save()
    return call


@transaction.atomic
def accept_repair(
    call: SickCall, by: User, reason: str = "", changes: RequestChanges | None = None
) -> Roster:
    """Accepts the repaired draft.

    The requests that the sick leave saves and replaces are added to `changes`.
    """
    _lock_open(call)
    repair = repair_of(call)
    if repair is None:
        raise RosterError(_("There is no repair to accept. Choose who steps in instead."))
    return _conclude(call, absence_of(call), repair.roster, by, reason, changes)


@transaction.atomic
def accept_stand_ins(
    call: SickCall,
    choices: Mapping[int, int | str],
    by: User,
    reason: str = "",
    changes: RequestChanges | None = None,
) -> Roster:
    """Accepts stand-ins.

    `choices` gives, by day, a colleague's position or a bank or agency worker's name.
    """
    _lock_open(call)
    _drop_repair(call)
    absence, roster = absence_of(call), call.roster
    problem, grid = absence.month.problem, absence.month.grid.copy()
    for day, choice in choices.items():
        if isinstance(choice, int):
            grid[choice, day] = problem.code_index[absence.lost[day]]
    draft = create_roster(roster.unit, problem, grid, staff_of(roster), by, parent=roster, note=_cover_note())
    for day, choice in choices.items():
        if isinstance(choice, str) and (gaps := gaps_for(month_of(draft), day, absence.lost[day])):
            narrowest = min(gaps, key=lambda gap: len(problem.people(gap.violation.rule.staff)))
            book_agency(draft, narrowest.key, absence.lost[day], choice, by)
    return _conclude(call, absence, draft, by, reason, changes)


@transaction.atomic
def decline(call: SickCall) -> None:
    _lock_open(call, even_if_out_of_date=True)
    _drop_repair(call)
    call.state = SickCall.State.DECLINED
    call.save(update_fields=("state",))


@transaction.atomic
def report_again(call: SickCall, by: User) -> SickCall:
    """Replaces an out-of-date call with a new one on the roster as it now stands."""
    decline(call)
    roster = call.roster if call.roster.is_draft else version_in_force(call.roster) or call.roster
    line = days_by_identity(roster).get(list(days_by_identity(call.roster))[call.position])
    if line is None:
        raise RosterError(_("That person is no longer on the roster, so this call can be declined."))
    return report_sick(roster, line.position, call.first_day, call.last_day, call.leave, by)


def _while_employed(roster: Roster, position: int, first: dt.date, last: dt.date) -> tuple[dt.date, dt.date]:
    """Limits an absence to the person's employment, unless the roster still gives them a shift outside it."""
    staff, month = staff_of(roster)[position], month_of(roster)
    worked = compress(month.problem.dates, month.grid[position] >= month.problem.first_duty)
    if staff is None or any(first <= day <= last and not staff.employed_on(day) for day in worked):
        return first, last
    first, last = max(first, staff.joined or first), min(last, staff.left or last)
    if first > min(last, roster.end):
        raise RosterError(_("%s does not work in this unit on those days.") % staff.name)
    return first, last


def _first_open_day(roster: Roster, position: int, last_day: dt.date) -> int:
    """The first day that may change: today, or yesterday if the person leaves a night still under way."""
    codes = roster.rows.get(position=position).codes
    running = [
        day
        for day, code, is_over in started_duties(roster)
        if not is_over and codes[day] == code and roster.dates[day] <= last_day
    ]
    return min([days_gone(roster), *running])


def _repair_problem(roster: Roster, absence: Absence) -> Problem:
    """The problem for the repair.

    Violations in the absent person's own row are waived, as it cannot mend them.
    """
    month = absence.month
    own = [each for each in month.open_violations if each.violation.person == absence.position]
    problem = waive(month.own_problem, [each.violation for each in (*month.allowed_violations, *own)])
    return replace(
        problem,
        rules=(
            *problem.rules,
            *_unavailability_rules(roster, absence),
            *_started_shift_rules(roster, absence),
        ),
    )


def _unavailability_rules(roster: Roster, absence: Absence) -> Iterator[Request]:
    problem, dates = absence.month.problem, defaultdict(list)
    for (position, day), why in unavailable_cells(roster).items():
        if absence.month.grid[position, day] < problem.first_duty:
            dates[problem.staff[position].name, why].append(problem.dates[day].isoformat())
    for (name, why), days in dates.items():
        yield Request(label=why, staff=(name,), days=tuple(days), avoid=("work",))
    for position, day, duty in forbidden_by_next_period(roster, absence.month):
        name, date = problem.staff[position].name, problem.dates[day].isoformat()
        if absence.month.rows[position].codes[day] != duty:
            yield Request(label=_("the next roster"), staff=(name,), days=(date,), avoid=(duty,))


def _started_shift_rules(roster: Roster, absence: Absence) -> Iterator[Request]:
    """Rules that keep a shift that has begun as it is, except for replacing the absent person."""
    problem, grid = absence.month.problem, absence.month.grid
    for day, code, _is_over in started_duties(roster):
        rule = Request(label=_("the shift has begun"), days=(problem.dates[day].isoformat(),))
        working = grid[:, day] == problem.code_index[code]
        names = [(person.name, works) for person, works in zip(problem.staff, working, strict=True)]
        if on_it := tuple(name for name, works in names if works):
            yield replace(rule, staff=on_it, want=(code,))
        if code != absence.lost.get(day) and (others := tuple(name for name, works in names if not works)):
            yield replace(rule, staff=others, avoid=(code,))


def _conclude(
    call: SickCall, absence: Absence, draft: Roster, by: User, reason: str, changes: RequestChanges | None
) -> Roster:
    """Record the leave, and publish the draft if the roster that it mends was published."""
    month = month_of(draft)
    if unavoidable := [each for each in month.open_violations if is_unavoidable(call, each)]:
        record_allowances(draft, unavoidable, _cover_note(), by)
    if call.roster.is_published:
        if chosen := [each for each in month.open_violations if not is_unavoidable(call, each)]:
            record_allowances(draft, chosen, reason, by)
        publish(draft, by, reason or _cover_note())
    recorded = _record_leave(call, absence, by)
    if changes is not None:
        changes.extend(recorded)
    call.state, call.outcome = SickCall.State.ACCEPTED, draft
    call.save(update_fields=("state", "outcome"))
    return draft


def replaced_by_accepting(call: SickCall, absence: Absence) -> list[str]:
    """A sentence for each approved leave or request that the absence would take the place of."""
    staff, dates = _absent_days(call, absence)
    return preview_leave(staff, call.leave, dates).replaced_lines() if staff else []


def _record_leave(call: SickCall, absence: Absence, by: User) -> RequestChanges:
    """Records the absence as leave, so that later runs know of it."""
    staff, dates = _absent_days(call, absence)
    return record_leave(staff, call.leave, dates, by) if staff else RequestChanges()


def _absent_days(call: SickCall, absence: Absence) -> tuple[Staff | None, list[dt.date]]:
    """The person and their days away, including those after the roster's end."""
    start = call.roster.start
    days = [*absence.days, *range(call.roster.days, (call.last_day - start).days + 1)]
    return call.roster.rows.get(position=call.position).staff, [start + dt.timedelta(day) for day in days]


def _lock_open(call: SickCall, even_if_out_of_date: bool = False) -> None:
    lock_unit(call.roster.unit_id)
    call.refresh_from_db()
    if not call.is_open:
        raise StaleRoster(_("This sick call has already been decided."))
    if is_out_of_date(call) and not even_if_out_of_date:
        raise StaleRoster(_("The roster has changed since this call came. Work it out again."))


def _drop_repair(call: SickCall) -> None:
    if call.run:
        request_stop(call.run.job)
        for draft in call.run.rosters.filter(state=Roster.State.DRAFT):
            discard(draft)


def _new_sick_leave(roster: Roster) -> RestKind:
    unit = roster.unit
    taken = {
        code
        for kind in (unit.rest_kinds, unit.duties, unit.shifts, unit.subunits)
        for code in kind.values_list("code", flat=True)
    }
    spellings = (SICK_CODE, *(f"{SICK_CODE}{number}" for number in range(2, len(taken) + 2)))
    code = next(each for each in spellings if each not in taken)
    return RestKind.objects.create(unit=unit, code=code, name=_("Sick leave"), fixed=True)


def _cover_note() -> str:
    """The new version's note. Colleagues may read it, so it names neither the person nor the cause."""
    return _("Cover for an absence")
