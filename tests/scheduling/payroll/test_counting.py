"""Overtime, pay bands, call-outs and bank hours. LD is 11.5 h, E and L are 8 h, and N is 9 h."""

import datetime as dt

import pytest

from scheduling.models.rosters import RosterRow
from scheduling.timeline.overtime import Thresholds, past_thresholds
from tests.factories import make_hospital, make_staff, make_unit
from tests.scheduling.payroll.support import day, exported, lock, paid, thresholds
from tests.support.actuals import called_out, extra, floated, worked
from tests.support.timed_ward import make_timed_ward, published

OVERTIME, WORKED = "Overtime hours", "Hours worked"
FORTNIGHT = {"cycle": 80, "cycle_days": 14, "cycle_start": day(29)}


@pytest.mark.parametrize(
    ("limits", "hours", "right"),
    [
        ({"week": 40}, [12, 12, 12, 12, 4, 0, 0, 12], [0, 0, 0, 8, 4, 0, 0, 0]),
        ({"week": 40, "week_start": 6}, [12, 12, 12, 0, 0, 0, 12], [0] * 7),
        ({"day": 8, "week": 40}, [12] * 6, [4, 4, 4, 4, 4, 12]),
        ({"day": 8, **FORTNIGHT}, [10] + [8] * 10 + [0, 0, 0, 8], [2] + [0] * 9 + [8, 0, 0, 0, 0]),
        ({"week": 45, **FORTNIGHT}, [10] * 5 + [0, 0] + [10] * 4, [0, 0, 0, 0, 5, 0, 0, 0, 0, 0, 5]),
    ],
)
def test_no_hour_is_overtime_twice(limits, hours, right):
    work = [(day(number), each) for number, each in enumerate(hours, 1)]
    assert past_thresholds(Thresholds(**limits), work) == right


@pytest.fixture
def unit(db):
    return make_timed_ward(name="A")


def test_a_week_over_the_edge_counts_whole_and_overtime_is_of_the_day_that_passes_it(unit):
    thresholds(unit, week_hours=37.5)
    published(unit, day(29), "LD LD LD")
    published(unit, day(32), "AL OC LD E")
    assert [paid(*days, WORKED, OVERTIME) for days in ((1, 31), (32, 34), (35, 35))] == [
        [(34.5, 0)],
        [(11.5, 8.5)],
        [(8, 8)],
    ]


def test_tagged_hours_are_paid_by_their_tag_and_count_towards_no_threshold(unit):
    thresholds(unit, week_hours=36)
    published(unit, day(1), "- - LD LD LD - -")
    ann = unit.staff.first()
    extra(ann, day(1), "E", tag="bank")
    extra(ann, day(2), "LD", tag="overtime")
    worked(ann, day(3), "LD", "07:00", "20:30", unpaid_minutes=60, tag="overtime")  # an hour beyond
    worked(ann, day(5), "LD", "07:00", "21:30", unpaid_minutes=60)  # 36.5 h that have no tag
    assert paid(1, 7, WORKED, OVERTIME, "Bank hours") == [(57, 11.5 + 1 + 0.5, 8)]


def test_floats_and_bank_people_are_paid_where_they_work_by_their_own_thresholds(unit):
    thresholds(unit, week_hours=40)
    host = make_timed_ward((), name="B", hospital=unit.hospital)
    published(unit, day(1), "LD LD LD LD")
    floated(unit.staff.first(), day(4), "LD", host)
    extra(make_staff(make_unit(unit.hospital, is_bank=True), "Bea"), day(2), "N", host, tag="bank")
    assert paid(1, 7, "Unit", WORKED, OVERTIME) == [("A", 34.5, 0), ("B", 11.5, 6)]
    assert paid(1, 7, "Unit", "Night hours", "Bank hours", name="Bea") == [("B", 9, 9)]


@pytest.mark.parametrize(("saturday", "change", "overtime"), [(day(244), 1, 2), (day(27), -1, 0)])
def test_overtime_counts_the_real_hour_of_a_clock_change(db, saturday, change, overtime):
    unit = make_timed_ward(hospital=make_hospital(timezone="Europe/London"))
    thresholds(unit, day_hours=8)
    published(unit, saturday, "N -")
    row = exported(saturday, saturday)[0]
    assert (row[WORKED], row["Clock change hours"], row[OVERTIME]) == (9, change, overtime)


def test_bands_go_by_recorded_times_and_call_outs(unit):
    unit.pay_bands.create(name="Late", days=list(range(7)), start=dt.time(20), end=dt.time(6))
    published(unit, day(1), "E OC L")
    ann = unit.staff.first()
    worked(ann, day(1), "E", "05:30", "15:00")
    called_out(ann, day(2), "OC", "29:00", "30:30")
    worked(ann, day(3), "L", "14:00", "20:15")
    figures = paid(1, 3, "Shifts", WORKED, "Pay band: Late", "Standby hours", "Call-outs", "Call-out hours")
    assert figures == [(2, 9.5 + 1.5 + 6.25, 0.5 + 1 + 0.25, 2, 1, 1.5)]


def test_a_row_from_a_file_has_bands_and_overtime_and_can_be_locked(unit):
    thresholds(unit, week_hours=20)
    unit.pay_bands.create(name="Tuesday", days=[1], start=dt.time(), end=dt.time())
    published(unit, day(1), "LD LD AL")
    RosterRow.objects.update(staff=None)
    before = exported(day(2), day(3))
    assert paid(2, 3, WORKED, OVERTIME, "Pay band: Tuesday", "Paid leave hours") == [(11.5, 3, 11.5, 8)]
    lock(unit, day(1), day(3))
    assert exported(day(2), day(4)) == before
