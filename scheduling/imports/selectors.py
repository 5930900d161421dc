"""Reads waiting uploads, and builds the import templates, filled with the unit's present data."""

import datetime as dt

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from scheduling.models.demand import HOLIDAY
from scheduling.models.imports import Alias, Upload
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import period_staff
from scheduling.sheets.writer import Table, tables_workbook
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from scheduling.units.selectors.periods import suggested_period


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
    return Table(_("Requests"), headings, []), advice


def _demand(unit: Unit) -> tuple[Table, list[str]]:
    setting = unit.demand_settings.first()
    table = (demand_table(setting) if setting else {}) or {
        DemandTarget(duty): {} for duty in unit.duties.all()
    }
    rows = [
        (
            need.work.code,
            need.group and need.group.name,
            *(_figures(levels.get(day)) for day in range(HOLIDAY + 1)),
        )
        for need, levels in table.items()
        if not need.group_excluded
    ]
    advice = [
        _("Write a number of people, or minimum/ideal/maximum as in 2/3/4. A part may be empty, as in 2//4."),
        _("With a group, only its members are counted. Add a column headed by a date for a special day."),
    ]
    return Table(_("Demand"), (_("Shift"), _("Group"), *WEEKDAYS.values(), _("Holidays")), rows), advice


def _patients(unit: Unit) -> tuple[Table, list[str]]:
    rows = [(duty.code, duty.patients, duty.weekend_patients) for duty in unit.duties.all()]
    advice = [_("The usual number of patients on each duty. Leave the weekend empty where it is the same.")]
    return Table(_("Patients"), (_("Duty"), _("Weekday"), _("Weekend")), rows), advice


def _figures(level: StaffingLevel | None) -> str:
    if level is None or level == StaffingLevel():
        return ""
    return "/".join("" if figure is None else str(figure) for figure in level)
