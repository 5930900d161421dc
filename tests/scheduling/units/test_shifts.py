"""Shifts, subunits, duties, kinds of leave and patient counts."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.patterns import LoneShift
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from tests.factories import make_leave, make_ward

MARCH = dt.date(2027, 3, 1)


@pytest.mark.parametrize(("start", "end", "hours"), [("22:00", "06:00", 8), ("07:00", "07:00", 24)])
def test_a_new_shift_runs_over_midnight_and_brings_its_duty(nurse, unit, start, end, hours):
    nurse.post(reverse("shift_create", args=[unit.pk]), {"code": "L", "start": start, "end": end})
    assert unit.duties.get(code="L").shift.hours == hours


def test_a_new_subunit_gets_a_duty_on_each_chosen_shift(nurse, unit):
    shifts = [shift.pk for shift in unit.shifts.all()[:2]]
    nurse.post(reverse("subunit_create", args=[unit.pk]), {"code": "CT", "worked_in": shifts})
    assert [duty.code for duty in unit.subunits.get().duties.all()] == ["CTD", "CTE"]


@pytest.mark.parametrize("code", ["off", "Work", "not D", "d", "al", " ", "x" * 65])
def test_a_code_with_another_meaning_is_refused(nurse, unit, code):
    response = nurse.post(reverse("rest_create", args=[unit.pk]), {"code": code, "hours": 8})
    assert list(response.context["form"].errors) == ["code"]


def test_a_duty_cannot_take_another_units_shift(nurse, unit):
    data = {"code": "X", "shift": make_ward().shifts.first().pk}
    assert "shift" in nurse.post(reverse("duty_create", args=[unit.pk]), data).context["form"].errors


def test_a_shifts_own_duty_follows_its_code_until_a_roster_is_published(nurse, unit):
    page = reverse("shift_edit", args=[unit.pk, unit.shifts.get(code="D").pk])
    nurse.post(page, {"code": "M", "start": "07:00", "end": "15:00"})
    problem = build_problem(unit, MARCH, 7, None)
    publish(create_roster(unit, problem, problem.empty_grid(), list(unit.staff.all()), None), None)
    nurse.post(page, {"code": "Z", "name": "Morning", "start": "07:00", "end": "15:00"})
    duty = unit.duties.first()
    assert (duty.code, duty.shift.code, duty.shift.name) == ("M", "M", "Morning")


def test_what_is_in_use_is_not_deleted_and_the_page_says_why(nurse, unit):
    night, leave = unit.shifts.get(code="N"), unit.rest_kinds.get()
    add_rule(unit, LoneShift(ref_of(night)), name="Lone nights")
    make_leave(unit.staff.first(), MARCH)
    assert nurse.post(reverse("shift_delete", args=[unit.pk, night.pk])).context["deletion_blockers"] == [
        "the rule “Lone nights”"
    ]
    assert nurse.post(reverse("rest_delete", args=[unit.pk, leave.pk])).context["deletion_blockers"] == [
        "1 request"
    ]
    assert (unit.shifts.count(), unit.rest_kinds.count()) == (3, 1)


def test_deleting_a_shift_first_says_what_goes_with_it(nurse, unit):
    page = reverse("shift_delete", args=[unit.pk, unit.shifts.get(code="E").pk])
    assert nurse.get(page).context["dependants"] == ["1 duty", "7 demand figures"]
    nurse.post(page)
    assert [duty.code for duty in unit.duties.all()] == ["D", "N"]


def test_workloads_follow_the_ratios_of_patient_counts(nurse, unit):
    day, evening, _night = unit.duties.all()
    counts = {f"weekday-{day.pk}": 80, f"weekend-{day.pk}": 20, f"weekday-{evening.pk}": 36}
    nurse.post(reverse("patient_counts", args=[unit.pk]), counts)
    duties = build_problem(unit, MARCH, 7, None).duties
    assert [(duty.workload, duty.weekend_workload) for duty in duties] == [
        (10, 2.5),
        (4.5, None),
        (None, None),
    ]


@pytest.mark.parametrize("count", ["", "-1", "nan", "1e99"])
def test_empty_or_bad_counts_leave_given_workloads_alone(nurse, unit, count):
    unit.duties.update(workload=3)
    nurse.post(reverse("patient_counts", args=[unit.pk]), {f"weekday-{unit.duties.first().pk}": count})
    assert {duty.workload for duty in unit.duties.all()} == {3}
