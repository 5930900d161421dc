"""The payroll's table: each person's hours in each unit, from published rosters."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from django.utils.translation import gettext as _

from scheduling.codes.untimed import counted_as, untimed_shifts
from scheduling.models.hours import PayBand
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.selectors.rosters import names_of
from scheduling.sheets.writer import Table
from scheduling.timeline.pay_bands import DAYS_AFTER, DAYS_BEFORE, BandCounter
from scheduling.timeline.timesheets import RowSheet, timesheets
from scheduling.timeline.totals import Totals
from scheduling.units.selectors.holidays import holidays_between
from solvers.problem import Shift


@dataclass
class _Line:
    unit: Unit
    number: str
    name: str
    totals: Totals = field(default_factory=Totals)
    bands: Counter[str] = field(default_factory=Counter)  # minutes by name: units share a name's column
    untimed: list[Shift] = field(default_factory=list)  # the shifts without times that were counted


_Column = tuple[str, Callable[[_Line], object]]


def payroll_table(first: dt.date, last: dt.date) -> Table:
    sheets, bands = timesheets(first, last), list(PayBand.objects.all())
    lines = sorted(_lines(sheets, bands), key=lambda line: (line.unit.hospital.name, line.unit.name))
    columns = [*_usual_columns(lines), *_further_columns(sheets, bands)]
    if any(line.untimed for line in lines):
        columns.append((_("Shifts without times"), lambda line: counted_as(line.untimed)))
    return Table(
        _("Payroll"),
        [heading for heading, _value in columns],
        [tuple(value(line) for _heading, value in columns) for line in lines],
        _("No roster is published for this month."),
    )


def _lines(sheets: Sequence[RowSheet], bands: Sequence[PayBand]) -> list[_Line]:
    units = Unit.objects.select_related("hospital").in_bulk({sheet.unit_id for sheet in sheets})
    staff = Staff.objects.filter(roster_rows__roster__in={sheet.roster_id for sheet in sheets}).order_by()
    people = {pk: (number, name) for pk, number, name in staff.values_list("pk", "number", "name")}
    names = cache(lambda roster_id: names_of(Roster.objects.get(pk=roster_id)))
    counters = _band_counters(sheets, bands, units)
    lines: dict[tuple[int, int | str], _Line] = {}
    for sheet in sheets:
        number, name = people.get(sheet.staff_id or 0) or ("", names(sheet.roster_id)[sheet.position])
        key = sheet.unit_id, sheet.staff_id or name
        line = lines.setdefault(key, _Line(units[sheet.unit_id], number, name))
        line.totals += sheet.totals
        untimed = untimed_shifts(sheet.codes.problem, sheet.cells.values())
        line.untimed += [shift for shift in untimed if shift not in line.untimed]
        if counter := counters.get(sheet.roster_id):
            line.bands.update({band.name: minutes for band, minutes in counter.minutes(sheet.cells).items()})
    return list(lines.values())


def _band_counters(
    sheets: Sequence[RowSheet], bands: Sequence[PayBand], units: Mapping[int, Unit]
) -> dict[int, BandCounter]:
    """A counter for each roster whose unit has bands, by the roster's id."""
    by_unit = defaultdict(list)
    for band in bands:
        by_unit[band.unit_id].append(band)
    counters = {}
    for roster_id, codes in {sheet.roster_id: sheet.codes for sheet in sheets}.items():
        if codes.unit_id in by_unit:
            dates = codes.problem.dates
            around = dates[0] - dt.timedelta(DAYS_BEFORE), dates[-1] + dt.timedelta(DAYS_AFTER)
            holidays = holidays_between(units[codes.unit_id], *around)
            counters[roster_id] = BandCounter(codes.problem, by_unit[codes.unit_id], holidays)
    return counters


def _usual_columns(lines: Sequence[_Line]) -> Iterator[_Column]:
    """Other programs read these, so their names, order and meanings stay as they are."""
    yield _("Hospital"), lambda line: line.unit.hospital.name
    yield _("Unit"), lambda line: line.unit.name
    yield _("Staff number"), lambda line: line.number
    yield _("Name"), lambda line: line.name
    yield _("Shifts"), lambda line: line.totals.shifts
    yield _("Hours worked"), lambda line: _hours(line.totals.worked)
    yield _("Ordinary hours"), lambda line: _hours(line.totals.plain)
    yield _("Night hours"), lambda line: _hours(line.totals.night)
    yield _("Weekend hours"), lambda line: _hours(line.totals.weekend)
    yield _("Holiday hours"), lambda line: _hours(line.totals.holiday)
    yield _("Paid leave hours"), lambda line: _hours(line.totals.leave)
    yield _("Clock change hours"), lambda line: _hours(line.totals.clock_change)
    yield from map(_leave_column, sorted({kind for line in lines for kind in line.totals.leave_days}))


def _further_columns(sheets: Sequence[RowSheet], bands: Sequence[PayBand]) -> Iterator[_Column]:
    """The columns for what only some units have. They do not depend on whether anybody worked it."""
    problems = {sheet.roster_id: sheet.codes.problem for sheet in sheets}.values()
    kinds = {shift.kind for problem in problems for shift in problem.shifts}
    if "other" in kinds:
        yield _("Other work hours"), lambda line: _hours(line.totals.other)
    if "standby" in kinds:
        yield _("Standbys"), lambda line: line.totals.standbys
        yield _("Standby hours"), lambda line: _hours(line.totals.standby)
    yield from map(_band_column, dict.fromkeys(band.name for band in bands))


def _leave_column(kind: str) -> _Column:
    return _("%s (days)") % kind, lambda line: line.totals.leave_days[kind]


def _band_column(name: str) -> _Column:
    return _("Pay band: %s") % name, lambda line: _hours(line.bands[name])


def _hours(minutes: float) -> float:
    return round(minutes / 60, 2)
