"""The demand table."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.demand import HOLIDAY
from scheduling.selectors.demand import Level, Need, demand_by_date, demand_table
from scheduling.services.demand import set_demand
from tests.factories import make_staff

MONDAYS = [dt.date(2027, 3, day) for day in (1, 8, 15)]


@pytest.fixture
def setting(unit):
    return unit.demand_settings.get()


@pytest.fixture
def day(unit):
    return Need(unit.duties.get(code="D"))


def url(route, setting):
    return reverse(route, args=[setting.unit_id, setting.pk])


def cell(need, when, *figures):
    return {f"{need.key}-{when}_{name}": figure for name, figure in zip(Level._fields, figures, strict=True)}


def test_a_date_wins_over_holidays_and_holidays_over_the_weekday(setting, day):
    set_demand(setting, {day: {HOLIDAY: Level(2), MONDAYS[2]: Level(3)}})
    found = demand_by_date(setting, MONDAYS, holidays=MONDAYS[1:])
    assert [(level.minimum, dates) for need, level, dates in found if need == day] == [
        (number, [date]) for number, date in enumerate(MONDAYS, 1)
    ]


def test_posted_cells_are_written_or_emptied_and_the_others_stay(nurse, setting, day):
    nurse.post(url("demand_table", setting), cell(day, 0, 0, 3, 4) | cell(day, 1, "", "", ""))
    levels = demand_table(setting)[day]
    assert (levels[0], levels.get(1), levels[2]) == (Level(0, 3, 4), None, Level(1, None, 1))


@pytest.mark.parametrize("figures", [(3, 2, ""), (3, "", 2), (-1, "", ""), ("two", "", ""), (10**9, "", "")])
def test_a_bad_cell_is_named_and_nothing_is_saved(nurse, setting, day, figures):
    before = demand_table(setting)
    response = nurse.post(url("demand_table", setting), cell(day, 0, 5, "", "") | cell(day, 2, *figures))
    assert "D, Wednesday:" in response.text
    assert demand_table(setting) == before


def test_a_single_date_keeps_only_what_differs_and_can_be_made_usual_again(nurse, unit, setting, day):
    night, date = Need(unit.duties.get(code="N")), MONDAYS[0]
    page, before = f"{url('demand_date', setting)}?date={date}", demand_table(setting)
    nurse.post(page, cell(day, date, 4, "", 4) | cell(night, date, 1, "", 1))
    assert [line.duty.code for line in setting.lines.filter(date=date)] == ["D"]
    nurse.post(page, {"clear": ""})
    assert demand_table(setting) == before


def test_skill_mix_is_added_to_every_shift_at_once(nurse, unit, setting):
    senior = make_staff(unit, groups=["senior"]).groups.get()
    nurse.post(url("demand_need", setting), {"work": "every", "counted": f"only-{senior.pk}", "minimum": 1})
    table = demand_table(setting)
    assert all(table[Need(shift, senior)] == dict.fromkeys(range(7), Level(1)) for shift in unit.shifts.all())
    assert "Night: only senior" in nurse.get(url("demand_table", setting)).text


def test_a_new_setting_starts_as_a_copy(nurse, unit, setting):
    data = {"name": "Summer", "copy_of": setting.pk, "short_weight": 30, "over_weight": 0}
    nurse.post(reverse("demand_create", args=[unit.pk]), data)
    assert demand_table(unit.demand_settings.get(name="Summer")) == demand_table(setting)
