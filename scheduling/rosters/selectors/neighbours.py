"""What publishing a draft would break: in the draft itself, and in other published rosters."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from scheduling.catalogue.chosen import reach_of, source_of
from scheduling.codes.days import known_codes
from scheduling.codes.parts import away_codes
from scheduling.models.rosters import Roster
from scheduling.rosters.grid.findings import Finding, ViolationPart, violation_parts
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import month_of, version_in_force
from scheduling.units.selectors.published import RosterCodes, RosterDays, published_rosters
from solvers.formats.roster_file import rows_from_grid
from solvers.rules import Total

StaffIds = Sequence[int | None]  # by position


class NeighbourViolation(NamedTuple):
    roster: Roster
    finding: Finding
    staff_id: int | None
    reason: str | None = None  # that for which the draft already allows the same person the same violation


def neighbour_violations(roster: Roster, month: MonthGrid) -> list[NeighbourViolation]:
    """The violations that other published rosters would gain if `month` were published in this one's place.

    Those are the rosters before and after it, and other units' rosters that share people with it.
    """
    ids, problem, source = _staff_ids(roster), month.problem, source_of(month.problem)
    reach = dt.timedelta(reach_of(source.rules if source else ()))
    near = published_rosters(None, roster.start - reach, roster.end + reach)
    sharing = near.filter(rows__staff__in=roster.rows.values("staff")).values("pk")
    others = published_rosters().filter(pk__in=sharing).select_related("unit__hospital")
    draft = RosterDays(
        RosterCodes(
            roster.unit_id, problem, known_codes(roster.unit_id, problem), frozenset(away_codes(problem))
        ),
        {pk: codes for pk, codes in zip(ids, rows_from_grid(problem, month.grid), strict=True) if pk},
    )
    found = []
    for other in others.exclude(unit=roster.unit_id, start__lte=roster.end, end__gte=roster.start):
        rows = list(other.rows.all())
        if not (after := month_of(other, rows, draft).open_violations):
            continue
        theirs = [row.staff_id for row in rows]
        for finding in _not_already_open(after, theirs, month_of(other, rows).open_violations, theirs):
            staff_id = None if finding.violation.person is None else theirs[finding.violation.person]
            found.append(
                NeighbourViolation(other, finding, staff_id, _reason_given(month, ids, finding, staff_id))
            )
    return found


def violations_to_answer_for(roster: Roster, month: MonthGrid) -> list[Finding]:
    """A draft's open violations, less those that the version in force has too.

    Those arose after it was published, as when leave is booked over a shift. A change to other cells did
    not cause them, so its reason must not allow them.
    """
    in_force = version_in_force(roster) if month.open_violations else None
    if in_force is None or in_force.start != roster.start:
        return month.open_violations
    before = month_of(in_force).open_violations
    return _not_already_open(month.open_violations, _staff_ids(roster), before, _staff_ids(in_force))


def _not_already_open(
    findings: Iterable[Finding], ids: StaffIds, before: Iterable[Finding], ids_before: StaffIds
) -> list[Finding]:
    known = {part: amount for finding in before for part, amount in _parts(finding, ids_before).items()}
    return [
        finding
        for finding in findings
        if any(amount > known.get(part, 0) for part, amount in _parts(finding, ids).items())
    ]


def _parts(finding: Finding, ids: StaffIds) -> dict[ViolationPart, int]:
    """With the staff id in place of the position, which can differ between versions."""
    person = finding.violation.person
    identity = None if person is None else ids[person] or -person - 1
    return {
        part._replace(position=identity): amount
        for part, amount in violation_parts(finding.violation).items()
    }


def _reason_given(month: MonthGrid, ids: StaffIds, finding: Finding, staff_id: int | None) -> str | None:
    """Why the draft allows this person to break such a rule, at a place where it meets other rosters."""
    for allowed in month.allowed_violations if staff_id else ():
        own, person = allowed.violation, allowed.violation.person
        if person is None or ids[person] != staff_id or own.rule.kind != finding.violation.rule.kind:
            continue
        edges = {0, month.problem.days - 1, *month.own_problem.decided.get(person, ())}
        if isinstance(own.rule, Total) or any(day + step in edges for day in own.days for step in (-1, 0, 1)):
            return allowed.reason
    return None


def _staff_ids(roster: Roster) -> StaffIds:
    return list(roster.rows.values_list("staff", flat=True))
