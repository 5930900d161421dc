import datetime as dt

import pytest

from scheduling.timeline.fatigue import fatigue_of
from solvers.problem import Duty, Person, Rest, Shift
from tests.scheduling.rosters.support import on, small_problem

SHIFTS = (
    Shift("D", 480, "Day", "07:00"),
    Shift("E", 480, "Evening", "15:00"),
    Shift("M", 480, "Middle", "11:00"),
    Shift("N", 480, "Night", "23:00", night=True),
    Shift("Z", 480, "Night from midnight", "00:00", day_offset=1, night=True),
    Shift("X", 750, "Long day", "07:00", unpaid_minutes=60),
    Shift("Y", 780, "Longest day", "08:00"),
    Shift("T", 480, "Study", "09:00", kind="other"),
    Shift("C", 900, "On call", "17:00", unpaid_minutes=780, kind="standby"),
    Shift("U", 480, "Untimed"),
)
CODES = {
    "shifts": SHIFTS,
    "duties": tuple(Duty(shift.code, shift.code) for shift in SHIFTS if shift.kind != "standby"),
    "rests": (Rest("AL", fixed=True), Rest("C", minutes=120, shift="C")),
}


def fatigue(row, before="", after="", elsewhere=(), **fields):
    history, future = (tuple("off" if code == "-" else code for code in days) for days in (before, after))
    person = Person("Ann", history=history, future=future, elsewhere=elsewhere)
    return fatigue_of(*small_problem(row, staff=(person,), **CODES, **fields))[0]


def flags(row, **more):
    """Each flag's guide, first and last days, and hours."""
    strains = fatigue(row, **more).strains
    return [(each.guide.key, each.days[0], each.days[-1], each.minutes / 60) for each in strains]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("DDEE--NN---DDD", []),
        ("ED", [("short_rest", 0, 1, 8)]),
        ("MD", [("backwards", 0, 1, 12)]),
        ("CD", []),
        ("NN--D", []),  # Wednesday 07:00 to Friday 07:00
        ("NN-E", [("after_nights", 1, 3, 32)]),
        ("NND", [("short_rest", 1, 2, 0)]),
        ("N-E", [("switch", 0, 2, 32)]),
        ("DN", [("switch", 0, 1, 32)]),
        ("DZ", [("switch", 0, 1, 33)]),
        ("D-N", []),
        ("DDDDD", []),
        ("DDDDDD", [("many_days", 0, 5, 48)]),
        ("DDDTDD", [("many_days", 0, 5, 48)]),
        ("DDDLDD", []),
        ("DDDDDDD", [("many_hours", 0, 6, 56)]),
        ("XXX", []),
        ("XXXXD", [("heavy_days", 0, 3, 46)]),
        ("XXXXX", [("many_hours", 0, 4, 57.5)]),
        ("D-NNNN", [("heavy_days", 2, 5, 32)]),
        ("D-NNN---NNN---NN", []),
        ("D-NNN---NNN---NNN", [("many_nights", 2, 16, 0)]),
        ("-----D-" * 3 + "-------", []),
        ("-----D-" * 3 + "----N--", [("no_free_weekend", 5, 25, 0)]),  # Friday's night is work on Saturday.
        ("-----D-" * 3 + "---N---", []),
    ],
)
def test_each_guide_at_its_limit(row, expected):
    assert flags(row) == expected


def test_nights_count_by_the_calendar_month():
    assert flags("D-NNN---NNN---NNN", start=dt.date(2047, 3, 18)) == []


def test_somebody_who_works_only_nights_is_not_judged_as_if_they_rotated():
    nights = "NNNNN--NN-NN--NN--T"
    assert fatigue(nights) == ((), True, False)
    assert {flag[0] for flag in flags(nights, before="D--")} == {"heavy_days", "after_nights", "many_nights"}
    assert flags("NNNNNN") == [("many_days", 0, 5, 48)]


def test_other_rosters_count_where_this_one_has_a_part():
    assert flags("D--", before="ED--E") == [("short_rest", -1, 0, 8)]
    assert flags("-DDD", after="DDD") == [("many_days", 1, 6, 48)]
    assert flags("---", before="DDDDDD", after="ED") == []
    assert flags("LD", elsewhere=((on(0), "E"),)) == [("short_rest", 0, 1, 8)]
    assert fatigue("D", before="E").strains[0].is_shared


def test_the_clocks_change_the_length_of_a_rest_and_of_a_night():
    london = {"timezone": "Europe/London"}
    assert flags("YY", start=dt.date(2027, 3, 20), **london) == []
    assert flags("YY", start=dt.date(2027, 3, 27), **london) == [("short_rest", 0, 1, 10)]
    assert flags("NNNNNN", start=dt.date(2027, 10, 26), **london) == [("many_days", 0, 5, 49)]


def test_no_rest_is_guessed_beside_a_shift_without_times():
    assert fatigue("EU") == ((), False, True)
    assert flags("UUUUUU") == [("many_days", 0, 5, 48)]
