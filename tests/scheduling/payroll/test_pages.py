"""Downloading the payroll, setting thresholds, and approving hours."""

import csv
import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from scheduling.audit.wording import in_words
from scheduling.models.payroll import LockedPeriod, OvertimeRule
from tests.factories import make_administrator, make_approver, make_head_nurse, make_staff
from tests.scheduling.payroll.support import day, lock, paid
from tests.support.actuals import worked
from tests.support.staff_side import client_of, clock, said
from tests.support.timed_ward import make_timed_ward, published

__all__ = ["clock"]


@pytest.fixture
def unit(db, clock):
    unit = make_timed_ward(name="A")
    published(unit, day(1), "LD LD - LD - - E")
    clock.set(day(10))
    return unit


def lines(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def opened(user, unit, **query):
    """The page, and a function that presses its button."""
    client, url = client_of(user), reverse("payroll_hours", args=[unit.pk])
    page = client.get(url, query)
    shown = page.context
    sent = {"first": shown["first"], "last": shown["last"], "figures": shown["form"]["figures"].value()}
    return page, lambda **more: client.post(url, sent | more, follow=True)


def test_any_dates_as_csv_and_a_head_nurse_gets_only_her_own_unit(unit):
    published(make_timed_ward(["Cat"], name="B", hospital=unit.hospital), day(1), "E E E E")
    query = {"first": "2027-03-02", "last": "2027-03-04", "format": "csv"}
    every = client_of(make_administrator()).get("/downloads/payroll/", query)
    assert [(row["Name"], row["Hours worked"]) for row in lines(every)] == [
        ("Ann", "23.0"),
        ("Ben", "0.0"),
        ("Cat", "24.0"),
    ]
    assert 'filename="Payroll 2027-03-02 to 2027-03-04.csv"' in every["Content-Disposition"]
    own = client_of(make_head_nurse(unit)).get(reverse("payroll_download", args=[unit.pk]), query)
    assert lines(own) == lines(every)[:2]


def test_bad_dates_get_a_clear_error(db):
    client = client_of(make_administrator())
    for query, error in (
        ("month=soon", "Write the month as"),
        ("first=2027-03-01", "Give both"),
        ("first=2027-02-30&last=2027-03-01", "Write a real date"),
        ("first=2027-03-02&last=2027-03-01", "cannot come before"),
        ("first=2027-03-02&last=2037-03-01", "at most 732 days"),
        ("first=9999-12-30&last=9999-12-31", "Choose a year"),
    ):
        response = client.get(f"/downloads/payroll/?format=csv&{query}")
        assert (response.status_code, error in response.text) == (400, True)


def test_only_the_figures_that_were_seen_are_locked_and_only_once(unit):
    head = make_head_nurse(unit)
    _page, press = opened(head, unit)
    worked(unit.staff.first(), day(7), "E", "07:00", "16:30")
    assert "Ann: “Actual” was 42.5 h, and is now 44 h." in said(press())
    assert "out of date" in said(press(figures="mine"))
    assert not LockedPeriod.objects.exists()
    _page, press = opened(head, unit)
    assert "The hours of 1 Mar to 7 Mar 2027 are approved and locked." in said(press())
    assert "locked already" in said(press())
    assert (LockedPeriod.objects.get().locked_by, paid(1, 7, "Hours worked")) == (head, [(44,)])


def test_what_is_unsettled_must_have_been_seen_and_accepted(unit):
    head, dates = make_head_nurse(unit), {"first": day(1), "last": day(10)}
    _page, press = opened(head, unit, **dates)
    worked(unit.staff.first(), day(7), "E", "07:00", "16:30", state="reported")
    assert "Nothing is locked yet" in said(press(despite="on"))
    page, press = opened(head, unit, **dates)
    for text in ("1 reported time waits", "published for 8 Mar to 10 Mar", "as planned: 10 Mar 2027."):
        assert text in said(page)
    assert "Nothing is locked yet" in said(press())
    assert "approved and locked" in said(press(despite="on"))


def test_where_there_is_an_approver_the_head_nurse_does_not_lock(unit):
    approver = make_approver(unit, first_name="Abel")
    page, press = opened(make_head_nurse(unit), unit)
    assert ("Approve and lock" in page.text, press().status_code) == (False, 403)
    assert "An approver locks these hours: Abel." in page.text
    assert "approved and locked" in said(opened(approver, unit)[1]())


def test_an_approver_who_has_left_does_not_keep_the_head_nurse_from_locking(unit):
    make_staff(unit, "Abel", user=make_approver(unit), left=day(9))
    assert "approved and locked" in said(opened(make_head_nurse(unit), unit)[1]())


def test_a_months_payroll_tells_of_adjustments_that_a_lock_of_other_dates_puts_in_the_month_before(unit):
    client, april = client_of(make_administrator()), {"month": "2027-04"}

    def sheets():
        return load_workbook(io.BytesIO(client.get("/downloads/payroll/", april).content)).sheetnames

    lock(unit, day(1), day(28))
    assert "Earlier adjustments" not in sheets()
    worked(unit.staff.first(), day(7), "E", "07:00", "14:00")
    assert "Earlier adjustments" in sheets()
    lock(unit, day(29), day(56))
    assert list(client.get(reverse("export_list"), april).context["paid_before"]) == [(unit, day(29))]
    page = client.get(reverse("payroll_hours", args=[unit.pk]), april).text
    assert "Some adjustments are paid on 29 Mar 2027" in page
    assert '?first=2027-04-26&amp;last=2027-04-30">Still to lock' in page
    assert "No roster is published for 26 Apr to 30 Apr 2027." in page


def test_the_page_offers_the_next_period_with_the_adjustments_that_wait(unit):
    lock(unit, day(1), day(7))
    worked(unit.staff.first(), day(7), "E", "07:00", "14:00")
    page, press = opened(make_head_nurse(unit), unit)
    figures = [("Hours worked", "-1"), ("Weekend hours", "-1")]
    assert (page.context["first"], page.context["waiting"]) == (day(8), [("Ann", "7 Mar 2027", figures)])
    unit.actuals.get().delete()
    assert "Ann: the adjustments to earlier periods have changed." in said(press(despite="on"))


def test_usual_terms_take_one_click_and_replace_the_others(unit):
    unit.default_start = day(1)
    unit.save()
    client, url = client_of(make_head_nurse(unit)), reverse("payroll_overtime", args=[unit.pk])
    stored = OvertimeRule.objects.values_list("day_hours", "week_hours", "cycle_hours", "cycle_start")
    assert "8 a day and 80 a fortnight" in said(client.post(url, {"usual": "8_and_80"}, follow=True))
    assert stored.get() == (8, None, 80, day(1))
    client.post(url, {"usual": "week_37.5"})
    assert "as they were" in said(client.post(url, {"usual": "week_37.5"}, follow=True))
    assert "no longer offered" in said(client.post(url, {"usual": "week_1"}, follow=True))
    assert stored.get() == (None, 37.5, None, None)


def test_setting_thresholds(unit):
    client, url = client_of(make_head_nurse(unit)), reverse("payroll_overtime", args=[unit.pk])
    fields = {"day_hours": "8", "cycle_hours": "80"}
    assert "A cycle needs its hours" in said(client.post(url, fields))
    assert not OvertimeRule.objects.exists()
    for _twice in range(2):
        client.post(url, fields | {"cycle_days": 14, "cycle_start": "2027-01-03"})
    assert paid(1, 7, "Overtime hours") == [(10.5,)]
    assert in_words(unit.audit_entries.get()).endswith("8 h a day, 80 h in each 14 days from 3 Jan 2027.")
    client.post(url, {})
    assert "Overtime" not in client.get(reverse("payroll_download", args=[unit.pk]), {"format": "csv"}).text
