import re
from pathlib import Path

import pytest

from scheduling.codes.colours import TONES, shift_tones
from scheduling.rosters.excel.workbook import month_workbook
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.month import MonthGrid
from solvers.problem import Duty, Rest, Shift
from solvers.rules import Cover, Request, Total
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, ONE_BY_DAY, on, small_problem
from tests.scheduling.sheets.support import opened


def month(text, rules=(), bookings=(), **fields):
    return MonthGrid(*small_problem(text, rules, **fields), bookings=bookings)


def test_totals_count_shifts_hours_and_weekends_but_not_leave():
    assert month("DDNL-EE").rows[0].totals == (5, [2, 2, 1], 40, 1)


@pytest.mark.parametrize(("start", "minutes", "hours"), [("22:00", 480, 8), ("07:00", 1440, 24)])
def test_a_shift_over_midnight_counts_its_whole_length(start, minutes, hours):
    grid = month("N", shifts=(Shift("N", minutes, start=start),), duties=(Duty("N", "N"),))
    assert grid.rows[0].totals.hours == hours


def test_the_units_own_weekend_and_holidays_are_shaded():
    days = month("-------", weekend=("Fri", "Sat"), holidays=(on(1),)).days
    assert [day.weekend for day in days] == [False] * 4 + [True, True, False]
    assert [day.date for day in days if day.holiday] == [on(1)]


def test_a_violation_is_marked_in_its_own_cells():
    rows = month("-ND- ----", [NO_DAY_AFTER_NIGHT]).rows
    assert (sorted(rows[0].marks), rows[1].marks) == ([1, 2], {})


def test_a_count_over_the_whole_period_is_marked_on_the_name():
    row = month("D---", [Total(of="work", min=3, weight=1)]).rows[0]
    assert (row.marks, len(row.notes)) == ({}, 1)


def test_a_gap_in_one_duty_is_marked_on_its_own_line_which_then_shows():
    duties = (Duty("R", "D", "r"), Duty("P", "D", "p"), Duty("N", "N"))
    lines = month("RR P-", [Cover(of="P", min=1)], duties=duties).cover
    assert [(line.title, line.counts, list(line.marks), line.is_folded) for line in lines] == [
        ("Day", [2, 1], [], False),
        ("R", [1, 1], [], True),
        ("P", [1, 0], [1], False),
        ("Night", [0, 0], [], False),
    ]


def test_two_people_kept_apart_are_marked_in_their_cells():
    grid = month("D D D", [Cover(of="D", staff=("S01", "S02"), max=1)])
    assert [bool(row.marks) for row in grid.rows] == [True, True, False]
    assert grid.linked_rows == {0, 1}


def test_leave_that_nobody_granted_is_not_a_refused_request():
    findings = month("LD", [Request(staff="S01", days=on(1), want="off", weight=1)]).findings
    assert [each.is_unmet_request for each in findings] == [False, True]
    assert findings[0].message.startswith("Not entered under Leave and wishes: S01 has AL on Mon 4 Mar")


def test_agency_staff_fill_cover_on_their_own_day_only():
    grid = month("D--", [ONE_BY_DAY], [Booking(1, "D", "Bank")])
    assert [each.violation.days for each in grid.findings] == [(2,)]
    assert grid.cover[0].counts == [1, 1, 0]
    assert grid.agency_rows == [("Bank", ["off", "D", "off"])]


@pytest.mark.parametrize(("stands_for", "gaps"), [((), ["a senior"]), (("senior",), [])])
def test_agency_staff_count_as_seniors_only_when_booked_as_one(stands_for, gaps):
    rules = [ONE_BY_DAY, Cover(label="a senior", of="D", staff="senior", min=1)]
    grid = month("- -", rules, [Booking(0, "D", "Bank", stands_for)], seniors=[0])
    assert list(grid.report.by_rule) == gaps


def test_shifts_that_start_together_still_differ_in_colour():
    shifts = [Shift(f"S{number}", 480, start="07:00") for number in range(8)]
    assert len(set(shift_tones(shifts).values())) == 8


def test_the_stylesheet_holds_the_same_tones_as_excel(settings):
    css = (Path(settings.STATICFILES_DIRS[0]) / "rosters" / "colours.css").read_text().upper()
    found = re.findall(r"\.TONE-(\w+) \{ --FILL: #(\w+); --ON-FILL: #(\w+); \}", css)
    assert set(found) == {(tone.name.upper(), tone.fill, tone.ink) for tone in TONES}


def test_kinds_of_leave_differ_in_pattern_and_half_a_day_looks_like_its_kind():
    leave = [Rest(code, fixed=True) for code in ("AL", "SL", "ML")]
    rests = (*leave, Rest("PH"), Rest("TO"), Rest("SL½", fixed=True, half_of="SL"))
    grid = month("LS", rests=rests)
    tones = {code: entry.tone for code, entry in grid.legend.items()}
    assert len({tones[code].pattern for code in ("AL", "SL", "ML", "TO")}) == 4
    assert tones["SL½"] == tones["SL"] != tones["PH"]
    sheet = opened(month_workbook(grid, "Ward"))["Roster"]
    assert [sheet[cell].fill.patternType for cell in ("B5", "C5")] == ["solid", "lightUp"]
