"""What a new request saves, replaces and is refused, and what each page then says."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.models.units import Duty, RestKind
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.services import report_sick
from scheduling.units.selectors.brushes import request_brushes
from scheduling.units.services.requests import are_compatible, record_request
from tests.factories import make_head_nurse, make_leave, make_request, make_ward
from tests.scheduling.rosters.support import ONE_BY_DAY, make_roster, on
from tests.support.staff_side import march, said


@pytest.fixture
def unit(db):
    return make_ward(staff=2)


@pytest.fixture
def person(unit):
    return unit.staff.first()


@pytest.fixture
def enter(client, unit, person):
    """Posts a brush to the leave grid, or to another route."""
    client.force_login(make_head_nurse(unit))

    def post(title, first, last, route="request_grid", **fields):
        keys = {brush.title: brush.key for brush in request_brushes(unit)} | {"Erase": "erase"}
        data = {"staff": person.pk, "brush": keys[title], "must": "False"}
        data |= {"first_day": march(first), "last_day": march(last), **fields}
        return client.post(f"{reverse(route, args=[unit.pk])}?month=2027-03", data, follow=True)

    return post


@pytest.fixture
def no_nights(unit, person):
    return make_request(person, march(1), march(31), "avoid", shift=unit.shifts.get(code="N"), must=True)


def entries(person):
    return [(str(entry), entry.first_day.day, entry.last_day.day) for entry in person.requests.approved()]


def subjects(person):
    return list(person.notices.order_by("pk").values_list("subject", flat=True))


@pytest.mark.parametrize("route", ["request_grid", "request_grid_create"])
def test_a_must_on_days_of_leave_names_the_leave_and_claims_nothing(enter, person, route):
    make_leave(person, march(8), march(12))
    page = said(enter("For Night", 9, 10, route, must="True"))
    assert "S01 has Annual leave, 9 Mar to 10 Mar 2027, so “Must work Night” is not saved" in page
    assert "Saved" not in page
    assert entries(person) == [("Annual leave", 8, 12)]


@pytest.mark.parametrize("route", ["request_grid", "request_grid_create"])
def test_a_must_partly_on_leave_says_which_days_were_saved(enter, person, route):
    make_leave(person, march(8))
    page = said(enter("For Night", 7, 8, route, must="True"))
    assert "Saved for S01: Must work Night, Sun 7 Mar." in page
    assert "S01 has Annual leave, Mon 8 Mar" in page


def test_days_after_the_last_day_are_refused_in_words(enter, person):
    person.left = march(4)
    person.save()
    assert "S01 is not on the staff, Fri 5 Mar" in said(enter("Annual leave", 3, 5))
    assert entries(person) == [("Annual leave", 3, 4)]


@pytest.mark.parametrize("title", ["For Day", "Day off", "Annual leave", "Against Evening", "Against Night"])
def test_what_does_not_clash_with_a_must_stands_beside_it(enter, person, no_nights, title):
    enter(title, 2, 7)
    assert entries(person)[0] == ("Must not work Night", 1, 31)
    assert [entry[1:] for entry in entries(person)[1:]] == [(2, 7)]


def test_a_must_against_a_shift_is_saved_whole_over_leave(enter, person):
    make_leave(person, march(8))
    enter("Against Night", 1, 31, must="True")
    assert entries(person) == [("Must not work Night", 1, 31), ("Annual leave", 8, 8)]


@pytest.mark.parametrize("route", ["request_grid", "request_grid_create"])
def test_a_wish_removes_a_must_only_once_confirmed(enter, person, no_nights, route):
    page = enter("For Night", 10, 10, route)
    assert "Must not work Night" in said(page)
    assert f'"{no_nights.pk}">Remove the must on those days' in page.text
    assert entries(person) == [("Must not work Night", 1, 31)]
    page = enter("For Night", 10, 10, route, replace_musts=no_nights.pk)
    assert "“Would like to work Night” replaces “Must not work Night”, Wed 10 Mar" in said(page)
    assert entries(person) == [
        ("Must not work Night", 1, 9),
        ("Would like to work Night", 10, 10),
        ("Must not work Night", 11, 31),
    ]


def test_a_confirmation_does_not_reach_a_must_that_she_was_not_shown(enter, person, no_nights):
    make_request(person, march(11), must=True)
    enter("For Night", 10, 11, replace_musts=no_nights.pk)
    assert entries(person)[1:] == [
        ("Would like to work Night", 10, 10),
        ("Must be off", 11, 11),
        ("Must not work Night", 11, 31),
    ]


def test_keeping_the_must_saves_the_other_days(enter, person):
    make_request(person, march(2), must=True)
    enter("For Day", 1, 2, "request_grid_create", keep_musts="")
    assert entries(person) == [("Would like to work Day", 1, 1), ("Must be off", 2, 2)]


def test_a_shift_and_one_of_its_duties_clash_only_if_nothing_meets_both(unit):
    night = unit.shifts.get(code="N")
    theatre = Duty.objects.create(unit=unit, code="NT", shift=night, subunit=unit.subunits.create(code="T"))
    assert are_compatible(Request(kind="want", shift=night), Request(kind="avoid", duty=theatre))
    assert are_compatible(Request(kind="want", shift=night), Request(kind="want", duty=theatre))
    assert not are_compatible(Request(kind="avoid", shift=night), Request(kind="want", duty=theatre))


@pytest.mark.parametrize("from_portal", [True, False])
def test_every_way_of_removing_leave_tells_the_person(client, enter, unit, person, from_portal):
    RestKind.objects.create(unit=unit, code="ST", name="Study")
    leave = make_leave(person, march(1), march(3), from_portal=from_portal, reply="Enjoy it")
    enter("Erase", 1, 1)
    enter("Study", 2, 2)
    page = client.post(reverse("request_grid_delete", args=[unit.pk, leave.pk]), follow=True)
    assert subjects(person) == [
        "Your leave for Mon 1 Mar is withdrawn",
        "Your leave for Tue 2 Mar is withdrawn, and another kind of leave takes its place",
        "Your leave for Wed 3 Mar is withdrawn",
    ]
    assert "Tell S01 yourself" in said(page)
    kept = Request.objects.filter(pk=leave.pk).exclude(reply="Enjoy it")
    assert [each.status for each in kept] == (["withdrawn"] if from_portal else [])


@pytest.mark.parametrize("from_portal", [True, False])
def test_lengthening_leave_withdraws_nothing_and_keeps_its_note(enter, person, from_portal):
    make_leave(person, march(2), from_portal=from_portal, note="Wedding")
    assert "S01 already has “Annual leave”, Tue 2 Mar" in said(enter("Annual leave", 2, 4))
    assert entries(person) == [("Annual leave", 2, 2), ("Annual leave", 3, 4)]
    assert (person.requests.first().note, subjects(person)) == ("Wedding", [])


def test_the_service_returns_what_it_saved_replaced_and_refused_over_a_months_end(unit, person):
    make_leave(person, dt.date(2027, 2, 28))
    make_request(person, march(1))
    day = unit.shifts.get(code="D")
    entry = Request(first_day=dt.date(2027, 2, 28), last_day=march(2), kind="want", shift=day, must=True)
    changes = record_request(entry, [person], None)
    assert [(days.first, days.last) for days in changes.saved] == [(march(1), march(2))]
    assert [(str(days.request), days.last) for days in changes.replaced] == [
        ("Would like to be off", march(1))
    ]
    assert [(str(days.other), days.last.day) for days in changes.refused] == [("Annual leave", 28)]


def test_a_wish_that_two_requests_share_weighs_once_in_a_run(unit, person):
    make_request(person, march(8), from_portal=True)
    make_request(person, march(8), march(9), from_portal=True)
    rules = [
        rule for rule in build_problem(unit, march(1), 31, None).rules if rule.key.startswith("request:")
    ]
    assert [rule.days for rule in rules] == [("2027-03-08",), ("2027-03-09",)]


def test_a_sick_call_says_what_its_leave_replaced(client, db, run_jobs):
    draft = make_roster("DD --", [ONE_BY_DAY])
    unit, nurse = draft.unit, make_head_nurse(draft.unit)
    person, study = unit.staff.first(), RestKind.objects.create(unit=unit, code="ST", name="Study")
    make_leave(person, on(2), code=study.code)
    call = report_sick(publish(draft, nurse), 0, on(1), on(2), None, nurse)
    run_jobs()
    client.force_login(nurse)
    assert "“Sick leave” replaces “Study”" in said(client.get(call.get_absolute_url()))
    assert person.requests.get().rest == study
    page = said(client.post(reverse("roster_sick_accept", args=[unit.pk, call.pk]), follow=True))
    assert "Saved for S01: Sick leave" in page
    assert "“Sick leave” replaces “Study”" in page
    assert person.notices.filter(subject__contains="withdrawn").count() == 1
