"""A head nurse's month, from a preset to the month after."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from scheduling.models.rosters import Roster
from scheduling.units.selectors.published import problem_of
from solvers.check import check
from solvers.formats.roster_file import grid_from_rows
from solvers.rules import Pattern, Stretch, Total
from tests.factories import make_administrator, make_hospital
from tests.journeys.grid import RUN_MILLISECONDS, Grid
from tests.support.browser import assert_accessible

NAMES = [f"Sample {letter}" for letter in "ABCDEFGHIJKLMNOP"]
MONTH, NEXT_MONTH = "2047-08", "2047-09"  # August 2047 ends on a Saturday
KEPT = "Every hard rule kept"


def test_a_ward_is_built_rostered_edited_published_repaired_and_carried_on(page, log_in, worker):
    make_hospital()
    log_in(make_administrator())
    build_ward(page)
    add_leave_and_wishes(page)

    grid = run(page, MONTH)
    assert grid.rows()["Sample A"][9:14] == ["AL"] * 5
    assert grid.rows()["Sample A"][8] != "N"

    grid.cell(2, 9).click()
    grid.press("d", "Space")
    pinned_row = grid.rows()["Sample F"]
    grid.table.get_by_role("rowheader", name="Sample F").click()
    grid.click("Pin or unpin")
    page.get_by_role("button", name="Run again").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("version 2", timeout=RUN_MILLISECONDS)
    rows = grid.wait().rows()
    assert (rows["Sample C"][9], rows["Sample F"]) == ("D", pinned_row)
    assert rows["Sample C"][8] != "N"
    expect(page.locator("#roster-scores")).to_contain_text(KEPT)

    publish(page)
    repair_sick_call(page, grid, "Sample D", rows["Sample D"])
    repaired = grid.rows()
    assert all(repaired[name][:19] == rows[name][:19] for name in NAMES)

    run(page, NEXT_MONTH)
    publish(page)
    assert breaks_across_the_boundary(*Roster.objects.filter(state="published").order_by("start")) == []


def build_ward(page):
    page.goto("/units/new/")
    page.get_by_label("Name of the unit").fill("Ward 9")
    page.get_by_label("Three-shift ward").check()
    page.get_by_label("Names").fill("\n".join(NAMES))
    page.get_by_role("button", name="Create the unit").click()


def add_leave_and_wishes(page):
    def cell(row, day):
        return page.locator("#paint tbody tr").nth(row).locator("td").nth(day)

    page.get_by_role("banner").get_by_role("link", name="Leave and wishes").click()
    page.get_by_label("Month").fill(MONTH)
    expect(page.get_by_role("heading", level=1)).to_contain_text("August 2047")
    page.wait_for_load_state()
    page.get_by_title("Annual leave").click()
    cell(0, 9).drag_to(cell(0, 13))
    expect(cell(0, 13)).to_have_text("AL")
    page.get_by_role("group", name="Off", exact=True).locator("label").click()
    cell(1, 16).click()
    expect(cell(1, 16)).not_to_be_empty()


def run(page, month):
    page.get_by_role("link", name="Plan", exact=True).click()
    page.get_by_label("Month").fill(month)
    page.get_by_text("Advanced", exact=True).click()
    page.get_by_label("Time limit").fill("3")
    page.get_by_role("button", name="Run").click()
    grid = Grid(page).wait()
    expect(page.locator("#roster-scores")).to_contain_text(KEPT)
    return grid


def publish(page):
    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Published")


def repair_sick_call(page, grid, name, codes):
    day = next(day for day in range(19, 31) if codes[day])
    page.get_by_role("link", name="Sick call").click()
    page.get_by_label("Who is away").select_option(label=name)
    page.get_by_label("First day").fill(f"{MONTH}-{day + 1}")
    page.get_by_role("button", name="Find cover").click()
    expect(page.locator(".stand-ins")).to_contain_text("hours in this roster")
    expect(page.get_by_role("button", name="Accept the repair")).to_be_visible(timeout=RUN_MILLISECONDS)
    assert_accessible(page)
    page.get_by_role("button", name="Accept the repair").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Published · version 3")
    assert grid.wait().rows()[name][day] == "SL"
    expect(grid.cell(NAMES.index(name), day)).to_have_class(re.compile("changed"))


def breaks_across_the_boundary(first, second):
    """Check the two months as one period, which needs none of the history that the product carried over."""
    problem = problem_of(first)
    rules = tuple(
        rule
        for rule in problem.rules
        if rule.hard
        and (isinstance(rule, Stretch) or (isinstance(rule, Pattern | Total) and rule.days is None))
        if getattr(rule, "per", "week") != "roster"
    )
    assert len(rules) > 3
    both = replace(
        problem,
        days=first.days + second.days,
        rules=rules,
        rests=tuple(replace(rest, fixed=False) for rest in problem.rests),
    )
    rows = [one.codes + other.codes for one, other in zip(first.rows.all(), second.rows.all(), strict=True)]
    violations = check(both, grid_from_rows(both, rows)).violations
    return [each.message for each in violations if each.charges[-1][0] >= first.days]
