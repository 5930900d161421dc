"""What the set-up pages do by script."""

import datetime as dt

from django.urls import reverse
from playwright.sync_api import expect

from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from tests.factories import make_head_nurse, make_ward
from tests.support.browser import assert_accessible


def test_leave_is_dragged_and_wishes_are_clicked_and_typed(page, log_in):
    unit = make_ward(staff=3)
    log_in(make_head_nurse(unit))
    page.goto(f"{reverse('request_grid', args=[unit.pk])}?month=2027-03")

    def cell(row, day):
        return page.locator("#paint tbody tr").nth(row).locator("td").nth(day - 1)

    cell(1, 9).hover()
    page.mouse.down()
    cell(0, 5).hover()
    page.mouse.up()
    expect(page.locator("#paint td.tone-leave")).to_have_count(10)
    expect(page.locator("#away td").nth(4)).to_have_text("2")

    page.get_by_label("Against Night").check()
    cell(2, 1).click()
    for key in ("ArrowRight", "Shift+ArrowRight", "Enter", "ArrowLeft", "Delete"):
        page.keyboard.press(key)
    expect(page.locator("#paint")).not_to_have_attribute("aria-busy", "true")
    expect(cell(2, 2)).to_be_focused()
    assert [wish.days() for wish in unit.staff.last().requests.all()] == [
        [dt.date(2027, 3, 1)],
        [dt.date(2027, 3, 3)],
    ]
    assert_accessible(page)


def test_a_demand_row_is_filled_from_monday(page, log_in):
    unit = make_ward()
    log_in(make_head_nurse(unit))
    page.goto(reverse("demand_list", args=[unit.pk]))
    page.get_by_label("D, Monday, ideal").fill("2")
    page.get_by_label("D, Monday, maximum").fill("3")
    page.get_by_role("button", name="Same all week").first.click()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("The demand is saved.")).to_be_visible()
    table = demand_table(unit.demand_settings.get())
    assert table[DemandTarget(unit.duties.first())] == dict.fromkeys(range(7), StaffingLevel(1, 2, 3))
    assert_accessible(page)
