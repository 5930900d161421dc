"""Painting leave, requests and the days before a first roster."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.planning.selectors.problem import build_problem
from scheduling.units.selectors.brushes import history_brushes, request_brushes
from tests.factories import make_leave, make_request, make_ward


def march(day):
    return dt.date(2027, 3, 1) + dt.timedelta(day - 1)


@pytest.fixture
def person(unit):
    return unit.staff.first()


@pytest.fixture
def paint(nurse, unit, person):
    keys = {brush.title: brush.key for brush in request_brushes(unit)} | {"Erase": "erase"}

    def stroke(title, first, last, **fields):
        data = {"staff": person.pk, "brush": keys[title], "must": "False"}
        data |= {"first_day": march(first), "last_day": march(last), **fields}
        return nurse.post(f"{reverse('request_grid', args=[unit.pk])}?month=2027-03", data)

    return stroke


def entries(person):
    return [(str(entry), entry.first_day.day, entry.last_day.day) for entry in person.requests.approved()]


def test_erasing_the_middle_of_leave_keeps_both_ends(paint, person):
    paint("Annual leave", 3, 9)
    paint("Erase", 5, 6)
    assert entries(person) == [("Annual leave", 3, 4), ("Annual leave", 7, 9)]


def test_leave_after_someones_last_day_is_refused_and_counts_nobody_as_away(nurse, unit, person, paint):
    person.left = march(4)
    person.save()
    assert paint("Annual leave", 3, 6).context["away"][2:6] == [1, 1, 0, 0]
    data = {"staff": person.pk, "brush": "off", "must": "True", "first_day": march(9)}
    assert "not on the staff" in nurse.post(reverse("request_grid_create", args=[unit.pk]), data).text


def test_a_wish_goes_round_leave_and_replaces_another_wish(paint, person):
    paint("Annual leave", 4, 5)
    paint("For Day", 1, 3)
    paint("Day off", 3, 6, must="True")
    assert entries(person) == [
        ("Would like to work Day", 1, 2),
        ("Must be off", 3, 3),
        ("Annual leave", 4, 5),
        ("Must be off", 6, 6),
    ]


def test_one_can_be_against_two_shifts_on_a_day_but_against_each_only_once(paint, person):
    for title in ("Against Night", "Against Evening", "Against Night"):
        paint(title, 2, 2)
    assert [entry[0] for entry in entries(person)] == [
        "Would rather not work Evening",
        "Would rather not work Night",
    ]


def test_a_must_replaces_a_must_only_where_they_contradict(paint, person):
    paint("Against Night", 1, 3, must="True")
    paint("Day off", 1, 1)
    paint("For Day", 2, 2)
    paint("For Night", 3, 3, must="True")
    assert entries(person)[0] == ("Must not work Night", 1, 2)
    assert len(entries(person)) == 4


def test_erasing_withdraws_what_the_person_asked_for_and_leaves_what_is_waiting(paint, person):
    make_leave(person, march(2), from_portal=True)
    make_request(person, march(3), status=Request.Status.PENDING, from_portal=True)
    response = paint("Erase", 1, 5)
    assert [entry.status for entry in person.requests.all()] == ["withdrawn", "pending"]
    assert "waiting for your answer" in response.text


def test_a_backward_range_or_another_units_person_is_refused(paint):
    assert "cannot be before" in paint("Day off", 5, 3).text
    assert "valid choice" in paint("Day off", 3, 5, staff=make_ward().staff.first().pk).text
    assert not Request.objects.exists()


def test_leave_over_a_months_end_shows_in_both_months(nurse, unit, person):
    data = {"staff": person.pk, "brush": request_brushes(unit)[0].key, "must": "False"}
    data |= {"first_day": "2027-02-26", "last_day": "2027-03-10"}
    nurse.post(reverse("request_grid_create", args=[unit.pk]), data)
    pages = [nurse.get(reverse("request_grid", args=[unit.pk]), {"month": m}) for m in ("2027-02", "2027-03")]
    assert [sum(page.context["away"]) for page in pages] == [3, 10]


def test_the_last_days_reach_a_first_run_with_days_off_filled_in(nurse, unit, person):
    page = f"{reverse('history_grid', args=[unit.pk])}?start={march(1)}"
    keys = {brush.face: brush.key for brush in history_brushes(unit)}
    for code, first, last in (("N", 0, 0), ("D", -4, -3), ("E", 0, 1)):
        data = {"staff": person.pk, "brush": keys[code], "first_day": march(first), "last_day": march(last)}
        nurse.post(page, data)
    assert build_problem(unit, march(1), 7, None).staff[0].history == ("D", "D", "off", "off", "N")


def test_a_note_in_a_cell_is_escaped(nurse, unit, person):
    make_request(person, march(3), note='"><b>away')
    page = nurse.get(f"{reverse('request_grid', args=[unit.pk])}?month=2027-03").text
    assert "(&quot;&gt;&lt;b&gt;away)" in page
    assert "<b>away" not in page
