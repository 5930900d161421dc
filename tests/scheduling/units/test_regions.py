"""A hospital's region, and holidays that were added by hand."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.units import Holiday, Hospital, Unit
from scheduling.units.selectors.holidays import holidays_between
from scheduling.units.services.holidays import set_holiday
from tests.factories import make_administrator, make_head_nurse, make_hospital, make_unit

pytestmark = pytest.mark.django_db
EASTER_MONDAY, CHRISTMAS, PLAIN_DAY = dt.date(2027, 3, 29), dt.date(2030, 12, 25), dt.date(2030, 6, 12)
DEEPAVALI = dt.date(2025, 10, 20)


@pytest.fixture(autouse=True)
def administrator(db, client):
    client.force_login(make_administrator())


def open_unit(client, **place):
    sent = {"name": "Ward", "new_hospital": "General", "timezone": "UTC", **place}
    sent["preset"] = client.get(reverse("unit_create")).context["form"]["preset"].initial
    return client.post(reverse("unit_create"), sent)


def is_holiday(unit, date):
    return date in holidays_between(unit, date, date)


@pytest.mark.parametrize(
    ("country", "name", "date"), [("GB", "England", EASTER_MONDAY), ("MY", "Selangor", DEEPAVALI)]
)
def test_the_first_unit_asks_for_a_region_where_regions_differ(client, country, name, date):
    asked = open_unit(client, country=country)
    assert list(asked.context["form"].errors) == ["region"]
    assert f">{name}</option>" in asked.text
    open_unit(client, country=country, region=name)
    assert is_holiday(Unit.objects.get(), date)


@pytest.mark.parametrize("place", [{"country": "SG"}, {"country": ""}, {"country": "FR", "region": "-"}])
def test_nobody_is_pressed_for_a_region_where_none_applies(client, place):
    open_unit(client, **place)
    unit = Unit.objects.get()
    assert is_holiday(unit, CHRISTMAS) == bool(place["country"])
    assert "no region yet" not in client.get(reverse("holiday_list", args=[unit.pk])).text


def test_a_second_hospital_can_be_in_another_region(client):
    open_unit(client, hospital=make_hospital(country="GB", region="ENG").pk, region="SCT")
    assert Hospital.objects.get(name="General").region == "SCT"


@pytest.mark.parametrize("route", ["hospital_create", "unit_upload"])
def test_the_other_forms_that_make_a_hospital_ask_too(client, route):
    sent = {"name": "General", "new_hospital": "General", "country": "DE", "timezone": "UTC"}
    assert "region" in client.post(reverse(route), sent).context["form"].errors


def test_a_hospital_without_a_region_is_told_until_it_has_one(client):
    unit = make_unit(make_hospital(country="GB"))
    pages = [
        reverse("hospital_list"),
        *(reverse(name, args=[unit.pk]) for name in ("unit_home", "holiday_list")),
    ]
    assert all("no region yet" in client.get(each).text for each in pages)
    sent = {"name": "General", "country": "GB", "region": "WLS", "timezone": "UTC"}
    client.post(reverse("hospital_edit", args=[unit.hospital_id]), sent)
    assert not any("no region yet" in client.get(each).text for each in pages)


def remove(client, unit, date, scope):
    return client.post(
        reverse("holiday_list", args=[unit.pk]), {"date": date, "remove": scope}, follow=True
    ).text


def test_an_added_holiday_is_removed_and_one_of_the_countrys_is_not(client):
    unit = make_unit(make_hospital(country="GB", region="ENG"))
    set_holiday(unit, PLAIN_DAY, "Mistake", observed=True)
    assert (
        client.get(reverse("holiday_list", args=[unit.pk]), {"year": 2030}).text.count('name="remove"') == 1
    )
    assert "Mistake" not in remove(client, unit, PLAIN_DAY, "unit")
    assert not Holiday.objects.exists()
    assert "nothing was removed" in remove(client, unit, CHRISTMAS, "unit")


def test_only_an_administrator_removes_a_holiday_of_the_whole_hospital(client):
    unit = make_unit()
    set_holiday(unit, PLAIN_DAY, "Mistake", observed=True, whole_hospital=True)
    set_holiday(make_unit(unit.hospital), PLAIN_DAY, "Mistake", observed=False)
    client.force_login(make_head_nurse(unit))
    assert "nothing was removed" in remove(client, unit, PLAIN_DAY, "hospital")
    client.force_login(make_administrator())
    remove(client, unit, PLAIN_DAY, "hospital")
    assert not Holiday.objects.exists()
