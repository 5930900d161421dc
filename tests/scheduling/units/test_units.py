"""Hospitals, units, holidays, and who may see them."""

import datetime as dt

import pytest
from django.contrib.auth.models import AnonymousUser
from django.urls import reverse

from scheduling.access import managed_units, own_staff
from scheduling.catalogue.presets import PRESETS
from scheduling.errors import RefusalError
from scheduling.models.units import Hospital, Unit
from scheduling.planning.selectors.checklist import checklist
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from scheduling.units.forms.hospitals import HospitalForm
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.holidays import holidays_between
from scheduling.units.services.demand import set_demand
from scheduling.units.services.units import open_unit
from tests.factories import (
    make_administrator,
    make_head_nurse,
    make_hospital,
    make_staff,
    make_unit,
    make_user,
)

pytestmark = pytest.mark.django_db
MAY = dt.date(2027, 5, 1), dt.date(2027, 5, 31)


def test_each_role_manages_only_its_own_units(unit):
    other = make_unit()
    assert set(managed_units(make_administrator())) == {unit, other}
    assert list(managed_units(make_head_nurse(unit))) == [unit]
    assert not managed_units(make_user())
    assert not managed_units(AnonymousUser())


def test_a_leaver_keeps_their_record_to_the_end_of_their_last_day(unit):
    today = unit.hospital.today()
    leaving = make_staff(unit, user=make_user(), left=today)
    gone = make_staff(unit, user=make_user(), left=today - dt.timedelta(1))
    assert (own_staff(leaving.user), own_staff(gone.user)) == (leaving, None)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_head_nurse_opens_a_unit_from_a_preset_and_heads_it(nurse, unit, preset):
    data = {"name": "Ward 4", "hospital": unit.hospital_id, "preset": preset, "names": "Ann\nBo"}
    response = nurse.post(reverse("unit_create"), data, follow=True)
    opened = Unit.objects.get(name="Ward 4")
    assert response.redirect_chain == [(reverse("unit_home", args=[opened.pk]), 302)]
    missing = [step.title for step in checklist(opened) if step.needed and not step.done]
    assert ({"Shifts", "Demand"} <= set(missing)) == (preset == "blank")
    assert "Staff" not in missing
    for route in (
        "shift_list",
        "demand_list",
        "request_grid",
        "history_grid",
        "patient_counts",
        "staff_list",
    ):
        assert nurse.get(reverse(route, args=[opened.pk])).status_code == 200


def test_the_checklist_asks_for_members_of_a_group_that_demand_needs(unit):
    senior = unit.groups.create(name="senior")
    set_demand(unit.demand_settings.get(), {DemandTarget(unit.shifts.first(), senior): {0: StaffingLevel(1)}})
    assert [step.title for step in checklist(unit) if step.needed and not step.done] == [
        "Skills and seniority"
    ]
    senior.members.add(unit.staff.first())
    assert all(step.done for step in checklist(unit) if step.needed)


@pytest.mark.parametrize(
    ("preset", "missing"),
    [
        (
            "acute_england",
            ["“Assistant”, which the demand asks for", "“Senior”, so nobody can be Nurse in charge"],
        ),
        ("medical_surgical_us", ["“Days” or “Nights”, so some rules apply to nobody"]),
    ],
)
def test_a_new_units_checklist_names_the_empty_groups_that_it_counts_on(nurse, unit, preset, missing):
    assert str(PRESETS[preset].sources) in nurse.get(reverse("unit_create")).text
    data = {"name": "Ward 4", "hospital": unit.hospital_id, "preset": preset}
    page = nurse.post(reverse("unit_create"), data, follow=True).text
    assert [hint for hint in missing if hint not in page] == []


def test_a_form_sent_twice_at_once_is_refused_the_second_time(unit):
    with pytest.raises(RefusalError, match="same name"):
        open_unit(unit.hospital, unit.name)


def test_a_head_nurse_cannot_open_a_unit_elsewhere_or_twice(nurse, unit):
    data = {"name": unit.name.upper(), "hospital": unit.hospital_id, "preset": "blank"}
    assert "name" in nurse.post(reverse("unit_create"), data).context["form"].errors
    data |= {"hospital": make_hospital().pk, "new_hospital": "Mine"}
    assert "hospital" in nurse.post(reverse("unit_create"), data).context["form"].errors
    assert Unit.objects.count() == 1


def settings_of(unit, **changes):
    return {"name": unit.name, "full_time_hours": 37.5, "wish_weight": 5, "request_notice_days": 0, **changes}


def test_a_weekend_is_stored_in_the_order_in_which_it_runs(nurse, unit):
    nurse.post(reverse("unit_settings", args=[unit.pk]), settings_of(unit, weekend=[0, 6]))
    unit.refresh_from_db()
    assert unit.weekend == [6, 0]


def test_only_an_administrator_appoints_head_nurses(nurse, unit):
    friend = make_user()
    data = settings_of(unit, weekend=[5, 6], head_nurses=[friend.pk])
    nurse.post(reverse("unit_settings", args=[unit.pk]), data)
    assert not friend.headed_units.exists()
    nurse.force_login(make_administrator())
    nurse.post(reverse("unit_settings", args=[unit.pk]), data)
    assert list(unit.head_nurses.all()) == [friend]


def test_a_unit_is_deleted_with_its_rosters_and_then_its_hospital_can_go(client, unit):
    problem = build_problem(unit, MAY[0], 7, None)
    create_roster(unit, problem, problem.empty_grid(), list(unit.staff.all()), None)
    client.force_login(make_administrator())
    hospital, page = (
        reverse("hospital_delete", args=[unit.hospital_id]),
        reverse("unit_delete", args=[unit.pk]),
    )
    assert client.post(hospital).context["deletion_blockers"] == ["1 unit"]
    assert "1 roster" in client.get(page).context["dependants"]
    client.post(page)
    client.post(hospital)
    assert not Hospital.objects.exists()


def test_a_region_is_taken_by_name_and_an_unknown_one_lists_the_choices(client):
    client.force_login(make_administrator())
    data = {"name": "Süd", "timezone": "Europe/Berlin", "country": "DE", "region": "Texas"}
    assert "BY" in client.post(reverse("hospital_create"), data).context["form"].errors["region"][0]
    client.post(reverse("hospital_create"), data | {"region": "bayern"})
    assert dt.date(2027, 5, 27) in holidays_between(make_unit(Hospital.objects.get()), *MAY)


def test_a_head_nurses_holidays_are_her_units_and_an_administrators_can_be_everyones(client):
    unit = make_unit(make_hospital(country="DE"))
    neighbour, page = make_unit(unit.hospital), reverse("holiday_list", args=[unit.pk])
    client.force_login(make_head_nurse(unit))
    client.post(page, {"date": "2027-05-01", "observed": "False", "whole_hospital": "on"})
    client.force_login(make_administrator())
    client.post(
        page, {"date": "2027-05-12", "name": "Nurses' Day", "observed": "True", "whole_hospital": "on"}
    )
    assert [day.day for day in holidays_between(unit, *MAY)] == [6, 12, 17]
    assert [day.day for day in holidays_between(neighbour, *MAY)] == [1, 6, 12, 17]


@pytest.mark.parametrize(
    ("route", "query"),
    [
        ("holiday_list", "year=99999"),
        ("request_grid", "month=0001-01&page=x"),
        ("request_grid", "month=2999-12"),
        ("history_grid", "start=1900-01-01"),
        ("staff_list", "search=%00"),
    ],
)
def test_an_odd_address_still_shows_the_page(nurse, unit, route, query):
    assert nurse.get(f"{reverse(route, args=[unit.pk])}?{query}").status_code == 200


def test_every_country_offered_has_a_calendar(unit):
    codes = [code for code, _name in HospitalForm().fields["country"].choices if code]
    assert {"DE", "TW", "MY"} <= set(codes)
    for unit.hospital.country in codes[::25]:
        assert holidays_between(unit, dt.date(2027, 1, 1), dt.date(2027, 12, 31))


def test_the_first_hospital_is_asked_where_it_is_and_the_next_follows_it(client):
    client.force_login(make_administrator())
    first = {"name": "A", "preset": "blank", "new_hospital": "North"}
    client.post(
        reverse("unit_create"), first | {"country": "DE", "region": "BY", "timezone": "Europe/Berlin"}
    )
    north = Unit.objects.get().hospital
    client.post(reverse("unit_create"), first | {"hospital": north.pk, "new_hospital": "South"})
    places = Unit.objects.values_list("hospital__name", "hospital__country", "hospital__timezone")
    assert set(places) == {("North", "DE", "Europe/Berlin"), ("South", "DE", "Europe/Berlin")}
    assert "public holidays of Germany" in client.get(reverse("hospital_list")).text


def test_a_unit_without_a_head_nurse_leads_to_adding_one(client, unit):
    client.force_login(make_administrator())
    address = reverse("user_create", query={"unit": unit.pk})
    assert address in client.get(reverse("hospital_list")).text
    assert [box.data["selected"] for box in client.get(address).context["form"]["units"]] == [True]
