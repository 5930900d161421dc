"""From a unit's rows to its problem: contracts, leave, demand, limits, loans and the roster before."""

import datetime as dt
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.catalogue.entries.hours import ContractHours, ShiftCount
from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.catalogue.entries.weekends import WeekendCount, WholeWeekends
from scheduling.models.demand import HOLIDAY
from scheduling.models.requests import Request
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from solvers.formats.roster_file import rows_from_grid
from solvers.rules import Cover
from solvers.solve import solve
from tests.factories import (
    make_demand,
    make_leave,
    make_request,
    make_shift,
    make_staff,
    make_unit,
    make_ward,
)
from tests.scheduling.catalogue.support import (
    MONDAY,
    bounds,
    codes,
    day,
    enter_history,
    problem_for,
    publish_rows,
    report_for,
)

HOUR = 60


def test_a_unit_without_rules_gets_only_its_demand(ward):
    problem = problem_for(ward, demand=ward.demand_settings.get())
    assert [(type(rule), rule.of, rule.days, rule.min, rule.max) for rule in problem.rules] == [
        (Cover, (code,), None, 1, 1) for code in "DEN"
    ]


def test_people_left_out_have_no_row(ward):
    chosen = list(ward.staff.all())[::-2]
    assert [person.name for person in build_problem(ward, MONDAY, 7, None, chosen).staff] == ["S04", "S02"]


def test_namesakes_and_a_group_of_the_same_name_stay_apart(nurse):
    make_staff(nurse, "S01", groups=["S01"])
    problem = problem_for(nurse)
    assert [(person.name, person.groups) for person in problem.staff] == [
        ("S01", ()),
        ("S01 (2)", ("S01 (3)",)),
    ]


def test_half_time_leave_is_credited_once_and_unavailable_days_are_not(nurse):
    nurse.staff.update(contract_hours=20)
    person, rule = nurse.staff.get(), add_rule(nurse, ContractHours(0))
    make_leave(person, day(0), day(4))
    make_leave(person, day(3), day(4))
    make_request(person, day(7), day(9), must=True)
    assert bounds(problem_for(nurse, days=28), rule, "S01") == (60 * HOUR, 60 * HOUR)
    assert report_for(nurse, "LLLLL-----DDDDDDD", days=28).hard == 4 * HOUR


def test_a_week_of_leave_is_worth_a_weeks_hours(nurse):
    rule = add_rule(nurse, ContractHours(0))
    make_leave(nurse.staff.get(), day(0), day(6))
    assert bounds(problem_for(nurse, days=14), rule, "S01") == (40 * HOUR, 40 * HOUR)


@pytest.mark.parametrize(
    ("dates", "row"), [({"joined": day(21)}, "X" * 21), ({"left": day(6)}, "-" * 7 + "X" * 21)]
)
def test_joiners_and_leavers_work_only_their_days_and_pro_rata(nurse, dates, row):
    nurse.staff.update(**dates)
    assert report_for(nurse, row, days=28).hard == 0
    assert report_for(nurse, row.replace("X", "D", 1), days=28).hard == 1
    rules = [add_rule(nurse, entry) for entry in (ContractHours(0), ShiftCount(most=8), WeekendCount(most=3))]
    problem = problem_for(nurse, days=28)
    assert [bounds(problem, rule, "S01")[1] for rule in rules] == [40 * HOUR, 2, 1]


def test_a_leaver_is_absent_from_later_months_and_kept_in_earlier_ones(ward):
    leaver = make_staff(ward, left=dt.date(2027, 3, 12))
    months = [period_staff(ward, dt.date(2027, month, 1), 28) for month in (2, 3, 4)]
    assert [leaver in staff for staff in months] == [True, True, False]


def test_leave_across_the_end_of_a_month_shows_in_both(nurse):
    make_leave(nurse.staff.get(), dt.date(2027, 2, 26), dt.date(2027, 3, 10))
    assert report_for(nurse, "-" * 25 + "LLL", start=dt.date(2027, 2, 1)).hard == 0
    assert report_for(nurse, "L" * 10, days=31).hard == 0
    assert report_for(nurse, "", days=31).by_rule == {"Annual leave": 10}


def test_only_approved_requests_count_and_wishes_have_weights(nurse):
    person, night = nurse.staff.get(), nurse.shifts.get(code="N")
    make_request(person, day(0))
    make_request(person, day(1), kind=Request.Kind.AVOID, shift=night, weight=Decimal("2.5"))
    make_request(person, day(2), kind=Request.Kind.WANT, duty=nurse.duties.get(code="D"), must=True)
    make_request(person, day(3), status=Request.Status.PENDING)
    report = report_for(nurse, "NNNN")
    assert (report.hard, report.penalty) == (1, 12.5)


def test_standing_limits_and_subunits(nurse):
    person = nurse.staff.get()
    person.limits.create(shift=nurse.shifts.get(code="N"))
    person.limits.create(weekdays=[2], must=False)
    nurse.duties.filter(code="E").update(subunit=nurse.subunits.create(code="CT"))
    person.subunits.add(nurse.subunits.create(code="MRI"))
    report = report_for(nurse, "NEDD")
    assert (report.hard, report.penalty) == (2, 10)


def test_demand_has_a_minimum_an_ideal_and_a_maximum_by_weekday_holiday_and_date(ward):
    setting = ward.demand_settings.create(name="Winter", short_weight=7)
    ward.hospital.holidays.create(date=day(1))
    levels = {
        **dict.fromkeys(range(7), StaffingLevel(1, 2, 3)),
        HOLIDAY: StaffingLevel(0, None, 0),
        day(2): StaffingLevel(4),
    }
    set_demand(setting, {DemandTarget(ward.shifts.get(code="D")): levels})
    report = report_for(ward, "DDDD", "--DD", "--DD", "---D", demand=setting)
    assert (report.hard, report.penalty) == (3, 7)


def test_skill_mix_counts_seniors_and_leaves_out_trainees(nurse):
    senior, trainee = (make_staff(nurse, groups=[name]).groups.get() for name in ("senior", "trainee"))
    setting, night = nurse.demand_settings.create(name="Mix"), nurse.shifts.get(code="N")
    set_demand(
        setting,
        {
            DemandTarget(night, senior): {0: StaffingLevel(1)},
            DemandTarget(night, trainee, True): {1: StaffingLevel(2)},
        },
    )
    assert report_for(nurse, "NN", "--", "NN", demand=setting).by_rule == {
        "Skill mix: senior": 1,
        "Staffing": 1,
    }


def test_a_group_with_nobody_in_it_leaves_its_demand_unmet(nurse):
    setting = nurse.demand_settings.create(name="Mix")
    set_demand(
        setting,
        {DemandTarget(nurse.shifts.get(code="N"), nurse.groups.create(name="senior")): {0: StaffingLevel(1)}},
    )
    assert report_for(nurse, "N", demand=setting).hard == 1


def test_the_run_the_week_and_the_weekend_that_a_month_cuts_go_on(nurse):
    publish_rows(nurse, "-" * 27 + "DDDD", start=dt.date(2027, 7, 1))
    august = dt.date(2027, 8, 1)
    add_rule(nurse, StretchLength(most=4), name="run")
    add_rule(nurse, ShiftCount("week", most=4, of=("work",)), name="week")
    add_rule(nurse, WholeWeekends(), name="whole")
    add_rule(nurse, WeekendCount(most=0), name="weekends")
    assert report_for(nurse, "D", start=august, days=31).by_rule == {"run": 1, "week": 1}
    assert report_for(nurse, "-", start=august, days=31).by_rule == {"whole": 1}


def test_published_days_win_over_entered_ones_and_a_gap_ends_the_history(nurse):
    publish_rows(nurse, "NN", start=day(-9))
    enter_history(nurse.staff.get(), "EEEE")
    publish_rows(nurse, "D-", start=day(-2))
    assert list(problem_for(nurse).staff[0].history) == codes("EED-")


def test_history_survives_a_renamed_duty_and_a_deleted_kind_of_rest(nurse):
    publish_rows(nurse, "No", start=day(-2))
    nurse.duties.filter(code="N").update(code="Z")
    nurse.rest_kinds.filter(code="NO").delete()
    assert problem_for(nurse).staff[0].history == ("Z", "off")


@pytest.fixture
def host(nurse):
    """Another unit, with other codes, which borrows the nurse from Wednesday to Friday."""
    unit = make_unit(nurse.hospital)
    make_shift(unit, "A", hour=8)
    make_shift(unit, "B", hour=22, minutes=600, is_night=True)
    unit.loans_in.create(staff=nurse.staff.get(), first_day=day(2), last_day=day(4))
    return unit


def test_a_lent_person_works_in_one_unit_at_a_time(nurse, host):
    assert report_for(nurse, "DD>>>DD").hard == report_for(host, ">>AAA>>").hard == 0
    assert report_for(nurse, "DDD>>DD").hard == report_for(host, ">AAAA>>").hard == 1
    assert period_staff(nurse, day(2), 3) == period_staff(host, day(5), 3) == []


def test_history_and_rest_follow_a_person_between_units(nurse, host):
    publish_rows(host, ">>AAB>>")
    add_rule(nurse, RestBetweenShifts(11))
    add_rule(nurse, NoShiftIntoLeave())
    assert report_for(nurse, "-->>>D-").hard == 1
    assert report_for(nurse, "-E>>>--").hard == 1
    publish_rows(nurse, "DD>>>--")
    assert list(problem_for(nurse, day(7)).staff[0].history) == codes("DDDDN--")


def test_a_borrowed_person_brings_their_leave_limits_and_seniority(nurse, host):
    person = nurse.staff.get()
    person.groups.add(nurse.groups.create(name="Band 6", is_senior=True))
    host.groups.create(name="Charge nurse", is_senior=True)
    person.limits.create(shift=nurse.shifts.get(code="N"))
    make_leave(person, day(2))
    assert problem_for(host).staff[0].groups == ("Charge nurse",)
    assert report_for(host, ">>LAB>>").by_rule == {f"Standing limit: {person.limits.get()}": 1}


def test_queries_do_not_grow_with_staff(db):
    def queries(size):
        unit = make_ward(staff=size)
        add_rule(unit, EvenShare(), 1)
        for person in unit.staff.all():
            make_request(person, day(1))
            person.limits.create(shift=unit.shifts.first())
            enter_history(person, "D", day(-7))
        publish_rows(unit, "E", start=day(-7), days=7)
        demand = unit.demand_settings.get()
        with CaptureQueriesContext(connection) as captured:
            problem_for(unit, demand=demand)
        return len(captured)

    assert queries(2) == queries(12)


def test_no_night_is_rostered_before_a_fixed_day_shift_or_into_leave(db):
    unit = make_ward(staff=3)
    add_rule(unit, RestBetweenShifts(11))
    add_rule(unit, NoShiftIntoLeave())
    pinned, away, _free = unit.staff.all()
    make_request(pinned, day(1), kind=Request.Kind.WANT, shift=unit.shifts.get(code="D"), must=True)
    make_leave(away, day(1))
    for person in (pinned, away):
        make_request(person, day(0), kind=Request.Kind.WANT, shift=unit.shifts.get(code="N"))
    problem = problem_for(unit, days=2, demand=make_demand(unit, "Nights", N=1))
    result = solve(problem, "exact", time_limit=20, threads=1)
    assert [row[0] == "N" for row in rows_from_grid(problem, result.grid)] == [False, False, True]
