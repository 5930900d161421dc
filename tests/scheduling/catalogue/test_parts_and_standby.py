"""The catalogue with unpaid breaks, study days, standby, half days and days of several parts.

OC is standby from 20:00 to 08:00 with 2 hours' credit, and S is a study day. Rows start on a Monday.
"""

from collections import Counter

import numpy as np
import pytest
from django.urls import reverse

from scheduling.catalogue import shares
from scheduling.catalogue.entries.days_off import WeeklyDaysOff
from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.catalogue.entries.hours import ContractHours, MostHours, ShiftCount
from scheduling.catalogue.entries.patterns import LoneShift, OwnPattern, Rota
from scheduling.catalogue.entries.people import Apart, NeverWork, WithMentor
from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import NightBlocks, RestAfterNights, StretchLength
from scheduling.catalogue.entries.weekends import WeekendRota
from scheduling.models.rosters import RosterTally
from scheduling.models.units import Duty, Shift
from scheduling.reports.selectors.downloads import _year_balances
from scheduling.reports.selectors.fairness import fairness_page
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.timeline.fairness import person_balance
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.rules import add_rule
from solvers.methods import METHODS
from solvers.solve import solve
from tests.factories import make_demand, make_request, make_shift, make_staff, make_unit, make_ward
from tests.scheduling.catalogue.support import bounds, day, problem_for, ref
from tests.support.wards import FIRST, draft_of

HOUR = 60


def add_standby_and_study(unit):
    unit.demand_settings.all().delete()
    make_shift(unit, "OC", "On call", 20, 12 * HOUR, kind=Shift.Kind.STANDBY, credit_minutes=2 * HOUR)
    make_shift(unit, "S", "Study", 9, 7 * HOUR, kind=Shift.Kind.OTHER)
    return unit


@pytest.fixture
def unit(nurse):
    return add_standby_and_study(nurse)


@pytest.fixture
def team(db):
    """Six people for D, N and standby. A run may put standby after a day's work."""
    unit = add_standby_and_study(make_ward(staff=6))
    make_demand(unit, D=2, N=1, OC=1)
    unit.combinations.create(first=unit.duties.get(code="D"), second=unit.duties.get(code="OC"), placed=True)
    return unit


def hard(unit, *rows, start=FIRST):
    """The hard score of a draft, by the check in context."""
    return sum(each.violation.amount for each in month_of(draft_of(unit, start, *rows)).open_violations)


def test_an_unpaid_hour_is_no_work_and_rest_counts_from_the_real_end(nurse):
    nurse.demand_settings.all().delete()
    nurse.shifts.filter(code="D").update(minutes=750, unpaid_minutes=HOUR)
    add_rule(nurse, MostHours("week", hours=34))
    assert hard(nurse, "D - D - D") == 30
    rest = add_rule(nurse, RestBetweenShifts(11.5))
    assert hard(nurse, "D D") == 0
    rest.delete()
    add_rule(nurse, RestBetweenShifts(12))
    assert hard(nurse, "D D") == 1


@pytest.mark.parametrize(
    ("make", "row", "expected"),
    [
        (lambda u: RestAfterNights(2), "N N - S", 1),
        (lambda u: RestAfterNights(2), "N N - OC D", 0),
        (lambda u: RestAfterNights(2), "N N - D+OC", 1),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "E+N NO NO D", 0),
        (lambda u: RestAfterNights(2, ref(u, "NO")), "E+N NO NO D+E NO", 1),
        (lambda u: RestBetweenShifts(11), "D+OC D", 0),
        (lambda u: RestBetweenShifts(11), "D+E D", 1),
        (lambda u: RestBetweenShifts(11), "E D+E", 1),
        (lambda u: RestBetweenShifts(11), "E S", 1),
        (lambda u: NoShiftIntoLeave(), "D+OC AL OC AL", 2),
        (lambda u: StretchLength(most=2), "D D OC D S D+OC", 1),
        (lambda u: StretchLength((ref(u, "OC"),), most=2), "OC D+OC OC - OC", 1),
        (lambda u: ShiftCount("window", 7, most=3, of=(ref(u, "OC"),)), "OC D+OC - OC - - D+OC -", 1),
        (lambda u: OwnPattern(((ref(u, "OC"),), ("night",))), "D+OC N OC N", 2),
        (lambda u: LoneShift(ref(u, "OC")), "- OC OC OC - OC -", 1),
        (lambda u: MostHours("week", hours=15), "D+OC S OC", 0),
        (lambda u: ContractHours(0), "D+OC S OC D+E - - -", 5 * HOUR),  # 10 + 7 + 2 + 16 of 40
        (lambda u: WeeklyDaysOff(2), "D D D D D OC -", 1),
        (lambda u: NeverWork(("work",), (1,)), "OC OC", 1),
        (lambda u: NeverWork((ref(u, "OC"),)), "D D+OC", 1),
        (lambda u: WeekendRota(2, day(12, FIRST).isoformat()), "- - - - - OC -", 1),
        (lambda u: Rota((ref(u, "D"), "off"), FIRST.isoformat()), "D+OC OC D -", 1),
        (lambda u: Rota((ref(u, "D"), "off"), FIRST.isoformat()), "AL½ - D -", 0),
    ],
)
def test_amounts(unit, make, row, expected):
    add_rule(unit, make(unit))
    assert hard(unit, row) == expected


def test_standby_that_counts_as_work_needs_its_rest(unit):
    unit.shifts.filter(code="OC").update(standby_is_work=True)
    add_rule(unit, RestBetweenShifts(11))
    assert hard(unit, "D+OC D") == 1


def test_a_count_of_standby_goes_on_from_the_roster_before(unit):
    publish(draft_of(unit, day(-7, FIRST), "- - - - OC D+OC OC"), None)
    add_rule(unit, ShiftCount("window", 7, most=3, of=(ref(unit, "OC"),)))
    assert hard(unit, "OC") == 1


def test_a_double_shift_counts_on_both_shifts(unit):
    make_demand(unit, D=1, E=1)
    assert hard(unit, "D+E D") == 1


@pytest.mark.parametrize(("whole_day", "expected"), [(False, 2), (True, 4)])
def test_two_people_are_apart_on_standby_and_may_study_together(unit, whole_day, expected):
    add_rule(unit, Apart(ref_of(unit.staff.get()), ref_of(make_staff(unit, "S02")), whole_day))
    assert hard(unit, "OC S OC D+E", "D+OC S D E") == expected


def test_a_trainee_needs_a_mentor_for_each_part_but_not_for_study(unit):
    add_rule(unit, WithMentor(ref_of(make_staff(unit, "S02"))))
    assert hard(unit, "S D+OC D+E", "- D D+E") == 1


def test_a_rotas_night_gives_way_to_a_day_that_must_be_off(unit):
    make_request(unit.staff.get(), day(2, FIRST), must=True)
    make_request(unit.staff.get(), day(5, FIRST), must=True)
    add_rule(unit, NoShiftIntoLeave())
    add_rule(unit, Rota((ref(unit, "D"), ref(unit, "N")), FIRST.isoformat()))
    assert (hard(unit, "D - - N D - D"), hard(unit, "D - - N - - D")) == (0, 1)


@pytest.mark.parametrize(("row", "expected"), [("- - N N N", 0), ("- - - N N", 1)])
def test_a_cut_block_of_nights_ends_before_a_day_that_must_be_off(unit, row, expected):
    make_request(unit.staff.get(), day(6, FIRST), must=True)
    add_rule(unit, NightBlocks(least=3, most=3))
    assert hard(unit, row) == expected


@pytest.mark.parametrize(("preset", "night", "evening"), [("three_shift", "N", "E"), ("imaging", "R3", "R2")])
def test_no_night_runs_into_a_day_that_must_be_free(db, preset, night, evening):
    unit = make_unit()
    apply_preset(unit, preset)
    unit.demand_settings.all().delete()
    person = make_staff(unit)
    person.limits.create(weekdays=[2])
    make_request(person, day(5, FIRST), must=True)

    def marked_days(code):
        findings = month_of(draft_of(unit, FIRST, f"- {code} - - {code} - -")).open_violations
        return [each.violation.days for each in findings if "must be off" in each.message]

    assert (marked_days(night), marked_days(evening)) == ([(1,), (4,)], [])


def ranges(unit, rule, start=FIRST):
    problem = problem_for(unit, start, 6, unit.demand_settings.get())
    return [bounds(problem, rule, person.name) for person in problem.staff]


def test_standby_is_shared_out_and_carried(team):
    rule = add_rule(team, EvenShare(shares.STANDBY), 1)
    assert ranges(team, rule) == [(1, 1)] * 6
    publish(draft_of(team, day(-6, FIRST), "OC D+OC - - - -", *["- - OC - - -"] * 4), None, reason="Test")
    assert ranges(team, rule) == [(0, 0), *[(1, 1)] * 4, (2, 2)]


def test_the_forecast_is_the_demand_whatever_days_of_two_parts_there_are(team):
    figures = shares.Shares(problem_for(team, FIRST, 7, team.demand_settings.get()))
    measures = (shares.SHIFTS, shares.NIGHTS, shares.WEEKENDS, shares.STANDBY)
    assert [figures.forecast(measure) for measure in measures] == [21, 7, 3, 7]


def test_a_night_for_use_by_hand_gives_no_share_to_someone_who_works_no_nights(team):
    make_shift(team, "NX", hour=22, is_night=True)
    team.staff.first().limits.create(shift=team.shifts.get(code="N"))
    rule = add_rule(team, EvenShare(), 1)
    problem = problem_for(team, FIRST, 5, team.demand_settings.get())
    (found,) = (each for each in problem.rules if each.key == rule.key)
    assert (found.staff, found.min, found.max) == (("S02", "S03", "S04", "S05", "S06"), 1, 1)


@pytest.mark.parametrize("standby_is_work", [False, True])
def test_the_ledger_counts_each_part_as_the_grid_does(unit, standby_is_work):
    unit.shifts.filter(code="OC").update(standby_is_work=standby_is_work)
    roster = publish(draft_of(unit, FIRST, "E+N - S D+OC OC - -"), None)
    done = {key: each.done for key, each in person_balance(unit.staff.get(), FIRST.year).items()}
    assert done == {shares.NIGHTS: 1, shares.SHIFTS: 4, shares.STANDBY: 2}
    assert month_of(roster).totals[0].shifts == 4
    assert "Over fair share: standby" in _year_balances(roster).headings


def test_a_unit_without_standby_sees_none_and_its_older_tallies_still_read(head, ward):
    roster = publish(draft_of(ward, FIRST, "N N"), None, reason="Test")
    tally = RosterTally.objects.get()
    del tally.measures[shares.STANDBY]
    tally.save()
    assert "standby" not in str(_year_balances(roster).headings)
    assert shares.STANDBY not in fairness_page(ward, FIRST.year, "").measures
    assert shares.STANDBY not in person_balance(ward.staff.first(), FIRST.year)
    assert "standby" not in head.get(reverse("rule_create", args=[ward.pk, "even_share"])).text

    make_demand(add_standby_and_study(ward), OC=2)
    assert "standby" in head.get(reverse("rule_create", args=[ward.pk, "even_share"])).text
    assert ranges(ward, add_rule(ward, EvenShare(shares.STANDBY), 1), day(2, FIRST)) == [(3, 3)] * 4


@pytest.fixture
def problem(team):
    standby = (ref(team, "OC"),)
    team.duties.filter(code="E").update(placed=Duty.Placed.BY_HAND)
    for entry in (
        RestBetweenShifts(11),
        StretchLength(standby, most=1),
        OwnPattern((standby, ("night",))),
        ShiftCount("window", 7, most=2, of=standby),
    ):
        add_rule(team, entry)
    add_rule(team, EvenShare(shares.STANDBY), 10)
    for person in team.staff.all()[3:]:  # Sunday leaves three people for four duties.
        make_request(person, day(6, FIRST), must=True)
    return problem_for(team, FIRST, 12, team.demand_settings.get())


@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_a_run_rosters_standby_evenly_and_places_nothing_that_is_for_use_by_hand(problem, solver):
    result = solve(problem, solver, time_limit=60)
    cells = np.array(problem.codes)[result.grid]
    standby = np.isin(cells, ["OC", "D+OC"])
    assert (result.report.hard, result.report.penalty) == (0, 0)
    assert set(cells.flat) <= {"off", "D", "N", "OC", "D+OC"}
    assert Counter(cells[:, 6]) == {"off": 3, "D": 1, "D+OC": 1, "N": 1}
    assert (standby.sum(axis=0).tolist(), standby.sum(axis=1).tolist()) == ([1] * 12, [2] * 6)
    assert not (standby[:, :-1] & (standby[:, 1:] | (cells[:, 1:] == "N"))).any()


def test_the_papers_methods_take_such_a_problem(problem):
    """`solve` itself fails if a method's score differs from the checker's."""
    for solver in METHODS.keys() - {"auto", "exact"}:
        result = solve(problem, solver, time_limit=20, settings={"iterations": 2, "members": 3})
        assert result.grid.shape == (6, 12), solver
