"""Unpaid breaks, other work, standby, and the codes that a run may place."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.codes.by_hand import by_hand_codes
from scheduling.models.requests import Request
from scheduling.models.units import Combination, Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.combinations import place_combination
from scheduling.units.services.demand import set_demand
from tests.factories import make_administrator, make_request, make_shift

MARCH = dt.date(2027, 3, 1)
ON_CALL = {"code": "OC", "start": "17:00", "end": "08:00", "kind": "standby", "credit": "2"}


def add_shift(client, unit, **data):
    return client.post(reverse("shift_create", args=[unit.pk]), data)


def edit_shift(client, unit, code, **data):
    shift = unit.shifts.get(code=code)
    stored = {"code": code, "start": f"{shift.start:%H:%M}", "end": f"{shift.end:%H:%M}"}
    return client.post(reverse("shift_edit", args=[unit.pk, shift.pk]), stored | data)


def errors(response):
    return {name: " ".join(texts) for name, texts in response.context["form"].errors.items()}


def problem_of(unit):
    return build_problem(unit, MARCH, 7, unit.demand_settings.get())


def shifts_page(client, unit):
    return client.get(reverse("shift_list", args=[unit.pk])).text


def needs_one(unit, code):
    table = {DemandTarget(unit.duties.get(code=code)): dict.fromkeys(range(7), StaffingLevel(1))}
    set_demand(unit.demand_settings.get(), table)


def day_of(unit, first, second):
    return place_combination(unit.duties.get(code=first), unit.duties.get(code=second))


def test_an_unpaid_hour_comes_off_the_paid_hours_and_not_off_the_clock(nurse, unit):
    add_shift(nurse, unit, code="LD", start="07:00", end="19:30", unpaid_minutes=60)
    shift = problem_of(unit).shifts[-1]
    assert (shift.paid_minutes, shift.clock) == (690, (7 * 60, 19 * 60 + 30))
    assert "11.5 h paid" in shifts_page(nurse, unit)


@pytest.mark.parametrize(
    ("data", "field", "told"),
    [
        ({"unpaid_minutes": 480}, "unpaid_minutes", "less than the shift's 480 minutes"),
        ({"unpaid_minutes": 10**30}, "unpaid_minutes", "less than"),
        ({"unpaid_minutes": -1}, "unpaid_minutes", "0"),
        ({"kind": "standby", "credit": "8.25"}, "credit", "the standby's 8 hours"),
        ({"kind": "holiday"}, "kind", "valid choice"),
        ({"code": "D+E"}, "code", "days of two parts"),
        ({"code": "AL½"}, "code", "half days"),
        ({"code": "only D"}, "code", "meaning of its own"),
    ],
)
def test_a_bad_value_is_named(nurse, unit, data, field, told):
    response = add_shift(nurse, unit, **{"code": "X", "start": "08:00", "end": "16:00", **data})
    assert list(errors(response)) == [field]
    assert told in errors(response)[field]
    assert ('class="fold" open' in response.text) == (field != "code")


def test_a_new_code_is_for_use_by_hand_until_it_has_demand(nurse, unit):
    assert "by hand" not in shifts_page(nurse, unit)
    add_shift(nurse, unit, code="T", start="10:00", end="18:00")
    assert "It has no demand yet, so it is for use by hand." in shifts_page(nurse, unit)
    assert by_hand_codes(problem_of(unit)) == ["T"]
    needs_one(unit, "T")
    assert "by hand" not in shifts_page(nurse, unit)
    assert by_hand_codes(problem_of(unit)) == []


def test_other_work_has_no_subunit_and_is_offered_no_demand_or_patients(nurse, unit):
    bay, setting = unit.subunits.create(code="B"), unit.demand_settings.get()
    add_shift(
        nurse, unit, code="ST", name="Study", start="09:00", end="17:00", kind="other", worked_in=bay.pk
    )
    assert unit.duties.get(shift__code="ST").subunit is None
    assert by_hand_codes(build_problem(unit, MARCH, 7, None)) == ["ST"]
    for page in (
        reverse("demand_list", args=[unit.pk]),
        reverse("demand_need", args=[unit.pk, setting.pk]),
        reverse("patient_counts", args=[unit.pk]),
        reverse("subunit_create", args=[unit.pk]),
    ):
        text = nurse.get(page).text
        assert "Evening" in text
        assert "Study" not in text.replace("“Study” is saved", "")


def test_standby_is_placed_beside_the_ticked_duties_once_it_has_demand(nurse, unit):
    day, evening, _night = unit.duties.all()
    add_shift(nurse, unit, **ON_CALL, beside=[day.pk])
    assert by_hand_codes(problem_of(unit)) == ["OC", "D+OC"]
    needs_one(unit, "OC")
    problem = problem_of(unit)
    assert by_hand_codes(problem) == ["OC"]
    assert problem.minutes[problem.code_index["D+OC"]] == 10 * 60
    assert "only beside another duty" in shifts_page(nurse, unit)

    edit_shift(nurse, unit, **ON_CALL, beside=["off", evening.pk])
    problem = problem_of(unit)
    assert (by_hand_codes(problem), problem.codes[-2:]) == ([], ("N", "E+OC"))


def test_standby_has_no_subunit(nurse, unit):
    standby, bay = make_shift(unit, "OC", kind="standby"), unit.subunits.create(code="B")
    data = {"code": "OC2", "shift": standby.pk, "subunit": bay.pk}
    assert list(errors(nurse.post(reverse("duty_create", args=[unit.pk]), data))) == ["subunit"]
    make_shift(unit, "X").duties.update(subunit=bay)
    assert "no subunit" in errors(edit_shift(nurse, unit, "X", kind="standby"))["kind"]


def test_the_kind_changes_only_while_nothing_relies_on_it(nurse, unit):
    assert "demand in “Usual”" in errors(edit_shift(nurse, unit, "D", kind="other"))["kind"]
    make_shift(unit, "X")
    for kind, placed in (("other", "by_hand"), ("work", "demand"), ("standby", "demand")):
        edit_shift(nurse, unit, "X", kind=kind, beside="off")
        assert unit.duties.values_list("shift__kind", "placed").get(code="X") == (kind, placed)
    problem = build_problem(unit, MARCH, 7, None)
    publish(create_roster(unit, problem, problem.empty_grid(), list(unit.staff.all()), None), None)
    assert "Published" in errors(edit_shift(nurse, unit, "X", kind="work"))["kind"]
    page = reverse("duty_edit", args=[unit.pk, unit.duties.get(code="X").pk])
    response = nurse.post(page, {"code": "Y", "shift": unit.shifts.get(code="D").pk})
    assert response.context["form"].fields["code"].disabled
    assert "Published" in errors(response)["shift"]


def test_a_day_of_two_parts_is_kept_in_the_order_of_the_day(nurse, unit):
    day, evening, _night = unit.duties.all()
    for _twice in range(2):
        nurse.post(reverse("combination_create", args=[unit.pk]), {"first": evening.pk, "second": day.pk})
    assert unit.combinations.get().code == "D+E"
    edit_shift(nurse, unit, "E", start="01:00", end="07:00")
    assert unit.combinations.get().code == problem_of(unit).codes[-1] == "E+D"
    refused = errors(edit_shift(nurse, unit, "E", start="08:00", end="12:00"))["__all__"]
    assert refused == "“D” and “E” are at the same time. Remove “E+D” from the days of two parts first."


@pytest.mark.parametrize(
    ("first", "second", "told"),
    [("D", "D", "two different"), ("D", "X", "same time"), ("OC", "OD", "cannot be one day")],
)
def test_two_duties_that_are_no_day_are_refused(nurse, unit, first, second, told):
    make_shift(unit, "X", hour=8, minutes=60)
    make_shift(unit, "OC", hour=0, kind="standby")
    make_shift(unit, "OD", hour=12, kind="standby")
    data = {"first": unit.duties.get(code=first).pk, "second": unit.duties.get(code=second).pk}
    assert told in errors(nurse.post(reverse("combination_create", args=[unit.pk]), data))["__all__"]


def test_a_removed_day_stays_for_the_request_that_names_it(nurse, unit):
    asked, unasked = day_of(unit, "D", "E"), day_of(unit, "E", "N")
    make_request(unit.staff.first(), MARCH, kind=Request.Kind.WANT, combination=asked)
    for row in (asked, unasked):
        nurse.post(reverse("combination_remove", args=[unit.pk, row.pk]))
    assert [(row.code, row.placed) for row in unit.combinations.all()] == [("D+E", False)]


def test_deleting_takes_the_days_of_two_parts_unless_a_request_names_one(client, unit):
    client.force_login(make_administrator())
    make_request(unit.staff.first(), MARCH, kind=Request.Kind.WANT, combination=day_of(unit, "D", "E"))
    day_of(unit, "E", "N")
    for route, row in (("shift_delete", unit.shifts.get(code="E")), ("duty_delete", unit.duties.first())):
        assert client.post(reverse(route, args=[unit.pk, row.pk])).context["deletion_blockers"] == [
            "1 request"
        ]
    night = reverse("shift_delete", args=[unit.pk, unit.shifts.get(code="N").pk])
    assert "1 day of two parts" in client.get(night).context["dependants"]
    client.post(night)
    assert unit.combinations.get().code == "D+E"
    client.post(reverse("unit_delete", args=[unit.pk]))
    assert (Unit.objects.count(), Combination.objects.count()) == (0, 0)
