"""Double shifts, standby and half days of leave, as staff see them."""

import datetime as dt

import pytest
from django.urls import reverse
from icalendar import Calendar

from scheduling.portal.selectors.calendar_feed import calendar_of
from scheduling.portal.selectors.shifts import next_shift
from scheduling.rosters.selectors.today import today_in
from scheduling.rosters.services.publishing import publish_change
from tests.support.staff_side import client_of, march, said
from tests.support.timed_ward import MONDAY, make_timed_ward, published


@pytest.fixture
def unit(db, clock):
    return make_timed_ward()


def test_the_calendar_begins_on_the_units_first_day_of_the_week(unit):
    unit.week_start = 6
    unit.save()
    published(unit, MONDAY, "E+L OC")
    page = client_of(unit.staff.first().user).get(reverse("portal"))
    assert page.context["weekdays"][:2] == ["Sun", "Mon"]
    assert [date for date, _day in page.context["weeks"][0][:2]] == [None, MONDAY]
    assert "Early 07:00–15:00 + Late 14:00–22:00" in said(page)
    assert "On call 17:00–07:00" in said(page)


@pytest.mark.parametrize(
    ("day", "hour", "code"),
    [(1, 6, "E+L"), (1, 9, "L"), (1, 15, "E+OC"), (2, 9, "OC"), (2, 18, "M+AL½"), (3, 9, None)],
)
def test_the_next_shift_may_be_a_later_part_of_today(unit, clock, day, hour, code):
    published(unit, MONDAY, "E+L E+OC M+AL½ AL½")
    clock.set(march(day), hour)
    coming = next_shift(unit.staff.first())
    assert (coming and coming.cell.code) == code


def test_a_study_day_has_no_swap_button(unit):
    published(unit, MONDAY, "ST OC E+L AL½")
    page = client_of(unit.staff.first().user).get(reverse("portal")).text
    assert [day for day in (1, 2, 3, 4) if reverse("portal_shift", args=[march(day)]) in page] == [2, 3]


def test_colleagues_see_standby_and_no_kind_of_leave(unit):
    published(unit, MONDAY, "M+SL½ M+AL½ SL½ OC E+OC ST")
    page = client_of(unit.staff.get(name="Ben").user).get(reverse("portal_roster"))
    _ben, ann = page.context["rosters"][0].rows
    assert [entry.text for _day, entry in ann.cells] == ["M+½", "M+½", "away", "OC", "E+OC", "ST"]
    assert said(page).count("Morning 08:00–12:00 + Away for half the day") == 1
    assert not any(word in said(page) for word in ("SL½", "AL½", "Sick leave", "Annual leave"))


def test_the_feed_has_an_event_for_each_part_that_has_times(unit):
    published(unit, MONDAY, "E+L E+OC M+AL½ AL½ OC")
    ann = unit.staff.first()
    events = Calendar.from_ical(calendar_of(ann)).walk("VEVENT")
    assert [(each["uid"], each["summary"], f"{each.start:%d %H}-{each.end:%d %H}") for each in events] == [
        (f"shift-{ann.pk}-{uid}@wardrota", title, times)
        for uid, title, times in (
            ("20270301", "Early", "01 07-01 15"),
            ("20270301-2", "Late", "01 14-01 22"),
            ("20270302", "Early", "02 07-02 15"),
            ("20270302-2", "On call", "02 17-03 07"),
            ("20270303", "Morning", "03 08-03 12"),
            ("20270305", "On call", "05 17-06 07"),
        )
    ]


def test_notices_name_each_part(unit):
    roster = published(unit, MONDAY, "E OC -")
    publish_change(roster, {(0, 0): "E+OC", (0, 1): "off"}, None, "Cover")
    assert [notice.body for notice in unit.staff.first().notices.order_by("pk")] == [
        "Mon 1 Mar: Early 07:00–15:00\nTue 2 Mar: On call 17:00–07:00",
        "Mon 1 Mar: now Early 07:00–15:00 + On call 17:00–07:00, was Early 07:00–15:00\n"
        "Tue 2 Mar: now Off, was On call 17:00–07:00",
    ]


def test_today_has_a_double_on_both_shifts_and_lists_standby(unit):
    published(unit, MONDAY, "E+L -", "M+OC -")

    def teams(hour, which):
        found = getattr(today_in(unit, dt.datetime(2027, 3, 1, hour, tzinfo=dt.UTC)), which)
        return [(team.title, team.kind, *(worker.name for worker in team.workers)) for team in found]

    assert teams(9, "current") == [("Early", "work", "Ann"), ("Morning", "work", "Ben")]
    assert teams(13, "next") == [("Late", "work", "Ann")]
    assert teams(18, "current") == [("Late", "work", "Ann"), ("On call", "standby", "Ben")]
