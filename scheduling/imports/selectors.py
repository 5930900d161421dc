"""Reads waiting uploads, and builds the import templates, filled with the unit's present data."""

import datetime as dt
from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.codes.parts import JOIN
from scheduling.models.demand import HOLIDAY
from scheduling.models.imports import Alias, Upload
from scheduling.models.requests import Request
from scheduling.models.units import Duty, Unit
from scheduling.planning.selectors.problem import period_staff
from scheduling.sheets.writer import Table, tables_workbook
from scheduling.units.selectors.demand import (
    DemandTarget,
    StaffingLevel,
    When,
    demand_table,
    needs_to_show,
    single_dates,
)
from scheduling.units.selectors.demand_spans import Hours, SeveralShifts, Work
from scheduling.units.selectors.periods import suggested_period
from scheduling.units.selectors.vocabulary import UnitCells
from solvers import limits

TIME_OF_DAY, TOGETHER = gettext_lazy("time of day"), gettext_lazy("together")
WHOLE_SHIFT = gettext_lazy("whole shift")


def waiting_upload(user: User, unit: Unit | None, upload_id: int) -> Upload | None:
    return Upload.objects.filter(owner=user, unit=unit, pk=upload_id).select_related("unit__hospital").first()


def aliases_of(unit: Unit) -> QuerySet[Alias]:
    return unit.aliases.select_related("staff", "duty", "shift", "rest")


def template_book(unit: Unit, kind: Upload.Kind) -> bytes:
    table, advice = {
        Upload.Kind.ROSTER: _roster,
        Upload.Kind.STAFF: _staff,
        Upload.Kind.REQUESTS: _requests,
        Upload.Kind.DEMAND: _demand,
        Upload.Kind.PATIENTS: _patients,
    }[kind](unit)
    cells = [*unit.duties.select_related("shift"), *unit.rest_kinds.all()]
    codes = [(f"{cell.code} = {cell.name or getattr(cell, 'shift', cell)}",) for cell in cells]
    if kind == Upload.Kind.ROSTER:
        codes += [(f"{role.code} = {role.duty}, {role.name}",) for role in UnitCells(unit).role_codes]
    lines = [(line,) for line in advice] + ([] if kind == Upload.Kind.STAFF else codes)
    return tables_workbook([table, Table(_("Help"), (_("How to fill it in"),), lines)])


def _roster(unit: Unit) -> tuple[Table, list[str]]:
    start, days = suggested_period(unit)
    headings = (_("Name"), *(start + dt.timedelta(day) for day in range(days)))
    rows = [(person.name, *[""] * days) for person in period_staff(unit, start, days)]
    return Table(_("Roster"), headings, rows), [
        _("One row for each person, and one code in a cell. Empty means off.")
    ]


def _staff(unit: Unit) -> tuple[Table, list[str]]:
    headings = (
        _("Name"),
        _("Staff number"),
        _("Email"),
        _("Hours a week"),
        _("Groups"),
        _("Subunits"),
        _("First day"),
        _("Last day"),
    )
    rows = [
        (
            person.name,
            person.number,
            person.email,
            person.contract_hours,
            "; ".join(group.name for group in person.groups.all()),
            "; ".join(subunit.code for subunit in person.subunits.all()),
            person.joined,
            person.left,
        )
        for person in unit.staff.prefetch_related("groups", "subunits")
    ]
    advice = [
        _("Only the name is needed. An empty cell changes nothing, and nobody is removed."),
        _("Put a semicolon between several groups or subunits."),
    ]
    return Table(_("Staff"), headings, rows), advice


def _requests(unit: Unit) -> tuple[Table, list[str]]:
    headings = (_("Name"), _("First day"), _("Last day"), _("Request"), _("Must"), _("Note"))
    advice = [
        _("One row for each stretch of days. For one day, leave the last day empty."),
        _("Ask with a leave code, “off”, a shift's code, or “no” and a shift's code."),
        _("For half a day of leave, add “am” or “pm” to its code. Join two shifts on one day with +."),
        _("Write “must” where it is more than a wish. Leave is always a must."),
    ]
    coming = Request.objects.approved().filter(staff__unit=unit, last_day__gte=unit.hospital.today())
    related = ("staff", "rest", "duty", "shift", "combination__first", "combination__second")
    rows, plain = [], _plain_shifts(unit)
    for request in coming.select_related(*related):
        days, must = request.days(), _("must") if request.must and not request.rest else ""
        parts = (days[first : first + limits.DAYS] for first in range(0, len(days), limits.DAYS))
        rows += [
            (request.staff.name, part[0], part[-1], _asked(request, plain), must, request.note)
            for part in parts
        ]
    advice.append(_("Deleting a row erases nothing. Erase it under Leave and wishes."))
    return Table(_("Requests"), headings, rows), advice


def _asked(request: Request, plain: Collection[int]) -> str:
    if request.rest:
        return f"{request.rest.code} {request.part}".strip()
    if both := request.combination:
        code = JOIN.join((both.first.code, both.second.code))
    elif work := request.duty or request.shift:
        code = _work_code(work, plain)
    else:
        return "off"
    return f"no {code}" if request.kind == Request.Kind.AVOID else code


def _work_code(work: Work, plain: Collection[int]) -> str:
    """A shift is marked, since its code alone is read as a duty's. `plain` are those that need no mark."""
    if isinstance(work, Hours):
        return f"{work} ({TIME_OF_DAY})"
    if isinstance(work, SeveralShifts):
        return f"{f' {JOIN} '.join(shift.code for shift in work.shifts)} ({TOGETHER})"
    return work.code if isinstance(work, Duty) or work.pk in plain else f"{work.code} ({WHOLE_SHIFT})"


def _plain_shifts(unit: Unit, table: Collection[DemandTarget] = ()) -> set[int]:
    """The ids of the shifts whose only duty has their code, and no row of its own in the table."""
    apart = {need.work for need in table}
    return {
        shift.pk
        for shift in unit.shifts.prefetch_related("duties")
        if [(duty.code, duty in apart) for duty in shift.duties.all()] == [(shift.code, False)]
    }


def _demand(unit: Unit) -> tuple[Table, list[str]]:
    tables = {setting.name: demand_table(setting) for setting in unit.demand_settings.all()} or {"": {}}
    dates = sorted({date for table in tables.values() for date in single_dates(table)})
    days: list[When] = [*range(HOLIDAY + 1), *dates]
    headings = (_("Setting"), _("Shift"), _("Group"), *WEEKDAYS.values(), _("Holidays"), *dates)
    rows = []
    for name, table in tables.items():
        plain = _plain_shifts(unit, table)
        for need in needs_to_show(unit, table):
            figures = (_figures(table.get(need, {}).get(day)) for day in days)
            rows.append((name, _work_code(need.work, plain), _counted(need), *figures))
    advice = [
        _("Write a number of people, or minimum/ideal/maximum as in 2/3/4. A part may be empty, as in 2//4."),
        _("With a group, only its members are counted. With “everyone but” before it, only the others are."),
        _("In place of a shift, write “07:00-13:00 (%(hours)s)”, or “E + L (%(together)s)” for several.")
        % {"hours": TIME_OF_DAY, "together": TOGETHER},
        _("Add a column headed by a date for a special day. An empty cell changes nothing."),
    ]
    skip = 0 if len(tables) > 1 else 1
    return Table(_("Demand"), headings[skip:], [row[skip:] for row in rows]), advice


def _counted(need: DemandTarget) -> str:
    return need.counted if need.group_excluded or not need.group else need.group.name


def _patients(unit: Unit) -> tuple[Table, list[str]]:
    rows = [(duty.code, duty.patients, duty.weekend_patients) for duty in unit.duties.all()]
    advice = [_("The usual number of patients on each duty. Leave the weekend empty where it is the same.")]
    return Table(_("Patients"), (_("Duty"), _("Weekday"), _("Weekend")), rows), advice


def _figures(level: StaffingLevel | None) -> str:
    if level is None or level == StaffingLevel():
        return ""
    return "/".join("" if figure is None else str(figure) for figure in level)
