"""Importing staff, requests, demand and patient counts."""

import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.models.imports import Upload
from scheduling.models.requests import Request
from scheduling.units.selectors.demand import StaffingLevel, demand_table
from tests.factories import make_head_nurse, make_staff, make_unit
from tests.scheduling.payroll.support import exported, lock
from tests.scheduling.sheets.support import MARCH, NUMBERS, as_csv, as_xlsx, turned
from tests.support.actuals import extra

STAFF = [
    ["Name", "E-mail", "Skills", "Hours per week", "Start date", "Shoe size"],
    ["=Lee", "lee@example.org", "Senior; ICU", "37,5", "25/03/2024", 40],
    ["s01 ", "", "senior", "20", "01/04/2024", 41],
]


def requests_of(unit):
    found = Request.objects.filter(staff__unit=unit).order_by("staff", "first_day")
    return [(each.staff.name, each.first_day.day, each.last_day.day, str(each)) for each in found]


def demand_of(unit, code):
    return next(
        levels for need, levels in demand_table(unit.demand_settings.get()).items() if need.work.code == code
    )


def test_a_staff_list_is_previewed_then_imported_and_a_second_time_changes_nothing(send, unit):
    preview = send("staff", as_csv([["Ward 5"], [], *STAFF], ";"))
    assert preview["importer"].notes == ["These columns are not read: Shoe size."]
    assert "New staff (1): =Lee." in preview["outcome"].changes
    assert (unit.staff.count(), unit.groups.count()) == (3, 0)
    preview.imported()
    lee = unit.staff.get(name="=Lee")
    assert (lee.email, lee.contract_hours, lee.joined) == (
        "lee@example.org",
        Decimal("37.5"),
        dt.date(2024, 3, 25),
    )
    assert [person.name for person in unit.groups.get(is_senior=True).members.all()] == ["S01", "=Lee"]
    assert not Upload.objects.exists()
    assert send("staff", STAFF)["outcome"].changes == []


def test_an_imported_last_day_corrects_locked_hours(send, unit):
    person, today = unit.staff.first(), unit.hospital.today()
    date = today + dt.timedelta(7)
    extra(person, date, "D")
    lock(unit, date, date)
    send("staff", [["Name", "Last day"], [person.name, today.isoformat()]]).imported()
    assert [row["Hours worked"] for row in exported(date, date + dt.timedelta(1))] == [8, -8]


def test_pasted_names_need_no_heading(client, send, unit):
    url = client.post(
        reverse("import_start", args=[unit.pk]), {"kind": "staff", "pasted": "Ann\r\nLee, Bo\r\n"}
    ).url
    assert [row[0] for row in client.get(url).context["rows"]] == ["Ann", "Lee, Bo"]


def test_unknown_headings_are_asked_about(send, unit):
    preview = send("staff", [["Jina", "Saa"], ["Amani", 30]])
    assert [field.label for field in preview["unsure_columns"]] == [
        "Column A: Jina (Amani)",
        "Column B: Saa (30)",
    ]
    preview.reread(**{"column-name": 0, "column-hours": 1}).imported()
    assert unit.staff.get(name="Amani").contract_hours == 30


def test_day_or_month_first_is_asked(send, unit):
    preview = send("staff", [STAFF[0], STAFF[2]])
    assert "Cell E2: “01/04/2024” can be 2024-04-01 or 2024-01-04" in preview["question"]
    preview.reread(order="month-first").imported()
    assert unit.staff.get(name="S01").joined == dt.date(2024, 1, 4)


@pytest.mark.parametrize(
    ("column", "value"),
    [(0, ""), (0, "lee"), (1, "nobody"), (3, "200"), (3, "NaN"), (3, "#N/A"), (4, "soon")],
)
def test_a_bad_cell_is_named(send, column, value):
    rows = [list(row) for row in STAFF]
    rows[1][0], rows[2][column] = "Lee", value
    assert f"Sheet “Sheet1”, cell {'ABCDE'[column]}3" in send("staff", as_xlsx(rows))["fault"]


def test_a_fault_found_late_leaves_nothing_behind(send, unit):
    preview = send("staff", [["Name", "Groups", "Subunits"], ["Ann", "ICU", ""], ["Bo", "", "Roof"]])
    assert preview.confirm().status_code == 200
    assert "Cell C3" in preview["fault"]
    assert (unit.staff.count(), unit.groups.count(), Upload.objects.count()) == (3, 0, 1)


def test_a_near_miss_is_asked_once_and_can_be_forgotten(client, send, unit):
    anna = make_staff(unit, "Anna Kowalska")
    rows = [["Name", "FTE"], ["A. Kowalska", "1/2"]]
    preview = send("staff", rows)
    assert "Is it Anna Kowalska?" in preview.asked["A. Kowalska"].detail
    assert preview.confirm().status_code == 200
    preview.imported({"A. Kowalska": "Anna Kowalska"})
    assert unit.staff.get(pk=anna.pk).contract_hours == 20
    assert send("staff", rows).asked == {}
    client.post(reverse("import_forget", args=[unit.pk, unit.aliases.get().pk]))
    assert "A. Kowalska" in send("staff", rows).asked


def test_a_new_name_with_a_known_staff_number_is_asked_about(send, unit):
    make_staff(unit, "Ann Before", number="77")
    assert (
        "Is it Ann Before?"
        in send("staff", [["Name", "Staff no"], ["Ann Afterwards", 77]]).asked["Ann Afterwards"].detail
    )


def test_two_people_of_one_name_are_asked_about_every_time(send, unit):
    make_staff(unit, "S01", number="77")
    rows = [["Name", "Date", "Type"], ["S01", MARCH[0], "AL"]]
    send("requests", rows).imported({"S01": "S01 (77)"})
    assert Request.objects.get().staff.number == "77"
    assert "S01" in send("requests", rows).asked


def test_a_list_of_requests(send, unit):
    rows = [
        ["Employee", "From", "To", "Type", "Priority", "Status"],
        ["S01", "26/02/2027", "10/03/2027", "Annual leave", "", "Approved"],
        ["S02", "03/03/2027", "", "off", "must", "approved"],
        ["S02", "04/03/2027", "", "no N", "", "yes"],
        ["S03", "04/03/2027", "", "AL", "", "Declined"],
    ]
    preview = send("requests", rows)
    assert "rows 5" in preview["importer"].notes[0]
    preview.imported()
    assert requests_of(unit) == [
        ("S01", 26, 10, "Annual leave"),
        ("S02", 3, 3, "Must be off"),
        ("S02", 4, 4, "Would rather not work N"),
    ]
    assert send("requests", rows)["outcome"].changes == []


def test_a_grid_of_requests(send, unit):
    rows = [["March 2027"], ["Name", *NUMBERS], ["S01", "AL", "al", "", "D!"], ["S02"], ["S03", "", "Course"]]
    send("requests", rows).imported({"Course": "A new kind of leave"})
    assert requests_of(unit) == [
        ("S01", 1, 2, "Annual leave"),
        ("S01", 4, 4, "Must work D"),
        ("S03", 2, 2, "Course"),
    ]


def test_requests_that_contradict_each_other_are_refused(send):
    rows = [["Name", "Date", "Request"], ["S01", MARCH[0], "AL"], ["S01", MARCH[0], "N"]]
    assert "Cell C3: cell C2 asks for something else" in send("requests", rows)["fault"]


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "days", ["M T W T F S S", "Montag Dienstag Mittwoch Donnerstag Freitag Samstag Sonntag"]
)
def test_a_table_of_demand(send, unit, days, turn):
    rows = turn(
        [
            ["", *days.split(), "Holiday", MARCH[0]],
            ["Day", 3, 3, 3, "2-4", "2/3/4", 2, 2, 1, 5],
            ["n", *[1] * 7],
        ]
    )
    send("demand", rows).imported()
    levels = demand_of(unit, "D")
    assert [levels[when] for when in (1, 3, 4, 7, MARCH[0])] == [
        StaffingLevel(3),
        StaffingLevel(2, None, 4),
        StaffingLevel(2, 3, 4),
        StaffingLevel(1),
        StaffingLevel(5),
    ]
    assert demand_of(unit, "E")[0] == StaffingLevel(1, None, 1)
    assert send("demand", rows)["outcome"].changes == []


@pytest.mark.parametrize(
    "rows",
    [
        [["Sunday", "Saturday", "Monday", "Shift"], [2, 3, 4, "D"]],
        [["No.", "Shift", "Monday", "Saturday", "Sunday"], [1, "D", 4, 3, 2]],
    ],
)
def test_a_table_of_demand_finds_its_shifts_by_their_heading(send, unit, rows):
    send("demand", rows).imported()
    assert [demand_of(unit, "D")[day] for day in (0, 5, 6)] == [
        StaffingLevel(4),
        StaffingLevel(3),
        StaffingLevel(2),
    ]


def test_a_list_of_demand(send, unit):
    rows = [["Shift", "Day", "Min", "Ideal", "Max"], ["D", "Mon", 4, 5, ""], ["D", "weekdays", 2, 3, 4]]
    send("demand", rows).imported()
    assert [demand_of(unit, "D")[day] for day in (0, 1, 5)] == [
        StaffingLevel(4, 5),
        StaffingLevel(2, 3, 4),
        StaffingLevel(1, None, 1),
    ]
    assert "must be in that order" in send("demand", [rows[0], ["D", "Mon", 4, 3, 2]])["fault"]


def test_patient_counts_give_workloads(send, unit):
    rows = [["Shift", "Weekday", "Weekend"], ["Day", "20", "12,5"], ["N", 5, ""]]
    send("patients", as_csv(rows, ";")).imported()
    assert list(unit.duties.values_list("workload", "weekend_workload")) == [
        (10, 6.25),
        (None, None),
        (2.5, None),
    ]
    assert "as thousands" in send("patients", [rows[0], ["D", "1.250", ""]])["fault"]


@pytest.mark.parametrize("kind", ["staff", "demand", "patients"])
def test_a_template_comes_back_without_changing_anything(client, send, unit, kind):
    make_staff(unit, "陳怡君", ["senior"], contract_hours=Decimal("18.75"), joined=MARCH[3])
    template = client.get(reverse("import_template", args=[unit.pk]), {"kind": kind}).content
    assert send(kind, template)["outcome"].changes == []


def test_an_upload_is_only_its_senders(client, send, unit):
    url = send("staff", STAFF).url
    client.force_login(make_head_nurse(unit))
    assert client.get(url).status_code == 404
    assert client.get(reverse("import_start", args=[make_unit().pk])).status_code == 404


def test_leave_under_unknown_headings_is_asked_for_its_columns(send, unit):
    preview = send("requests", [["Colleague concerned", "Begins"], ["S01", "soon"]])
    assert "Name and First day" in preview["question"]
