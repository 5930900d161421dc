"""Long rests, spaced nights and the other rules of the four services.

D is 07:00 to 15:00, E 15:00 to 23:00, and N 23:00 to 07:00. Rows start on a Monday.
"""

import datetime as dt
import random
from itertools import pairwise

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.days_off import DaysOffBesideLeave
from scheduling.catalogue.entries.hours import ContractHours, MostHours
from scheduling.catalogue.entries.long_rests import RestAfterStretch, RestDays, WeeklyRest
from scheduling.catalogue.entries.patterns import Rota, SameSubunit
from scheduling.catalogue.entries.people import NeverWork
from scheduling.catalogue.entries.staffing import RisingSurplus
from scheduling.catalogue.entries.stretches import NightSpacing
from scheduling.catalogue.entries.weekends import AlternateWeekends
from scheduling.catalogue.vocabulary import NIGHT, OFF, WORK
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.demand_spans import Hours, SeveralShifts
from scheduling.units.selectors.rules import entry_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.rules import add_rule
from solvers.check import check
from tests.factories import make_administrator, make_leave, make_shift, make_unit, make_ward
from tests.scheduling.catalogue.support import (
    MONDAY,
    amount,
    day,
    grid_for,
    problem_for,
    publish_rows,
    ref,
    report_for,
)

STARTS = {"D": 7, "E": 15, "N": 23}


@pytest.mark.parametrize(
    ("entry", "row", "expected"),
    [
        (RestAfterStretch((NIGHT,), 1, 46), "NN--D", 0),
        (RestAfterStretch((NIGHT,), 1, 46), "N-N", 1),
        (RestAfterStretch((NIGHT,), 1, 46), "N-|D", 1),
        (RestAfterStretch((NIGHT,), 1, 46), "NLD", 1),
        (RestAfterStretch((NIGHT,), 1, 49), "N--D", 1),
        (RestAfterStretch((NIGHT,), 1, 49), "N--E", 0),
        (RestAfterStretch((WORK,), 3, 48), "DD-D", 0),
        (RestAfterStretch((WORK,), 3, 48), "DD|D-D", 1),
        (RestAfterStretch((WORK,), 3, 48), "DDD-E", 0),
        (RestAfterStretch((WORK,), 3, 48), "DDDD--D", 0),
        (WeeklyRest(30), "DDDDDDD", 1),
        (WeeklyRest(30), "EEE-DDD", 0),
        (WeeklyRest(30), "NNN|-DDD", 1),
        (WeeklyRest(24), "NNN-DDD", 0),
        (NightSpacing(5), "NN--NN", 3),
        (NightSpacing(5), "N-DDD-N", 0),
        (NightSpacing(5), "N-|LN", 3),
        (DaysOffBesideLeave(), "DDLLDD", 2),
        (DaysOffBesideLeave(), "L|D", 1),
        (DaysOffBesideLeave(shortest=3), "DLLD", 0),
        (DaysOffBesideLeave(shortest=3), "LL|LD", 1),
        (DaysOffBesideLeave((NIGHT,), days=2), "NNDLDNN", 2),
        (MostHours("day", hours=7), "D-N", 120),
        (AlternateWeekends(free=2), "-----D-------------D-", 1),
        (AlternateWeekends(free=2), "-----D--------------------D-", 0),
    ],
)
def test_amounts(nurse, entry, row, expected):
    assert amount(nurse, entry, row) == expected


@pytest.mark.parametrize(
    ("settings", "row", "expected"),
    [
        ({}, "DoDDDoD-------", 0),
        ({}, "Do------------", 1),
        ({}, "ooo-----------", 1),
        ({}, "LLLLLLLo------", 0),
        ({}, "NoD-o---------", 0),
        ({"hours": 30}, "NoD-o---------", 1),
        ({"whole_day": True}, "No--o---------", 1),
        ({"cycle_start": "2027-02-22"}, "o------|-------", 1),
        ({"cycle_start": "2027-02-22"}, "o----o-|o------", 1),
        ({}, "-------", 0),
    ],
)
def test_rest_days_in_a_fixed_fortnight(nurse, settings, row, expected):
    assert (
        amount(nurse, RestDays(ref(nurse, "NO"), **{"cycle_start": str(MONDAY), **settings}), row) == expected
    )


@pytest.mark.parametrize("hours", [24, 30, 35, 48])
def test_the_weekly_rest_agrees_with_the_clock(nurse, hours):
    add_rule(nurse, WeeklyRest(hours))
    problem, rng, verdicts = problem_for(nurse, days=16), random.Random(hours), set()
    for _ in range(100):
        row = "---" + "".join(rng.choices("DEN-", (2, 2, 2, 1), k=10)) + "---"
        worked = [(at, 24 * at + STARTS[code]) for at, code in enumerate(row) if code != "-"]
        rested = set(range(worked[0][0])) | set(range(worked[-1][0] + 1, len(row)))
        for (first, start), (second, later) in pairwise(worked):
            rested.update(range(first + 1, second) if later - start - 8 >= hours else ())
        is_kept = all(rested.intersection(range(first, first + 7)) for first in range(len(row) - 6))
        assert (check(problem, grid_for(problem, [row])).hard == 0) == is_kept, row
        verdicts.add(is_kept)
    assert verdicts == {True, False}


def test_rest_after_nights_allows_for_the_clocks(nurse):
    nurse.hospital.timezone = "Europe/London"
    nurse.hospital.save()
    add_rule(nurse, RestAfterStretch((NIGHT,), 1, 48))
    assert report_for(nurse, "N--D", start=dt.date(2027, 3, 18)).hard == 0
    assert report_for(nurse, "N--D", start=dt.date(2027, 3, 25)).hard == 1


def test_168_hours_take_in_the_end_of_a_night_that_seven_columns_leave_out(nurse):
    add_rule(nurse, MostHours("window", 7, hours=48))
    assert report_for(nurse, "N-DDDDDD").hard == 0
    add_rule(nurse, MostHours("window", 7, hours=48, by_clock=True))
    assert report_for(nurse, "N-DDDDDD").hard == 2 * 8 * 60  # from Monday 15:00, and from 23:00


def test_nights_are_not_spaced_for_those_who_work_nothing_else(nurse):
    add_rule(nurse, NeverWork((ref(nurse, "D"), ref(nurse, "E"))))
    assert amount(nurse, NightSpacing(5), "NN--NN") == 0


def test_days_off_before_leave_that_begins_in_the_next_roster_or_is_booked_later(nurse):
    add_rule(nurse, DaysOffBesideLeave())
    roster = publish_rows(nurse, "DDDDDDD")
    assert not month_of(roster).open_violations
    make_leave(nurse.staff.get(), day(7))
    assert report_for(nurse, "DDDDDDD").hard == 1
    assert [finding.cell for finding in month_of(roster).open_violations] == [(0, 6)]


def test_a_room_is_kept_until_a_day_off(nurse):
    for room, shift, code in (("A", "D", "a"), ("B", "D", "b"), ("A", "E", "e")):
        subunit = nurse.subunits.get_or_create(code=room)[0]
        nurse.duties.create(code=code, shift=nurse.shifts.get(code=shift), subunit=subunit)
    assert amount(nurse, SameSubunit(), "b|aae-bba") == 2


def test_a_rota_of_a_year(nurse):
    cycle = (OFF,) * 363 + (ref(nurse, "N"),)
    assert amount(nurse, Rota(cycle=cycle, first_day=str(day(-362))), "-N-D") == 1


@pytest.mark.parametrize(("on_days", "penalty"), [(2, 0), (3, 2), (4, 6), (5, 12)])
def test_each_further_spare_person_costs_more(db, on_days, penalty):
    unit = make_ward(staff=6)
    demand = unit.demand_settings.get()
    set_demand(demand, {DemandTarget(unit.duties.get(code="D")): {0: StaffingLevel(1, 2, None)}})
    add_rule(unit, RisingSurplus(), 2)
    assert report_for(unit, *["D"] * on_days, demand=demand).penalty == penalty


def test_a_shift_with_only_a_maximum_is_not_spare_where_other_demand_needs_it(db):
    unit = make_ward(staff=6)
    make_shift(unit, "LD", minutes=720)
    demand = unit.demand_settings.get()
    morning, early = DemandTarget(Hours(dt.time(8), dt.time(12))), DemandTarget(unit.duties.get(code="D"))
    assistants = unit.groups.create(name="Assistant")
    assistants.members.add(unit.staff.last())
    demand.lines.all().delete()
    set_demand(demand, {morning._replace(group=assistants, group_excluded=True): {0: StaffingLevel(2)}})
    set_demand(demand, {early: {0: StaffingLevel(0, None, 3)}})
    add_rule(unit, RisingSurplus(), 2)
    assert [report_for(unit, *"D" * count, demand=demand).penalty for count in (2, 3)] == [0, 2]


def test_nobody_is_spare_for_meeting_the_ideals_of_shifts_that_are_also_counted_together(db):
    unit = make_ward(staff=6)
    demand, shifts = unit.demand_settings.get(), tuple(unit.shifts.filter(code__in="DE"))
    set_demand(demand, {DemandTarget(unit.duties.get(code=code)): {0: StaffingLevel(1, 2)} for code in "DE"})
    set_demand(demand, {DemandTarget(SeveralShifts(shifts)): {0: StaffingLevel(3)}})
    add_rule(unit, RisingSurplus(), 2)
    assert [report_for(unit, *rows, demand=demand).penalty for rows in ("DDEE", "DDDEE")] == [0, 2]


def test_the_three_shift_ward_aims_within_half_a_shift_of_contract_and_its_rules_are_for_everyone(db, client):
    unit = make_unit()
    apply_preset(unit, "three_shift")
    assert entry_of(unit.rules.get(kind=ContractHours.kind)).margin == 4
    client.force_login(make_administrator())
    page = client.get(reverse("rule_list", args=[unit.pk])).text
    assert page.count("<td>Everyone</td>") == unit.rules.count()
