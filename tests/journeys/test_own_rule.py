"""A head nurse draws a pattern of her own, weighs it, and switches it off."""

from playwright.sync_api import expect

from tests.factories import make_head_nurse, make_ward
from tests.scheduling.catalogue.support import publish_rows, report_for
from tests.support.browser import assert_accessible


def test_a_pattern_is_drawn_weighed_and_switched_off(page, log_in):
    unit = make_ward()
    log_in(make_head_nurse(unit))
    page.goto(f"/units/{unit.pk}/rules/")
    page.get_by_role("link", name="Add a rule").click()
    assert_accessible(page)
    page.get_by_role("link", name="A pattern of your own").click()
    for box in ("Day 1: Night", "Day 2: any day off", "Day 3: Day"):
        page.get_by_label(box, exact=True).check()
    label = "Avoid Night, then any day off, then Day"
    expect(page.locator("form").get_by_role("status")).to_contain_text(label)
    page.get_by_label("Very important").check()
    page.get_by_text("Advanced").click()
    expect(page.get_by_label("Weight")).to_have_value("200")
    page.get_by_label("Weight").fill("7")
    expect(page.get_by_label("Nice to have")).to_be_checked()
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("link", name=label)).to_be_visible()
    assert_accessible(page)
    assert report_for(unit, "N-D").penalty == 7

    with page.expect_navigation():
        page.get_by_role("switch").click()
    assert report_for(unit, "N-D").penalty == 0

    publish_rows(unit, "NNN")
    page.goto(f"/units/{unit.pk}/fairness/")
    expect(page.get_by_role("row", name="S01")).to_contain_text("+2.5")
    assert_accessible(page)
