"""What a sick call does to a roster."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.access import Visitor, managed_units
from scheduling.codes.roles import role_codes
from scheduling.models.rosters import Roster
from scheduling.models.sick_calls import SickCall
from scheduling.rosters.grid.findings import Finding, are_opposite, rule_source, worsened
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.typed_leave import with_kind_of_leave, without_grants
from scheduling.rosters.selectors.neighbours import neighbour_violations
from scheduling.rosters.selectors.rosters import month_of, with_context
from scheduling.rosters.selectors.versions import ChangedCell, differences
from scheduling.sick_calls.selectors.call_ins import parts_of, role_takers, shift_of
from scheduling.sick_calls.selectors.skills import gaps_for
from solvers.formats.roster_file import grid_from_rows, rows_from_grid
from solvers.problem import Problem


@dataclass(frozen=True)
class Absence:
    """An absence in a roster. `month` is the roster with the person on leave and nobody else moved yet."""

    position: int
    days: list[int]
    lost: dict[int, str]  # the code of the work or standby that they had, by day
    month: MonthGrid

    @property
    def name(self) -> str:
        return self.month.problem.staff[self.position].name

    def to_cover(self, day: int) -> list[str]:
        """Each shift and standby that the day has lost. Other work, such as study, gave no cover.

        Where a colleague on the shift can take over a role, its plain duty follows it, for anyone to fill.
        Where somebody has taken the role on the day, only that duty is left.
        """
        problem = self.month.problem
        parts = parts_of(problem, self.lost[day]) if day in self.lost else ()
        codes = []
        for part in parts:
            if self._is_taken_over(day, part):
                codes.append(role_codes(problem)[part].duty)
            elif (shift := shift_of(problem, part)) and shift.kind != "other":
                codes.append(part)
                if role_takers(problem, [problem.codes[code] for code in self.month.grid[:, day]], part):
                    codes.append(role_codes(problem)[part].duty)
        return codes

    def _is_taken_over(self, day: int, code: str) -> bool:
        """Whether the code is a role's, which somebody has been handed or has claimed."""
        month, role = self.month, role_codes(self.month.problem).get(code)
        if not (role and month.real_cover):
            return False
        people = (each for each in month.real_cover.days.get(day, ()) if each.row != self.position)
        is_named = any(actual and held.endswith(role.mark) for each in people for held, actual in each.shifts)
        return is_named and len(gaps_for(month, day, code)) == len(gaps_for(month, day, role.duty))


class Repair(NamedTuple):
    roster: Roster
    month: MonthGrid
    changes: list[ChangedCell]  # the absent person's too
    breaks: list[Finding]  # the violations that need the head nurse's reason
    seam_breaks: list[Finding]  # the same in other published rosters, where `breaks` does not name them


def managed_sick_calls(user: Visitor) -> QuerySet[SickCall]:
    calls = SickCall.objects.filter(roster__unit__in=managed_units(user))
    return calls.select_related("roster__unit__hospital", "leave", "run__job")


def is_out_of_date(call: SickCall) -> bool:
    """Whether the roster has changed since the call came, so that its answers no longer fit."""
    roster = call.roster
    return roster.state == roster.State.SUPERSEDED or roster.revision != call.revision


def absence_of(call: SickCall) -> Absence:
    """Applies the call's leave to its roster. Days that hold nothing but other leave keep it."""
    month = month_of(call.roster)
    problem, rows = month.problem, rows_from_grid(month.problem, month.grid)
    row = rows[call.position]
    days = [
        day
        for day, date in enumerate(problem.dates)
        if call.first_day <= date <= call.last_day and row[day] not in problem.fixed_rests
    ]
    lost = {day: row[day] for day in days if shift_of(problem, row[day])}
    for day in days:
        row[day] = call.leave.code
    problem = _with_leave(problem, call, days)
    month = replace(month, problem=problem, grid=grid_from_rows(problem, rows))
    staff_ids = list(call.roster.rows.values_list("staff", flat=True))
    return Absence(call.position, days, lost, with_context(month, call.roster.unit, staff_ids))


def repair_of(call: SickCall) -> Repair | None:
    """The repaired draft that the call's run has found, or None if there is none yet."""
    draft = call.run.rosters.filter(state=Roster.State.DRAFT).first() if call.run else None
    if draft is None:
        return None
    month = month_of(draft)
    caused = worsened(month_of(call.roster).open_violations, month.open_violations)
    breaks = [each for each in caused if not is_unavoidable(call, each)]
    elsewhere = [
        finding
        for position, finding in violations_elsewhere(draft, month)
        if position != call.position and not is_named_in(breaks, position, finding)
    ]
    return Repair(draft, month, differences(call.roster, draft), breaks, elsewhere)


def violations_elsewhere(roster: Roster, month: MonthGrid) -> list[tuple[int | None, Finding]]:
    """What these cells break in other published rosters without a reason, by the person's position here."""
    positions = dict(roster.rows.exclude(staff=None).values_list("staff", "position"))
    found = neighbour_violations(roster, month)
    return [(positions.get(each.staff_id or 0), each.finding) for each in found if each.reason is None]


def is_named_in(findings: Iterable[Finding], position: int | None, other: Finding) -> bool:
    """Whether the person breaks the same rule here. Both rosters see a violation that spans the two."""
    source = rule_source(other.violation.rule)
    own = (each.violation for each in findings if each.violation.person == position)
    return any(rule_source(each.rule) == source and not are_opposite(each, other.violation) for each in own)


def is_unavoidable(call: SickCall, finding: Finding) -> bool:
    """Whether a violation is in the absent person's own row or on past days, where nobody can avoid it."""
    violation = finding.violation
    return violation.person == call.position or finding.falls_before(
        (call.repair_from - call.roster.start).days
    )


def _with_leave(problem: Problem, call: SickCall, days: list[int]) -> Problem:
    """The problem with the call's kind of leave, and without the leave that it replaces.

    The days then count as typed leave, which any version that is published records.
    """
    leave = call.leave
    return with_kind_of_leave(
        without_grants(problem, call.position, days), leave.code, leave.name, leave.minutes
    )
