"""What a roster's cells break in the published rosters beside it, in the forms that release 1.0.0 offered.

Each of these reads the check in context. New code uses `neighbour_violations`.
"""

from dataclasses import replace

from scheduling.models.rosters import Roster
from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.neighbours import as_draft, neighbour_violations
from scheduling.rosters.selectors.rosters import with_context
from solvers.problem import Grid, Problem

GUARDED_DAYS = 3  # the rest required after a shift is seldom longer

Choice = tuple[int, int, str]  # position, day, duty


class PeriodBoundary:
    def __init__(self, earlier: Roster, later: Roster, later_month: MonthGrid) -> None:
        self.earlier, self.later, self.later_month = earlier, later, later_month

    def violations(self, problem: Problem, grid: Grid) -> list[Finding]:
        """The new violations of hard rules in the later roster when it follows this grid."""
        draft = as_draft(self.earlier, MonthGrid(problem, grid))
        month = with_context(self.later_month, self.later.unit, _staff_ids(self.later), draft)
        known = {finding.key for finding in self.later_month.open_violations}
        return [finding for finding in month.open_violations if finding.key not in known]


def boundary_violations(roster: Roster, month: MonthGrid) -> list[Finding]:
    """What publishing this roster would break in other published ones."""
    return [each.finding for each in neighbour_violations(roster, month)]


def forbidden_by_next_period(roster: Roster, month: MonthGrid) -> dict[Choice, Finding]:
    """The duties in the last days that would clash with the person's own published days after them."""
    problem, staff_ids, found = month.problem, _staff_ids(roster), {}
    known = {finding.key for finding in boundary_violations(roster, month)}
    for day in range(problem.days)[-GUARDED_DAYS:]:
        for duty in problem.duties:
            grid = month.grid.copy()
            grid[:, day] = problem.code_index[duty.code]
            for other, finding, staff_id, *_rest in neighbour_violations(roster, replace(month, grid=grid)):
                if (
                    staff_id
                    and staff_id in staff_ids
                    and other.start > roster.end
                    and finding.key not in known
                ):
                    found[staff_ids.index(staff_id), day, duty.code] = finding
    return found


def _staff_ids(roster: Roster) -> list[int | None]:
    return list(roster.rows.values_list("staff", flat=True))
