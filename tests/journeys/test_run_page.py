"""The first page answers as it is filled in, and a long search can be watched and stopped."""

from playwright.sync_api import expect

from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.models.runs import Run
from scheduling.units.services.rules import add_rule
from tests.factories import make_head_nurse, make_ward
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways


def test_the_checks_follow_the_people_and_the_period(page, log_in):
    log_in(make_head_nurse(make_ward(3)))
    page.goto("/")
    expect(page.get_by_role("button", name="Run")).to_have_count(1)
    page.get_by_text("Staff taking part").click()
    page.get_by_label("S02").check()
    expect(page.locator("#taking-part")).to_have_text("2 of 3")
    expect(page.locator("#checks")).to_contain_text("cannot keep every hard rule")

    page.get_by_text("Other dates").click()
    page.get_by_label("First day").fill("2031-03-21")
    page.get_by_label("Last day").fill("2031-04-20")
    expect(page.locator("#checks")).to_contain_text("21 Mar to 20 Apr 2031")
    page.get_by_label("Month").fill("2031-05")
    expect(page.locator("#checks")).to_contain_text("May 2031 cannot")
    expect(page.get_by_label("S02")).to_be_checked()
    assert_accessible(page)
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)


def test_a_papers_method_is_watched_and_stopped_with_its_best_kept(page, log_in, worker):
    unit = make_ward(4)
    add_rule(unit, StretchLength(most=1), weight=1)  # out of reach, so the search never ends early
    log_in(make_head_nurse(unit))
    page.goto("/")
    page.get_by_text("Advanced").click()
    page.get_by_label("Method").select_option("pso-repair")
    page.get_by_label("Iterations").fill("1000000")
    page.get_by_role("button", name="Run").click()

    expect(page.locator(".chart canvas")).to_be_visible(timeout=120_000)
    assert_accessible(page)
    page.get_by_role("button", name="Stop and keep the best").click()
    expect(page.locator("table#roster")).to_be_visible()
    run = Run.objects.get()
    assert (run.settings["iterations"], run.job.stop, run.status) == (1_000_000, "keep", "feasible")
