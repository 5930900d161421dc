"""On a phone: an invitation, a request and a swap, each followed through to the calendar feed."""

import pytest
from icalendar import Calendar
from playwright.sync_api import expect

from scheduling.models.rosters import Roster
from scheduling.rosters.services.publishing import publish
from tests.factories import make_staff
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways
from tests.support.staff_side import Ward, clock, link_in, mailbox, march, published_roster

__all__ = ["clock", "mailbox"]


@pytest.fixture
def ward(page, clock):
    page.set_viewport_size(PHONE)
    page.on("dialog", lambda dialog: dialog.accept())
    return Ward()


def tap(page, name, role="link"):
    page.get_by_role(role, name=name).first.click()
    page.wait_for_load_state()
    assert_accessible(page)
    assert not scrolls_sideways(page)


def feed_address(page):
    page.goto("/me/totals/")
    tap(page, "Get a calendar link", "button")
    return page.get_by_label("Private link").input_value()


def shifts_in(page, address):
    events = Calendar.from_ical(page.request.get(address).body()).events
    return {event.start.date(): str(event["summary"]) for event in events}


def test_a_newcomer_joins_and_her_leave_stays_free_in_the_feed(page, log_in, ward, mailbox, worker):
    make_staff(ward.unit, "Eve", email="eve@example.org")
    ward.unit.staff.filter(name__in=["Cat", "Dev"]).update(joined=march(8))  # So Eve works the first week.
    log_in(ward.head)
    page.goto(f"/units/{ward.unit.pk}/inbox/")
    tap(page, "Staff logins")
    tap(page, "not yet invited", "button")

    page.context.clear_cookies()
    page.goto(link_in(mailbox.collect()[0]))
    for label in ("Password", "The same again"):
        page.get_by_label(label, exact=True).fill("quiet-corridor-41")
    tap(page, "Create my account", "button")
    eve = ward.unit.staff.get(name="Eve")
    tap(page, "Ask for leave or a wish")
    page.get_by_label("From").fill("2027-03-08")
    page.get_by_label("Until").fill("2027-03-21")
    tap(page, "Send", "button")
    expect(page.get_by_text("Waiting", exact=True)).to_be_visible()

    log_in(ward.head)
    page.goto(f"/units/{ward.unit.pk}/inbox/")
    expect(page.get_by_text("needs 3, and would have 4")).to_be_visible()
    assert_accessible(page)
    tap(page, "Approve", "button")
    page.goto("/")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("table#roster")).to_be_visible(timeout=300_000)
    publish(Roster.objects.get(), ward.head)

    log_in(eve.user)
    page.goto("/")
    expect(page.get_by_text("Your request for Mon 8 Mar is approved")).to_be_visible()
    tap(page, "Requests")
    expect(page.get_by_text("The published roster has it")).to_be_visible()
    tap(page, "Roster")
    shifts = shifts_in(page, feed_address(page))
    assert march(1) in shifts
    assert not [day for day in shifts if march(8) <= day <= march(21)]


def test_a_swap_goes_from_one_phone_to_another_and_into_both_feeds(page, log_in, ward, mailbox):
    published_roster(ward.unit, Ann="D------", Ben="--E----")
    feeds = []
    for staff in (ward.ben, ward.ann):
        log_in(staff.user)
        feeds.append(feed_address(page))
    assert [shifts_in(page, feed) for feed in feeds] == [{march(3): "Evening"}, {march(1): "Day"}]

    tap(page, "Shifts")
    tap(page, "Swap Mon 1 Mar")
    page.locator("summary", has_text="Ben").click()
    tap(page, "I take Wed 3 Mar", "button")

    log_in(ward.ben.user)
    page.goto(link_in(mailbox.collect()[-1]))
    tap(page, "Accept", "button")

    log_in(ward.head)
    page.goto(f"/units/{ward.unit.pk}/inbox/")
    expect(page.get_by_text("Ben takes Mon 1 Mar")).to_be_visible()
    tap(page, "Approve", "button")
    expect(page.get_by_text("A new version of the roster is published")).to_be_visible()

    assert [shifts_in(page, feed) for feed in feeds] == [{march(1): "Day"}, {march(3): "Evening"}]
    told = [mail["To"] for mail in mailbox.collect() if "have changed" in mail["Subject"]]
    assert told == ["ann@example.org", "ben@example.org"]
