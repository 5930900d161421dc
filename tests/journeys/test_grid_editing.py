"""The grid by mouse and by keyboard, on screen and on paper."""

import re

import pytest
from playwright.sync_api import expect

from scheduling.rosters.services.publishing import publish
from solvers.problem import Duty
from tests.factories import make_administrator
from tests.journeys.grid import Grid
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    WITH_STANDBY,
    make_roster,
    set_cell,
    text_of,
)
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways


@pytest.fixture
def show(page, log_in):
    log_in(make_administrator())

    def open_grid(roster):
        page.goto(roster.get_absolute_url())
        return Grid(page).wait()

    return open_grid


def test_everything_can_be_done_by_keyboard(page, show):
    roster = make_roster("---- ----")
    grid = show(roster)
    page.get_by_role("button", name="Redo").focus()
    grid.press("Tab", "d", "ArrowRight", "Shift+ArrowRight", "e")
    assert grid.text() == "DEE- ----"
    grid.press("ArrowDown", "Enter", "ArrowUp", "ArrowUp", "Enter")
    assert grid.text() == "DEE- --N-"
    grid.press("Control+x", "Control+Home", "Enter")
    assert grid.text() == "NEE- --D-"
    grid.press("ArrowRight", "Delete", "Control+z", "Control+z", "Control+y")
    assert grid.text() == text_of(roster) == "NEE- --D-"
    grid.press("Shift+Space", "Space", "End", "Control+Space", "Space")
    assert [row.pins for row in roster.rows.all()] == [[0, 1, 2, 3], [3]]
    expect(grid.cell(0, 3)).to_be_focused()


def test_a_code_that_begins_another_is_set_on_moving_away(show):
    grid = show(make_roster("--", duties=(Duty("D", "D"), Duty("D2", "D"))))
    grid.cell(0, 0).click()
    grid.press("d", "ArrowRight", "d", "2")
    assert grid.rows()["S01"] == ["D", "D2"]
    grid.press("l", "d", "ArrowLeft")  # No code is LD, and its D alone must not be set.
    assert grid.rows()["S01"] == ["D", "D2"]


def test_days_of_several_parts_are_typed_picked_and_pasted(page, show):
    grid = show(make_roster("----- DDD--", **WITH_STANDBY))
    grid.cell(0, 0).click()
    for text in ("e+d+oc", "m+al/2", "al/2", "+oc"):
        page.keyboard.type(text)
        page.keyboard.press("ArrowRight")
    assert grid.rows()["S01"] == ["D+E+OC", "M+AL½", "AL½", "OC", ""]

    grid.cell(1, 0).click()
    grid.click("+OC")
    grid.cell(1, 1).dblclick()
    grid.click("Add to this day…")
    page.locator("#roster-picker").get_by_role("button", name="Evening").click()
    expect(page.locator("#roster-inspector")).to_contain_text("15:00 + Evening")
    grid.press("Shift+ArrowLeft", "Control+c", "End", "ArrowLeft", "Control+v")
    assert grid.rows()["S02"] == ["D+OC", "D+E", "D", "D+OC", "D+E"]
    assert_accessible(page)

    grid.press("End", "Control+v")
    expect(page.locator("#roster-notice")).to_contain_text("Nothing was pasted")
    grid.press("+", "d")
    expect(page.locator("#roster-notice")).to_contain_text("S02, Fri 8 Mar: “D” and “D” are at the same time")


def test_by_mouse_violations_totals_and_cover_follow_each_edit(page, show):
    grid = show(make_roster("N- DD", [NO_DAY_AFTER_NIGHT, ONE_BY_DAY]))
    grid.cell(0, 1).click()
    grid.click("Swap")
    grid.cell(1, 1).click()
    assert grid.text() == "ND D-"
    expect(grid.cell(0, 0)).to_have_class(re.compile("hard"))
    expect(grid.table.locator("tbody td.total").first).to_have_text("2")
    grid.press("ArrowUp")
    expect(page.locator("#roster-inspector")).to_contain_text("Rest after a night")
    assert_accessible(page)

    page.get_by_label("Reason for breaking the rule").fill("She asked for it")
    grid.click("Allow")
    expect(grid.cell(0, 0)).to_have_class(re.compile("allowed"))

    grid.cell(1, 0).dblclick()
    page.locator("#roster-picker").get_by_role("button", name="Off").click()
    expect(grid.table.locator("tfoot tr.cover td").first).to_have_text("0↓")
    grid.click("Later")
    page.get_by_label("Bank or agency name").fill("Bank nurse")
    grid.click("Give the gap")
    expect(grid.table.locator("tfoot tr.cover td").first).to_have_text("1")
    expect(grid.table.locator("tr.agency")).to_contain_text("Bank nurse")


def test_a_second_editor_is_named_and_not_overwritten(page, show):
    roster = make_roster("--")
    grid = show(roster)
    set_cell(roster, 0, 0, "N", make_administrator(first_name="Deputy"))
    grid.cell(0, 0).click()
    grid.click("D")
    expect(page.locator("#roster-notice")).to_contain_text("Deputy has changed S01")
    assert grid.text() == text_of(roster) == "N-"


def test_names_and_dates_stay_in_view_on_a_phone(page, show):
    page.set_viewport_size(PHONE)
    grid = show(make_roster(" ".join(["D" * 31] * 40)))
    grid.cell(0, 0).click()
    grid.press("Control+End")
    expect(grid.cell(39, 30)).to_be_in_viewport()
    expect(grid.table.locator("tbody th").last).to_be_in_viewport()
    expect(grid.table.locator("thead th[data-day]").last).to_be_in_viewport()
    assert not scrolls_sideways(page)


def test_a_month_of_thirty_people_prints_on_one_a4_landscape_page(page, show):
    show(publish(make_roster(" ".join(["DDEE-NN--" * 3 + "DDEE"] * 30)), None))
    pdf = page.pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", pdf)
    assert [(round(int(width), -1), round(int(height), -1)) for width, height in sizes] in (
        [(840, 590)],
        [(840, 600)],
    )


def test_grouped_and_filtered_rows_are_edited_and_printed_as_they_are_shown(page, show):
    rest = "-" * 40
    roster = make_roster(f"ND{rest} --{rest} --{rest} --{rest}", [NO_DAY_AFTER_NIGHT], seniors=[1, 3])
    grid = show(roster)
    names = grid.table.locator("tbody tr:visible th")

    def saved():
        return [row[:2] for row in text_of(roster).split()]

    page.get_by_label("Group by").select_option(label="senior")
    expect(names).to_have_text(["senior (2)", "S02", "S04", "Anyone but senior (2)", "S01", "S03"])
    grid.cell(5, 0).click()
    grid.press("e", "ArrowUp", "Control+c", "ArrowUp", "Control+v")
    assert saved() == ["ND", "--", "E-", "N-"]

    page.get_by_label("Show", exact=True).select_option(label="senior")
    page.reload()
    grid.table.locator("th[data-day]").nth(1).click()
    grid.press("e", "Space")
    expect(names).to_have_text(["senior (2)", "S02", "S04"])
    assert (saved(), [row.pins for row in roster.rows.all()]) == (
        ["ND", "-E", "E-", "NE"],
        [[], [1], [], [1]],
    )
    grid.press("Control+c", "ArrowDown", "Control+v")
    expect(page.locator("#roster-notice")).to_contain_text("Nothing was pasted")
    grid.press(*["Control+z"] * 4)
    expect(page.locator("#roster-notice")).to_contain_text("S03 on Mon 4 Mar, whose row is hidden")
    assert saved() == ["ND", "--", "E-", "--"]
    expect(grid.table.locator("thead .total").last).to_be_in_viewport()
    assert_accessible(page)

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    sheets = page.locator(".paper .sheet").all_text_contents()
    assert len(sheets) == 2
    for words in (
        "Filtered: senior, 2 of 4",
        "Page 2 of 2",
        "March 2047",
        "April 2047",
        "S04",
        "Annual leave",
    ):
        assert words in sheets[1]
    assert "S01" not in "".join(sheets)
    page.evaluate("dispatchEvent(new Event('afterprint'))")

    page.locator("#hard-rules [data-show]").click()
    expect(grid.table.locator("tr[data-row='0'] td").first).to_be_focused()
    expect(page.locator("#rows-note")).to_be_hidden()
    grid.press("Control+z")
    assert saved() == ["ND", "--", "--", "--"]
