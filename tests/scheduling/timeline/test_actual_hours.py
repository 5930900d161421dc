"""Approved actuals in timesheets, by the day, and as pieces of work. Every figure is worked out by hand."""

import datetime as dt

import pytest
from django.utils import timezone

from scheduling.models.actuals import Actual
from scheduling.models.units import Unit
from scheduling.rosters.selectors.rosters import month_of
from scheduling.timeline.actuals import approved_actuals
from scheduling.timeline.timesheets import day_totals, hours_balances, person_totals, timesheets
from scheduling.timeline.totals import Totals
from scheduling.timeline.worked import worked_days
from tests.factories import make_hospital, make_leave, make_staff, make_unit
from tests.support.actuals import called_out, extra, floated, moment, went_home_sick, worked
from tests.support.timed_ward import MONDAY, make_timed_ward, published

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("set_time")]
WEEK = [MONDAY + dt.timedelta(day) for day in range(7)]
MON, TUE, WED, THU, FRI, SAT, SUN = WEEK


@pytest.fixture
def ward():
    return make_timed_ward(["Ann"])


@pytest.fixture
def ann(ward):
    return ward.staff.get()


def ahead():
    return {"created_at": dt.datetime(2020, 1, 1, tzinfo=dt.UTC)}


def totals_of(person, first=MON, last=SUN):
    """Her totals, which must be the sum of her days."""
    whole, days = person_totals([person.pk], first, last)[person.pk], day_totals(first, last, [person.pk])
    summed = sum(days.values(), Totals())
    assert summed.due == pytest.approx(whole.due)
    summed.due = whole.due
    assert summed == whole
    return whole


def rewrite(roster, *codes):
    """Stands for a new version with other cells."""
    roster.rows.update(codes=list(codes))


def test_late_starts_staying_on_and_breaks(ward, ann):
    roster = published(ward, MON, "LD LD N off off off off")
    worked(ann, MON, "LD", "07:45", "19:30", unpaid_minutes=60)
    worked(ann, WED, "N", "21:00", "32:00", unpaid_minutes=30)
    worked(ann, TUE, "LD", "07:00", "23:00", state=Actual.State.REPORTED)

    totals = totals_of(ann)

    assert (totals.shifts, totals.worked, totals.night, totals.plain) == (3, 645 + 690 + 630, 630, 645 + 690)
    assert timesheets(MON, SUN, as_published=True)[0].totals.worked == 690 * 2 + 540
    assert month_of(roster).totals == [totals]


def test_going_home_sick_two_hours_into_a_long_day(ward, ann):
    roster = published(ward, MON, "LD off off off off off off")
    went_home_sick(ann, MON, "LD", "07:00", "09:00", 9.5)

    totals = totals_of(ann)

    assert (totals.worked, totals.leave, totals.leave_days) == (120, 570, {"Sick leave": 0.83})

    make_leave(ann, MON, code="SL", minutes={MON.isoformat(): 690})
    rewrite(roster, "SL", *["off"] * 6)
    totals = totals_of(ann)

    assert (totals.worked, totals.leave, totals.leave_days) == (120, 570, {"Sick leave": 1})
    assert month_of(roster).totals == [totals]


def test_half_a_day_of_leave_is_not_paid_again_where_a_record_pays_it(ward, ann):
    published(ward, MON, "M+SL½ M+AL½ M+AL½")
    went_home_sick(ann, MON, "E", "07:00", "11:00", 4)  # These two were recorded while the cell had E.
    worked(ann, TUE, "E", "07:00", "11:00")
    went_home_sick(ann, WED, "M", "08:00", "10:00", 2)

    days = [totals_of(ann, day, day) for day in (MON, TUE, WED)]

    assert [(each.worked, each.leave) for each in days] == [(240, 240), (240, 240), (120, 360)]
    assert days[0].leave_days == {"Sick leave": 0.5}


def test_a_call_out_is_worked_beside_the_credit_and_makes_a_weekend(ward, ann):
    published(ward, MON, "off off off off off OC E")
    called_out(ann, SAT, "OC", "23:00", "25:30", tag="overtime")

    totals = totals_of(ann)

    assert (totals.shifts, totals.standbys, totals.standby) == (1, 1, 120)
    assert (totals.call_outs, totals.called_out, totals.overtime, totals.weekend) == (1, 150, 150, 630)
    assert totals.credited == 480 + 120
    assert [totals_of(ann, day, day).weekends for day in (SAT, SUN)] == [1, 0]


def test_a_tag_on_a_rostered_shift_is_for_the_minutes_beyond_it(ward, ann):
    Unit.objects.update(accounts_from=MON)
    ward.refresh_from_db()
    published(ward, MON, "E E E E E off off")
    worked(ann, MON, "E", "07:00", "17:00", tag="overtime")
    worked(ann, TUE, "E", "08:00", "15:00", tag="overtime")
    extra(ann, SAT, "LD", tag="bank")

    totals = totals_of(ann)

    assert (totals.worked, totals.overtime, totals.bank) == (2460 + 690, 120, 690)
    assert hours_balances(ward, SUN + dt.timedelta(1)) == {ann.pk: -60}


def test_a_float_moves_the_hours_and_not_the_hours_due(ward, ann):
    host = make_timed_ward([], hospital=ward.hospital)
    published(ward, MON, "E E E E E off off")
    floated(ann, TUE, "E", host, "L")

    sheets = {sheet.unit_id: sheet for sheet in timesheets(MON, SUN)}

    assert (sheets[ward.pk].totals.worked, sheets[ward.pk].totals.due) == (1920, 2400)
    assert (sheets[host.pk].totals.by_shift, sheets[host.pk].totals.due) == ({"L": 1}, 0)
    assert totals_of(ann).over == 0
    assert [sheet.totals.worked for sheet in timesheets(MON, SUN, unit_ids=[host.pk])] == [480]


@pytest.mark.parametrize(("date", "change"), [(dt.date(2027, 3, 27), -60), (dt.date(2027, 10, 30), 60)])
def test_a_bank_night_over_a_clock_change_in_a_unit_with_no_roster(date, change):
    host = make_timed_ward([], hospital=make_hospital(timezone="Europe/London"))
    bea = make_staff(make_unit(host.hospital, is_bank=True))
    extra(bea, date, "N", host, tag="bank")

    totals = totals_of(bea, date, date)

    assert (totals.worked, totals.night, totals.weekend, totals.bank) == (540, 540, 540, 540)
    assert (totals.clock_change, totals.weekends, totals.due, totals.over) == (change, 1, 0, 0)


def test_a_handover_counts_once(ward, ann):
    published(ward, MON, "E+L E off off off off off")
    worked(ann, MON, "E", "07:30", "15:00")
    extra(ann, TUE, "L", tag="overtime")

    days = worked_days(MON, SUN, unit_ids=[ward.pk])[ann.pk]

    assert [(piece.code, piece.minutes) for piece in days[MON]] == [("E", 450), ("L", 420)]
    assert (days[TUE][1].start, days[TUE][1].tagged_minutes) == (moment(ward, TUE, "14:00"), 420)
    assert totals_of(ann).worked == 870 + 900


@pytest.mark.parametrize(("code", "shifts", "minutes"), [("off", 1, 540), ("LD", 1, 540), ("N", 2, 1080)])
def test_recorded_times_outlive_a_change_to_their_cell(ward, ann, code, shifts, minutes):
    roster = published(ward, MON, "E off off off off off off")
    worked(ann, MON, "E", "07:00", "16:00")
    rewrite(roster, code, *["off"] * 6)

    totals = totals_of(ann)

    assert (totals.shifts, totals.worked) == (shifts, minutes)


def test_a_claimed_shift_that_is_then_rostered_counts_once(ward, ann):
    published(ward, MON, "E off off off off off off")
    extra(ann, MON, "E", tag="bank")

    totals = totals_of(ann)

    assert (totals.shifts, totals.worked, totals.bank) == (1, 480, 480)


def test_later_leave_sets_aside_a_plan_but_not_a_fact(ward, ann):
    published(ward, MON, "off off off off off off off")
    extra(ann, MON, "E", **ahead())
    extra(ann, TUE, "M", created_at=moment(ward, WED, "09:00"))
    make_leave(ann, MON, WED)
    extra(ann, WED, "LD", created_at=timezone.now() + dt.timedelta(1))  # called in from her leave

    reasons = [each.set_aside for each in approved_actuals(MON, SUN, everything=True)]

    assert reasons == ["Annual leave", "", ""]
    assert totals_of(ann).worked == 240 + 690
