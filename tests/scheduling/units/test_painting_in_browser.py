"""Strokes that fail or need an answer, and the leave grid's month box."""

import datetime as dt

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.models.requests import Request
from tests.factories import make_head_nurse, make_request, make_ward
from tests.support.browser import assert_accessible

GRIDS = {"request_grid": "month=2027-03", "history_grid": "start=2027-03-01"}


@pytest.fixture
def unit(page, log_in):
    unit = make_ward(staff=2)
    log_in(make_head_nurse(unit))
    return unit


def open_grid(page, unit, route="request_grid"):
    page.goto(f"{reverse(route, args=[unit.pk])}?{GRIDS[route]}")


def cell(page, row, day):
    return page.locator("#paint tbody tr").nth(row).locator("td").nth(day - 1)


def click(page, target):
    target.click()
    expect(page.locator("#paint")).not_to_have_attribute("aria-busy", "true")


def paint_offline(page, row, day):
    page.context.set_offline(True)
    click(page, cell(page, row, day))
    page.context.set_offline(False)


@pytest.mark.parametrize(("route", "code"), [("request_grid", "AL"), ("history_grid", "D")])
def test_a_failed_stroke_stays_marked_until_it_is_saved(page, unit, route, code):
    open_grid(page, unit, route)
    paint_offline(page, 0, 3)
    click(page, cell(page, 0, 2))
    expect(cell(page, 0, 2)).to_have_text(code)
    expect(cell(page, 0, 3)).to_contain_class("unsaved")
    expect(page.get_by_text("are not saved")).to_be_visible()
    assert_accessible(page)
    click(page, page.get_by_role("button", name="Save them again"))
    expect(page.locator("#paint .unsaved")).to_have_count(0)
    expect(page.get_by_text("are not saved")).to_be_hidden()
    page.reload()
    expect(cell(page, 0, 3)).to_have_text(code)


def test_a_failed_stroke_cannot_undo_a_later_one_on_the_same_day(page, unit):
    open_grid(page, unit)
    paint_offline(page, 0, 3)
    page.get_by_label("Erase").check()
    click(page, cell(page, 0, 3))
    expect(page.get_by_text("are not saved")).to_be_hidden()
    assert not Request.objects.exists()


def test_a_wish_dragged_over_a_must_asks_first(page, unit):
    make_request(unit.staff.first(), dt.date(2027, 3, 1), dt.date(2027, 3, 3), must=True)
    open_grid(page, unit)
    page.get_by_label("For Night").check()
    click(page, cell(page, 0, 2))
    expect(page.get_by_text("S01 has “Must be off”, Tue 2 Mar")).to_be_visible()
    page.get_by_role("button", name="Close").click()
    expect(page.get_by_text("S01 has “Must be off”, Tue 2 Mar")).to_be_hidden()
    expect(cell(page, 0, 2)).to_have_text("Off")
    click(page, cell(page, 0, 2))
    click(page, page.get_by_role("button", name="Remove the must on those days"))
    assert [cell(page, 0, day).inner_text() for day in (1, 2, 3)] == ["Off", "N", "Off"]


def test_a_year_can_be_typed_in_the_month_box(page, unit):
    open_grid(page, unit)
    page.get_by_label("Month").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.type("2028", delay=200)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Leave and wishes, March 2028")
    page.get_by_label("Month").fill("2028-05")  # as the browser's picker does, with no keys
    expect(page.get_by_role("heading", level=1)).to_have_text("Leave and wishes, May 2028")
