"""What shifts need against who is present: worked by hand, and against the grid's own cover."""

import datetime as dt
import json
import random
from collections import Counter

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models.allocation import Loan
from scheduling.models.needs import RosterNeeds
from scheduling.rosters.grid.unfilled import short_days
from scheduling.rosters.needs import presence
from scheduling.rosters.selectors.needs import days_of_units
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.sick_calls.services import report_sick
from solvers.rules import Cover
from tests.factories import make_leave, make_staff, make_unit
from tests.scheduling.rosters.support import ONE_BY_DAY, make_roster, on
from tests.support.actuals import actual, extra, floated, moment, went_home_sick, worked
from tests.support.preset_wards import FULL_DAY, MONDAY, acute_ward, in_force, make_service
from tests.support.wards import draft_of

pytestmark = pytest.mark.django_db


def day_of(unit, date=MONDAY, **options):
    return days_of_units([unit.pk], date, date, **options)[unit.pk][date]


def gaps(day):
    return [(gap.code, str(gap.who), gap.minutes / 60, gap.is_minimum) for gap in day.gaps]


def spare(day):
    return [(each.shift.code, str(each.who), each.number) for each in day.spare]


def test_the_acute_ward_needs_long_days_and_nights_of_each_grade():
    day = day_of(acute_ward()[0])
    needed = Counter((place.shift.code, str(place.who), place.is_minimum) for place in day.needed)
    assert needed == {
        ("LD", "Anyone but Assistant", True): 4,
        ("LD", "Anyone but Assistant", False): 1,
        ("LD", "Assistant", True): 2,
        ("LD", "Assistant", False): 1,
        ("N", "Anyone but Assistant", True): 3,
        ("N", "Assistant", True): 1,
        ("N", "Assistant", False): 1,
    }
    assert sum(place.minutes for place in day.needed) == 13 * 690
    assert (day.gaps, day.spare) == ([], [])


@pytest.mark.parametrize(
    ("changes", "missing", "over"),
    [
        ({"Nurse 3": "-"}, [("LD", "Anyone but Assistant", 11.5, False)], []),
        ({"Nurse 3": "E"}, [("L", "Anyone but Assistant", 7.5, False)], []),
        ({"Nurse 3": "E", "Nurse 9": "L"}, [], []),
        ({"Nurse 3": "E+L"}, [], []),
        ({"Senior 1": "-"}, [("LD*", "Anyone but Assistant", 11.5, True)], []),
        ({"Senior 1": "LD"}, [("LD*", "Anyone but Assistant", 11.5, True)], []),
        (
            {"Nurse 9": "LD", "Assistant 4": "-"},
            [("N", "Assistant", 11.5, False)],
            [("LD", "Anyone but Assistant", 1)],
        ),
        ({"Nurse 9": "E"}, [], [("E", "Anyone but Assistant", 1)]),
        ({"Nurse 9": "ST"}, [], []),
    ],
)
def test_gaps_and_spare_people(changes, missing, over):
    day = day_of(acute_ward(changes)[0])
    assert (gaps(day), spare(day)) == (missing, over)


def test_whoever_is_in_charge_is_never_the_spare_one():
    unit, people = acute_ward({"Nurse 9": "LD"})
    (found,) = day_of(unit).spare
    assert len(found.workers) == 5
    assert people["Senior 1"].pk not in [worker.staff_id for worker in found.workers]


@pytest.mark.parametrize(("left", "hours", "lines"), [("09:00", 9.5, 2), ("16:00", 2.5, 1)])
def test_going_home_sick_leaves_a_gap_from_then_on(left, hours, lines):
    unit, people = acute_ward()
    went_home_sick(people["Nurse 3"], MONDAY, "LD", "07:30", left, hours)
    day = day_of(unit)
    (gap,) = day.gaps
    short = [count for count in day.counts if count.short]
    assert (gap.code, gap.since, gap.minutes / 60) == ("LD", moment(unit, MONDAY, left), hours)
    assert [day.short_since(count) for count in short] == [gap.since] * lines


def test_a_late_start_leaves_no_gap():
    unit, people = acute_ward()
    worked(people["Nurse 3"], MONDAY, "LD", "08:30", "19:30")
    assert day_of(unit).gaps == []


def test_a_visitor_counts_in_the_group_of_the_same_name():
    unit, _people = acute_ward({"Assistant 4": "-", "Nurse 6": "-"})
    bank = make_unit(unit.hospital, is_bank=True)
    extra(make_staff(bank, groups=["assistant"]), MONDAY, "N", unit, tag="bank")
    assert gaps(day_of(unit)) == [("N", "Anyone but Assistant", 11.5, True)]
    extra(make_staff(bank), MONDAY, "N", unit, tag="bank")
    assert day_of(unit).gaps == []


def test_a_float_moves_the_person_from_one_unit_to_the_other():
    home, people = acute_ward({"Nurse 9": "LD"})
    host, _people = acute_ward({"Nurse 3": "-"})
    floated(people["Nurse 9"], MONDAY, "LD", host)
    days = days_of_units([home.pk, host.pk], MONDAY, MONDAY)
    assert [(day[MONDAY].gaps, day[MONDAY].spare) for day in days.values()] == [([], [])] * 2


def test_people_whose_cell_still_holds_a_shift_that_they_will_not_work(nurse):
    unit, people = acute_ward({"Nurse 4": "E", "Nurse 9": "L"})
    report_sick(unit.rosters.get(), 2, MONDAY, MONDAY, None, nurse)
    make_leave(people["Nurse 5"], MONDAY)
    make_leave(people["Nurse 4"], MONDAY, part="am")
    make_leave(people["Assistant 4"], MONDAY, part="am")  # Her night is not in the morning.
    Loan.objects.create(staff=people["Nurse 6"], to_unit=make_unit(), first_day=MONDAY, last_day=MONDAY)
    unit.staff.filter(name="Assistant 1").update(left=MONDAY - dt.timedelta(1))
    names = {person.pk: name for name, person in people.items()}
    assert {names[each.staff_id]: each.absence for each in day_of(unit).workers if each.absence} == {
        "Nurse 1": presence.SICK_CALL,
        "Nurse 4": presence.ON_LEAVE,
        "Nurse 5": presence.ON_LEAVE,
        "Nurse 6": presence.LENT,
        "Assistant 1": presence.NOT_EMPLOYED,
    }
    assert len(day_of(unit).gaps) == 5
    assert day_of(unit, absences=False).gaps == []


def test_a_new_version_is_read_at_once_and_keeps_what_was_recorded(nurse):
    unit, people = acute_ward()
    worked(people["Nurse 3"], MONDAY, "LD", "07:00", "07:00")
    assert len(day_of(unit).gaps) == 1
    publish_change(unit.rosters.get(), {(list(FULL_DAY).index("Nurse 9"), 0): "LD"}, nurse, "Cover")
    assert (day_of(unit).gaps, day_of(unit).spare) == ([], [])


def test_a_skill_within_a_head_count_is_no_grade(nurse):
    rules = [Cover(of="D", min=2), Cover(of="D", staff="senior", min=1)]
    roster = publish(make_roster("- D", rules, seniors=[0]), nurse, "Short")
    (gap,) = day_of(roster.unit, on(0)).gaps
    assert (str(gap.who), str(gap.skill)) == ("", "senior")


def test_a_file_may_ask_for_people_on_anything_but_a_shift(nurse):
    roster = publish(make_roster("- D N", [Cover(of="not N", min=2)]), nurse)
    assert [count.present for count in day_of(roster.unit, on(0)).counts] == [2]


def test_somebody_on_two_shifts_of_one_line_is_one_person(nurse):
    unit = make_service("three_shift", {"Ann": ""})
    draft = draft_of(unit, MONDAY, "D+E")
    draft.problem["rules"] = [{"rule": "cover", "of": ["D", "E"], "min": 2}]
    draft.save()
    in_force(draft)
    assert [count.present for count in day_of(unit).counts] == [1]


def test_figures_are_stored_at_publishing_or_else_on_first_use_and_name_nobody(nurse):
    roster = publish(make_roster("D -", [ONE_BY_DAY, Cover(of="D", staff="S01", min=1)]), nurse)
    stored = RosterNeeds.objects.get().figures
    assert "S01" not in json.dumps(stored)
    for spoil in (lambda rows: rows.update(figures={"format": 0}), lambda rows: rows.delete()):
        spoil(RosterNeeds.objects.all())
        assert [count.present for count in day_of(roster.unit, on(0)).counts] == [1, 1]
        assert RosterNeeds.objects.get().figures == stored


def test_more_units_take_no_more_queries(nurse):
    units = [publish(make_roster("D -", [ONE_BY_DAY]), nurse).unit_id for _unit in range(3)]

    def queries(ids):
        with CaptureQueriesContext(connection) as captured:
            assert all(not days[on(0)].gaps for days in days_of_units(ids, on(0), on(0)).values())
        return len(captured)

    assert queries(units[:1]) == queries(units)


@pytest.mark.parametrize(
    "preset", ["acute_england", "doctors_england", "imaging_taiwan", "medical_surgical_us", "nursery"]
)
def test_every_count_and_gap_is_the_grids(preset):
    rng, days = random.Random(1), 7
    unit = make_service(preset)
    groups, codes = list(unit.groups.all()), list(unit.duties.values_list("code", flat=True))
    people = [make_staff(unit, groups=[group.name for group in groups[n % 3 :][:1]]) for n in range(14)]
    bank = make_unit(unit.hospital, is_bank=True)
    typed = [*codes, *{"acute_england": ["LD*", "N*", "E+L"], "doctors_england": ["D+OC"]}.get(preset, [])]
    rows = [[rng.choice([*typed, "-"]) for _day in range(days)] for _person in people]
    draft = draft_of(unit, MONDAY, *map(" ".join, rows))
    for day in range(days):
        stands_for = [group.name for group in groups[day % 3 :][:1]]
        draft.agency_shifts.create(day=day, code=rng.choice(codes), name="Agency", stands_for=stands_for)
    roster, sick = in_force(draft), unit.rest_kinds.get(code="SL")
    work = list(unit.duties.filter(shift__kind="work").values_list("code", flat=True))
    for day, date in enumerate(roster.dates):
        extra(
            make_staff(bank, groups=[each.name for each in groups[day % 3 :][:1]]),
            date,
            rng.choice(work),
            unit,
        )
        for person, row in rng.sample(list(zip(people, rows, strict=True)), 5):
            code = row[day].split("+")[0]
            if code == "-":
                extra(person, date, rng.choice(work))
            elif code.rstrip("*") in work and rng.random() < 0.3:
                away = floated(person, date, code, unit)
                away.unit = bank
                away.save()
            elif code.rstrip("*") in work:
                record = actual("rostered", person, date, code, rostered_unit=unit, rostered_code=code)
                record.end = record.start + dt.timedelta(hours=rng.choice([0, 2, 7]))
                record.leave = rng.choice([sick, sick, None])
                record.save()

    month = month_of(roster)
    found = days_of_units([unit.pk], roster.start, roster.end, absences=False)[unit.pk].values()
    unfilled = {day.date: (day.below_minimum, day.below_ideal) for day in short_days(month)}
    lines = {(frozenset(line.held), line.people and frozenset(line.people)): line for line in month.cover}
    assert unfilled
    for day in found:
        urgent = sum(gap.is_minimum for gap in day.gaps)
        assert (urgent, len(day.gaps) - urgent) == unfilled.get(day.date, (0, 0))
        for count in day.counts:
            line = lines[count.line.held, count.line.people]
            marks = [each.violation for each in line.marks.get(day.day, ()) if each.is_gap]
            assert count.present == line.counts[day.day]
            assert count.short == max((each.amount for each in marks), default=0)
            assert count.is_below_minimum == any(each.hard for each in marks)
