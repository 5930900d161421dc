"""What the preview of a list asks and says before anything is saved."""

import datetime as dt
from decimal import Decimal

import pytest

from scheduling.models.demand import HOLIDAY
from scheduling.rosters.services.publishing import publish
from scheduling.samples import ward
from scheduling.units.selectors.demand import StaffingLevel, demand_table
from tests.factories import make_staff, make_unit
from tests.support.wards import FIRST, draft_of


@pytest.fixture
def ward_1(send, unit):
    made = ward.load(unit.hospital, FIRST.replace(day=1))
    made.head_nurses.set(unit.head_nurses.all())
    return made


def rows_of(unit):
    return {str(need): levels for need, levels in demand_table(unit.demand_settings.get()).items()}


def preselected(preview):
    return {field.name: field.value() for field in preview["unsure_columns"]}


def answered(preview, *fields, **more):
    holds = {f"holds-{column}": field for column, field in enumerate(fields)}
    return preview.reread(**dict(preview["unsure_columns"].kept) | holds | more)


@pytest.mark.parametrize(
    ("kind", "pasted", "read_as"),
    [
        ("demand", b"Night, 2-4", ["Shift", "People"]),
        ("demand", b"D, Monday, 3\nN, weekend, 2", ["Shift", "Day", "People"]),
        ("patients", b"D, 12\nN, 9", ["Duty or shift", "Patients on any day"]),
        ("staff", b"S01, a@example.org\nS02, b@example.org", ["Name", "Email"]),
        ("requests", b"S01, 2027-03-01, AL", ["Name", "First day", "Request"]),
    ],
)
def test_a_list_without_headings_is_read_where_its_values_leave_no_doubt(send, kind, pasted, read_as):
    assert [use.read_as for use in send(kind, pasted)["importer"].columns] == read_as


def test_leave_without_headings_asks_what_its_dates_are(send, unit):
    preview = send("requests", b"S01, 2027-03-01, 2027-03-05, AL\nS02, 2027-03-02, 2027-03-06, AL")
    assert list(preselected(preview).values()) == ["name", None, None, "what"]
    answered(preview, "name", "first", "last", "what").imported()
    assert [
        (each.first_day.day, each.last_day.day) for each in unit.staff.get(name="S01").requests.all()
    ] == [(1, 5)]


@pytest.mark.parametrize("pasted", [b"Ann, Nurse, 36\nBob, HCA, 30", b"Ann, Senior, x\nBob, HCA, y"])
def test_a_first_row_that_may_be_headings_is_asked_about(send, unit, pasted):
    preview = send("staff", pasted)
    assert preselected(preview)["heading_row"] is None
    answered(preview, "name", "grade", "none", heading_row=0).imported()
    assert unit.staff.filter(name__in=["Ann", "Bob"]).count() == 2


def test_columns_that_make_no_list_are_refused(send):
    assert "It needs a column of shifts" in answered(send("demand", b"N, 4, 4"), "shift", "none")["question"]


def test_loose_headings_are_asked_about_with_nothing_preselected(send, unit):
    preview = send("staff", [["Name", "Training end date", "Hours per month"], ["S01", FIRST, 130]])
    asked = preview["unsure_columns"]
    assert {field.name: field.value() for field in asked} == dict.fromkeys(
        ["column-hours", "hours_per", "column-left"]
    )
    assert preview["form"] is None
    preview = preview.reread(**{"column-left": "none", "column-hours": 2, "hours_per": "month"})
    assert [use[1:] for use in preview["importer"].columns] == [
        ("Name", "Name"),
        ("Training end date", ""),
        ("Hours per month", "Contract hours"),
    ]
    assert "Passed over" in preview.response.text
    preview.imported()
    assert unit.staff.values_list("contract_hours", "left").get(name="S01") == (Decimal(30), None)


def test_demand_changes_the_row_that_she_sees_or_asks(send, ward_1):
    before = rows_of(ward_1)
    preview = send("demand", b"Night, 4, 4", to=ward_1)
    assert preselected(preview) == {"holds-0": "shift", "holds-1": None, "holds-2": None}
    preview = answered(preview, "shift", "minimum", "minimum")
    assert preview.response.text.count("Only one column can hold this.") == 2
    answered(preview, "shift", "minimum", "maximum").imported()
    night = dict.fromkeys(range(HOLIDAY + 1), StaffingLevel(4, None, 4))
    assert rows_of(ward_1) == before | {"Night, everyone but Trainee": night}

    preview = send("demand", b"Shift, Mon, Tue\nD, 5-9, 5-9", to=ward_1)  # the shift's code, and a duty's
    assert preview["outcome"] is None
    preview.imported({"Which row is “D”?": "Day, everyone but Trainee"})
    assert rows_of(ward_1).keys() == before.keys()
    assert rows_of(ward_1)["Day, everyone but Trainee"][1] == StaffingLevel(5, None, 9)


def test_a_new_name_with_a_known_number_can_be_a_renaming(send, unit):
    ann = make_staff(unit, "Ann Before", number="077")
    preview = send("staff", [["Name", "Staff no"], ["Ann Afterwards", 77]])
    assert preview.asked["Ann Afterwards"].proposal == ""
    preview.imported({"Ann Afterwards": "Rename Ann Before"})
    assert (unit.staff.get(pk=ann.pk).name, unit.staff.count()) == ("Ann Afterwards", 4)


def test_numbers_and_emails_that_others_have_are_named(send, unit):
    make_staff(unit, "Ann", number="1", email="ann@example.org")
    make_staff(make_unit(unit.hospital, name="Hidden ward"), "Hidden person", number="9")
    make_staff(make_unit(), "In another hospital", number="5")
    rows = [
        ["S01", 1, ""],
        ["S02", 9, "ANN@example.org"],
        ["S03", 5, "x@example.org"],
        ["Bo", "", "x@example.org"],
    ]
    preview = send("staff", [["Name", "Staff no", "Email"], *rows])
    assert preview["importer"].notes == [
        "Cell B2: S01's staff number, 1, is also that of Ann.",
        "Cell B3: S02's staff number, 9, is also that of someone in another unit.",
        "Cell C3: S02's email, ANN@example.org, is also that of Ann.",
        "Cell C4: S03's email, x@example.org, is also that of Bo.",
        "Cell C5: Bo's email, x@example.org, is also that of S03.",
    ]
    assert "Hidden" not in preview.response.text


def test_leave_on_published_shifts_is_said(send, unit):
    unit.demand_settings.get().lines.all().delete()
    publish(draft_of(unit, FIRST, "D"), None)
    rows = [
        ["S01", FIRST - dt.timedelta(3), FIRST + dt.timedelta(3), "AL"],
        ["S02", FIRST + dt.timedelta(9), "", "AL"],
    ]
    preview = send("requests", [["Name", "From", "To", "Type"], *rows])
    assert preview.response.text.count("falls on published shifts") == 1
    assert "S01: “Annual leave” falls on published shifts: D on Mon 4 Mar." in preview.response.text


def test_leave_of_no_kind_is_asked_about_without_quoting_a_cell(send):
    preview = send("requests", [["Name", "From", "To"], ["S01", "2027-03-01", "2027-03-02"]])
    assert preview.asked["Leave"].detail.startswith("The file does not say what is asked for")
