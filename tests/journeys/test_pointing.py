"""A head nurse points out a roster that has no dates."""

from playwright.sync_api import expect

from tests.factories import make_administrator, make_hospital
from tests.journeys.test_spreadsheets import choose
from tests.scheduling.sheets.support import as_xlsx, people
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways


def test_pointing_with_the_mouse_and_the_keyboard(page, log_in):
    make_hospital()
    log_in(make_administrator())
    page.goto("/units/import/")
    choose(page, as_xlsx([["Ward 5"], *people()]))
    page.get_by_role("gridcell", name="Ada Sample").click()
    page.get_by_role("button", name="Names are here").click()

    expect(page.get_by_role("gridcell", name="Ada Sample")).to_be_focused()
    page.keyboard.press("ArrowRight")
    expect(page.get_by_label("Cell", exact=True)).to_have_value("B2")
    page.get_by_role("button", name="Grid starts here").press("Enter")
    page.get_by_label("First day of the period").fill("2027-03-01")
    page.get_by_role("button", name="Read it again").click()

    expect(page.get_by_text("Read as you pointed: 6 people, 31 days.")).to_be_visible()
    assert_accessible(page)
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)
