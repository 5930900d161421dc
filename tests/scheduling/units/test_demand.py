"""The demand table."""

import datetime as dt
import html
import re

import pytest
from django.urls import reverse

from scheduling.models.demand import HOLIDAY
from scheduling.units.selectors.demand import (
    DemandTarget,
    StaffingLevel,
    demand_by_date,
    demand_table,
    needs_to_show,
)
from scheduling.units.services.demand import set_demand
from tests.factories import make_staff

MONDAYS = [dt.date(2027, 3, day) for day in (1, 8, 15)]


@pytest.fixture
def setting(unit):
    return unit.demand_settings.get()


@pytest.fixture
def day(unit):
    return DemandTarget(unit.duties.get(code="D"))


def url(route, setting):
    return reverse(route, args=[setting.unit_id, setting.pk])


def cell(need, when, *figures):
    return {
        f"{need.key}-{when}_{name}": figure
        for name, figure in zip(StaffingLevel._fields, figures, strict=True)
    }


def test_a_date_wins_over_holidays_and_holidays_over_the_weekday(setting, day):
    set_demand(setting, {day: {HOLIDAY: StaffingLevel(2), MONDAYS[2]: StaffingLevel(3)}})
    found = demand_by_date(setting, MONDAYS, holidays=MONDAYS[1:])
    assert [(level.minimum, dates) for need, level, dates in found if need == day] == [
        (number, [date]) for number, date in enumerate(MONDAYS, 1)
    ]


def test_posted_cells_are_written_or_emptied_and_the_others_stay(nurse, setting, day):
    nurse.post(url("demand_table", setting), cell(day, 0, 0, 3, 4) | cell(day, 1, "", "", ""))
    levels = demand_table(setting)[day]
    assert (levels[0], levels.get(1), levels[2]) == (StaffingLevel(0, 3, 4), None, StaffingLevel(1, None, 1))


@pytest.mark.parametrize("figures", [(3, 2, ""), (3, "", 2), (-1, "", ""), ("two", "", ""), (10**9, "", "")])
def test_a_bad_cell_is_named_and_nothing_is_saved(nurse, setting, day, figures):
    before = demand_table(setting)
    response = nurse.post(url("demand_table", setting), cell(day, 0, 5, "", "") | cell(day, 2, *figures))
    assert "D, Wednesday:" in response.text
    assert demand_table(setting) == before


def test_a_single_date_keeps_only_what_differs_and_can_be_made_usual_again(nurse, unit, setting, day):
    night, date = DemandTarget(unit.duties.get(code="N")), MONDAYS[0]
    page, before = f"{url('demand_date', setting)}?date={date}", demand_table(setting)
    nurse.post(page, cell(day, date, 4, "", 4) | cell(night, date, 1, "", 1))
    assert [line.duty.code for line in setting.lines.filter(date=date)] == ["D"]
    nurse.post(page, {"clear": ""})
    assert demand_table(setting) == before


def test_skill_mix_is_added_to_every_shift_at_once(nurse, unit, setting):
    senior = make_staff(unit, groups=["senior"]).groups.get()
    nurse.post(url("demand_need", setting), {"work": "every", "counted": f"only-{senior.pk}", "minimum": 1})
    table = demand_table(setting)
    assert all(
        table[DemandTarget(shift, senior)] == dict.fromkeys(range(7), StaffingLevel(1))
        for shift in unit.shifts.all()
    )
    assert "Night: only senior" in nurse.get(url("demand_table", setting)).text


def test_a_new_setting_starts_as_a_copy(nurse, unit, setting):
    data = {"name": "Summer", "copy_of": setting.pk, "short_weight": 30, "over_weight": 0}
    nurse.post(reverse("demand_create", args=[unit.pk]), data)
    assert demand_table(unit.demand_settings.get(name="Summer")) == demand_table(setting)


def drawn(client, page):
    """What the page would post if it were saved untouched."""
    return posted_again(client.get(page))


def posted_again(response):
    boxes = re.findall(r'<input type="\w+" name="([\w-]+)"(?: value="([^"]*)")?', response.text)
    return {name: html.unescape(value) for name, value in boxes}


def test_two_editors_of_different_cells_both_keep_their_changes(nurse, setting, day):
    page = url("demand_table", setting)
    opened = drawn(nurse, page)
    nurse.post(page, opened | cell(day, 0, 2, "", 5))
    nurse.post(page, opened | cell(day, 1, 3, "", 6))
    levels = demand_table(setting)[day]
    assert (levels[0], levels[1]) == (StaffingLevel(2, None, 5), StaffingLevel(3, None, 6))


@pytest.mark.parametrize("when", [0, MONDAYS[0]])
def test_the_second_editor_of_a_cell_is_told_and_can_then_replace_it(nurse, setting, day, when):
    page = f"{url('demand_date', setting)}?date={when}" if when else url("demand_table", setting)
    night = DemandTarget(setting.unit.duties.get(code="N"))
    opened = drawn(nurse, page)
    nurse.post(page, opened | cell(day, when, 2, "", 2) | cell(night, when, 4, "", 4))
    refused = nurse.post(page, opened | cell(day, when, 3, "", 3))
    assert "Someone else has just changed this to: 2." in refused.text
    assert demand_table(setting)[day][when] == StaffingLevel(2, None, 2)
    nurse.post(page, posted_again(refused))
    table = demand_table(setting)
    assert (table[day][when], table[night][when]) == (StaffingLevel(3, None, 3), StaffingLevel(4, None, 4))


def test_skill_mix_stands_under_its_own_shift(unit, setting, day):
    seniors = DemandTarget(day.work.shift, make_staff(unit, groups=["senior"]).groups.get())
    set_demand(setting, {seniors: {0: StaffingLevel(1)}})
    assert needs_to_show(unit, demand_table(setting))[:2] == [day, seniors]
