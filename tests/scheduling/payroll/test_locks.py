"""Locked figures stay, and each correction is paid once."""

import datetime as dt
import json
import random
from collections import Counter

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.audit.wording import in_words
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.payroll import LockedHours, LockedPeriod, Recount
from scheduling.models.units import Holiday, Unit
from scheduling.payroll.selectors.table import payroll_table
from scheduling.personal_data.selectors import personal_data
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.rosters.services.leave import record_leave
from scheduling.rosters.services.publishing import publish_change
from scheduling.units.selectors.deletion import deletion_blockers, dependants
from scheduling.units.selectors.published import published_rosters
from scheduling.units.services.leave_hours import set_leave_hours
from scheduling.units.services.rows import delete_row
from tests.factories import make_administrator, make_staff, make_unit
from tests.scheduling.payroll.support import adjustments, day, exported, lock, paid, thresholds
from tests.support.actuals import called_out, extra, floated, went_home_sick, worked
from tests.support.preset_wards import in_force
from tests.support.staff_side import clock
from tests.support.timed_ward import make_timed_ward, published
from tests.support.wards import draft_of

__all__ = ["clock"]
OVERTIME, WORKED, DATES = "Overtime hours", "Hours worked", "Dates corrected"
WEEK = "LD LD - LD AL - -"


@pytest.fixture
def unit(db, clock):
    """Ann works 34.5 h in each of four weeks, of which the first is locked."""
    unit = make_timed_ward(name="A")
    thresholds(unit, week_hours=35)
    unit.pay_bands.create(name="Evening", days=list(range(7)), start=dt.time(19), end=dt.time(23))
    published(unit, day(1), " ".join([WEEK] * 4))
    lock(unit, day(1), day(7))
    return unit


def stay(unit, number, until):
    Actual.objects.filter(date=day(number)).delete()
    return worked(unit.staff.first(), day(number), "LD", "07:00", until, unpaid_minutes=60)


def test_locked_figures_outlast_every_change(unit):
    before = payroll_table(day(1), day(7)), payroll_table(day(2), day(5))
    stay(unit, 2, "22:00")
    publish_change(unit.rosters.get(), {(0, 0): "off", (1, 2): "N"}, None, "Swap")
    set_leave_hours(unit.staff.first().requests.first(), 60)
    unit.staff.update(contract_hours=20)
    unit.staff.filter(name="Ann").update(name="Anne")
    unit.pay_bands.all().delete()
    thresholds(unit, week_hours=None)
    unit.rest_kinds.filter(code="AL").update(name="Holiday")
    Holiday.objects.create(hospital=unit.hospital, date=day(2))
    assert (payroll_table(day(1), day(7)), payroll_table(day(2), day(5))) == before
    assert paid(4, 9, WORKED, "Pay band: Evening", name="Anne") == [(34.5, 0.47)]


def test_a_correction_is_in_the_one_export_that_holds_the_day_after_the_lock(unit):
    stay(unit, 2, "21:30")
    # Its overtime falls on the Thursday. The band has 2.5 of 14.5 hours, less their share of the break.
    figures = adjustments(8, 10, "Name", "Shifts", WORKED, OVERTIME, "Pay band: Evening", DATES)
    assert figures == [("Ann", 0, 2, 1.5, 1.87, "2027-03-02, 2027-03-04")]
    assert adjustments(1, 7) == adjustments(9, 28) == []
    assert (adjustments(1, 8, WORKED), paid(1, 8, WORKED)) == ([(2,)], [(46,)])


def test_it_is_locked_with_the_next_period_and_a_second_gives_only_the_further_difference(unit):
    stay(unit, 2, "21:30")
    sent = payroll_table(day(8), day(14))
    lock(unit, day(8), day(14))
    assert adjustments(15, 21) == []
    stay(unit, 2, "20:00")
    assert payroll_table(day(8), day(14)) == sent
    assert adjustments(15, 21, WORKED, OVERTIME) == [(-1.5, -1.5)]
    assert in_words(unit.audit_entries.first()).endswith("8 Mar to 14 Mar 2027, with 1 adjustment.")


def test_an_adjustment_keeps_its_day_when_locks_skip_days_or_fill_them_in(unit):
    stay(unit, 2, "20:30")
    lock(unit, day(15), day(21))
    stay(unit, 1, "21:30")
    lock(unit, day(8), day(14))
    assert [adjustments(first, first + 6, WORKED) for first in (8, 15, 22)] == [[(1,)], [], [(2,)]]


def test_changed_settings_and_names_correct_nothing(unit):
    thresholds(unit, week_hours=10)
    Unit.objects.update(week_start=2)
    unit.pay_bands.update(name="Late", start=dt.time(12))
    unit.rest_kinds.filter(code="AL").update(name="Holiday")
    published(Unit.objects.get(), day(1), " ".join([WEEK] * 4))
    assert Recount.objects.exists()
    assert adjustments(8, 14) == []
    stay(unit, 4, "20:30")
    assert adjustments(8, 14, WORKED, OVERTIME, "Pay band: Late", "Holiday (days)") == [(1, 0.5, 0, 0)]


def test_old_periods_are_counted_again_only_after_a_change_that_bears_on_them(unit):
    def queries():
        with CaptureQueriesContext(connection) as found:
            exported(unit.locked_periods.last().last + dt.timedelta(1), day(28))
        return len(found)

    one_lock = queries()
    for first in (8, 15):
        lock(unit, day(first), day(first + 6))
    assert queries() == one_lock
    stay(unit, 4, "20:00")
    assert {each.period.first for each in Recount.objects.all()} == {day(1)}
    Recount.objects.all().delete()
    set_leave_hours(unit.staff.first().requests.first(), 6 * 60)
    assert adjustments(22, 28, "Paid leave hours", DATES) == [(-2, "2027-03-04/2027-03-05")]


def test_a_new_version_is_a_correction_and_leave_booked_later_may_be_one(unit):
    ann = unit.staff.first()
    publish_change(unit.rosters.get(), {(0, 0): "SL"}, None, "Sick")
    figures = adjustments(8, 14, "Shifts", WORKED, "Paid leave hours", "Sick leave (days)")
    assert figures == [(-1, -11.5, 11.5, 1)]
    lock(unit, day(8), day(14))
    record_leave(ann, unit.rest_kinds.get(code="AL"), [day(1)], None)
    assert [each.period.first for each in Recount.objects.all()][:1] == [day(1)]


def test_work_in_another_unit_moves_locked_overtime(unit):
    lock(unit, day(8), day(14))
    extra(unit.staff.first(), day(3), "E", make_timed_ward((), name="B", hospital=unit.hospital))
    assert adjustments(15, 21, "Unit", WORKED, OVERTIME, DATES) == [("A", 0, 7.5, "2027-03-04")]


def test_what_cannot_be_locked(unit):
    for first, last, why in (7, 9, "locked already"), (8, 400, "At most 186"), (40, 50, "no hours"):
        with pytest.raises(RefusalError, match=why):
            lock(unit, day(first), day(last))


def test_a_bank_persons_locked_hours_outlast_their_shift_and_their_name(unit):
    bea = make_staff(make_unit(unit.hospital, is_bank=True), "Bea", number="B7")
    shift = extra(bea, day(9), "E", unit, tag="bank")
    lock(unit, day(8), day(14))
    shift.delete()
    assert deletion_blockers(bea) == ["1 line of locked payroll"]
    assert personal_data(bea, None)["staff"]["locked_payroll"][0]["days"]["2027-03-09"]["bank"] == 480
    anonymise(bea, None, make_administrator())
    alias = f"Former staff {bea.pk}"
    assert paid(8, 14, "Staff number", "Bank hours", name=alias) == [("", 8)]
    assert adjustments(15, 21, "Name", "Shifts", "Bank hours") == [(alias, -1, -8)]
    assert "Bea" not in json.dumps(list(LockedHours.objects.values()), default=str)


def test_a_unit_takes_its_locks_with_it(unit):
    stay(unit, 2, "20:00")
    assert "1 period of locked hours" in dependants(unit)
    delete_row(unit)
    assert not LockedHours.objects.exists()


def test_a_unit_stays_while_another_units_locked_hours_were_counted_with_it(unit):
    """Without it, the floated shift would be paid a second time at home."""
    host, ann = make_timed_ward((), name="B", hospital=unit.hospital), unit.staff.first()
    shift = floated(ann, day(8), "LD", host)
    assert deletion_blockers(host) == []
    lock(unit, day(8), day(14))
    with pytest.raises(RefusalError, match="the locked payroll of A"):
        delete_row(host)
    shift.delete()
    assert deletion_blockers(host) == []
    ann.loans.create(to_unit=host, first_day=day(13), last_day=day(14))
    in_force(draft_of(host, day(13), "E E"))
    assert len(deletion_blockers(host)) == 1


def summed(*ranges):
    total = Counter()
    for row in (row for first, last in ranges for row in exported(day(first), day(last))):
        figures = {key: value for key, value in row.items() if not isinstance(value, str)}
        total.update({(row["Unit"], row["Name"], key): value for key, value in figures.items()})
    return total


def change_something(rng, home, host):
    person, number = rng.choice(list(home.staff.all())), rng.randint(1, 21)
    roster, date = published_rosters(home).get(), day(number)
    row = roster.rows.get(staff=person)
    code = row.codes[number - 1]
    if records := person.actuals.filter(date=date):
        records.delete()
    elif rng.random() < 0.2:
        publish_change(roster, {(row.position, number - 1): "N" if code == "off" else "off"}, None, "Swap")
    elif code == "LD":
        rng.choice(
            [
                lambda: worked(person, date, code, "07:00", f"{rng.randint(15, 23)}:20", unpaid_minutes=30),
                lambda: went_home_sick(person, date, code, "07:00", "09:00", 9.5),
                lambda: floated(person, date, code, host),
            ]
        )()
    elif code == "OC":
        called_out(person, date, code, "22:00", "24:10")
    elif code == "off":
        extra(person, date, "L", rng.choice([home, host]), tag=rng.choice(["", "bank", "overtime"]))


def test_locked_figures_and_all_adjustments_equal_a_fresh_count(db, clock):
    rng = random.Random(1)
    home = make_timed_ward(name="A")
    host = make_timed_ward(["Cat"], name="B", hospital=home.hospital)
    thresholds(home, day_hours=11, week_hours=30, cycle_hours=50, cycle_days=10, cycle_start=day(3))
    for unit in (home, host):
        unit.pay_bands.create(name="Evening", days=list(range(7)), start=dt.time(19), end=dt.time(6))
        rows = (" ".join(rng.choices(["LD", "LD", "-", "OC"], k=21)) for _person in unit.staff.all())
        published(unit, day(1), *rows)
    sent, first = {}, 1
    for last in [*sorted(rng.sample(range(2, 21), 3)), 21]:
        for unit in (home, host):
            lock(unit, day(first), day(last))
        sent[first, last], first = payroll_table(day(first), day(last)), last + 1
        for _change in range(4):
            change_something(rng, home, host)
    assert sent == {(first, last): payroll_table(day(first), day(last)) for first, last in sent}
    assert len(adjustments(1, 22)) > 3
    cut = rng.randint(2, 20)
    ways = summed(*sent, (22, 30)), summed((1, cut), (cut + 1, 22))
    LockedPeriod.objects.all().delete()
    fresh = summed((1, 21))
    for total in ways:  # Each row is rounded to a hundredth.
        assert {key: value for key, value in total.items() if abs(value - fresh[key]) > 0.045} == {}
        assert {key for key, value in fresh.items() if value} <= total.keys()
