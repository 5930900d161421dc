"""The downloads."""

import csv
import datetime as dt
import io

import pytest
from django.urls import reverse

from scheduling.models.units import Holiday
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish, publish_change
from solvers.formats.roster_file import grid_from_rows
from tests.factories import (
    make_administrator,
    make_head_nurse,
    make_hospital,
    make_leave,
    make_staff,
    make_unit,
    make_ward,
)
from tests.scheduling.sheets.support import MARCH, opened


@pytest.fixture
def roster(db):
    """From Sunday 28 February: a night, then a holiday, and a week of leave for someone on half time."""
    unit = make_ward(staff=0, name="CT/MRI")
    staff = [make_staff(unit, "=Lee", number="007"), make_staff(unit, "陳怡君", contract_hours=20)]
    make_leave(staff[1], MARCH[0], MARCH[6])
    Holiday.objects.create(hospital=unit.hospital, date=MARCH[1])
    problem = build_problem(unit, dt.date(2027, 2, 28), 8, None)
    rows = [["D", "N", "N", "", "E", "", "D", ""], ["", *["AL"] * 7]]
    roster = create_roster(unit, problem, grid_from_rows(problem, rows), staff, None)
    publish(roster, None)
    return roster


@pytest.fixture
def get(client, db):
    client.force_login(make_administrator())
    return lambda route, **query: client.get(reverse(route), {"month": "2027-03", **query})


def test_payroll_counts_the_months_own_days_and_ignores_later_edits(roster, get):
    roster.unit.shifts.update(minutes=60)
    Holiday.objects.all().delete()
    headings, *rows = opened(get("export_payroll").content).active.values
    assert headings[4:] == (
        "Shifts",
        "Hours worked",
        "Ordinary hours",
        "Night hours",
        "Weekend hours",
        "Holiday hours",
        "Paid leave hours",
        "Clock change hours",
        "Annual leave (days)",
    )
    assert [row[1:] for row in rows] == [
        ("CT/MRI", "007", "=Lee", 4, 32, 8, 16, 8, 8, 0, 0, 0),
        ("CT/MRI", None, "陳怡君", 0, 0, 0, 0, 0, 0, 20, 0, 7),
    ]
    lines = list(csv.reader(io.StringIO(get("export_payroll", format="csv").content.decode("utf-8-sig"))))
    assert [line[3] for line in lines[1:]] == ["\t=Lee", "陳怡君"]


@pytest.mark.parametrize(("saturday", "hours"), [(dt.date(2027, 10, 30), 1), (dt.date(2027, 3, 27), -1)])
def test_payroll_gives_the_hour_that_a_clock_change_adds_or_takes(get, saturday, hours):
    unit = make_ward(staff=2, hospital=make_hospital(timezone="Europe/Berlin"))
    problem = build_problem(unit, saturday, 2, None)
    grid = grid_from_rows(problem, [["N", ""], ["E", "N"]])
    publish(create_roster(unit, problem, grid, list(unit.staff.all()), None), None)
    _headings, *rows = opened(get("export_payroll", month=f"{saturday:%Y-%m}").content).active.values
    assert [(row[5], row[11]) for row in rows] == [(8, hours), (16, 0)]


@pytest.mark.parametrize(
    ("unit_name", "name"),
    [
        ("ICU", "ICU March 2027"),
        ("ICU March 2027", "ICU March 2027"),
        ("march_2027 ICU", "march_2027 ICU"),
        ("ICU March", "ICU March 2027"),
        ("ICU March 2026", "ICU March 2026 March 2027"),
    ],
)
def test_a_workbook_names_its_month_once(client, get, unit_name, name):
    unit = make_ward(staff=1, name=unit_name)
    problem = build_problem(unit, MARCH[0], 31, None)
    roster = create_roster(unit, problem, problem.empty_grid(), list(unit.staff.all()), None)
    response = client.get(reverse("roster_excel", args=[unit.pk, roster.pk]))
    assert response["Content-Disposition"] == f'attachment; filename="{name} v1.xlsx"'
    assert opened(response.content).active["A1"].value.replace(":", "") == name


def test_every_unit_in_one_workbook(roster, get):
    make_unit(roster.unit.hospital, name="Empty")
    book = opened(get("export_rosters").content)
    assert book.sheetnames == ["Units", "CT-MRI"]
    assert [(row[1], row[4]) for row in list(book["Units"].values)[1:]] == [
        ("CT/MRI", "Published"),
        ("Empty", "No roster"),
    ]
    assert "1 unit has not published" in get("export_list").text
    assert "Write the month as" in get("export_list", month="soon").text


def test_a_workbook_lists_the_changes_since_the_last_version(client, roster):
    nurse = make_head_nurse(roster.unit)
    changed = publish_change(roster, {(0, 4): "D"}, nurse, "Swap")
    client.force_login(nurse)
    book = opened(client.get(reverse("roster_excel", args=[roster.unit_id, changed.pk])).content)
    assert [(row[0], *row[2:]) for row in book["Changes"].values] == [
        ("Person", "Version 1", "Version 2"),
        ("=Lee", "E", "D"),
    ]


def test_downloads_are_for_those_in_charge(client, roster):
    client.force_login(make_head_nurse(make_unit()))
    assert client.get(reverse("roster_excel", args=[roster.unit_id, roster.pk])).status_code == 404
    assert {
        client.get(reverse(name)).status_code for name in ("export_list", "export_rosters", "export_payroll")
    } == {403}
