"""Three people answer on their phones, and their weights reach the next run."""

import pytest
from playwright.sync_api import expect

from scheduling.models.runs import Run
from scheduling.samples import imaging
from tests.factories import make_head_nurse, make_hospital
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways

LONE_DAY = "No lone Day shift"


def look_over(page):
    assert_accessible(page)
    assert not scrolls_sideways(page)


def answer_one(page):
    """As someone to whom a lone day matters much more than anything else."""
    before = page.url
    favourite = page.get_by_role("region", name=LONE_DAY)
    if favourite.count():
        favourite.get_by_role("button", name="Much more", exact=True).click()
    else:
        page.get_by_role("button", name="About the same").click()
    page.wait_for_url(lambda url: url != before)


def test_three_people_answer_and_the_next_run_uses_their_weights(page, log_in, worker):
    unit = imaging.load(make_hospital())
    head = make_head_nurse(unit)
    page.set_viewport_size(PHONE)

    log_in(head)
    page.goto(f"/units/{unit.pk}/surveys/")
    page.get_by_role("link", name="New survey").click()
    look_over(page)
    for shift_change in page.get_by_role("checkbox", name="the day after").all():
        shift_change.uncheck()  # That leaves four of the papers' seven, which weigh 0.849 together.
    page.get_by_role("button", name="Open the survey").click()
    expect(page.get_by_text("0 of 16 have answered")).to_be_visible()
    look_over(page)
    survey_page = page.url
    links = [page.get_by_label(f"Link for T0{number}").input_value() for number in (1, 2, 3)]

    for link in links:
        page.context.clear_cookies()
        page.goto(link)
        answer_one(page)
        page.goto(link)  # Called away to a patient, and back.
        expect(page.get_by_text("2 of 6")).to_be_visible()
        if link == links[0]:
            look_over(page)
            expect(page.get_by_role("button", name="Hugely more").last).to_be_in_viewport(ratio=1)
        for _ in range(5):
            answer_one(page)
        expect(page.get_by_role("heading", name="Thank you")).to_be_visible()
    look_over(page)

    log_in(head)
    page.goto(survey_page)
    expect(page.get_by_text("3 of 16 have answered")).to_be_visible()
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Close now").click()
    page.get_by_role("button", name="Use these weights").click()
    expect(page.get_by_text("Runs from now on use these weights")).to_be_visible()
    look_over(page)

    page.goto("/")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("table#roster")).to_be_visible(timeout=300_000)
    run = Run.objects.get()
    weights = {rule.get("label"): rule.get("weight") for rule in run.problem["rules"]}
    assert run.survey == unit.surveys.get()
    assert weights[LONE_DAY] == 0.594
    assert sum(weights[item.title] for item in run.survey.items.all()) == pytest.approx(0.849)
