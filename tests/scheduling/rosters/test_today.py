import datetime as dt

import pytest

from scheduling.rosters.selectors.today import today_in
from scheduling.rosters.services.publishing import publish
from solvers.problem import Duty, Shift
from tests.factories import make_hospital, make_ward
from tests.scheduling.rosters.support import make_roster, on


def names(teams):
    return [worker.name for team in teams for worker in team.workers]


def at(day, hour):
    return dt.datetime.combine(on(day), dt.time(hour), dt.UTC)


@pytest.mark.parametrize(
    ("hour", "current", "following"), [(6, [], ["S01"]), (7, ["S01"], ["S02"]), (15, ["S02"], ["S03"])]
)
def test_who_is_on_now_and_next(nurse, hour, current, following):
    today = today_in(publish(make_roster("D E N"), nurse).unit, at(0, hour))
    assert (names(today.current), names(today.next)) == (current, following)


def test_last_months_final_night_is_still_on_in_the_morning(nurse):
    unit = publish(make_roster("N -"), nurse).unit
    publish(make_roster("- D", unit=unit, start=on(1)), nurse)
    today = today_in(unit, at(1, 3))
    assert (names(today.current), names(today.next)) == (["S01"], ["S02"])


def test_a_night_that_starts_after_midnight_belongs_to_the_column_before(nurse):
    night = Shift("N", 480, start="00:00", day_offset=1)
    unit = publish(make_roster("N- -N", shifts=(night,), duties=(Duty("N", "N"),)), nurse).unit
    assert names(today_in(unit, at(1, 3)).current) == ["S01"]


def test_the_clock_is_the_hospitals(nurse):
    unit = make_ward(staff=2, hospital=make_hospital(timezone="Asia/Taipei"))
    publish(make_roster("D E", unit=unit), nurse)
    assert names(today_in(unit, at(0, 8)).current) == ["S02"]


def test_a_draft_is_not_shown(nurse):
    assert today_in(make_roster("D").unit, at(0, 8)).current == []
