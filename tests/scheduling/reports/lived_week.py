"""The week of docs/report.md's example, from Monday 1 March 2027."""

import datetime as dt
from types import SimpleNamespace

from scheduling.models.rosters import AgencyShift, Roster
from scheduling.reports.selectors.report import report_of
from scheduling.reports.views.columns import BY_UNIT
from scheduling.rosters.services.publishing import publish
from tests.factories import make_demand, make_staff, make_unit
from tests.support.actuals import called_out, extra, went_home_sick, worked
from tests.support.timed_ward import MONDAY, make_timed_ward
from tests.support.wards import draft_of


def day(number):
    return MONDAY + dt.timedelta(number - 1)


def make_ward(names=("Ann", "Ben"), **fields):
    """It needs a long day of 11.5 h and a night of 9 h."""
    unit = make_timed_ward(names, **fields)
    unit.rest_kinds.filter(code="SL").update(counts_as="sickness")
    make_demand(unit, LD=1, N=1)
    return unit


def in_force(draft, published=None):
    publish(draft, None, "Short of staff")
    if published:
        Roster.objects.filter(pk=draft.pk).update(
            published_at=dt.datetime.combine(published, dt.time(12), dt.UTC)
        )
    return draft


def lived_week(**fields):
    unit = make_ward(**fields)
    ann, ben = unit.staff.all()
    cat = make_staff(unit, "Cat", contract_hours=30)
    dee = make_staff(make_unit(unit.hospital, is_bank=True), "Dee")
    draft = draft_of(unit, MONDAY, "LD LD LD - - ST -", "N N N N N AL -", "- - - LD LD - OC")
    AgencyShift.objects.create(roster=draft, day=5, code="N", name="Agency nurse")
    roster = in_force(draft, dt.date(2027, 2, 1))
    worked(ann, day(1), "LD", "07:00", "20:30", unpaid_minutes=60)
    went_home_sick(ann, day(3), "LD", "07:00", "09:00", 9.5)
    extra(ann, day(7), "N", tag="overtime")
    extra(dee, day(6), "LD", unit, tag="bank")
    called_out(cat, day(7), "OC", "18:00", "20:00")
    return SimpleNamespace(unit=unit, roster=roster, ann=ann, ben=ben, cat=cat, dee=dee)


def numbers(figures, *keys):
    found = {column.key: column.number(figures) for column in BY_UNIT}
    return tuple(found[key] for key in keys) if keys else found


def figures(unit, first, last, *keys):
    return numbers(report_of([unit], day(first), day(last)).total, *keys)
