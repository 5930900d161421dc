"""Files that are refused with the cell at fault, and of which nothing is saved."""

import pytest

from scheduling.models.requests import Request
from tests.factories import make_staff
from tests.scheduling.sheets.support import MARCH


def fault_of(preview):
    """Some faults show in the preview, and others only once its questions are answered."""
    if not preview["fault"]:
        assert preview.confirm().status_code == 200
    return str(preview["fault"])


@pytest.mark.parametrize(
    ("heading", "row", "words"),
    [
        ("Staff number", ["S01", "7" * 300], ("B3", "is longer than")),
        ("Staff number", ["S" * 300, "7"], ("A3", "too long for a name")),
        ("Subunits", ["S01", "MRI"], ("B3", "has no subunit “MRI”")),
        ("Last day", ["Joiner", "2027-02-28"], ("A3", "would be before the first")),
    ],
)
def test_a_staff_list_with_one_bad_row_adds_nobody(send, unit, heading, row, words):
    make_staff(unit, "Joiner", joined=MARCH[0])
    fault = fault_of(send("staff", [["Name", heading], ["Newcomer", ""], row]))
    assert [each for each in words if each not in fault] == [], fault
    assert unit.staff.count() == 4


def test_two_spellings_of_one_person_are_not_merged_in_silence(send, unit):
    unit.aliases.create(is_name=True, text="ann", staff=unit.staff.get(name="S01"))
    fault = fault_of(send("staff", [["Name", "Hours per week"], ["S01", 20], ["Ann", 30]]))
    assert "“Ann” and “S01” in cell A2 would both be S01" in fault
    assert unit.staff.get(name="S01").contract_hours is None


def test_nobody_can_ask_not_to_have_leave(send, unit):
    rows = [["Name", "Date", "Type"], ["S01", MARCH[0], "D"], ["S02", MARCH[0], "not AL"]]
    assert "C3: one can only ask not to work a shift" in fault_of(send("requests", rows))
    assert not Request.objects.exists()


def test_two_figures_for_one_shift_and_day_are_refused(send, unit):
    rows = [["Shift", "Day", "Min"], ["D", "Mon", 4], ["D", "Mon", 5]]
    assert "gives another figure for the same shift and day" in fault_of(send("demand", rows))
    assert set(unit.demand_settings.get().lines.values_list("minimum", flat=True)) == {1}


def test_a_blank_roster_opens_no_unit_and_says_why(send, shared):
    content = (shared / "sheets/blank_with_counts.xlsx").read_bytes()
    preview = send("roster", content, "blank.xlsx", new_unit=True)
    assert "No cell of the roster is filled in" in fault_of(preview)
