"""A month that is kept equals a fresh count, however its facts were changed."""

import datetime as dt

import pytest
from django.db import transaction

from scheduling.models.actuals import Actual
from scheduling.models.allocation import Loan
from scheduling.models.hours import EarlierContract, EarlierFullTime
from scheduling.models.reports import ReportMonth
from scheduling.models.requests import Request
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.reports.selectors import stored_months
from scheduling.reports.selectors.report import report_of
from scheduling.reports.services import counting_ahead
from scheduling.rosters.services.publishing import publish_change
from tests.factories import make_leave, make_staff, make_unit
from tests.scheduling.payroll.support import thresholds
from tests.scheduling.reports.lived_week import day, figures, in_force, lived_week, make_ward
from tests.support import preset_wards
from tests.support.actuals import extra, floated, worked
from tests.support.staff_side import clock
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


@pytest.fixture
def counts(monkeypatch):
    """The ids of the units of each count."""
    made, count = [], stored_months.count_month
    monkeypatch.setattr(
        stored_months, "count_month", lambda ids, month: made.append(ids) or count(ids, month)
    )
    return made


def read(unit, first=None, last=None):
    (line,) = report_of([Unit.objects.get(pk=unit.pk)], first or day(1), last or day(31)).lines
    return line.figures.sums, line.people


def assert_follows(unit, changes, *dates):
    """Each change is made by itself, from the same start, and must show."""
    before, stamps = read(unit, *dates), list(ReportMonth.objects.values_list("stamp", flat=True))
    for name, change in changes.items():
        with transaction.atomic():
            change()
            shown = read(unit, *dates)
            assert shown != before, name
            was_not_counted_again, _by_table = ReportMonth.objects.filter(stamp__in=stamps).delete()
            if was_not_counted_again:
                assert shown == read(unit, *dates), name
            transaction.set_rollback(True)


def update(row, **fields):
    """It sends no signal."""
    type(row).objects.filter(pk=row.pk).update(**fields)


def test_every_kind_of_change_shows_at_once(clock):
    clock.set(day(-20), 12)
    week = lived_week()
    unit, ann, ben, cat, dee = week.unit, week.ann, week.ben, week.cat, week.dee
    other, sick = make_ward(("Zoe",), hospital=unit.hospital), unit.rest_kinds.get(code="SL")
    Actual.objects.update(created_at=clock.now())
    clock.set(day(-10), 12)

    def lend():
        Loan.objects.create(staff=cat, to_unit=other, first_day=day(8), last_day=day(9))
        in_force(draft_of(other, day(8), "- -", "LD N"))

    call = {"revision": 0, "position": 0, "first_day": day(7), "last_day": day(7), "repair_from": day(7)}
    changes = {
        "a record": lambda: worked(ben, day(1), "N", "21:00", "31:00"),
        "its break": lambda: ann.actuals.filter(date=day(1)).update(unpaid_minutes=0),
        "its tag": lambda: dee.actuals.update(tag="overtime"),
        "its kind of leave": lambda: ann.actuals.filter(leave=sick).update(
            leave=unit.rest_kinds.get(code="AL")
        ),
        "its removal": lambda: cat.actuals.all().delete(),
        "its state": lambda: cat.actuals.update(state="declined"),
        "a float": lambda: floated(ben, day(2), "N", other),
        "a shift elsewhere": lambda: extra(cat, day(1), "E", other),
        "a loan": lend,
        "a new version": lambda: publish_change(week.roster, {(2, 0): "E"}, None, "More"),
        "another roster": lambda: in_force(draft_of(unit, day(8), "LD")),
        "leave on a shift": lambda: make_leave(ben, day(2)),
        "the hours of leave": lambda: Request.objects.filter(staff=ben).update(minutes={str(day(6)): 60}),
        "a sick call": lambda: SickCall.objects.create(roster=week.roster, leave=sick, **call),
        "a last day": lambda: update(cat, left=day(5)),
        "a visitor's last day": lambda: update(dee, left=day(5)),
        "a visitor's leave": lambda: make_leave(dee, day(6), code=dee.unit.rest_kinds.create(code="NA").code),
        "a move": lambda: update(cat, unit=other),
        "a contract": lambda: update(cat, contract_hours=20),
        "an earlier one": lambda: EarlierContract.objects.create(staff=ann, last_day=day(3), hours=10),
        "full time": lambda: update(unit, full_time_hours=36),
        "an earlier week": lambda: EarlierFullTime.objects.create(unit=unit, last_day=day(3), hours=30),
        "a threshold": lambda: thresholds(unit, day_hours=8),
        "a kind's setting": lambda: update(sick, counts_as="leave"),
        "accounts": lambda: update(unit, accounts_from=day(3)),
    }
    assert_follows(unit, changes)


def test_a_visitors_groups_and_thresholds_and_their_work_elsewhere_show():
    unit, _people = preset_wards.acute_ward({"Assistant 1": "-"})
    monday, bank = preset_wards.MONDAY, make_unit(unit.hospital, is_bank=True)
    visitor, other = make_staff(bank, groups=["Assistant"]), make_ward(hospital=unit.hospital)
    extra(visitor, monday, "LD", unit)
    thresholds(bank, cycle_hours=12, cycle_days=14, cycle_start=monday - dt.timedelta(10))
    changes = {
        "leaving a group": visitor.groups.clear,
        "its name": lambda: bank.groups.update(name="Porter"),
        "a threshold": lambda: thresholds(bank, day_hours=8),
        "last month, elsewhere": lambda: extra(visitor, monday - dt.timedelta(9), "E", other),
    }
    assert_follows(unit, changes, monday, monday)


def test_only_the_months_that_a_change_bears_on_are_counted_again(counts):
    week = lived_week()
    other = make_ward(hospital=week.unit.hospital)
    in_force(draft_of(other, day(1), "LD"))
    units = [week.unit, other]
    report_of(units, day(-40), day(60))
    read(other)
    extra(week.ann, day(32), "N")
    Staff.objects.update(name="Renamed")
    make_staff(week.dee.unit)
    report_of(units, day(2), day(9))
    worked(week.ben, day(1), "N", "21:00", "31:00")
    report_of(units, day(1), day(31))
    assert counts == [[week.unit.pk, other.pk], [week.unit.pk]]


def test_a_count_that_a_change_overtakes_is_shown_and_not_kept(monkeypatch):
    week, count = lived_week(), stored_months.count_month

    def overtaken(ids, month):
        extra(week.dee, day(7), "LD", week.unit, tag="bank")
        return count(ids, month)

    monkeypatch.setattr(stored_months, "count_month", overtaken)
    assert figures(week.unit, 1, 7, "bank") == (23,)
    assert not ReportMonth.objects.exists()


def test_a_large_installation_is_counted_ahead(clock, counts, monkeypatch):
    unit = lived_week().unit
    clock.set(day(100), 12)
    counting_ahead.count_ahead()
    assert counts == []
    monkeypatch.setattr(counting_ahead, "LEAST_UNITS", 1)
    schedule = counting_ahead.CountingSchedule()
    schedule.count_if_due()
    assert figures(unit, 1, 7, "fill") == (87.5,)
    in_force(draft_of(unit, day(140), "LD"))
    schedule.count_if_due()
    assert len(counts) == 1
    ReportMonth.objects.all().delete()  # as a restore does
    schedule.count_if_due()
    assert sorted(each.month.month for each in ReportMonth.objects.all()) == [3, 7]
