"""What the head nurse records on a person's day. The long day is 07:00-19:30 with an unpaid hour."""

import datetime as dt
import re

import pytest
from django.urls import reverse

from scheduling.attendance.selectors.day import PersonDay
from scheduling.attendance.services.actuals import ActualError, add_actual
from scheduling.models.actuals import Actual
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.rosters.services.publishing import publish, publish_change
from tests.factories import make_shift, make_staff, make_unit
from tests.scheduling.payroll.support import lock
from tests.support.actuals import extra, floated, moment
from tests.support.recording import RecordingWard, form_on, post, send, text_of
from tests.support.staff_side import clock, march
from tests.support.timed_ward import make_timed_ward, published
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def wednesday_noon(clock):
    clock.set(march(3), 12)


def test_a_late_start_and_staying_on_make_one_record_and_no_new_version():
    ward = RecordingWard("LD -")
    stale = ward.form("stayed")
    assert "07:30-19:30, 60 min break, 11 h" in ward.record("late", time="07:30")
    said = send(ward.client, ward.url(), stale, time="21:00", tag="overtime")
    assert "07:30-21:00, 60 min break, 12.5 h (Overtime: 1 h)" in said
    assert (ward.totals().worked, ward.totals().overtime) == (750, 60)
    assert (Actual.objects.count(), Roster.objects.count()) == (1, 1)
    assert "13.5 h" in ward.record("break", minutes=0)
    ward.record("late", time="07:00")
    assert ward.hours() == (14, 0)


def test_a_second_editor_is_told_before_she_replaces_the_same_time():
    ward = RecordingWard("LD -")
    stale = ward.form("late")
    ward.record("late", time="07:30")
    said = send(ward.client, ward.url(), stale, time="08:00")
    assert "Someone else has just changed this to: 07:30-19:30" in said
    assert 'value="08:00"' in said
    assert ward.hours() == (11, 0)


def test_times_put_back_as_rostered_leave_no_record():
    ward = RecordingWard("LD -")
    assert "Nothing has changed" in ward.record("late", time="07:00")
    ward.record("late", time="07:30")
    assert "as rostered" in ward.record("late", time="07:00")
    assert not Actual.objects.exists()


def test_the_time_offered_is_now_and_saving_returns_to_the_board(clock):
    ward = RecordingWard("LD -")
    clock.set(march(1), 7, 20)
    form = ward.form("late")
    assert (form.values["time"], ward.form("stayed").values["time"]) == ("07:20", "19:30")
    response = ward.client.post(ward.url() + "&back=today", form.values)
    assert response.url == reverse("today", args=[ward.unit.pk])


@pytest.mark.parametrize(("time", "hours"), [("09:00", (2, 9.5)), ("18:00", (10, 1.5)), ("07:00", (0, 11.5))])
def test_going_home_sick_makes_up_the_rostered_hours(time, hours):
    ward = RecordingWard("LD -")
    ward.record("sick", time=time)
    assert ward.hours() == hours


@pytest.mark.parametrize(
    ("cell", "start", "left", "hours"),
    [
        ("LD", "07:30", "09:00", (1.5, 9.5)),
        ("LD", "08:00", "17:00", (8, 2.5)),
        ("LD", "18:00", "18:30", (0.5, 1)),
        ("LD", "06:00", "09:00", (3, 9.5)),
        ("E+L", "07:30", "09:00", (1.5, 13)),
    ],
)
def test_sick_hours_run_from_leaving_whenever_the_shift_began(cell, start, left, hours):
    ward = RecordingWard(f"{cell} -", f"{cell} -")
    ward.record("late", time=start)
    ward.record("sick", time=left)
    ward.record("sick", staff=ward.ben, time=left)
    assert ward.hours() == hours
    assert ward.totals().leave_days == ward.totals(ward.ben).leave_days
    ward.record("late", staff=ward.ben, time=start)
    assert ward.hours(ward.ben) == hours


def test_going_home_sick_while_staying_on_is_no_leave_and_no_gap():
    ward = RecordingWard("LD -")
    ward.record("stayed", time="21:00")
    assert "this day has no sick leave" in ward.record("sick", time="20:00")
    (item,) = PersonDay(ward.ann, march(1)).items
    assert (ward.hours(), item.recorded.gives_cover()) == ((12, 0), True)


@pytest.mark.parametrize("action", ["sick", "left"])
def test_a_cell_that_becomes_sick_leave_does_not_pay_for_a_late_start(action):
    ward = RecordingWard("LD -")
    ward.record("late", time="07:30")
    ward.record(action, time="09:00")
    publish_change(ward.roster, {(0, 0): "SL"}, None, "Sick")
    assert ward.hours() == (1.5, 9.5 if action == "sick" else 11.5 - 1.5 - 0.5)


def test_a_record_is_not_removed_if_the_rostered_shift_would_then_overlap_other_work():
    ward = RecordingWard("LD -")
    ward.record("left", time="12:00")
    ward.record("extra", code="L")
    url, record = ward.url(route="record_remove"), Actual.objects.get(kind="rostered")
    assert "That overlaps other work of Ann: " in post(ward.client, url, {"record": record.pk})
    assert "That overlaps other work of Ann: " in ward.record("stayed", time="19:30")
    assert ward.hours() == (5 + 8, 0)
    for each in Actual.objects.order_by("-pk"):
        assert "Removed for Ann" in post(ward.client, url, {"record": each.pk})


def test_sick_hours_follow_a_correction_unless_they_are_typed():
    ward = RecordingWard("LD -")
    ward.record("sick", time="09:00")
    ward.record("sick", time="17:00")
    assert ward.hours() == (9, 2.5)
    ward.record("break", minutes=30)
    assert ward.hours() == (9.5, 2)
    ward.correct("shift:LD", leave_hours="1")
    ward.correct("shift:LD", note="Migraine")
    assert ward.hours() == (9.5, 1)
    ward.record("left", time="17:00")
    assert ward.hours() == (9.5, 0)


@pytest.mark.parametrize(
    ("shift", "time", "hours"), [("E", "09:00", (2, 13)), ("L", "14:30", (7.5, 7.5)), ("L", "17:00", (10, 5))]
)
def test_going_home_sick_loses_the_rest_of_a_double_shift(shift, time, hours):
    ward = RecordingWard("E+L -")
    ward.record("sick", shift=f"shift:{shift}", time=time)
    assert ward.hours() == hours


def test_a_unit_without_sick_leave_gains_it_and_the_sick_call_is_offered():
    ward = RecordingWard("LD -", prepare=lambda unit: unit.rest_kinds.filter(code="SL").delete())
    assert "9.5 h of Sick leave" in send(ward.client, ward.url(), ward.form("sick"), time="09:00")
    assert "sick-call/?position=0&first_day=2027-03-02" in text_of(ward.client.get(ward.url()))


def test_someone_who_did_not_come_can_turn_up_after_all():
    ward = RecordingWard("LD -")
    assert "Did not come" in ward.record("absent")
    assert (ward.hours(), ward.totals().shifts) == ((0, 0), 0)
    assert "has no break" in ward.record("break", minutes=30)
    ward.record("late", time="10:00")
    assert ward.hours() == (8.5, 0)


def test_times_past_midnight_belong_to_the_night_of_their_column():
    ward = RecordingWard("N - X -", prepare=lambda unit: make_shift(unit, "X", "Late night", 0, day_offset=1))
    ward.record("late", time="00:30")
    ward.record("stayed", time="08:00")
    assert "23:45-08:00" in ward.record("late", day=2, time="23:45")
    assert ward.hours() == (6.5 + 8.25, 0)
    assert "Night of Monday runs into this day" in text_of(ward.client.get(ward.url(1)))


def test_the_nights_on_which_the_clocks_change(clock):
    clock.set(dt.date(2027, 11, 2))
    spring, autumn = (RecordingWard("N -", start=day) for day in (march(27), dt.date(2027, 10, 30)))
    assert "There is no 01:30 on Sun 28 Mar" in spring.record("left", time="01:30")
    spring.record("stayed", time="08:00")
    assert (spring.totals().worked, spring.totals().clock_change) == (600, -60)
    assert "01:30 comes twice" in autumn.record("left", time="01:30")
    autumn.record("left", time="01:30", time_day="2027-10-31+")
    autumn.correct("shift:N", note="Taxi")
    assert (autumn.totals().worked, autumn.totals().clock_change) == (270, 60)


def test_a_shift_without_times_takes_both():
    def without_times(unit):
        unit.shifts.filter(code="ST").update(start=None)

    ward = RecordingWard("ST ST", prepare=without_times)
    ward.correct("shift:ST", start="09:00", end="12:30")
    ward.record("absent", day=1)
    assert ward.hours() == (3.5, 0)


def test_several_call_outs_in_a_night():
    ward = RecordingWard("OC E")
    ward.record("call_out", start="23:30", end="00:30")
    ward.record("call_out", start="03:00", end="04:30")
    assert "Nothing has changed" in ward.record("call_out", start="03:00", end="04:30")
    assert "overlaps other work of Ann: Call-out" in ward.record("call_out", start="04:00", end="05:00")
    assert "Early, Tue 2 Mar, 07:00-15:00" in ward.record("call_out", start="06:00", end="07:30")
    assert "not during the standby" in ward.record("call_out", start="12:00", end="13:00")
    assert (ward.totals().call_outs, ward.totals().called_out) == (2, 150)


def test_an_extra_shift_starts_after_the_handover_and_is_tagged():
    ward = RecordingWard("E -")
    assert "15:00-22:00, no break, 7 h (Overtime)" in send(
        ward.client, ward.url(), ward.form("extra"), code="L"
    )
    assert "overlaps" in ward.record("extra", code="M")
    assert (ward.totals().worked, ward.totals().overtime) == (15 * 60, 7 * 60)


def test_a_person_is_told_of_an_extra_shift_to_come_and_of_its_end():
    ward = RecordingWard("- - - - -")
    ward.record("extra", day=4, code="LD")
    url = ward.url(4)
    send(ward.client, url, form_on(ward.client, url, record=str(Actual.objects.get().pk)))
    cancelled, given = (notice.subject for notice in ward.ann.notices.all()[:2])
    assert given.startswith("You have an extra shift on Fri 5 Mar")
    assert cancelled.endswith("is cancelled")
    assert not Actual.objects.exists()


def test_a_broken_rule_is_told_and_refuses_nothing():
    ward = RecordingWard("LD LD")
    said = ward.record("stayed", time="22:00")
    assert "It is saved, and it breaks a rule" in said
    assert "rest" in said.partition("breaks a rule")[2][:200].casefold()
    assert ward.hours() == (25.5, 0)


def test_what_cannot_be_true_is_refused_in_words():
    ward = RecordingWard("LD -")
    url = f"{ward.url(route='record_correct')}&shift=shift:LD"
    for typed, error in [
        ({"end": "06:00"}, "06:00 is before the start, 07:00"),
        ({"end": "09:00", "end_day": "2027-03-02"}, "26 h at a stretch"),
        ({"unpaid_minutes": "800"}, "The break must be shorter"),
        ({"start_day": "2027-03-03", "end_day": "2027-03-03"}, "Record it on its own day"),
        ({"start": "soon"}, "Enter a valid time"),
    ]:
        assert error in post(ward.client, url, {"start": "07:00", "end": "19:30"} | typed)
    assert not Actual.objects.exists()


def test_impossible_dates_are_refused():
    ward = RecordingWard("- - - - - LD")
    said = text_of(ward.client.post(ward.url(5), {"action": "late", "shift": "shift:LD", "time": "08:00"}))
    assert "is still days away" in said
    assert "Choose a day from" in text_of(ward.client.post(ward.url(900), {"action": "extra", "code": "E"}))
    ward.unit.staff.update(joined=march(2))
    assert "Ann is not on the staff on Mon 1 Mar" in ward.record("extra", code="E")
    assert not Actual.objects.exists()


def test_a_record_follows_its_shift_into_a_new_version():
    ward = RecordingWard("LD -")
    ward.record("late", time="08:00")
    publish(draft_of(ward.unit, ward.start, "E -"), ward.head, "She was to do an early")
    ward.record("stayed", time="20:00")
    assert (Actual.objects.count(), ward.hours()) == (1, (11, 0))
    again = {"code": "E", "rostered_unit": ward.unit, "rostered_code": "E"}
    with pytest.raises(ActualError, match="already has a record"):
        add_actual(ward.ann, ward.start, "rostered", ward.unit, by=None, **again)


def test_times_on_a_float_and_on_a_bank_shift_change_those_records():
    ward = RecordingWard("- -")
    other = make_timed_ward(["Flo"], hospital=ward.unit.hospital)
    published(other, ward.start, "LD -")
    flo, bea = other.staff.get(), make_staff(make_unit(ward.unit.hospital, is_bank=True), "Bea")
    kept = [
        floated(flo, ward.start, "LD", ward.unit).pk,
        extra(bea, ward.start, "LD", ward.unit, tag="bank").pk,
    ]
    ward.record("sick", staff=flo, time="09:00")
    ward.record("stayed", staff=bea, time="20:30")
    assert (ward.hours(flo), ward.totals(bea).bank) == ((2, 9.5), 750)
    send(ward.client, ward.url(staff=bea), ward.form("sick", staff=bea), time="09:00")
    assert ward.hours(bea) == (2, 0)
    assert sorted(Actual.objects.values_list("pk", flat=True)) == kept
    assert Actual.objects.get(staff=flo).leave.unit == other


def test_someone_on_loan_and_in_charge_is_recorded_by_the_unit_that_has_them():
    def borrow(unit):
        unit.roles.create(name="In charge", mark="*").shifts.set(unit.shifts.filter(code="LD"))
        lou = make_staff(make_timed_ward([]), "Lou")
        lou.loans.create(to_unit=unit, first_day=march(1), last_day=march(2))

    ward = RecordingWard("- -", "- -", "LD* -", prepare=borrow)
    lou = Staff.objects.get(name="Lou")
    ward.record("sick", staff=lou, time="09:00")
    assert (ward.hours(lou), Actual.objects.get().rostered_code) == ((2, 9.5), "LD*")


def test_another_units_notes_and_another_hospitals_people_stay_closed():
    ward = RecordingWard("- -")
    other = make_unit(ward.unit.hospital)
    flo = make_staff(other, "Flo")
    add_actual(flo, ward.start, "note", other, by=None, note="Private matter")
    assert "Private matter" not in ward.client.get(ward.url(staff=flo)).text
    assert ward.client.get(ward.url(staff=make_staff(make_unit()))).status_code == 404
    choice = reverse("record_someone", args=[ward.unit.pk])
    assert "Flo" not in ward.client.get(choice).text
    assert "Flo" in ward.client.get(choice, {"search": "fl"}).text


def test_a_record_that_changed_meanwhile_is_not_removed():
    ward = RecordingWard("LD -")
    ward.record("late", time="08:00")
    stale = form_on(ward.client, ward.url(), record=str(Actual.objects.get().pk))
    ward.record("stayed", time="20:00")
    assert "so it is not removed" in send(ward.client, ward.url(), stale)
    assert ward.hours() == (11, 0)


def test_a_locked_day_can_be_corrected_and_says_what_follows():
    ward = RecordingWard("LD -")
    lock(ward.unit, march(1), march(2), ward.head)
    assert "Mon 1 Mar are locked, so a difference is an adjustment" in ward.record("late", time="08:00")
    assert ward.hours() == (10.5, 0)


def test_the_list_sets_rostered_against_actual():
    ward = RecordingWard("LD - OC", "LD - -")
    ward.record("stayed", time="21:00")
    ward.record("sick", staff=ward.ben, time="09:00")
    start, end = (moment(ward.unit, march(3), time) for time in ("18:00", "19:00"))
    add_actual(ward.ann, march(3), "call_out", ward.unit, by=ward.head, code="OC", start=start, end=end)
    url = reverse("recorded_times", args=[ward.unit.pk])
    page = ward.client.get(url)
    assert page.context["summary"] == (150, 570, 570, 1)
    assert [minutes for _item, minutes in page.context["lines"]] == [90, -570, 60]
    assert all(words in text_of(page) for words in ("07:00-19:30, 60 min break, 11.5 h", "+1.5 h", "Hilda"))
    assert len(ward.client.get(url, {"staff": ward.ben.pk}).context["lines"]) == 1
    assert "at most 366 days" in ward.client.get(url, {"first": "2025-01-01", "last": "2027-01-01"}).text


def test_a_shift_that_has_not_begun_says_so_once_and_leads_to_the_last_one(clock):
    ward = RecordingWard("LD E+L - N N", "- OC OC - N")
    for staff, (today, hour), day, is_warned, last in [
        (ward.ann, (1, 12), 0, False, None),
        (ward.ann, (1, 21), 1, True, "1"),
        (ward.ann, (5, 8), 4, True, "4"),  # Tonight's, in place of the night that has just ended.
        (ward.ben, (3, 8), 2, True, "2"),
        (ward.ann, (3, 22), 3, True, None),
        (ward.ben, (5, 12), 4, False, None),
    ]:
        clock.set(march(today), hour)
        page = ward.client.get(ward.url(day, staff)).text
        assert page.count("which has not begun") == is_warned
        assert re.findall(r'href="\?date=2027-03-0(\d)"', page) == ([last] if last else [])
