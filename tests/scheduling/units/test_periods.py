"""The period that a unit plans next, where four weeks are also February."""

import datetime as dt

import pytest

from scheduling.units.selectors.periods import period_after, suggested_period
from scheduling.units.services.presets import apply_preset
from scheduling.wishes.selectors.unrostered import periods_to_plan
from tests.factories import make_unit, make_ward
from tests.support.wards import draft_of

FEBRUARY, MARCH = dt.date(2027, 2, 1), dt.date(2027, 3, 1)


@pytest.mark.parametrize("days_before", [28, 31])
def test_february_is_followed_by_a_period_like_the_one_before_it(db, days_before):
    unit = make_ward(1)
    draft_of(unit, FEBRUARY - dt.timedelta(days_before), "- " * days_before)
    draft_of(unit, FEBRUARY, "- " * 28)
    unit.rosters.update(state="published")
    assert suggested_period(unit) == (MARCH, days_before)


@pytest.mark.parametrize("month", [1, 2])
def test_a_preset_in_four_weeks_keeps_to_them_before_it_has_a_roster(db, month):
    unit = make_unit()
    apply_preset(unit, "acute_england", dt.date(2027, month, 1))
    periods = periods_to_plan(unit, [dt.date(2027, 3, 28), dt.date(2027, 3, 29)])
    assert list(periods) == [(MARCH, 28), (dt.date(2027, 3, 29), 28)]


def test_a_february_that_follows_an_imported_january_is_a_month(db):
    unit = make_unit(default_start=FEBRUARY, default_days=28)
    assert period_after(unit, FEBRUARY, 28) == (MARCH, 31)
