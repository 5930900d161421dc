"""Saves an imported roster as a draft, and compares it with an existing version."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import product

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.codes.by_hand import with_typed_code
from scheduling.codes.parts import CodeError, leave_in
from scheduling.imports.services.questions import CellChange, ImportResult
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.selectors.runs import suggested_demand
from scheduling.rosters.selectors.rosters import month_of, staff_of
from scheduling.rosters.selectors.versions import days_by_identity, differences
from scheduling.rosters.services.drafts import create_roster
from scheduling.sheets.errors import SheetError
from scheduling.units.selectors.published import problem_of
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem
from solvers.validation import validate

Rows = Mapping[Staff, Mapping[date, str]]


def save_draft(
    unit: Unit,
    dates: Sequence[date],
    rows: Rows,
    base: Roster | None,
    file_name: str,
    by: User,
    outcome: ImportResult,
) -> None:
    """Saves the rows as a new draft, unless a version already has exactly these cells."""
    problem, staff, codes = _problem(unit, dates, rows, base)
    cells = [[codes.get(rows.get(person, {}).get(day, OFF), OFF) for day in dates] for person in staff]
    _mark_absences(problem, cells)
    roster = _identical_version(unit, dates, dict(zip(staff, cells, strict=True)), base)
    if roster is None:
        note = _("Imported from %s") % (file_name or _("pasted cells"))
        roster = create_roster(
            unit, problem, grid_from_rows(problem, cells), staff, by, parent=base, note=note
        )
        outcome.changes.insert(0, _("New draft: %s.") % roster)
        outcome.is_new_draft = True
    outcome.roster = roster
    outcome.compared = base if base != roster else None


def judge_draft(outcome: ImportResult) -> None:
    """Add what the imported draft violates, and how it differs from the version beside it."""
    roster, base = outcome.roster, outcome.compared
    if roster is None:
        return
    outcome.verdict = _("Yours %s.") % _violations_in_words(roster)
    if base:
        other = {"version": base.version, "verdict": _violations_in_words(base)}
        outcome.verdict += " " + _("Version %(version)d %(verdict)s.") % other
        changed = differences(base, roster) if outcome.is_new_draft else []
        outcome.cells = [CellChange(cell.name, cell.date, cell.before, cell.after) for cell in changed]


def _problem(
    unit: Unit,
    dates: Sequence[date],
    rows: Rows,
    base: Roster | None,
) -> tuple[Problem, list[Staff], dict[str, str]]:
    """The draft's problem and staff, and that problem's code for each of the rows' codes.

    The base version's problem is reused, for a fair comparison, unless the sheet has new people, codes or
    leave.
    """
    staff = [person for person in staff_of(base) if person] if base else []
    used = dict.fromkeys(code for days in rows.values() for code in days.values())
    if base and set(rows) <= set(staff) and len(staff) == len(problem_of(base).staff):
        (problem, codes), lines = _with_codes(problem_of(base), used), days_by_identity(base)
        leave = leave_in(problem)
        if all(
            code in codes and (codes[code] == lines[person.pk].codes[day] or codes[code] not in leave)
            for person, days in rows.items()
            for day, code in days.items()
        ):
            return problem, staff, codes
    staff = list(dict.fromkeys([*staff, *rows]))
    demand_id = (base and base.run and base.run.demand_id) or suggested_demand(unit)
    demand = unit.demand_settings.filter(pk=demand_id).first() if demand_id else unit.demand_settings.first()
    problem, codes = _with_codes(build_problem(unit, dates[0], len(dates), demand, staff), used)
    # A code that only the base had becomes a day off, which the differences show. No other may.
    for code in used.keys() - codes.keys() - set(problem_of(base).codes if base else ()):
        try:
            with_typed_code(problem, code)
        except CodeError as error:
            raise SheetError(f"“{code}”: {error}") from None
    validate(problem)
    return problem, staff, codes


def _with_codes(problem: Problem, texts: Iterable[str]) -> tuple[Problem, dict[str, str]]:
    """Adds the days of several parts that the problem lacks. Also returns the texts' codes in it."""
    codes = {}
    for text in texts:
        with suppress(CodeError):
            problem, codes[text] = with_typed_code(problem, text)
    return problem, codes


def _mark_absences(problem: Problem, cells: list[list[str]]) -> None:
    """Writes the absence code into empty cells on days outside the unit, such as before someone joins."""
    for rule in problem.rules:
        if rule.key == "absence" and (rest := problem.granted_rest(rule)) is not None:
            for row, day in product(
                problem.people(rule.staff), problem.day_list(getattr(rule, "days", None))
            ):
                cells[row][day] = problem.codes[rest] if cells[row][day] == OFF else cells[row][day]


def _identical_version(
    unit: Unit, dates: Sequence[date], cells: Mapping[Staff, list[str]], base: Roster | None
) -> Roster | None:
    wanted = {person.pk: codes for person, codes in cells.items()}
    versions = unit.rosters.filter(start=dates[0], days=len(dates))
    for version in sorted(versions, key=lambda version: version != base):
        if {
            identity: list(line.codes.values()) for identity, line in days_by_identity(version).items()
        } == wanted:
            return version
    return None


def _violations_in_words(roster: Roster) -> str:
    month = month_of(roster)
    hard = len(month.open_violations) + len(month.allowed_violations)
    found = {"count": hard, "penalty": f"{month.report.penalty:,.3f}".rstrip("0").rstrip(".")}
    if not hard:
        return _("breaks no hard rule, with a penalty of %(penalty)s") % found
    return (
        ngettext(
            "breaks a hard rule in %(count)d place, with a penalty of %(penalty)s",
            "breaks hard rules in %(count)d places, with a penalty of %(penalty)s",
            hard,
        )
        % found
    )
