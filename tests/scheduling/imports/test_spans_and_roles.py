"""Demand over several shifts, figures that contradict each other, and roles, in imported files."""

import pytest

from scheduling.imports.selectors import template_book
from scheduling.models.demand import Role
from scheduling.models.imports import Upload
from scheduling.models.staff import HistoryDay
from scheduling.units.selectors.demand import demand_table
from scheduling.units.services.roles import save_role
from tests.support.wards import rows_of

HEADINGS = ("Shift", "Group", "Minimum")


def test_rows_over_several_shifts_are_read_and_come_back_in_the_template(send, unit):
    rows = [("8:00 - 12 (time of day)", "Senior", 1), ("D + Evening (together)", "", 2)]
    send("demand", [HEADINGS, *rows]).imported()
    setting = unit.demand_settings.get()
    table = demand_table(setting)
    assert list(map(str, table))[3:] == ["08:00\N{EN DASH}12:00, only Senior", "Day or Evening"]
    book = template_book(unit, Upload.Kind.DEMAND)
    setting.lines.all().delete()
    send("demand", book, "demand.xlsx").imported()
    assert demand_table(setting) == table


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (("N", "Senior", 3), "at least 3 for “Night, only Senior”, but at most 1 for “Night”"),
        (("D + E (together)", "", 3), "but at most 2 (1 for “Day” and 1 for “Evening”)"),
        (("07:00-22:00 (time of day)", "", 1), "No shift lasts through"),
        (("noon (time of day)", "", 1), "is not a time of day"),
        (("D + X (together)", "", 1), "“X” is not one of the shifts"),
    ],
)
def test_a_row_that_cannot_hold_is_named_by_its_cell(send, unit, row, fault):
    preview, before = send("demand", [HEADINGS, row]), demand_table(unit.demand_settings.get())
    preview.confirm()
    assert fault in str(preview["fault"])
    assert "A2" in str(preview["fault"])
    assert demand_table(unit.demand_settings.get()) == before


def test_a_roster_keeps_its_roles_and_its_history_has_their_shifts(send, unit):
    save_role(Role(unit=unit, name="In charge"), unit.shifts.all())
    dates = [f"2047-03-0{day}" for day in range(1, 8)]
    preview = send("roster", [("Name", *dates), ("S01", "d*", "D", "D*+E", "", "", "N", "N*")])
    assert not preview.asked
    preview.imported()
    assert rows_of(unit.rosters.get()) == ["D* D D*+E - - N N*"]
    assert HistoryDay.objects.latest("date").duty.code == "N"
