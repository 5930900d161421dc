"""Wards whose rosters are written as text, under the problem that the site really builds for them."""

import datetime as dt

from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.models.demand import DemandSetting
from scheduling.planning.selectors.carry_over import with_codes_of
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.planning.services.runs import RunOptions, queue_run
from scheduling.rosters.services.drafts import create_roster
from scheduling.units.services.rules import add_rule
from solvers.formats.roster_file import grid_from_rows
from tests.factories import make_ward

FIRST = dt.date(2047, 3, 4)  # a Monday
SECOND = FIRST + dt.timedelta(7)


def make_ward_with_rules(staff=3, **fields):
    """Eleven hours' rest, at most five days in a row and no shift into leave. It has no demand."""
    unit = make_ward(staff, **fields)
    unit.demand_settings.get().lines.all().delete()
    for entry in (RestBetweenShifts(11), StretchLength(most=5), NoShiftIntoLeave()):
        add_rule(unit, entry)
    return unit


def draft_of(unit, start, *rows):
    """Each row is codes with spaces between, and `-` is off. People without a row are off."""
    cells = [["off" if code == "-" else code for code in row.split()] for row in rows]
    days = len(cells[0])
    staff = period_staff(unit, start, days)
    cells += [["off"] * days] * (len(staff) - len(cells))
    problem = with_codes_of(build_problem(unit, start, days, unit.demand_settings.first(), staff), cells)
    return create_roster(unit, problem, grid_from_rows(problem, cells), staff, by=None)


def rows_of(roster):
    return [" ".join("-" if code == "off" else code for code in row.codes) for row in roster.rows.all()]


def from_a_run(roster, nurse):
    """Gives a hand-made roster the run that a rerun takes its demand from."""
    roster.run = queue_new_run(roster.unit, roster.start, roster.days, nurse)
    roster.run.job.__class__.objects.update(state="done")
    roster.save()
    return roster


def queue_new_run(unit, start, days, by, staff=None):
    staff = staff or period_staff(unit, start, days)
    return queue_run(
        unit, start, days, DemandSetting.objects.filter(unit=unit).first(), staff, by, RunOptions()
    )
