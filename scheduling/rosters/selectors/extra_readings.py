"""What trying one more shift reads, kept so that many shifts can be tried without reading it again."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from scheduling.catalogue.chosen import reach_of, source_of
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.rosters.grid.context import with_lived
from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.recorded_cells import RECORDED
from scheduling.rosters.selectors.lived import LivedReader
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.unrostered import HostRules
from scheduling.timeline.pieces import Recorded
from solvers.rules import Mentor

FindingsByRow = Mapping[int | None, list[Finding]]


class Readings:
    """It never reads a thing again, so it must not outlive a write."""

    def __init__(self) -> None:
        self.roster, self.host_rules, self.people = cache(TriedRoster), cache(HostRules), cache(_people)


class TriedRoster:
    """A published roster as it stands, on which shifts are tried."""

    def __init__(self, roster_id: int) -> None:
        roster = Roster.objects.select_related("unit__hospital").get(pk=roster_id)
        rows = list(roster.rows.all())
        self.unit_id, self.staff_ids = roster.unit_id, [row.staff_id for row in rows]
        self.month = month_of(roster, rows)
        source = source_of(self.month.problem)
        self.rules, self.findings = source.rules if source else (), _by_row(self.month)
        self._reader = LivedReader(roster.unit, self.month.problem, self.staff_ids, reach_of(self.rules))

    def findings_with(self, proposed: Sequence[Recorded], day: int) -> FindingsByRow:
        month = self.month
        assert month.context
        context = with_lived(month.context, self._reader.lived(proposed), month.problem, month.grid)
        return _by_row(replace(month, context=replace(context, proposed_day=day)))


def _people(staff_ids: frozenset[int]) -> dict[int, Staff]:
    return Staff.objects.prefetch_related("groups", "subunits").in_bulk(staff_ids)


def _by_row(month: MonthGrid) -> FindingsByRow:
    found = defaultdict(list)
    for finding in month.findings:
        if finding.violation.rule.key != RECORDED and not isinstance(finding.violation.rule, Mentor):
            found[finding.violation.person].append(finding)
    return found
