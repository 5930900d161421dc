"""Who the timesheets are about, and which kinds of leave they name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache

from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind
from scheduling.payroll.figures import Line, Person, leave_key
from scheduling.payroll.selectors.terms import Terms, unit_thresholds
from scheduling.rosters.selectors.rosters import names_of
from scheduling.timeline.overtime import Thresholds
from scheduling.timeline.timesheets import RowSheet
from solvers.problem import Problem


def row_namer() -> Callable[[RowSheet], str]:
    """Gives the name in a roster's row, for one that came from a file."""
    names = cache(lambda roster_id: names_of(Roster.objects.get(pk=roster_id)))
    return lambda sheet: names(sheet.roster_id)[sheet.position or 0]


class People:
    """Makes a line for each person in each unit, when it is first asked for."""

    def __init__(self, staff_ids: Collection[int], terms: Mapping[int, Terms]) -> None:
        rows = Staff.objects.filter(pk__in=staff_ids).order_by().values_list("pk", "unit", "name", "number")
        self._staff = {pk: (home, name, number) for pk, home, name, number in rows}
        self.homes = {pk: home for pk, (home, _name, _number) in self._staff.items()}
        self._terms, self._name_of = terms, row_namer()
        self._at_home = unit_thresholds(set(self.homes.values()))
        self.lines: dict[tuple[int, Person], Line] = {}

    def line_of_sheet(self, sheet: RowSheet) -> Line:
        if sheet.staff_id:
            return self.line(sheet.unit_id, sheet.staff_id)
        name, thresholds = self._name_of(sheet), self._terms[sheet.unit_id].thresholds
        line = Line(sheet.unit_id, None, name, thresholds=thresholds)
        return self.lines.setdefault((sheet.unit_id, name), line)

    def line(self, unit_id: int, staff_id: int) -> Line:
        if (unit_id, staff_id) not in self.lines:
            _home, name, number = self._staff[staff_id]
            thresholds = self._thresholds(unit_id, staff_id)
            self.lines[unit_id, staff_id] = Line(unit_id, staff_id, name, number, thresholds=thresholds)
        return self.lines[unit_id, staff_id]

    def _thresholds(self, unit_id: int, staff_id: int) -> Thresholds:
        """People take their own unit's thresholds with them. Without any, they have those of the place."""
        terms, home = self._terms[unit_id], self.homes[staff_id]
        if staff_id in terms.personal:
            return terms.personal[staff_id]
        return terms.thresholds if home == unit_id else self._at_home.get(home, terms.thresholds)


class LeaveKeys:
    """Totals know a kind of leave by the name that it has in a roster, or has now. This finds its id."""

    def __init__(self, problems: Mapping[int, Sequence[Problem]], homes: Mapping[int, int]) -> None:
        kinds = list(RestKind.objects.filter(unit__in={*problems, *homes.values()}))
        by_code = {(kind.unit_id, kind.code): kind.pk for kind in kinds}
        self._homes, self._ids = homes, {(kind.unit_id, str(kind)): kind.pk for kind in kinds}
        for unit_id, held in problems.items():
            for rest in (rest for problem in held for rest in problem.rests):
                if pk := by_code.get((unit_id, rest.code)):
                    self._ids.setdefault((unit_id, rest.name or rest.code), pk)

    def key(self, line: Line, name: str) -> str:
        home = self._homes.get(line.staff_id or 0, line.unit_id)
        return leave_key(self._ids.get((line.unit_id, name)) or self._ids.get((home, name)), name)
