"""Actuals in the grid, its workbook, the portal and the calendar feed."""

import datetime as dt
from types import SimpleNamespace

import pytest
from django.urls import reverse
from icalendar import Calendar

from scheduling.models.units import Unit
from scheduling.portal.selectors.calendar_feed import calendar_of
from scheduling.reports.selectors.downloads import roster_book
from scheduling.rosters.excel.tables import by_day
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.sheets.roster_reader import read_grid
from scheduling.timeline.timesheets import hours_balances
from tests.factories import (
    make_approver,
    make_demand,
    make_head_nurse,
    make_leave,
    make_reader,
    make_staff,
    make_unit,
    make_user,
)
from tests.scheduling.sheets.support import opened
from tests.support.actuals import called_out, extra, floated, moment, went_home_sick, worked
from tests.support.staff_side import client_of
from tests.support.timed_ward import MONDAY, make_timed_ward
from tests.support.wards import draft_of

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("set_time")]
MON, TUE, WED, THU, FRI, SAT, SUN, NEXT = (MONDAY + dt.timedelta(day) for day in range(8))


@pytest.fixture
def week():
    """Ann works 9 + 2 + 8 + 8 + 11.5 h here and 8 h in Surgery, and is sick for 6 h. The 11.5 h are bank."""
    ward = make_timed_ward(name="Medicine", accounts_from=MON)
    host = make_timed_ward([], hospital=ward.hospital, name="Surgery")
    make_demand(ward, E=1)
    ann, ben = ward.staff.all()
    bea = make_staff(make_unit(ward.hospital, name="Bank", is_bank=True), "Bea", user=make_user())
    roster = publish(draft_of(ward, MON, "E E E E E - -", "- - - - - E E"), None)
    worked(ann, MON, "E", "07:00", "16:00", note="Cardiac arrest")
    went_home_sick(ann, TUE, "E", "07:00", "09:00", 6)
    floated(ann, WED, "E", host, "L")
    extra(ann, SUN, "LD", tag="bank")
    extra(bea, WED, "E", ward, tag="bank")
    return SimpleNamespace(ward=ward, host=host, ann=ann, ben=ben, bea=bea, roster=roster)


def grid_for(user, roster):
    return client_of(user).get(roster.get_absolute_url()).text


def test_the_grid_marks_cells_for_all_and_tells_only_managers_the_details(week):
    page = grid_for(make_head_nurse(week.ward), week.roster)

    for said in (
        "Recorded: E 07:00–16:00, 9 h.",
        "Note: Cardiac arrest",
        "Floated to Surgery: L 14:00–22:00",
        "Sick leave: 6 h.",
    ):
        assert said in page
    for user in (make_approver(week.ward), make_reader(week.ward)):
        page = grid_for(user, week.roster)
        assert all(f'data-sign="{sign}"' in page for sign in ("±", "×", "→", "+LD"))
        assert "From Bank" in page
        assert not any(secret in page for secret in ("16:00", "Cardiac", "Sick leave: 6"))


def test_the_grid_the_workbook_the_portal_and_the_account_agree(week, tmp_path):
    month, content = month_of(week.roster), roster_book(week.roster)
    portal = client_of(week.ann.user).get(reverse("portal"), {"month": "2027-03"}).context
    rows = [list(row) for row in opened(content, data_only=True)["Roster"].values]
    figures = {row[0]: dict(zip(rows[3][8:], row[8:], strict=True)) for row in reversed(rows)}

    assert hours_balances(Unit.objects.get(pk=week.ward.pk), NEXT)[week.ann.pk] == month.totals[0].over == 60
    assert (month.rows[0].totals.hours, portal["totals"].hours, portal["account"].after) == (38.5, 46.5, 1)
    assert [figures["Ann"][name] for name in ("Hours", "Bank and overtime", "Paid leave", "Balance")] == [
        38.5,
        11.5,
        6,
        1,
    ]
    assert figures["Bea"]["Hours"] == 8
    assert next(row[1:8] for row in rows if row[0] == "Early") == [1, 0, 1, 1, 1, 1, 1]
    (tmp_path / "roster").write_bytes(content)
    assert (read_grid(month.problem, tmp_path / "roster") == month.grid).all()


def test_a_visitor_who_is_called_out_is_not_absent_and_work_hides_no_leave(week):
    extra(week.bea, THU, "OC", week.ward)
    called_out(week.bea, THU, "OC", "22:00", "23:00", unit=week.ward)
    roster = publish_change(week.roster, {(1, 0): "AL"}, None, "Leave")
    extra(week.ben, MON, "L", created_at=moment(week.ward, TUE, "09:00"))
    month = month_of(roster)

    assert [row.signs for row in month.visitor_rows] == [{}, {3: "±"}]
    assert by_day(month).rows[0][-1] == "Ben (AL)"


def test_the_head_nurse_is_told_what_a_new_version_or_leave_has_overtaken(week):
    make_leave(week.ann, SUN)
    week.bea.unit.rest_kinds.create(code="SL", name="Sick leave")
    make_leave(week.bea, WED, code="SL")
    roster = publish_change(week.roster, {(0, 0): "off"}, None, "A slip")

    page = grid_for(make_head_nurse(week.ward), roster)

    assert "E was recorded, and the cell no longer has it. The record still counts." in page
    assert "The extra shift LD in Medicine no longer counts, for hours or cover (Annual leave)." in page
    assert "The extra shift E in Medicine no longer counts, for hours or cover (Away)." in page


def test_people_see_their_own_actuals_and_colleagues_do_not(week):
    own = client_of(week.ann.user).get(reverse("portal"))
    bank = client_of(week.bea.user).get(reverse("portal"))
    theirs = client_of(week.ben.user).get(reverse("portal_roster")).text

    assert [day.code for day in own.context["own_days"]] == ["E", "E", "L", "E", "E", "", "LD"]
    assert own.context["swappable"] == {THU, FRI}
    assert all(
        said in own.text for said in ("Early 07:00–16:00", "Sick leave, 6 h", "Surgery", "Extra shift")
    )
    assert (bank.context["totals"].bank_hours, bank.context["next_shift"].unit) == (8, week.ward)
    assert not any(secret in theirs for secret in ("16:00", "Cardiac", "data-sign"))


def test_the_calendar_has_the_real_shifts_and_no_note(week):
    def events(person):
        found = Calendar.from_ical(calendar_of(person)).walk("VEVENT")
        return [(f"{each.start:%a %H:%M}-{each.end:%H:%M}", each["location"].split(",")[0]) for each in found]

    assert events(week.ann) == [
        ("Mon 07:00-16:00", "Medicine"),
        ("Tue 07:00-09:00", "Medicine"),
        ("Wed 14:00-22:00", "Surgery"),
        ("Thu 07:00-15:00", "Medicine"),
        ("Fri 07:00-15:00", "Medicine"),
        ("Sun 07:00-19:30", "Medicine"),
    ]
    assert events(week.bea) == [("Wed 07:00-15:00", "Medicine")]
    assert b"Cardiac" not in calendar_of(week.ann)
