"""People, groups and standing limits."""

import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models.staff import StandingLimit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from tests.factories import make_leave, make_staff, make_ward

MARCH = dt.date(2027, 3, 1)


def test_pasted_names_keep_their_text_and_pasting_twice_adds_nobody(nurse, unit):
    for _ in range(2):
        nurse.post(
            reverse("staff_paste", args=[unit.pk]), {"names": "=Lee\r\n\r\n O'Neil,  Jo\t\n陳怡君\ns01"}
        )
    assert [person.name for person in unit.staff.all()[3:]] == ["=Lee", "O'Neil, Jo", "陳怡君"]


def test_a_pasted_lists_numbers_and_bullets_are_dropped(nurse, unit):
    nurse.post(reverse("staff_paste", args=[unit.pk]), {"names": "1. Ann\n12) Bo\n• Cy\n-Di\n7 of 9"})
    assert [person.name for person in unit.staff.all()[3:]] == ["Ann", "Bo", "Cy", "-Di", "7 of 9"]


@pytest.mark.parametrize(
    ("names", "told"),
    [("Ann\nann", "twice"), ("Ann\nBo\t40", "Line 2"), ("x" * 201, "too long"), (" ", "required")],
)
def test_a_doubtful_list_is_refused_whole(nurse, unit, names, told):
    response = nurse.post(reverse("staff_paste", args=[unit.pk]), {"names": names})
    assert told in response.context["form"].errors["names"][0]
    assert unit.staff.count() == 3


def test_details_reach_the_next_problem(nurse, unit):
    senior = make_staff(unit, groups=["senior"]).groups.get()
    data = {"name": "Ann", "contract_hours": 20, "groups": [senior.pk], "joined": "2027-03-20"}
    nurse.post(reverse("staff_create", args=[unit.pk]), data)
    ann = build_problem(unit, MARCH, 31, None).staff[-1]
    assert (ann.name, ann.groups, ann.contract) == ("Ann", ("senior",), 0.5)
    assert "Ann" not in build_problem(unit, MARCH, 19, None).person_index


def test_a_twin_name_backward_dates_and_a_foreign_group_are_each_refused(nurse, unit):
    make_staff(unit, groups=["senior"])
    foreign = make_staff(make_ward(), groups=["senior"]).groups.get()
    data = {"name": "s01", "joined": "2027-03-20", "left": "2027-03-01", "groups": [foreign.pk]}
    errors = nurse.post(reverse("staff_create", args=[unit.pk]), data).context["form"].errors
    assert set(errors) == {"name", "left", "groups"}


def test_a_group_is_filled_from_its_own_page(nurse, unit):
    members = list(unit.staff.all()[:2])
    nurse.post(
        reverse("group_create", args=[unit.pk]), {"name": "senior", "members": [m.pk for m in members]}
    )
    assert list(unit.groups.get().members.all()) == members


def test_standing_limits_are_added_once_and_must_limit_something(nurse, unit):
    person, night = unit.staff.first(), unit.shifts.get(code="N")
    page = reverse("staff_limit_create", args=[unit.pk, person.pk])
    no_nights = {"shift": night.pk, "must": "True"}
    for data in (no_nights, no_nights, {"weekdays": [2], "must": "False"}, {"must": "True"}):
        nurse.post(page, data)
    assert [str(limit) for limit in person.limits.all()] == ["no Night shifts", "no work on Wed, if possible"]


def test_someone_on_a_roster_is_given_a_last_day_and_not_deleted(nurse, unit):
    problem = build_problem(unit, MARCH, 7, None)
    create_roster(unit, problem, problem.empty_grid(), list(unit.staff.all()), None)
    response = nurse.post(reverse("staff_delete", args=[unit.pk, unit.staff.first().pk]))
    assert "set their last day" in response.text
    assert unit.staff.count() == 3


@pytest.mark.parametrize("route", ["staff_list", "request_grid", "history_grid"])
def test_queries_do_not_grow_with_staff(nurse, unit, route):
    def queries_with(more):
        for _ in range(more):
            person = make_staff(unit, groups=["senior"])
            StandingLimit.objects.create(staff=person, shift=unit.shifts.first())
            make_leave(person, MARCH)
        with CaptureQueriesContext(connection) as queries:
            nurse.get(reverse(route, args=[unit.pk]), {"month": "2027-03"})
        return len(queries)

    assert queries_with(1) == queries_with(10)
