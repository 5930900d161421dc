"""Log in, pick a month, click Run, and take the workbook away."""

import re

import openpyxl
from playwright.sync_api import expect

from scheduling.samples import imaging, sample_hospital
from tests.factories import make_head_nurse
from tests.journeys.grid import Grid
from tests.support.browser import scrolls_sideways


def test_from_the_login_page_to_a_workbook_that_matches_the_grid(page, request):
    make_head_nurse(imaging.load(sample_hospital()), username="head", password="a sample password")
    page.goto("/")
    page.fill("[name=username]", "head")
    page.fill("[name=password]", "a sample password")
    page.keyboard.press("Enter")
    page.get_by_label("Month").fill("2027-03")
    page.get_by_role("button", name="Run").click()

    expect(page.get_by_role("progressbar")).to_be_visible()
    page.reload()
    expect(page.get_by_role("button", name="Stop and keep the best")).to_be_visible()
    request.getfixturevalue("worker")  # Only now, or the run could end before its progress is seen.
    grid = Grid(page).wait()

    rows = grid.rows()
    assert [len(codes) for codes in rows.values()] == [31] * 16
    expect(page.locator("#roster-scores")).to_contain_text(
        re.compile(r"Every hard rule kept.*Penalty.*Run time", re.S)
    )
    assert not scrolls_sideways(page)
    assert page.locator(".month-frame").evaluate("frame => frame.scrollWidth <= frame.clientWidth")

    with page.expect_download() as download:
        page.get_by_role("link", name="Excel").click()
    with download.value.path().open("rb") as file:
        sheet = openpyxl.load_workbook(file, data_only=True).worksheets[0]
    lines = {name: [code or "" for code in codes[:31]] for name, *codes in sheet.iter_rows(values_only=True)}
    assert {name: lines[name] for name in rows} == rows
