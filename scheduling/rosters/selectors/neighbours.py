"""What publishing a draft would break: in the draft itself, and in other published rosters."""

import datetime as dt
from collections.abc import Hashable
from typing import NamedTuple

from django.utils.functional import cached_property

from scheduling.catalogue.chosen import reach_of, source_of
from scheduling.catalogue.entries.rest import NoShiftIntoLeave
from scheduling.codes.days import known_codes
from scheduling.codes.parts import away_codes
from scheduling.models.rosters import Roster
from scheduling.rosters.grid.context import BEYOND_A_RUN
from scheduling.rosters.grid.findings import Finding, are_opposite, rule_mark, worsened
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import month_of, version_in_force
from scheduling.rosters.selectors.versions import moved_positions
from scheduling.units.selectors.published import RosterCodes, RosterDays, problem_of, published_rosters
from solvers.formats.roster_file import rows_from_grid
from solvers.problem import Problem
from solvers.rules import Cycle, Rule, Total, Weekends


class NeighbourViolation(NamedTuple):
    roster: Roster
    finding: Finding
    staff_id: int | None
    reason: str | None = None  # that for which the draft already allows the same person the same violation


class Neighbour:
    """A published roster before or after another, or one of another unit that shares people with it."""

    def __init__(self, roster: Roster) -> None:
        self.roster, self.problem, self.rows = roster, problem_of(roster), list(roster.rows.all())

    def new_violations(self, draft: RosterDays) -> list[NeighbourViolation]:
        """The violations that it would gain if this draft were published."""
        after = month_of(self.roster, self.rows, draft).open_violations
        return [
            NeighbourViolation(self.roster, finding, self._staff_id(finding))
            for finding in (worsened(self._open_now, after) if after else ())
        ]

    def _staff_id(self, finding: Finding) -> int | None:
        return None if finding.violation.person is None else self.rows[finding.violation.person].staff_id

    @cached_property
    def _open_now(self) -> list[Finding]:
        return month_of(self.roster, self.rows).open_violations


def neighbours_of(roster: Roster, problem: Problem) -> list[Neighbour]:
    source = source_of(problem)
    reach = dt.timedelta(reach_of(source.rules if source else ()))
    near = published_rosters(None, roster.start - reach, roster.end + reach)
    sharing = near.filter(rows__staff__in=roster.rows.values("staff")).values("pk")
    others = published_rosters().filter(pk__in=sharing).select_related("unit__hospital")
    others = others.exclude(unit=roster.unit_id, start__lte=roster.end, end__gte=roster.start)
    return list(map(Neighbour, others))


def as_draft(roster: Roster, month: MonthGrid) -> RosterDays:
    """The cells of `month`, for other rosters to read in place of this one's."""
    problem, ids = month.problem, roster.rows.values_list("staff", flat=True)
    codes = known_codes(roster.unit_id, problem)
    return RosterDays(
        RosterCodes(roster.unit_id, problem, codes, frozenset(away_codes(problem))),
        {pk: row for pk, row in zip(ids, rows_from_grid(problem, month.grid), strict=True) if pk},
    )


def neighbour_violations(roster: Roster, month: MonthGrid) -> list[NeighbourViolation]:
    """The violations that its neighbours would gain if `month` were published in this roster's place."""
    draft = as_draft(roster, month)
    return [
        each._replace(reason=_reason_given(month, each, other.problem))
        for other in neighbours_of(roster, month.problem)
        for each in other.new_violations(draft)
    ]


def violations_to_answer_for(roster: Roster, month: MonthGrid) -> list[Finding]:
    """A draft's open violations, less those that the version in force has too.

    Those arose after it was published, as when leave is booked over a shift. A change to other cells did
    not cause them, so its reason must not allow them.
    """
    in_force = version_in_force(roster) if month.open_violations else None
    if in_force is None or in_force.start != roster.start:
        return month.open_violations
    rows = list(in_force.rows.all())
    moved = moved_positions(in_force, rows, roster, list(roster.rows.all()))
    return worsened(month_of(in_force, rows).open_violations, month.open_violations, moved)


def _reason_given(month: MonthGrid, found: NeighbourViolation, theirs: Problem) -> str | None:
    """Why the draft allows this person to break the same rule at the same place."""
    if not (found.staff_id and month.context and month.allowances):
        return None
    violation, ours = found.finding.violation, month.problem
    names = _identities(theirs, violation.rule)
    days = [ours.day_of(theirs.start) + day for day in violation.days or range(theirs.days)]
    for allowed in month.allowed_violations:
        own = allowed.violation
        if own.person is None or month.context.people[own.person].staff_id != found.staff_id:
            continue
        if are_opposite(own, violation):
            continue
        apart = min(abs(here - there) for here in own.days or range(ours.days) for there in days)
        if apart <= _longest_gap(own.rule) and any(name in names for name in _identities(ours, own.rule)):
            return allowed.reason
    return None


def _identities(problem: Problem, rule: Rule) -> list[Hashable]:
    """What a rule is known by: its key and, since keys differ between units, its catalogue entry."""
    if rule.key == BEYOND_A_RUN:
        return [NoShiftIntoLeave()]
    source = source_of(problem)
    chosen = (each.entry for each in (source.rules if source else ()) if each.key == rule.key)
    return [rule.key or rule_mark(rule), *chosen]


def _longest_gap(rule: Rule) -> float:
    """How many days apart the parts of one violation can be, where two rosters each see a part."""
    if not isinstance(rule, Total):
        return float("inf") if isinstance(rule, Weekends) else 1
    if isinstance(rule.per, str):
        return 6 if rule.per == "week" else float("inf")  # An average is a total over the roster.
    return (rule.per.days if isinstance(rule.per, Cycle) else rule.per) - 1
