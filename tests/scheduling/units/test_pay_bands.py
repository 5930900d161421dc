"""The pages for pay bands."""

import datetime as dt

from django.urls import reverse

from tests.factories import make_head_nurse, make_unit
from tests.support.staff_side import client_of, said

NIGHTS = {"name": "Nights", "days": [6, 7], "start": "20:00", "end": "06:00"}


def test_a_band_is_added_changed_and_deleted(db):
    unit = make_unit()
    client, listed = client_of(make_head_nurse(unit)), reverse("pay_band_list", args=[unit.pk])
    assert listed in client.get(reverse("unit_settings", args=[unit.pk])).text
    assert "No pay bands" in client.get(listed).text
    page = client.post(reverse("pay_band_create", args=[unit.pk]), NIGHTS, follow=True)
    assert "Sunday, Holidays · 20:00–06:00" in said(page)
    ids = unit.pk, unit.pay_bands.get().pk
    client.post(reverse("pay_band_edit", args=ids), NIGHTS | {"end": "07:00"})
    assert list(unit.pay_bands.values_list("days", "end")) == [([6, 7], dt.time(7))]
    client.post(reverse("pay_band_delete", args=ids))
    assert not unit.pay_bands.exists()


def test_a_band_needs_a_day_and_a_name_of_its_own(db):
    unit = make_unit()
    client, create = client_of(make_head_nurse(unit)), reverse("pay_band_create", args=[unit.pk])
    client.post(create, NIGHTS)
    page = said(client.post(create, NIGHTS | {"name": "nights", "days": []}))
    assert "Tick at least one day." in page
    assert "is already in use here" in page
