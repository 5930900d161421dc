"""The report's pages and workbooks."""

import datetime as dt
import html
import io
import json
import re

import openpyxl
import pytest
from django.urls import reverse

from scheduling.models.allocation import Loan
from scheduling.models.sick_calls import SickCall
from scheduling.models.staff import Staff
from scheduling.sick_calls.forms import SickCallForm
from scheduling.sick_calls.services import new_sick_leave
from tests.factories import make_administrator, make_head_nurse, make_leave, make_reader, make_unit
from tests.scheduling.reports.lived_week import day, in_force, lived_week, make_ward
from tests.support.actuals import worked
from tests.support.preset_wards import make_service
from tests.support.staff_side import client_of, clock
from tests.support.timed_ward import make_timed_ward, published
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.django_db
WEEK = {"first": day(1), "last": day(7)}


@pytest.fixture
def week(clock):
    clock.set(day(20), 12)
    return lived_week(name="=Ward")


def get(user, route, unit=None, **query):
    return client_of(user).get(reverse(route, args=[unit.pk] if unit else []), query)


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text.partition("<main")[2])).split())


def sheets(response):
    book = openpyxl.load_workbook(io.BytesIO(response.content))
    return {sheet.title: list(sheet.values) for sheet in book}


def test_the_page_opens_on_this_month_and_says_what_it_leaves_out(week):
    response = get(make_head_nurse(week.unit), "unit_report", week.unit)
    for text in (
        "March 2027",
        "No roster is published for 8 Mar to 31 Mar 2027.",
        "Fill rate 87.5 % 125.5 of 143.5 h planned",
        "Everyone 77.6 % 62.5 of 80.5 h 100.0 % 63 of 63 h",
        "Unfilled 2 21 Bank 1 11.5 Agency 1 9 Overtime 1 9",
        "Leave 8 7.3 % Sickness 9.5 8.6 % Study 6 5.5 % In all 23.5 21.4 %",
        "28 days 0 of 1 period met the aim of six weeks",
        "Ann 40 41.5 +1.5 Ben 40 53 +13 Cat 30 27 -3",
    ):
        assert text in words(response)
    assert "Not over yet" not in words(response)
    assert "first=2026-04-01&amp;last=2027-03-31" in response.text
    fill = json.loads(html.unescape(re.search(r'data-chart="(.*?)"', response.text)[1]))
    assert fill["series"][0] == {"label": "Day", "values": [77.6, None, None, None, None]}


def test_it_says_what_is_still_to_come_or_waits(week, clock):
    clock.set(day(6), 12)
    make_leave(week.ben, day(4), day(5))
    make_leave(week.ann, day(2), part="pm")
    Staff.objects.filter(pk=week.cat.pk).update(left=day(4))
    Loan.objects.create(
        staff=week.ben, to_unit=make_unit(week.unit.hospital), first_day=day(0), last_day=day(2)
    )
    worked(week.cat, day(4), "LD", "07:00", "21:00", state="reported")
    dates = dict.fromkeys(("first_day", "last_day", "repair_from"), day(7))
    SickCall.objects.create(
        roster=week.roster, revision=0, position=2, leave=week.unit.rest_kinds.last(), **dates
    )
    week.unit.rest_kinds.update(counts_as="leave")
    page = words(get(make_head_nurse(week.unit), "unit_report", week.unit, **WEEK))
    for text in (
        "counted as rostered and booked so far: 6 Mar to 7 Mar 2027.",
        "3 days of leave are still shifts",
        "3 published shifts are of people who are lent or not on the staff",
        "1 time that staff reported waits",
        "1 sick call waits",
        "No kind of leave is set to count as sickness",
    ):
        assert text in page


def test_it_says_that_sickness_over_published_leave_counts_as_that_leave():
    unit = make_timed_ward()
    make_leave(ann := unit.staff.first(), day(1), day(2))
    published(unit, day(1), "AL AL -")
    head = make_head_nurse(unit)
    assert "booked over" not in words(get(head, "unit_report", unit, **WEEK))
    ann.requests.update(rest=unit.rest_kinds.get(code="SL"))
    assert "2 days of sickness or other leave are booked over" in words(
        get(head, "unit_report", unit, **WEEK)
    )


def test_a_reader_sees_the_sums_and_no_person(week):
    reader = make_reader(week.unit)
    dates = {"first": day(1), "last": day(400)}
    page, book = (get(reader, route, week.unit, **dates) for route in ("unit_report", "unit_report_excel"))
    assert json.loads(html.unescape(re.search(r'data-chart="(.*?)"', page.text)[1]))["labels"][0] == "Mar ’27"
    assert "14.5 h in hand and 3 h owed" in words(page)
    assert not re.search(r"\b(Ann|Ben|Cat|Dee)\b", page.text + str(sheets(book)))


def test_excel_has_the_same_figures_as_numbers(week):
    book = sheets(get(make_head_nurse(week.unit), "unit_report_excel", week.unit, **WEEK))
    summary = dict(book["Summary"])
    assert (summary["Figure"], summary["First day"]) == ("=Ward", dt.datetime(2027, 3, 1))
    assert [summary[name] for name in ("Fill rate %", "Bank hours", "Sickness %")] == [87.5, 11.5, 8.6]
    assert book["Fill rate"][1][2:] == ("Everyone", "Day", 80.5, 62.5, 77.6)
    assert book["Net hours"][3][2:] == ("Cat", None, 30, 27, -3, None)
    assert [row[book["Trend"][0].index("Hours worked")] for row in book["Trend"][1:4]] == [21.5, 20.5, 11]


def test_the_hospitals_units_are_sorted_with_the_worst_first(week):
    hospital, administrator = week.unit.hospital, make_administrator()
    in_force(draft_of(make_ward(hospital=hospital, name="Full"), day(1), "LD", "N"))
    make_unit(hospital, name="Empty")
    in_force(draft_of(make_ward(name="Elsewhere"), day(1), "LD"))

    def order(**query):
        page = get(administrator, "report", **WEEK, **query).text
        return re.findall(
            r'/report/\?first=2027-03-01&amp;last=2027-03-07">([^<]+)</a>', page.partition("<tbody>")[2]
        )

    assert order() == ["Elsewhere", "=Ward", "Full", "Empty"]
    assert order(hospital=hospital.pk, sort="-fill") == ["Full", "=Ward", "Empty"]
    assert order(hospital=hospital.pk, sort="nonsense") == ["=Ward", "Empty", "Full"]
    book = sheets(get(administrator, "report_excel", hospital=hospital.pk, **WEEK))
    assert [row[1:4] for row in book["Units"][1:]] == [
        ("=Ward", 7, 87.5),
        ("Empty", 0, None),
        ("Full", 1, 100),
    ]
    assert dict(book["Summary"])["Fill rate %"] == 89


def test_bad_dates_get_a_reason_and_empty_ones_a_way_on(week):
    head = make_head_nurse(week.unit)
    for query, reason in (
        ({"first": "2027-02-30", "last": day(1)}, "Write a real date"),
        ({"first": day(1)}, "Give both the first and the last day."),
        ({"first": day(2), "last": day(1)}, "cannot come before the first"),
        ({"first": day(1), "last": day(732)}, "at most 731 days long, and these are 732"),
        ({"first": day(1), "last": day(93), "by": "day"}, "at most 92 days long"),
        ({"first": day(40), "last": day(50)}, "Report on 1 Mar to 7 Mar 2027"),
    ):
        assert reason in words(get(head, "unit_report", week.unit, **query))
    refused = get(head, "unit_report_excel", week.unit, first=day(2), last=day(1))
    assert (refused.status_code, "cannot come before" in words(refused)) == (400, True)


def test_presets_sick_calls_and_the_form_say_which_kind_is_sickness():
    unit = make_service("acute_england", {"Ann": ""})
    assert [kind.code for kind in unit.rest_kinds.filter(counts_as="sickness")] == ["SL"]
    assert new_sick_leave(make_unit()).counts_as == "sickness"
    kind, client = unit.rest_kinds.get(code="SL"), client_of(make_head_nurse(unit))
    address, fields = reverse("rest_edit", args=[unit.pk, kind.pk]), {"code": "SL", "hours": 8, "fixed": "on"}
    assert client.post(address, fields | {"name": "病假"}).status_code == 302
    assert SickCallForm(roster=draft_of(unit, day(1), "-")).fields["leave"].initial == kind
    client.post(address, fields | {"counts_as": "study"})
    assert unit.rest_kinds.get(code="SL").counts_as == "study"
