"""A staff bank has people and logins, and no roster."""

import re

from django.urls import reverse

from scheduling.models.pools import Pool, PoolMember
from scheduling.models.units import Unit
from scheduling.open_shifts.forms.offers import usual_terms
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.pools.forms.pools import NewMemberForm
from scheduling.reports.selectors.downloads import units_in_month, unpublished_days
from tests.factories import make_administrator, make_head_nurse, make_staff, make_unit
from tests.scheduling.open_shifts.support import own_page
from tests.support.staff_side import client_of, march, said


def test_a_head_nurse_makes_a_bank_whose_pages_all_open(site):
    client = client_of(site.head)
    asked = {"name": "Pool", "hospital": site.east.hospital_id, "preset": "bank", "names": "Flo"}
    page = client.post(reverse("unit_create"), asked, follow=True)
    bank = Unit.objects.get(name="Pool", is_bank=True)
    assert list(bank.groups.values_list("name", "is_senior")) == [("senior", True)]
    tabs = dict(
        re.findall(r'href="([^"]+)"[^>]*>([^<]+)', page.text.split('class="tabs"')[1].split("</nav>")[0])
    )
    assert not {"Plan", "Demand", "Rules", "Rosters"} & set(tabs.values())
    assert {client.get(address).status_code for address in tabs} == {200}
    flo = reverse("staff_edit", args=[bank.pk, bank.staff.get().pk])
    assert "Contract hours" not in said(client.get(flo))
    assert client.post(flo, {"name": "Flo B"}).status_code == 302
    settings = reverse("unit_settings", args=[bank.pk])
    assert client.post(settings, {"name": "Nurse bank", "week_start": 0}).status_code == 302
    assert client.get("/").url == reverse("unit_home", args=[site.east.pk])


def test_a_bank_is_the_first_page_only_of_someone_who_has_nothing_else(site):
    Unit.objects.update(is_bank=True)
    bank = site.bank
    assert client_of(make_administrator()).get("/").status_code == 200
    assert client_of(make_head_nurse(bank)).get("/").url == reverse("unit_home", args=[bank.pk])
    ward = make_unit()
    assert client_of(make_administrator()).get("/").url == reverse("unit_home", args=[ward.pk])


def test_pools_and_downloads_expect_nothing_of_it_and_its_people_see_their_shifts(site):
    form = NewMemberForm(instance=PoolMember(pool=Pool.objects.create(name="All")))
    expected = [each.unit for each in units_in_month(march(1))], unpublished_days(march(1))
    assert not any(site.bank in units for units in (*expected, form.fields["unit"].queryset))
    claim_shift(site.offer(), site.bea)
    assert "Tue 2 Mar · Long day" in own_page(site.bea, "portal")
    assert all(
        "Swaps" not in own_page(site.bea, route) for route in ("portal_me", "portal_requests", "portal_ask")
    )
    bank_page = client_of(make_head_nurse(site.bank)).get(reverse("open_shift_list", args=[site.bank.pk]))
    assert "Bea" in said(bank_page)


def test_an_offer_starts_with_the_banks_whose_people_are_in_groups_like_the_units(site):
    doctors, empty = (make_unit(site.east.hospital, name=name, is_bank=True) for name in ("Locums", "New"))
    make_staff(doctors, "Doc", ["Registrar"])
    empty.groups.create(name="senior")
    assert usual_terms(site.east)["to"] == [site.east.pk, site.bank.pk]
    assert set(usual_terms(site.west)["to"]) == {site.west.pk, site.bank.pk, doctors.pk, empty.pk}
    make_staff(empty, "Plain")
    assert usual_terms(site.east)["to"] == [site.east.pk, site.bank.pk, empty.pk]
