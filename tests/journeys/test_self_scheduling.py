"""The US unit picks its own six weeks: a window, taps on a phone, a run, and who kept what."""

import datetime as dt
import re

from django.urls import reverse
from playwright.sync_api import expect

from scheduling.models.requests import Request
from scheduling.samples import sample_hospital, services
from scheduling.samples.picks import crowded_taps
from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.self_scheduling.services.picks import save_taps
from tests.factories import make_head_nurse, make_request, make_user
from tests.journeys.grid import Grid
from tests.support.browser import DESKTOP, PHONE, assert_accessible, scrolls_sideways
from tests.support.staff_side import clock

__all__ = ["clock"]


def test_the_us_unit_schedules_itself(page, log_in, clock, run_jobs):
    unit = services.load("us", sample_hospital(), dt.date(2027, 3, 1))
    Request.objects.all().delete()
    head, nurse = make_head_nurse(unit), unit.staff.first()
    nurse.user = make_user()
    nurse.save()

    log_in(head)
    page.goto(reverse("pick_window_list", args=[unit.pk]))
    page.get_by_role("link", name="Open a window").click()
    page.get_by_role("button", name="Open the window").click()
    expect(page.locator(".stats")).to_contain_text("0 of 27")
    window = unit.pick_windows.get()
    sheet = PickSheet(window)
    for row, person in list(enumerate(sheet.staff))[1:]:
        assert not save_taps(PickSheet(window, [person]), list(crowded_taps(sheet, row))).refusals

    page.set_viewport_size(PHONE)
    log_in(nurse.user)
    pick_on_the_phone(page, window, [tap.date for tap in crowded_taps(sheet, 0)])
    assert nurse.picks.count() == 18

    page.set_viewport_size(DESKTOP)
    log_in(head)
    approve_two_wishes_at_once(page, window, sheet.staff[1:3])
    page.goto(window.get_absolute_url())
    expect(page.locator(".stats")).to_contain_text(re.compile(r"27 of 27\s+Picks\s*486"))
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Close now").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Closed")
    page.get_by_role("link", name="Plan this period").click()
    expect(page.locator("#checks")).to_contain_text("27 people have picked shifts")
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit in seconds").fill("2")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    Grid(page).wait()

    # However far the search got, the pages agree with a count of the cells.
    codes = {row.staff_id: row.codes for row in unit.rosters.get().rows.all()}
    picks = window.picks.select_related("shift")
    kept = [
        pick for pick in picks if codes[pick.staff_id][(pick.date - window.start).days] == pick.shift.code
    ]
    own = sum(pick.staff_id == nurse.pk for pick in kept)
    expect(page.locator("#roster-scores")).to_contain_text(f"Picks kept {len(kept)} of 486")
    expect(page.locator("#by-person tr", has_text=nurse.name)).to_contain_text(f"{own} of 18")
    page.get_by_role("link", name="Publish", exact=True).click()
    for reason in page.locator("[name=reason]").all():  # A starved search may leave a rule broken.
        reason.fill("To be mended later")
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Published")

    page.set_viewport_size(PHONE)
    log_in(nurse.user)
    page.goto(reverse("portal"))
    page.get_by_role("link", name="See which of your picks were kept").click()
    expect(page.locator("main")).to_contain_text(f"keeps {own} of 18 picks")
    expect(page.locator("#not-kept li")).to_have_count(18 - own)


def pick_on_the_phone(page, window, dates):
    def day(date):
        return page.locator(f"#day-{date} button")

    page.goto(reverse("portal"))
    page.get_by_role("link", name="Pick your shifts by").click()
    said, total = page.locator("#picks-said"), page.locator("#picks-total")
    expect(page.locator("#picks button")).to_have_count(42)  # Days, and no nights.
    assert "nurse 0" not in page.locator("#picks").inner_text()

    day(window.dates[1]).evaluate("button => { button.click(); button.click(); }")
    expect(total).to_contain_text("12 h of 216 h")
    for date in window.dates[2:5]:
        day(date).click()
    expect(total).to_contain_text("48 h of 216 h")
    expect(page.locator("#picks-notes")).to_contain_text("No rostered overtime: at most 40 hours a week")
    assert_accessible(page)
    assert not scrolls_sideways(page)

    page.context.set_offline(True)
    for date in sorted(set(dates) ^ set(window.dates[1:5]), key=lambda each: (each in dates, each)):
        day(date).click()
    expect(said).to_contain_text("No connection")
    assert window.picks.filter(staff__user__isnull=False).count() == 4
    page.context.set_offline(False)
    expect(total).to_contain_text("216 h of 216 h")

    day(next(date for date in reversed(window.dates) if date not in dates)).click()
    expect(said).to_contain_text("reached the limit of 216 h")
    expect(page.locator("#picks [aria-pressed=true]")).to_have_count(18)


def approve_two_wishes_at_once(page, window, people):
    for person in people:
        make_request(person, window.end + dt.timedelta(1), status=Request.Status.PENDING, from_portal=True)
    page.goto(reverse("request_inbox", args=[window.unit_id]))
    page.get_by_label("Select all 2").check()
    page.get_by_role("button", name="Approve the ticked").click()
    expect(page.locator("main")).to_contain_text("Approved: 2")
