"""The problem that the solver is given to repair a roster after a sick call."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduling.codes.by_hand import by_hand_codes
from scheduling.models.rosters import Roster
from scheduling.rosters.grid.context import for_a_run
from scheduling.rosters.grid.findings import amounts_of, violation_parts
from scheduling.rosters.grid.waivers import waive_one_side
from scheduling.rosters.selectors.availability import unavailable_in
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.started_shifts import started_duties
from scheduling.sick_calls.selectors.absences import Absence
from solvers.check import Violation
from solvers.problem import Problem
from solvers.rules import Request, words


def repair_problem(roster: Roster, absence: Absence) -> Problem:
    """The roster's problem in context, in which only the harm that the absence does has to be mended."""
    month = absence.month
    waived = waive_one_side(month.own_problem, _left_as_they_are(roster, absence))
    return for_a_run(month.problem, waived, [*_kept_cells(absence), *_started_shift_rules(roster, absence)])


def _left_as_they_are(roster: Roster, absence: Absence) -> Iterator[Violation]:
    """The violations in the absent person's own row, and as much of any other as was there before."""
    before = amounts_of(month_of(roster).findings)
    for finding in (*absence.month.open_violations, *absence.month.allowed_violations):
        violation = finding.violation
        if violation.person == absence.position or finding.level == "allowed":
            yield violation
            continue
        parts = violation_parts(violation).items()
        charges = tuple((part.day, min(amount, before[part])) for part, amount in parts if part in before)
        yield replace(violation, charges=charges)


def _kept_cells(absence: Absence) -> Iterator[Request]:
    """Pins the codes that are for use by hand, and the days on which people cannot work.

    A waived rule no longer guards such a day, so without the pin the person could be called in on it.
    """
    month, problem = absence.month, absence.month.problem
    by_hand, unavailable = set(by_hand_codes(problem)), unavailable_in(month)
    dates = defaultdict(list)
    for position, row in enumerate(month.grid.tolist()):
        for day, index in enumerate(row):
            code = problem.codes[index]
            why = _("Entered by hand") if code in by_hand else unavailable.get((position, day))
            if why:
                dates[problem.staff[position].name, code, why].append(problem.dates[day])
    for (name, code, why), days in dates.items():
        yield Request(label=why, staff=(name,), days=words(days), want=month.own_problem.exactly(code))


def _started_shift_rules(roster: Roster, absence: Absence) -> Iterator[Request]:
    """Rules that keep a shift that has begun as it is, except for replacing the absent person."""
    problem, grid = absence.month.own_problem, absence.month.grid
    for day, code, _is_over in started_duties(roster):
        rule = Request(label=_("the shift has begun"), days=(problem.dates[day].isoformat(),))
        working = grid[:, day] == problem.code_index[code]
        names = [(person.name, works) for person, works in zip(problem.staff, working, strict=True)]
        if on_it := tuple(name for name, works in names if works):
            yield replace(rule, staff=on_it, want=problem.exactly(code))
        others = tuple(name for name, works in names if not works)
        if others and code not in absence.to_cover(day):
            yield replace(rule, staff=others, avoid=problem.exactly(code))
