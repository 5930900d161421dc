import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models.allocation import Loan
from tests.factories import make_leave, make_staff, make_ward
from tests.support.staff_side import client_of, draft_roster, march, published_roster, said


def visit(staff, name, **query):
    return client_of(staff.user).get(reverse(name), query)


def test_my_shifts_open_on_the_coming_roster_with_its_totals(ward):
    make_leave(ward.ann, march(4))
    published_roster(ward.unit, Ann="DD-L-N-")
    page = visit(ward.ann, "portal")
    totals = page.context["totals"]
    assert (totals.shifts, totals.hours, totals.weekend_shifts, totals.leave_days) == (3, 24, 1, 1)
    assert page.context["next_shift"].date == march(1)
    assert "Annual leave" in said(page)


@pytest.mark.parametrize("name", ["portal", "portal_roster", "portal_me"])
def test_a_draft_shows_nowhere(ward, name):
    draft_roster(ward.unit, Ann="NNN")
    assert "Night" not in said(visit(ward.ann, name, month="2027-03"))


def test_a_colleagues_absence_shows_without_its_kind_or_reason(ward):
    make_leave(ward.ben, march(2), note="Surgery")
    published_roster(ward.unit, Ann="D--", Ben="EL-")
    page = said(visit(ward.ann, "portal_roster"))
    assert ">away<" in page
    assert not [word for word in (">AL<", "Annual leave", "Surgery", "tone-leave") if word in page]
    assert "Annual leave" in said(visit(ward.ben, "portal_roster"))


def test_my_fair_share_stands_beside_what_i_did(ward):
    published_roster(ward.unit, Ann="NNN-", Ben="---N")
    shares = {str(title): standing for title, standing in visit(ward.ann, "portal_me").context["shares"]}
    assert tuple(shares["nights"]) == (3, 1)


def test_a_loan_shows_with_the_other_units_shifts_and_roster(ward):
    host = make_ward(staff=1, name="Ward 9")
    published_roster(host, march(8), S01="DD")
    Loan.objects.create(staff=ward.ann, to_unit=host, first_day=march(1), last_day=march(3))
    published_roster(ward.unit, Ann="OOO-")
    published_roster(host, Ann="-E-")
    page = visit(ward.ann, "portal")
    assert "You are lent to Ward 9" in said(page)
    assert [(day.cell.code, day.roster.unit) for day in page.context["days"]] == [
        ("off", host),
        ("E", host),
        ("off", host),
        ("off", ward.unit),
    ]
    assert [shown.roster.start for shown in visit(ward.ann, "portal_roster").context["rosters"]] == [
        march(1)
    ] * 2
    assert "Ward 9" not in said(visit(ward.ben, "portal_roster"))


def test_a_leaver_loses_the_portal_at_once(ward):
    client = client_of(ward.ann.user)
    ward.ann.left = dt.date(2027, 2, 9)
    ward.ann.save()
    assert "login" in client.get(reverse("portal")).url


@pytest.mark.parametrize("month", ["", "March", "2027-13", "0001-01", "9999-12"])
def test_a_month_that_is_none_is_not_found(ward, month):
    assert visit(ward.ann, "portal", month=month).status_code == 404


@pytest.mark.parametrize("name", ["portal", "portal_roster"])
def test_queries_do_not_grow_with_the_staff(ward, name):
    def queries():
        published_roster(ward.unit, Ann="DD-----")
        client = client_of(ward.ann.user)
        with CaptureQueriesContext(connection) as seen:
            client.get(reverse(name))
        return len(seen)

    few = queries()
    for _ in range(10):
        make_staff(ward.unit)
    assert queries() == few


def test_a_night_that_starts_after_midnight_names_its_day_on_every_page(ward):
    ward.unit.shifts.filter(code="N").update(start=dt.time(0), day_offset=1)
    published_roster(ward.unit, Ann="N")
    client, night = client_of(ward.ann.user), "Night 00:00–08:00 (starts on Tuesday)"
    shifts = said(client.get(reverse("portal")))
    assert f"Mon 1 Mar · {night}" in shifts
    assert f"<div>{night}</div>" in shifts
    assert night in said(client.get(reverse("portal_shift", args=[march(1)])))
