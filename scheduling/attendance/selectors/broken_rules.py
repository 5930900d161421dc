"""The hard rules that recording some times breaks. They are told, and never stop what has happened."""

import datetime as dt
from collections.abc import Collection

from scheduling.models.rosters import Roster, RosterRow
from scheduling.rosters.grid.findings import Finding, worsened
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.published import published_rosters

REACH = dt.timedelta(days=7)


class RuleWatch:
    """Make it before these people's times on these dates are saved, and ask it afterwards."""

    def __init__(self, staff_ids: Collection[int], dates: Collection[dt.date]) -> None:
        self.staff_ids = staff_ids
        near = {
            pk
            for date in set(dates)
            for pk in published_rosters(None, date - REACH, date + REACH)
            .filter(rows__staff__in=staff_ids)
            .values_list("pk", flat=True)
        }
        rosters = published_rosters().filter(pk__in=near).select_related("unit__hospital")
        self.rosters = [(roster, list(roster.rows.all())) for roster in rosters]
        self.before = [self._findings(roster, rows) for roster, rows in self.rosters]

    def newly_broken(self) -> list[str]:
        found = (
            finding.message
            for (roster, rows), before in zip(self.rosters, self.before, strict=True)
            for finding in worsened(before, self._findings(roster, rows))
        )
        return list(dict.fromkeys(found))

    def _findings(self, roster: Roster, rows: list[RosterRow]) -> list[Finding]:
        own = {row.position for row in rows if row.staff_id in self.staff_ids}
        return [each for each in month_of(roster, rows).open_violations if each.violation.person in own]
