"""The grid, the portal, Excel and payroll give the same hours."""

import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models.allocation import Loan
from scheduling.models.units import Holiday
from scheduling.reports.selectors.downloads import payroll, roster_book
from scheduling.rosters.selectors.rosters import month_of
from tests.factories import make_leave, make_staff
from tests.scheduling.sheets.support import opened, saved, through_libreoffice
from tests.support.staff_side import client_of, clock
from tests.support.timed_ward import MONDAY, make_timed_ward, published
from tests.support.wards import draft_of, make_ward_with_rules

__all__ = ["clock"]
pytestmark = pytest.mark.usefixtures("db", "clock")
MIXED = "E+L E+OC M+AL½ AL½ ST OC N"  # 15 + 8 + 4 + 6 + 9 h worked, 4 h of standby, 8 h of leave


def paid(month, name="Ann"):
    table = payroll(month.replace(day=1))
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows if row[3] == name]


def in_excel(roster, name="Ann"):
    rows = list(opened(roster_book(roster), data_only=True)["Roster"].values)
    line = next(row for row in rows if row[0] == name)
    return dict(zip(rows[3][roster.days + 1 :], line[roster.days + 1 :], strict=True))


def in_portal(unit, month):
    user = unit.staff.get(name="Ann").user
    return client_of(user).get(reverse("portal"), {"month": f"{month:%Y-%m}"}).context


def figures(row, *headings):
    return tuple(row[heading] for heading in headings)


@pytest.mark.parametrize(
    ("row", "right"), [("LD LD LD - - - -", (3, 34.5, 0, 0)), (MIXED, (6, 42, 4, 8))], ids=["breaks", "parts"]
)
def test_shifts_and_hours_of_work_standby_and_leave(row, right):
    unit = make_timed_ward(accounts_from=MONDAY)
    roster = published(unit, MONDAY, row)
    grid, portal = month_of(roster).totals[0], in_portal(unit, MONDAY)["totals"]
    assert (grid.shifts, grid.worked / 60, grid.standby / 60, grid.leave / 60) == right
    assert (portal.shifts, portal.hours, portal.standby_hours, portal.leave_hours) == right
    assert figures(in_excel(roster), "Shifts", "Hours", "Standby hours", "Paid leave") == right
    assert figures(paid(MONDAY)[0], "Shifts", "Hours worked", "Standby hours", "Paid leave hours") == right


def test_the_payrolls_new_columns_come_after_the_released_ones():
    published(make_timed_ward(), MONDAY, MIXED)
    assert list(paid(MONDAY)[0].items())[11:] == [
        ("Clock change hours", 0),
        ("Annual leave (days)", 1),
        ("Other work hours", 6),
        ("Standbys", 2),
        ("Standby hours", 4),
    ]


def test_the_hours_account():
    unit = make_timed_ward(accounts_from=dt.date(2027, 2, 22))
    unit.staff.filter(name="Ann").update(contract_hours=23, opening_minutes=-60)
    published(unit, dt.date(2027, 2, 22), "LD LD LD - - - -")
    roster = published(unit, MONDAY, "LD - OC - - - -")
    assert figures(in_excel(roster), "Hours due", "Over/under", "Balance") == (23, -9.5, 1)
    assert in_portal(unit, MONDAY)["account"][2:] == (10.5, 13.5, 23, 1)


def test_a_unit_without_accounts_shows_none():
    unit = make_timed_ward()
    assert "Hours due" not in in_excel(published(unit, MONDAY, "E -"))
    assert in_portal(unit, MONDAY)["account"] is None


def test_a_week_of_leave_over_a_months_end_is_a_weeks_hours():
    unit, first, april = make_timed_ward(), dt.date(2027, 3, 29), dt.date(2027, 4, 1)
    make_leave(unit.staff.first(), first, dt.date(2027, 4, 4))
    for start, row, hours in ((first, "AL AL AL", 24), (april, "AL AL AL AL", 16)):
        roster = published(unit, start, row)
        assert month_of(roster).totals[0].leave / 60 == in_excel(roster)["Paid leave"] == hours
        assert paid(start)[0]["Paid leave hours"] == in_portal(unit, start)["totals"].leave_hours == hours


def test_a_weekend_over_a_months_end_is_one_weekend_in_october():
    unit = make_timed_ward()
    for start, row, weekends in ((dt.date(2026, 10, 30), "- E", 1), (dt.date(2026, 11, 1), "E -", 0)):
        roster = published(unit, start, row)
        assert month_of(roster).totals[0].weekends == in_excel(roster)["Weekends"] == weekends
        assert in_portal(unit, start)["totals"].weekends == weekends
    year = client_of(unit.staff.first().user).get(reverse("portal_me"), {"month": "2026-01"})
    assert (year.context["totals"].weekends, year.context["totals"].weekend_shifts) == (1, 2)


def test_a_loan_splits_the_payroll_and_not_the_portal():
    home = make_timed_ward(name="A", accounts_from=MONDAY)
    host = make_timed_ward((), name="B", hospital=home.hospital, accounts_from=MONDAY)
    days = {"first_day": dt.date(2027, 3, 4), "last_day": dt.date(2027, 3, 7)}
    Loan.objects.create(staff=home.staff.first(), to_unit=host, **days)
    rosters = (
        published(home, MONDAY, "E AL - OUT OUT OUT OUT"),
        published(host, MONDAY, "OUT OUT OUT LD AL OC -"),
    )
    columns = "Standby hours", "Hours due", "Balance"
    assert [figures(in_excel(roster), "Hours", "Paid leave", *columns) for roster in rosters] == [
        (8, 8, 0, 17.15, -1.15),
        (11.5, 8, 2, 22.85, None),
    ]
    assert [figures(row, "Unit", "Hours worked", "Paid leave hours") for row in paid(MONDAY)] == [
        ("A", 8, 8),
        ("B", 11.5, 8),
    ]
    portal = in_portal(home, MONDAY)
    assert (portal["totals"].hours, portal["totals"].leave_days, portal["account"].after) == (19.5, 2, -2.5)


def test_excels_formulas_give_the_figures_that_they_carry(tmp_path):
    unit = make_timed_ward(accounts_from=dt.date(2027, 2, 27))
    unit.staff.filter(name="Ben").update(contract_hours=23.3)
    published(unit, dt.date(2027, 2, 27), "E")
    content = roster_book(published(unit, dt.date(2027, 2, 28), f"E {MIXED}", "E LD AL E+L - - OC -"))
    again = through_libreoffice(saved(opened(content)), "xlsx", tmp_path)
    ours, theirs = (list(opened(each, data_only=True)["Roster"].values) for each in (content, again))
    assert theirs == ours
    cover = {row[0]: row[1:9] for row in ours}
    assert (cover["Early"], cover["Late"]) == ((2, 1, 1, 1, 0, 0, 0, 0), (0, 1, 0, 1, 0, 0, 0, 0))
    assert (cover["On call"], "Study" in cover) == ((0, 0, 1, 0, 0, 0, 2, 0), False)
    assert cover["E+L"][0] == "Early 07:00–15:00 + Late 14:00–22:00"


def test_the_sheet_by_day_has_each_part():
    headings, *days = opened(roster_book(published(make_timed_ward(), MONDAY, MIXED)))["By day"].values
    named = [{title: text for title, text in zip(headings[2:], day[2:], strict=True) if text} for day in days]
    assert named[:3] == [
        {"Early": "Ann (E+L)", "Late": "Ann (E+L)"},
        {"Early": "Ann (E+OC)", "On call": "Ann (E+OC)"},
        {"Morning": "Ann (M+AL½)", "On leave": "Ann (M+AL½)"},
    ]


def test_someone_who_has_not_yet_joined_is_not_on_leave():
    unit = make_ward_with_rules()
    make_staff(unit, "Starter", joined=MONDAY + dt.timedelta(1))
    roster = draft_of(unit, MONDAY, "D D", "- -", "- -", "X D")
    _headings, *days = opened(roster_book(roster))["By day"].values
    assert ["Starter" in str(day) for day in days] == [False, True]


@pytest.mark.parametrize(
    ("days", "start", "end", "row", "hours"),
    [
        ([6], 0, 0, "- - - - - - N", 2.7),  # 3 of its 10 hours, of which 9 are paid
        ([6], 0, 0, "- - - - - N -", 6.3),
        (range(7), 20, 6, "N L - - - - -", 8.1 + 2),
        (range(7), 14, 16, "E+L - - - - - -", 2),  # the handover counts once
        ([6], 20, 8, "E - - - - - -", 1),  # it began before the roster
        ([5, 6, 7], 0, 0, "- E - - - E+OC M+AL½", 8 + 8 + 4),
        ([7], 0, 0, "N - - - - - N", 6.3 + 6.3),  # the second holiday is after the roster
    ],
)
def test_pay_bands_go_by_the_clock(days, start, end, row, hours):
    unit = make_timed_ward()
    unit.pay_bands.create(name="Extra", days=list(days), start=dt.time(start), end=dt.time(end))
    for day in (2, 8):
        Holiday.objects.create(hospital=unit.hospital, date=MONDAY.replace(day=day))
    published(unit, MONDAY, row)
    assert paid(MONDAY)[0]["Pay band: Extra"] == pytest.approx(hours)


def test_a_sunday_night_has_three_hours_in_its_own_units_sunday_band():
    banded, plain = make_timed_ward(name="A"), make_timed_ward(name="B")
    banded.pay_bands.create(name="Sunday", days=[6], start=dt.time(), end=dt.time())
    for unit in (banded, plain):
        unit.shifts.update(unpaid_minutes=0)
        published(unit, MONDAY, "- - - - - - N")
    assert {row["Unit"]: row["Pay band: Sunday"] for row in paid(MONDAY)} == {"A": 3, "B": 0}


def test_the_payrolls_queries_do_not_grow_with_staff():
    unit, counts = make_timed_ward(()), []
    unit.pay_bands.create(name="Sunday", days=[6], start=dt.time(), end=dt.time())
    for start, more in ((MONDAY, 2), (dt.date(2027, 6, 1), 10)):
        for _ in range(more):
            make_staff(unit)
        published(unit, start, *[MIXED] * unit.staff.count())
        with CaptureQueriesContext(connection) as queries:
            payroll(start)
        counts.append(len(queries))
    assert counts[0] == counts[1]
