"""Each entry of the catalogue, from the unit's rows to the checker's score."""

import datetime as dt
import itertools
import json
from dataclasses import replace

import pytest

from scheduling.catalogue.entries.days_off import DaysOffTogether, HolidayInLieu, MostDaysOff, WeeklyDaysOff
from scheduling.catalogue.entries.hours import MostHours, ShiftCount
from scheduling.catalogue.entries.patterns import LoneShift, OwnPattern, QuickReturn, Rota, ShiftChange
from scheduling.catalogue.entries.people import Apart, NeverWork, WithMentor
from scheduling.catalogue.entries.rest import ForwardRotation, NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import NightBlocks, RestAfterNights, StretchLength, StretchMix
from scheduling.catalogue.entries.weekends import AlternateWeekends, WeekendCount, WeekendRota, WholeWeekends
from scheduling.units.selectors.rules import described_rules
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from solvers.check import check
from solvers.formats.problem_file import parse_problem, problem_text
from tests.factories import make_leave, make_shift, make_staff
from tests.scheduling.catalogue.support import MONDAY, amount, day, grid_for, problem_for, ref, report_for


@pytest.mark.parametrize(
    ("entry", "row", "expected"),
    [
        (RestBetweenShifts(11), "DEN-D", 0),
        (RestBetweenShifts(11), "ED-NE", 2),
        (RestBetweenShifts(8), "ED-NE", 0),
        (RestBetweenShifts(11), "N|D-", 1),
        (RestBetweenShifts(25), "N-D", 1),
        (RestBetweenShifts(24), "N-D", 0),
        (ForwardRotation(), "DEN-NED", 2),
        (NoShiftIntoLeave(), "NL", 1),
        (NoShiftIntoLeave(), "ELN", 0),
        (MostDaysOff(4), "D------D", 2),
        (MostDaysOff(4), "DLLLLLLLLLD", 0),
        (MostDaysOff(4), "---|--D", 1),
        (DaysOffTogether(2), "D-D--D-L", 1),
        (StretchLength(least=2, most=3), "-D-DDDDD-", 3),
        (NightBlocks(least=3, most=3), "-NNN-NN-", 1),
        (NightBlocks(least=3, most=3), "-NN|N--", 0),
        (RestAfterNights(2), "NN--D", 0),
        (RestAfterNights(2), "NN-DNE", 2),
        (RestAfterNights(2), "N-|N", 1),
        (WeeklyDaysOff(1, 1), "DDD-DDD", 0),
        (WeeklyDaysOff(1, 1), "DDDDDDD-DDDDD-", 2),
        (WeeklyDaysOff(1, 1), "LLLLLLL", 0),
        (WeeklyDaysOff(2, None), "DDDDDDD", 2),
        (MostHours("week", hours=40), "DDDDDD-", 480),
        (MostHours("window", 3, hours=16), "DD|D-DD", 480),
        (ShiftCount("roster", most=2), "NNN-D", 1),
        (ShiftCount("week", least=4, most=None, of=("work",)), "DDLL---", 0),
        (ShiftCount("window", 4, most=2), "NN|-N", 1),
        (WeekendCount(most=1), "-----D-------D", 1),
        (WholeWeekends(), "-----DD-----D-", 1),
        (WholeWeekends(), "-----DL", 0),
        (AlternateWeekends(), "-----DD-----DD", 1),
        (AlternateWeekends(), "-----D-DDDDD-D", 1),
        (AlternateWeekends(), "-----DDDDDDD-------DD", 0),
        (AlternateWeekends(), "D-|------D", 1),
        (WeekendRota(2, "2027-02-28"), "-----DD-----DD", 2),
        (WeekendRota(2, "2027-03-06"), "DDDDDDDDDDDD--", 0),
        (NeverWork(weekdays=(1,)), "NNN", 1),
    ],
)
def test_amounts(nurse, entry, row, expected):
    assert amount(nurse, entry, row) == expected


@pytest.mark.parametrize(
    ("make", "row", "expected"),
    [
        (lambda u: ShiftChange(ref(u, "D"), ref(u, "E")), "DEED-E", 1),
        (lambda u: LoneShift(ref(u, "N")), "-N-NN-D-", 1),
        (lambda u: QuickReturn(ref(u, "N"), ref(u, "D")), "N-DN--D", 1),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "NNooD", 0),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "NNoLD", 0),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "NN--D", 1),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "oDo", 2),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "NN|ooD", 0),
        (lambda u: StretchMix(ref(u, "D"), ref(u, "E")), "-DDD-DDEE-DDDEEE-", 0),
        (lambda u: StretchMix(ref(u, "D"), ref(u, "E")), "-DE-DDDE-EEEEE-", 3),
        (lambda u: StretchMix(ref(u, "D"), ref(u, "E")), "---DDDE", 0),
        (lambda u: StretchMix(ref(u, "D"), ref(u, "E")), "---DEEE", 1),
        (lambda u: OwnPattern(((ref(u, "D"), ref(u, "E")), ("any",), ("night",))), "D-NEEN", 2),
        (lambda u: OwnPattern((("night",), ("rest",)), weekdays=(4,)), "N---N--", 1),
        (lambda u: OwnPattern((("night",), ("rest",)), weekdays=(6,)), "N|-", 1),
        (lambda u: Rota((ref(u, "D"), ref(u, "N"), "off"), "2027-02-28"), "N-DN-D", 0),
        (lambda u: Rota((ref(u, "D"), "any", "off"), "2027-03-01"), "DE--ND", 2),
        (lambda u: Rota((ref(u, "D"), ref(u, "N")), "2027-03-01"), "D-LLDN", 0),
    ],
)
def test_amounts_of_entries_that_name_shifts(nurse, make, row, expected):
    assert amount(nurse, make(nurse), row) == expected


@pytest.mark.parametrize(
    ("offset", "hour", "forbidden"), [(0, 0, {"DN", "EN", "ED"}), (0, 21, {"ND", "NE", "ED"})]
)
def test_rest_follows_each_units_real_times(nurse, offset, hour, forbidden):
    nurse.shifts.filter(code="N").update(
        start=dt.time(hour), day_offset=offset, minutes=480 if hour == 0 else 600
    )
    add_rule(nurse, RestBetweenShifts(11))
    pairs = map("".join, itertools.product("DEN", repeat=2))
    assert {pair for pair in pairs if report_for(nurse, pair).hard} == forbidden


@pytest.mark.parametrize(("row", "expected"), [("-DDDN", 0), ("DDDDN", 1), ("DDDDNN", 1), ("-DDDNN", 0)])
def test_a_cut_block_of_nights_has_room_in_its_stretch(nurse, row, expected):
    add_rule(nurse, StretchLength(most=6))
    assert amount(nurse, NightBlocks(least=3, most=3), row) == expected


@pytest.mark.parametrize(("row", "expected"), [("--NNN", 0), ("---NN", 1), ("----N", 1)])
def test_a_cut_block_of_nights_ends_before_next_months_leave(nurse, row, expected):
    make_leave(nurse.staff.get(), day(6))
    assert amount(nurse, NightBlocks(least=3, most=3), row) == expected


def test_a_whole_day_shift_needs_its_rest_too(nurse):
    make_shift(nurse, "G", hour=7, minutes=24 * 60)
    add_rule(nurse, RestBetweenShifts(36))
    assert [report_for(nurse, row).hard for row in ("G-G", "G--G")] == [1, 0]


@pytest.mark.parametrize(("saturday", "expected"), [(dt.date(2027, 3, 20), 0), (dt.date(2027, 3, 27), 1)])
def test_the_night_when_the_clocks_go_forward_is_an_hour_short(nurse, saturday, expected):
    nurse.hospital.timezone = "Europe/Berlin"
    assert amount(nurse, RestBetweenShifts(8), "ED", start=saturday) == expected


def test_a_night_does_not_run_into_leave_that_starts_with_the_next_period(nurse):
    make_leave(nurse.staff.get(), day(3))
    assert amount(nurse, NoShiftIntoLeave(), "--N") == 1


@pytest.mark.parametrize(
    ("weekend", "row", "expected"), [([4, 5], "----DD-", 0), ([4, 5], "-----DD", 1), ([6, 0], "-------D", 1)]
)
def test_the_weekend_is_the_units_choice(nurse, weekend, row, expected):
    nurse.weekend = weekend
    assert amount(nurse, WholeWeekends(), row) == expected


def test_a_fixed_weekend_may_span_the_end_of_the_week(nurse):
    nurse.weekend = [6, 0]
    assert amount(nurse, WeekendRota(2, "2027-03-08"), "D-----DD-----D") == 2


@pytest.mark.parametrize(("row", "expected"), [("DDDDDD", 1), ("DD-DDD", 0), ("DDN", 1), ("-DN", 0)])
def test_a_cut_week_leaves_the_next_period_room_for_its_day_off(nurse, row, expected):
    assert amount(nurse, WeeklyDaysOff(1, 1), row) == expected


@pytest.mark.parametrize(
    ("holiday", "row", "expected"),
    [
        (1, "DpDDDDD", 0),
        (1, "DDDDpDD", 0),
        (1, "DDDDDDD", 1),
        (1, "pDDDDDD", 2),
        (1, "DppDDDD", 1),
        (1, "DLLLLDD", 0),
        (6, "DDDDDDD", 0),
        (-1, "DD|DDDDDDD", 1),
        (-1, "DD|DDpDDDD", 0),
        (-1, "Dp|DDpDDDD", 1),
    ],
)
def test_a_holiday_earns_one_day_off_even_across_periods(nurse, holiday, row, expected):
    nurse.hospital.holidays.create(date=day(holiday))
    assert amount(nurse, HolidayInLieu(ref(nurse, "PO"), days=4), row) == expected


@pytest.mark.parametrize(("whole_day", "expected"), [(False, 1), (True, 2)])
def test_two_people_apart(ward, whole_day, expected):
    one, other = map(ref_of, ward.staff.all()[:2])
    assert amount(ward, Apart(one, other, whole_day), "DD-", "DED", "DDD") == expected


def test_a_trainee_works_only_beside_a_mentor(nurse):
    mentor = make_staff(nurse, groups=["senior"])
    assert amount(nurse, WithMentor(ref_of(mentor.groups.get())), "DED-", "DD-N") == 2


def test_a_rule_binds_only_its_group_or_person(ward):
    trainee = make_staff(ward, groups=["trainee"])
    add_rule(ward, NeverWork(), group=trainee.groups.get())
    add_rule(ward, StretchLength(most=1), 2, person=ward.staff.first())
    report = report_for(ward, "NN", "NN", "NN", "NN", "NN")
    assert (report.hard, report.penalty) == (2, 2)


def test_a_rule_for_people_who_are_not_on_the_roster_is_left_out(ward):
    leaver = make_staff(ward, groups=["trainee"], left=day(-1))
    add_rule(ward, NeverWork(), group=leaver.groups.get())
    add_rule(ward, NeverWork(), person=leaver)
    add_rule(ward, Apart(ref_of(leaver), ref_of(ward.staff.first())))
    assert problem_for(ward).rules == ()


def test_hours_are_weighted_by_the_hour(nurse):
    add_rule(nurse, MostHours("week", hours=8), 3)
    assert report_for(nurse, "DD").penalty == 8 * 3


def test_renaming_a_shift_renames_it_in_rules(nurse):
    add_rule(nurse, LoneShift(ref(nurse, "N")))
    nurse.shifts.filter(code="N").update(code="Z", name="Nacht")
    nurse.duties.filter(code="N").update(code="Z")
    assert report_for(nurse, "-Z-").by_rule == {"No lone Nacht shift": 1}


def test_a_shift_stands_for_all_its_duties_though_one_has_its_code(nurse):
    nurse.duties.create(code="H", shift=nurse.shifts.get(code="D"))
    assert amount(nurse, LoneShift(ref(nurse, "D")), "-H-D-") == 2


def test_each_example_breaks_its_own_rule(nurse):
    day_shift, evening = ref(nurse, "D"), ref(nurse, "E")
    entries = [MostDaysOff(), DaysOffTogether(), StretchLength(), NightBlocks(most=None), RestAfterNights()]
    entries += [StretchMix(day_shift, evening), LoneShift(evening), QuickReturn(evening, day_shift)]
    for entry in [*entries, RestBetweenShifts(), ForwardRotation()]:
        add_rule(nurse, entry)
    rules = described_rules(nurse)
    assert len(rules) == 10
    for rule in rules:
        row = "".join({"Work": "D", "–": "-"}.get(term.text, term.text) for term in rule.strip)
        assert rule.label in report_for(nurse, row).by_rule


def test_the_stretch_mix_is_the_nursery_cases(nurse, shared):
    case = json.loads((shared / "cases/nursery.json").read_text())
    theirs = {tuple(rule["sequence"]) for rule in case["rules"] if rule["label"] == "morning and evening mix"}
    add_rule(nurse, StretchMix(ref(nurse, "D"), ref(nurse, "E")))
    anywhere = [rule for rule in problem_for(nurse).rules if rule.days is None]
    ours = {tuple(step.replace("D", "M") for (step,) in rule.sequence) for rule in anywhere}
    assert ours == theirs


def test_a_problem_scores_the_same_after_its_file(ward):
    add_rule(ward, WholeWeekends(), 1.5)
    problem = replace(problem_for(ward, MONDAY, 7, ward.demand_settings.get()), name="Ward")
    grid = grid_for(problem, ["DDDDDD"])
    assert check(parse_problem(problem_text(problem)), grid).by_rule == check(problem, grid).by_rule != {}
