"""What the pages and downloads say has changed, or is missing."""

import datetime as dt
import io

import openpyxl
import pytest
from django.urls import reverse

from scheduling.reports.selectors.downloads import unpublished_days
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import new_version
from scheduling.rosters.services.editing import set_pins
from scheduling.rosters.services.publishing import publish
from scheduling.rosters.services.violations import book_agency, cancel_agency
from tests.factories import make_ward
from tests.scheduling.rosters.support import ONE_BY_DAY, make_roster, url

MARCH = dt.date(2047, 3, 1)


def sheet(response, title):
    return list(openpyxl.load_workbook(io.BytesIO(response.content))[title].values)


def book(roster, name, by):
    book_agency(roster, month_of(roster).open_violations[0].key, "D", name, by)


def test_a_change_of_agency_staff_alone_shows_wherever_versions_are_compared(client, nurse):
    first = make_roster("D-", [ONE_BY_DAY])
    book(first, "Bea", nurse)
    second = new_version(publish(first, nurse), nurse)
    cancel_agency(second, second.agency_shifts.get().pk, nurse)
    book(second, "Cy", nurse)
    assert "2 bank or agency shifts differ from version 1" in client.get(url("roster_detail", second)).text
    pages = [client.get(url("roster_publish", second)).text]
    assert "changes 2 bank or agency shifts" in pages[0]
    assert "0 cells" not in pages[0]
    publish(second, nurse)
    versions = {"versions": [first.pk, second.pk]}
    pages.append(client.get(reverse("roster_compare", args=[first.unit_id]), versions).text)
    pages.append(client.get(url("roster_history", second)).text)
    for page in pages:
        assert "Bea (bank or agency) no longer works D on Tue 5 Mar." in page
        assert "Cy (bank or agency) now works D on Tue 5 Mar." in page
    changes = sheet(client.get(url("roster_excel", second)), "Changes")[1:]
    assert [(name, *codes) for name, _date, *codes in changes] == [
        ("Bea (bank or agency)", "D", "off"),
        ("Cy (bank or agency)", "off", "D"),
    ]


def test_an_entry_of_the_audit_trail_opens_in_full(client, nurse):
    roster = make_roster("D" * 20)
    set_pins(roster, [(0, day) for day in range(20)], True, nurse)
    assert "and 8 more" in client.get(url("roster_history", roster)).text
    page = client.get(url("roster_history", roster), {"entry": roster.events.first().pk}).text
    assert page.count("<li>S01, ") == 20
    foreign = make_roster("D").events.get().pk
    for entry in (foreign, "x"):
        assert client.get(url("roster_history", roster), {"entry": entry}).status_code == 404


def test_downloads_name_the_days_of_a_month_that_are_not_published(client, nurse):
    unit = publish(make_roster("D" * 12), nurse).unit  # from the 4th to the 15th
    make_roster("D" * 16, unit=unit, start=dt.date(2047, 3, 16))
    missing, month = "1 Mar to 3 Mar 2047, 16 Mar to 31 Mar 2047", {"month": "2047-03"}
    assert missing in client.get(reverse("export_list"), month).text
    assert sheet(client.get(reverse("export_rosters"), month), "Units")[1][-1] == missing
    payroll = client.get(reverse("export_payroll"), month)
    assert sheet(payroll, "Not published")[1][-1] == missing
    plain = client.get(reverse("export_payroll"), month | {"format": "csv"})
    assert "16 Mar to 31 Mar 2047" in plain["Content-Disposition"]


@pytest.mark.parametrize(("second_start", "missing"), [(11, None), (12, "11 Mar 2047")])
def test_two_rosters_that_reach_past_the_months_ends_can_cover_it(nurse, second_start, missing):
    unit = make_ward(1)
    publish(make_roster("D" * 14, unit=unit, start=dt.date(2047, 2, 25)), nurse)  # to 10 March
    publish(make_roster("D" * 28, unit=unit, start=MARCH.replace(day=second_start)), nurse)
    assert unpublished_days(MARCH).get(unit) == missing
