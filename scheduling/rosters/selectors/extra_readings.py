"""What trying one more shift reads, kept so that many shifts can be tried without reading it again."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from scheduling.catalogue.chosen import reach_of, source_of
from scheduling.codes.roles import is_role_rule
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.rosters.grid.context import with_lived
from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.recorded_cells import RECORDED
from scheduling.rosters.selectors.lived import LivedReader
from scheduling.rosters.selectors.rosters import month_of, unchecked_month_of, with_context
from scheduling.rosters.selectors.unrostered import HostRules
from scheduling.timeline.pieces import Recorded
from solvers.rules import Cover, Mentor, Rule

FindingsByRow = Mapping[int | None, list[Finding]]


class Readings:
    """It never reads a thing again, so it must not outlive a write."""

    def __init__(self) -> None:
        self.roster, self.host_rules, self.people = cache(TriedRoster), cache(HostRules), cache(_people)


class TriedRoster:
    """A published roster as it stands, on which shifts are tried."""

    def __init__(self, roster_id: int, only: int | None = None) -> None:
        """With `only`, a staff id, it has that person's row alone. That is quicker, and knows no cover."""
        roster = Roster.objects.select_related("unit__hospital").get(pk=roster_id)
        rows = list(roster.rows.all())
        self.unit_id, self.staff_ids = roster.unit_id, [row.staff_id for row in rows]
        if only is None:
            self.month = month_of(roster, rows)
        else:
            alone = _row_alone(unchecked_month_of(roster, rows), self.staff_ids.index(only))
            self.month, self.staff_ids = with_context(alone, roster.unit, [only]), [only]
        source = source_of(self.month.problem)
        self.rules, self.findings = source.rules if source else (), _by_row(self.month)
        self._reader = LivedReader(roster.unit, self.month.problem, self.staff_ids, reach_of(self.rules))
        if only is not None:  # Their colleagues would be read as visitors.
            self._reader.approved = [each for each in self._reader.approved if each.staff_id == only]

    def findings_with(self, proposed: Sequence[Recorded], day: int) -> FindingsByRow:
        month = self.month
        assert month.context
        context = with_lived(month.context, self._reader.lived(proposed), month.problem, month.grid)
        return _by_row(replace(month, context=replace(context, proposed_day=day)))


def _row_alone(month: MonthGrid, row: int) -> MonthGrid:
    """The roster of one person, with the rules on their own row."""
    problem, rules = month.problem, list[Rule]()
    name = problem.staff[row].name
    for rule in (rule for rule in problem.rules if not isinstance(rule, Cover | Mentor)):
        if row in problem.people(rule.staff):
            waived = tuple(each for each in rule.waived if each.staff == name)
            rules.append(replace(rule, staff=rule.staff and (name,), waived=waived))
        elif is_role_rule(rule):  # A problem knows its roles from these.
            rules.append(replace(rule, staff=(), waived=()))
    return MonthGrid(replace(problem, staff=(problem.staff[row],), rules=tuple(rules)), month.grid[[row]])


def _people(staff_ids: frozenset[int]) -> dict[int, Staff]:
    return Staff.objects.prefetch_related("groups", "subunits").in_bulk(staff_ids)


def _by_row(month: MonthGrid) -> FindingsByRow:
    found = defaultdict(list)
    for finding in month.findings:
        if finding.violation.rule.key != RECORDED and not isinstance(finding.violation.rule, Mentor):
            found[finding.violation.person].append(finding)
    return found
