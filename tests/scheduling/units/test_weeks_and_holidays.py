"""The first day of a unit's week, and holidays that have a substitute day."""

import datetime as dt
import re

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.days_off import HolidayInLieu
from scheduling.planning.selectors.problem import build_problem
from scheduling.units.selectors.holidays import each_holiday_once, holidays_between
from scheduling.units.selectors.public_holidays import substitute_days
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.holidays import set_holiday
from scheduling.units.services.rules import add_rule
from solvers.rules import Total
from tests.factories import make_head_nurse, make_hospital, make_ward

pytestmark = pytest.mark.django_db


def december(day):
    return dt.date(2027, 12, day)  # Christmas Day is a Saturday.


def english_ward(**fields):
    return make_ward(1, hospital=make_hospital(country="GB", region="ENG"), **fields)


@pytest.mark.parametrize(("choice", "days"), [("itself", [25]), ("substitute", [27]), ("both", [25, 27])])
def test_christmas_on_a_saturday_earns_one_day_in_lieu(choice, days):
    unit = english_ward(substituted_holiday=choice)
    for boxing_day in (26, 28):
        set_holiday(unit, december(boxing_day), "", observed=False)
    add_rule(unit, HolidayInLieu(ref_of(unit.rest_kinds.create(code="PO", fixed=False)), days=4))
    problem = build_problem(unit, december(1), 31, None)
    assert problem.holidays == tuple(map(december, days))
    assert [(rule.min, rule.max) for rule in problem.rules if isinstance(rule, Total)] == [(1, 1)]


def test_where_one_of_the_two_is_struck_out_the_other_is_the_holiday():
    unit = english_ward()
    set_holiday(unit, december(25), "", observed=False)
    assert list(holidays_between(unit, december(1), december(31))) == [december(26), december(27)]
    assert list(holidays_between(unit, december(27), december(28))) == [december(27)]


@pytest.mark.parametrize(("choice", "counts"), [("itself", (0, 1)), ("substitute", (1, 0)), ("both", (0, 1))])
def test_a_substitute_in_the_year_before_counts_once(choice, counts):
    unit = make_ward(1, hospital=make_hospital(country="US"), substituted_holiday=choice)
    days = (december(31), dt.date(2028, 1, 1))
    assert tuple(len(each_holiday_once(unit, day, day)) for day in days) == counts


def test_a_substitute_need_not_have_its_holidays_name_and_a_moved_holiday_has_none():
    assert substitute_days("JP", "", 2027) == {dt.date(2027, 3, 22): dt.date(2027, 3, 21)}
    assert substitute_days("CO", "", 2027) == {}


def test_the_pages_speak_of_substitutes_only_where_the_country_has_them(client):
    english, german = english_ward(), make_ward(1, hospital=make_hospital(country="DE"))
    client.force_login(make_head_nurse(english, german))
    page = client.get(reverse("holiday_list", args=[english.pk]), {"year": 2027}).text
    assert "Substitute for Sat 25 Dec" in page
    assert "Demand and pay on Sat 25 Dec" in page
    for route in ("holiday_list", "unit_settings"):
        assert "substitute" in client.get(reverse(route, args=[english.pk]), {"year": 2027}).text
        assert "substitute" not in client.get(reverse(route, args=[german.pk]), {"year": 2027}).text


def test_a_week_from_sunday_orders_the_tables_and_tick_boxes(nurse, unit):
    settings = reverse("unit_settings", args=[unit.pk])
    stored = {
        "name": "A",
        "full_time_hours": 40,
        "weekend": [5, 6],
        "wish_weight": 1,
        "request_notice_days": 0,
    }
    nurse.post(settings, stored | {"week_start": 6, "leave_counting": "weekdays"})
    nurse.post(settings, stored)  # A program that does not know the two fields leaves them alone.
    unit.refresh_from_db()
    assert (build_problem(unit, december(1), 7, None).week_start, unit.leave_counting) == ("Sun", "weekdays")
    for page in (
        settings,
        reverse("demand_list", args=[unit.pk]),
        reverse("staff_limit_create", args=[unit.pk, unit.staff.first().pk]),
        reverse("rule_create", args=[unit.pk, "never_work"]),
    ):
        named = re.findall(r">\s*(Sunday|Monday|Saturday)\s*<", nurse.get(page).text)
        assert named[-3:] == ["Sunday", "Monday", "Saturday"], page
    grid = nurse.get(reverse("request_grid", args=[unit.pk]), {"month": "2027-12"})
    assert [day.date.day for day in grid.context["days"] if day.ends_week] == [4, 11, 18, 25]
