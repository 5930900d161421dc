"""Demand by time of day and over several shifts, and figures that contradict each other."""

import datetime as dt
import html

import pytest
from django.urls import reverse

from scheduling.catalogue.shares import people_needed
from scheduling.models.demand import HOLIDAY
from scheduling.planning.selectors.runs import preview
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.deletion import deletion_blockers
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from scheduling.units.selectors.demand_conflicts import demand_conflicts, weekly_shifts_by_group
from scheduling.units.selectors.demand_spans import Hours, SeveralShifts
from scheduling.units.services.combinations import place_combination
from scheduling.units.services.demand import save_setting, set_demand
from tests.factories import make_shift, make_staff, make_unit
from tests.scheduling.units.test_demand import cell, url
from tests.support.wards import FIRST, draft_of

MORNING, AFTERNOON = Hours(dt.time(7), dt.time(13)), Hours(dt.time(13), dt.time(19))


@pytest.fixture
def unit(db):
    """Long day 07-19, early 07-15, late 11-19 and night 19-07."""
    unit = make_unit()
    for code, hour, hours in (("LD", 7, 12), ("E", 7, 8), ("L", 11, 8), ("N", 19, 12)):
        make_shift(unit, code, hour=hour, minutes=hours * 60)
    make_staff(unit, groups=["Senior"])
    make_staff(unit)
    return unit


@pytest.fixture
def setting(unit):
    return unit.demand_settings.create(name="Usual")


def row(unit, text):
    """Reads "N", "E+L", "am" or "pm", and after it "only" or "but" for the seniors."""
    work, _space, who = text.partition(" ")
    shifts = list(unit.shifts.filter(code__in=work.split("+")))
    counted = {"am": MORNING, "pm": AFTERNOON}.get(work) or (
        SeveralShifts.of(shifts) if len(shifts) > 1 else shifts[0]
    )
    return DemandTarget(counted, unit.groups.get() if who else None, who == "but")


def fill(setting, limits, whens=range(7)):
    levels = {text: StaffingLevel(least, None, most) for text, (least, most) in limits.items()}
    set_demand(
        setting, {row(setting.unit, text): dict.fromkeys(whens, each) for text, each in levels.items()}
    )


def said(response):
    return html.unescape(response.text)


@pytest.mark.parametrize(
    ("start", "end", "codes"),
    [(7, 13, "LD E"), (7, 19, "LD"), (11, 15, "LD E L"), (22, 6, "N"), (2, 5, "N"), (6, 8, ""), (7, 7, "")],
)
def test_hours_count_the_shifts_that_last_through_them(unit, start, end, codes):
    found = Hours(dt.time(start), dt.time(end)).among(unit.shifts.all())
    assert [shift.code for shift in found] == codes.split()


def test_an_early_and_a_late_do_for_a_long_day(unit, setting):
    fill(setting, {"am": (1, None), "pm": (1, None)})
    month = month_of(draft_of(unit, FIRST, "LD E E", "- L -"))
    assert [(each.violation.rule.label, each.violation.days) for each in month.findings] == [
        (f"Staffing, {AFTERNOON}", (2,))
    ]
    assert "07\N{EN DASH}13" in {line.title for line in month.cover}
    assert people_needed(month.problem).sum(axis=1).tolist() == [1, 1, 1]


def test_rows_are_added_from_the_pages_and_copied_with_their_setting(nurse, unit, setting):
    hours = {"start": "07:00", "end": "13:00", "counted": "everyone", "minimum": 2}
    nurse.post(url("demand_hours", setting), hours)
    assert "already has a row" in nurse.post(url("demand_hours", setting), hours).text
    both = row(unit, "E+L only")
    data = {
        "shifts": [each.pk for each in both.work.shifts],
        "counted": f"only-{both.group.pk}",
        "minimum": 1,
    }
    nurse.post(url("demand_shifts", setting), data)
    save_setting(copy := type(setting)(unit=unit, name="Summer"), copy_of=setting)
    assert {need: levels[6].minimum for need, levels in demand_table(copy).items()} == {
        row(unit, "am"): 2,
        both: 1,
    }
    assert len(deletion_blockers(unit.shifts.get(code="E"))) == 2


def test_hours_that_no_shift_lasts_through_are_refused(nurse, setting):
    data = {"start": "06:00", "end": "08:00", "counted": "everyone", "minimum": 2}
    assert "No shift lasts through all of 06:00" in nurse.post(url("demand_hours", setting), data).text
    assert not setting.lines.exists()


def test_hours_follow_the_shifts_times_and_are_never_dropped_without_a_word(nurse, unit, setting):
    fill(setting, {"am": (1, None)})

    def start_later(code, end):
        page = reverse("shift_edit", args=[unit.pk, unit.shifts.get(code=code).pk])
        return nurse.post(page, {"code": code, "start": "07:30", "end": end}, follow=True).text

    def previewed():
        return preview(unit, FIRST, 7, setting, list(unit.staff.all()))

    assert "now counts the people on: LD." in start_later("E", "15:00")
    assert "No shift lasts through" in start_later("LD", "19:00")
    assert "No shift lasts through" in previewed().obstacle
    nurse.post(f"{url('demand_hours_edit', setting)}?hours={MORNING.key}", {"start": "07:30", "end": "13:00"})
    assert [(rule.of, rule.min) for rule in previewed().problem.rules if rule.key.startswith("demand")] == [
        (("LD", "E"), 1)
    ]


@pytest.mark.parametrize(
    ("limits", "asked", "allowed"),
    [
        ({"N only": (3, None), "N": (0, 2)}, [3], [2]),
        ({"N only": (2, None), "N but": (2, None), "N": (0, 3)}, [2, 2], [3]),
        ({"LD": (2, None), "E": (2, None), "LD only": (1, None), "am": (0, 3)}, [2, 2], [3]),
        ({"E only": (2, None), "E+L only": (0, 1)}, [2], [1]),
        ({"am": (4, None), "LD": (0, 2), "E": (0, 1)}, [4], [2, 1]),
        ({"N": (4, None), "N only": (0, 1), "N but": (0, 2)}, [4], [1, 2]),
        ({"N only": (2, None), "N": (2, 2)}, [], []),
        ({"N": (3, None), "N only": (0, 1)}, [], []),
        ({"am": (3, None), "pm": (3, None), "LD+E+L": (0, 3)}, [], []),
        ({"am": (4, None), "E": (0, 1)}, [], []),
    ],
)
def test_minimums_are_held_against_the_maximums_of_the_same_people(setting, limits, asked, allowed):
    fill(setting, limits)
    found = demand_conflicts(setting)
    assert [each.people for conflict in found for each in conflict.minimums] == asked
    assert [each.people for conflict in found for each in conflict.maximums] == allowed


def test_one_person_can_meet_two_minimums_on_a_day_of_two_parts(unit, setting):
    fill(setting, {"E": (1, None), "L": (1, None), "E+L": (0, 1)})
    assert len(demand_conflicts(setting)) == 1
    place_combination(*unit.duties.filter(code__in=("E", "L")))
    assert demand_conflicts(setting) == []


def test_a_new_row_that_cannot_hold_is_refused_with_both_figures(nurse, unit, setting):
    fill(setting, {"N": (2, 2)})
    seniors = row(unit, "N only")
    data = {"work": row(unit, "N").key, "counted": f"only-{seniors.group.pk}", "minimum": 3}
    refusal = "Every day, the demand is at least 3 for “N, only Senior”, but at most 2 for “N”."
    assert refusal in said(nurse.post(url("demand_need", setting), data))
    assert seniors not in demand_table(setting)


@pytest.mark.parametrize(("when", "named"), [(1, "Tuesday"), (HOLIDAY, "holidays"), (FIRST, "4 March 2047")])
def test_a_typed_figure_is_held_against_the_others_of_its_day(nurse, unit, setting, when, named):
    fill(setting, {"N": (2, 2), "N only": (1, None)})
    page = f"{url('demand_date', setting)}?date={when}" if when == FIRST else url("demand_table", setting)
    before = demand_table(setting)
    response = nurse.post(page, cell(row(unit, "N only"), when, 3, "", ""))
    assert f"On {named}, the demand is at least 3" in response.text
    assert demand_table(setting) == before


def test_the_week_is_held_against_a_single_date_to_come_and_not_one_that_has_passed(nurse, unit, setting):
    fill(setting, {"N only": (3, None)}, whens=[dt.date(2020, 3, 2), FIRST])
    response = nurse.post(
        url("demand_table", setting), cell(DemandTarget(unit.duties.get(code="N")), 0, 1, "", 2)
    )
    assert "On 4 March 2047, the demand" in response.text


def test_a_conflict_that_was_stored_earlier_is_shown_and_stops_no_other_edit(nurse, unit, setting):
    fill(setting, {"N": (2, 2), "N only": (3, None), "am": (1, None)})
    response = nurse.post(url("demand_table", setting), cell(row(unit, "am"), 0, 2, "", ""), follow=True)
    assert "No roster can meet this demand" in response.text
    assert demand_table(setting)[row(unit, "am")][0].minimum == 2


def test_a_group_keeps_one_long_day_for_a_morning_and_an_afternoon(unit, setting):
    fill(setting, {"am only": (2, None), "pm only": (2, None), "N only": (1, None)})
    assert weekly_shifts_by_group(setting) == {unit.groups.get(): 21}
