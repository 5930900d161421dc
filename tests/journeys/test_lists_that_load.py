"""Parts of a page that are fetched when they are wanted."""

from django.urls import reverse
from playwright.sync_api import expect

from scheduling.models.units import Hospital
from scheduling.rosters.services.editing import set_pins
from tests.factories import make_administrator
from tests.scheduling.rosters.support import make_roster, url


def test_the_region_is_asked_for_as_soon_as_the_country_needs_one(page, log_in):
    log_in(make_administrator())
    page.goto(reverse("unit_create"))
    region = page.get_by_label("Region")
    expect(region).to_be_hidden()
    page.get_by_label("Name of the unit").fill("Ward")
    page.get_by_label("Name of the hospital").fill("General")
    for country, zone in (("IN", "Asia/Kolkata"), ("MN", ""), ("GB", "Europe/London")):
        page.get_by_label("Country").select_option(country)
        expect(page.get_by_label("Time zone")).to_have_value(zone)
    region.select_option(label="England")
    page.get_by_role("button", name="Create the unit").click()
    expect(page.get_by_role("heading", name="Plan a roster")).to_be_visible()

    page.goto(reverse("unit_create"))
    expect(region).to_be_hidden()
    page.get_by_label("Name of the unit").fill("Ward")
    page.get_by_label("Or a new hospital").fill("Royal")
    expect(region).to_have_value("ENG")
    region.select_option(label="Scotland")
    page.get_by_role("button", name="Create the unit").click()
    expect(page.get_by_role("heading", name="Plan a roster")).to_be_visible()
    assert list(Hospital.objects.values_list("name", "region")) == [("General", "ENG"), ("Royal", "SCT")]


def test_and_so_many_more_opens_in_the_audit_trail(page, log_in):
    user, roster = make_administrator(), make_roster("D" * 20)
    set_pins(roster, [(0, day) for day in range(20)], True, user)
    log_in(user)
    page.goto(url("roster_history", roster))
    page.get_by_role("link", name="and 8 more").click()
    expect(page.locator(".moves li")).to_have_count(20)
    expect(page.get_by_text("Created")).to_be_visible()
