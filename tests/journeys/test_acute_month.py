"""Four weeks of the acute ward, from a request for leave to the payroll, against figures worked by hand.

Everybody is on 37.5 h a week. A long day and a night are each 12.5 h, less an unpaid hour.
"""

import csv
import datetime as dt
import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.journeys.acute_ward import SHIFTS, AcuteWard, team_of
from tests.support.browser import DESKTOP, PHONE, assert_accessible, scrolls_sideways
from tests.support.staff_side import clock, march

__all__ = ["clock"]
SHIFT = 12.5 - 1
WORKED, ORDINARY, NIGHT, WEEKEND = "Hours worked", "Ordinary hours", "Night hours", "Weekend hours"
LEAVE, OVERTIME = "Paid leave hours", "Overtime hours"

# What each thing that happens adds to the person's payroll in Ward 1.
CHANGES = {
    # A week of leave takes the long days of Monday 8, Thursday 11 and Friday 12.
    "Nurse B1": {
        "Shifts": -3,
        WORKED: -3 * SHIFT,
        ORDINARY: -3 * SHIFT,
        LEAVE: 37.5,
        "Annual leave (days)": 7,
    },
    # She starts at 07:30.
    "Nurse A1": {WORKED: -0.5, ORDINARY: -0.5},
    # She stays until 21:00, as overtime.
    "Nurse A2": {WORKED: 1.5, ORDINARY: 1.5, OVERTIME: 1.5},
    # She starts at 07:30 and goes home at 09:00. From then the shift has 10.5 h, less its break.
    "Nurse A3": {WORKED: 1.5 - SHIFT, ORDINARY: 1.5 - SHIFT, LEAVE: 10.5 - 1, "Sick leave (days)": 0.83},
    # She reports that a night ended at 08:15.
    "Nurse B5": {WORKED: 0.75, NIGHT: 0.75},
    # An extra long day on Thursday 11.
    "Nurse A4": {"Shifts": 1, WORKED: SHIFT, ORDINARY: SHIFT, OVERTIME: SHIFT},
    # Her long day on Wednesday 17 is worked in Ward 2.
    "Assistant A1": {"Shifts": -1, WORKED: -SHIFT, ORDINARY: -SHIFT},
}
FROM_THE_BANK = {"Shifts": 1, WORKED: SHIFT, ORDINARY: SHIFT, "Bank hours": SHIFT}


def payroll_by_hand(name):
    """Each team has 14 shifts, 4 of them at weekends. A has Good Friday, and B the clock change."""
    is_night, holidays = SHIFTS[name].startswith("N"), int(team_of(name) == "A")
    figures = {
        "Shifts": 14,
        WORKED: 14 * SHIFT,
        ORDINARY: 0 if is_night else (14 - 4 - holidays) * SHIFT,
        NIGHT: 14 * SHIFT if is_night else 0,
        WEEKEND: 4 * SHIFT,
        "Holiday hours": holidays * SHIFT,
        "Clock change hours": -1 if is_night and team_of(name) == "B" else 0,
    }
    for heading, change in CHANGES.get(name, {}).items():
        figures[heading] = figures.get(heading, 0) + change
    return {heading: figure for heading, figure in figures.items() if figure}


class Visit:
    """One person at a time, at a desk or on a phone, at a moment of the month."""

    def __init__(self, page, log_in, clock):
        self.page, self.log_in, self.clock = page, log_in, clock
        self.ward = AcuteWard()

    def begin(self, user, screen, route, *args, at=None):
        if at:
            self.clock.set(*at)
        self.log_in(self.ward.login_of(user) if isinstance(user, str) else user)
        self.page.set_viewport_size(screen)
        self.page.goto(reverse(route, args=args))

    def on_the_board(self, screen, *at):
        self.begin(self.ward.head, screen, "today", self.ward.unit.pk, at=at)

    def follow(self, name, within=None):
        self._go((within or self.page.locator("main")).get_by_role("link", name=name, exact=True))

    def press(self, name):
        self._go(self.page.locator("main").get_by_role("button", name=name, exact=True))

    def choose(self, field, words):
        select = self.page.get_by_label(field, exact=True)
        select.select_option(select.locator("option", has_text=words).first.get_attribute("value"))

    def record(self, name, field, time, button, within=None):
        self.follow(name, within)
        self.page.get_by_label(field).fill(time)
        self.press(button)

    def sees(self, words, where="main"):
        """Where the words have a space, the page may have any, or none between two cells."""
        pattern = r"\s*".join(map(re.escape, words.split()))
        expect(self.page.locator(where)).to_contain_text(re.compile(pattern))

    def downloads_payroll(self, first, last):
        for label, date in (("First day", first), ("Last day", last)):
            self.page.get_by_label(label).fill(str(date))
        self.press("Show")
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name="Payroll as CSV").click()
        return download.value.path().read_text("utf-8-sig")

    def _go(self, control):
        with self.page.expect_navigation():
            control.first.click()
        assert not scrolls_sideways(self.page)


@pytest.fixture
def visit(page, log_in, clock):
    clock.set(dt.date(2027, 1, 4), 10)
    return Visit(page, log_in, clock)


def test_the_acute_ward_lives_a_month(visit):
    ask_for_leave(visit)
    approve_and_publish(visit)
    record_on_the_board(visit)
    report_own_times(visit)
    fill_two_gaps(visit)
    float_an_assistant(visit)
    sent = lock_the_hours(visit)
    assert figures_in(sent) == {name: payroll_by_hand(name) for name in SHIFTS} | {"Bea": FROM_THE_BANK}
    correct_a_locked_day(visit, sent)
    read_the_balances(visit)
    read_the_report(visit)
    assert visit.ward.unit.rosters.count() == 1


def figures_in(payroll):
    """By name, the figures that are not 0."""
    rows = list(csv.DictReader(payroll.splitlines()))
    assert len({row["Name"] for row in rows}) == len(rows)
    words = ("Hospital", "Unit", "Staff number", "Name", "Adjustment", "Dates corrected")
    return {
        row["Name"]: {key: float(value) for key, value in row.items() if key not in words and float(value)}
        for row in rows
    }


def ask_for_leave(visit):
    page = visit.page
    visit.begin("Nurse B1", PHONE, "portal_ask")
    visit.sees("Annual leave 2026/27 202.5 h left", "#my-leave")
    visit.choose("What", "Annual leave")
    page.get_by_label("From").fill("2027-03-08")
    page.get_by_label("Until").fill("2027-03-14")
    page.get_by_label("Until").blur()
    visit.sees(f"{202.5 - 37.5:g} h", "#leave-preview")
    visit.press("Send")
    visit.begin(visit.ward.head, DESKTOP, "request_inbox", visit.ward.unit.pk)
    visit.sees(f"{202.5 - 37.5:g} h")
    visit.press("Approve")
    visit.sees("Nothing is waiting")


def approve_and_publish(visit):
    ward = visit.ward
    draft = ward.draft(leave={"Nurse B1": range(8, 15)})
    visit.begin(ward.head, DESKTOP, "roster_detail", ward.unit.pk, draft.pk, at=(dt.date(2027, 1, 8), 10))
    visit.follow("Send for approval")
    # The clocks go forward on the 28th, so the day team's 11.5 h of rest are 10.5.
    visit.sees(f"{5 + 3} hard rules are broken")
    visit.page.get_by_label("Reason").fill("Agreed with the team")
    visit.press("Send for approval")
    visit.begin(ward.approver, PHONE, "approval_list")
    visit.follow("Review")
    visit.sees("Agreed with the team")
    visit.press("Approve")
    visit.begin(ward.head, DESKTOP, "roster_publish", ward.unit.pk, draft.pk, at=(dt.date(2027, 1, 11), 10))
    visit.press("Publish")
    assert ward.unit.rosters.get().is_published


def record_on_the_board(visit):
    page = visit.page
    visit.on_the_board(DESKTOP, march(1), 21, 5)
    ended = page.locator(".over")  # The same people are under "Next", for tomorrow.
    visit.record("Nurse A1", "Started at", "07:30", "Late start", ended)
    visit.sees("Saved for Nurse A1, Mon 1 Mar.", "body")
    visit.follow("Nurse A2", ended)
    page.get_by_label("Stayed until").fill("21:00")
    visit.choose("The extra time is", "Overtime")
    visit.press("Stayed on")
    visit.sees("At least 11 hours' rest between shifts", "body")  # She starts again at 07:00.

    visit.on_the_board(PHONE, march(2), 9, 5)
    visit.record("Nurse A3", "Started at", "07:30", "Late start")
    visit.record("Nurse A3", "Went home at", "09:00", "Went home sick")
    visit.sees("9.5 h of Sick leave")
    visit.follow("The board")
    visit.sees("1 below ideal Long day · Anyone but Assistant · from 09:00")
    assert_accessible(page)


def report_own_times(visit):
    visit.begin("Nurse B5", PHONE, "portal_times", at=(march(4), 9))
    visit.follow("Report Wed 3 Mar")
    visit.page.get_by_label("End", exact=True).first.fill("08:15")
    visit.press("Send these times")
    visit.sees("Waiting")
    visit.begin(visit.ward.head, DESKTOP, "request_inbox", visit.ward.unit.pk)
    visit.sees("Nurse B5, Wed 3 Mar · Night +0.75 h")
    visit.press("Approve")


def fill_two_gaps(visit):
    """Of the three that the leave makes, Friday's stays."""
    page = visit.page
    visit.on_the_board(DESKTOP, march(7), 10)
    visit.follow("Offer this shift")
    page.get_by_role("checkbox", name="Bank").check()
    visit.press("Check again")
    visit.sees("Bea", "#takers")
    visit.press("Send the offer")
    visit.begin("Bea", PHONE, "portal")
    visit.follow("Open shifts")
    assert_accessible(page)
    visit.press("Claim Mon 8 Mar, Long day")
    visit.sees("Mon 8 Mar · Ward 1 Booked", "#claims")

    visit.on_the_board(DESKTOP, march(11), 7, 10)
    visit.follow("Extra shift or note")
    visit.follow("Nurse A4")
    visit.choose("Shift", "Long day")
    visit.press("Record an extra shift")
    visit.sees("At most 48 hours", "body")


def float_an_assistant(visit):
    visit.on_the_board(PHONE, march(17), 6, 30)
    visit.follow("Float to another unit: Assistant A1")
    for field, choice in (("To the unit", "Ward 2"), ("Duty there", "LD: Long day")):
        visit.choose(field, choice)
        visit.press("Continue")
    visit.sees("It leaves Ward 1 below its ideal")
    visit.press("Float Assistant A1")
    visit.begin("Assistant A1", PHONE, "portal")
    visit.sees("You work in Ward 2 on Wed 17 Mar")
    visit.sees(f"Shifts 14 Hours {14 * SHIFT:g}")


def lock_the_hours(visit):
    visit.begin(visit.ward.approver, DESKTOP, "payroll_hours", visit.ward.unit.pk, at=(march(29), 10))
    rostered = (26 * 14 - 3) * SHIFT
    actual = rostered - 0.5 + 1.5 + (1.5 - SHIFT) + 0.75 + SHIFT + SHIFT - SHIFT
    totals = (rostered, actual, 1.5 + SHIFT, SHIFT, 37.5 + 9.5)  # and overtime, bank and leave
    visit.sees("Total " + " ".join(f"{hours:g} h" for hours in totals), "#hours")
    visit.press("Approve and lock")
    visit.sees("These hours are locked.")
    return visit.downloads_payroll(march(1), march(28))


def correct_a_locked_day(visit, sent):
    """Nurse B2 stayed until 21:30 on Sunday 28."""
    visit.on_the_board(DESKTOP, march(29), 14)
    visit.follow("Previous day, Sun 28 Mar")
    visit.record("Nurse B2", "Stayed until", "21:30", "Stayed on")
    visit.sees("adjustment", "body")
    visit.begin(visit.ward.head, DESKTOP, "payroll_hours", visit.ward.unit.pk)
    following = visit.downloads_payroll(march(29), dt.date(2027, 4, 25))
    assert figures_in(following) == {"Nurse B2": {WORKED: 2, WEEKEND: 2}}
    assert following.strip().endswith('"Adjustment","2027-03-28"')
    assert visit.downloads_payroll(march(1), march(28)) == sent


def read_the_balances(visit):
    visit.begin(visit.ward.head, DESKTOP, "leave_balances", visit.ward.unit.pk)
    for name, taken in (("Nurse B1", 37.5), ("Nurse A3", 0)):
        cells = visit.page.locator("#balances tr", has_text=name).locator("td")
        expect(cells).to_have_text([f"{hours:g}" for hours in (202.5, 0, 0, taken, 0, 0, 202.5 - taken)])
    visit.begin("Nurse B1", PHONE, "portal_leave")
    visit.sees(f"Annual leave: {202.5 - 37.5:g} h left")


def read_the_report(visit):
    """It has the correction on its own day."""
    visit.begin(visit.ward.head, DESKTOP, "unit_report", visit.ward.unit.pk)
    one_place = 28 * SHIFT
    nurses_by_day = 5 * one_place - 3 * SHIFT - 0.5 + 1.5 + (1.5 - SHIFT) + SHIFT + SHIFT + 2
    fill = {  # by day and by night, the hours worked and planned
        "Anyone but Assistant": ((nurses_by_day, 5 * one_place), (3 * one_place + 0.75, 3 * one_place)),
        "Assistant": ((3 * one_place - SHIFT, 3 * one_place), (2 * one_place, 2 * one_place)),
    }
    for group, cells in fill.items():
        visit.sees(" ".join([group, *(rate(*cell) for cell in cells)]), "#fill")
    worked = sum(hours for cells in fill.values() for hours, _planned in cells)
    visit.sees(f"Fill rate {rate(worked, 13 * one_place)} planned", "#glance")

    # The rest of Tuesday 2, and the long days of Friday 12 and Wednesday 17.
    unfilled = f"Unfilled 3 {9.5 + 2 * SHIFT}"
    visit.sees(f"{unfilled} Bank 1 {SHIFT} Agency 0 0 Overtime 1 {SHIFT + 1.5:g}", "#shifts")
    due = 26 * 4 * 37.5
    visit.sees(
        f"Leave 37.5 {37.5 / due:.1%} Sickness 9.5 {9.5 / due:.1%}".replace("%", " %"), "#unavailability"
    )

    # Overtime stays out of net hours, and the float stays in.
    beyond = {
        "Nurse B1": 37.5 - 3 * SHIFT,
        "Nurse A1": -0.5,
        "Nurse A3": -0.5,
        "Nurse B5": 0.75,
        "Nurse B2": 2,
    }
    counted = {name: 14 * SHIFT + beyond.get(name, 0) for name in SHIFTS}
    for name, hours in counted.items():
        visit.sees(f"{name} 150 {hours:g} +{hours - 4 * 37.5:g}", "#net-hours")
    visit.sees(f"Net hours +{sum(counted.values()) - due:g} h", "#glance")
    visit.sees(f"Lead time {(31 - 11) + 28 + 1} days", "#glance")  # from 11 January


def rate(worked, planned):
    return f"{100 * worked / planned:.1f} % {worked:,g} of {planned:,g} h"
