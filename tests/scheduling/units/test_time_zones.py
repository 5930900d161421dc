"""A new hospital's time zone follows its country, and is asked for where the country does not settle it."""

import pytest
from django.urls import reverse

from scheduling.catalogue.presets import PRESETS
from scheduling.models.units import Hospital
from tests.factories import make_administrator

pytestmark = pytest.mark.parametrize("route", ["hospital_create", "unit_create"])


@pytest.fixture
def create(db, client, route):
    client.force_login(make_administrator())
    sent = {"name": "General", "new_hospital": "General", "region": "-", "preset": next(iter(PRESETS))}
    return lambda country, zone: client.post(reverse(route), sent | {"country": country, "timezone": zone})


@pytest.mark.parametrize(
    ("country", "chosen", "stored"),
    [("IN", "", "Asia/Kolkata"), ("DE", "", "Europe/Berlin"), ("US", "America/Denver", "America/Denver")],
)
def test_the_zone_is_the_chosen_one_or_else_the_countrys(create, country, chosen, stored):
    create(country, chosen)
    assert Hospital.objects.get().timezone == stored


@pytest.mark.parametrize("country", ["US", "ES", ""])
def test_a_zone_is_never_guessed(create, country):
    assert list(create(country, "").context["form"].errors) == ["timezone"]
    assert not Hospital.objects.exists()
