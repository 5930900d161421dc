"""The hours of imported leave, its half days, and the dates of imported contracts."""

import datetime as dt

import pytest

from scheduling.models.units import Unit
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.contracts import change_contracts
from tests.factories import make_shift
from tests.scheduling.units.test_contracts import terms
from tests.scheduling.units.test_leave_hours import hours_by_day, on
from tests.support.wards import FIRST, draft_of

HEADINGS = ["Name", "Date", "Type"]


def test_fourteen_days_in_fourteen_rows_are_two_weeks_hours(send, unit):
    rows = (["S01", on(day), "AL", f"Note {day % 3}"] for day in range(15, 1, -1))
    send("requests", [[*HEADINGS, "Note"], *rows]).imported()
    assert sum(hours_by_day(unit.staff.first())) == 80


def test_the_care_centres_leave_by_weekdays_is_as_its_own_sheet_has(send, unit, shared):
    content = (shared / "real" / "care-centre-2021-03.xlsx").read_bytes()
    send("roster", content, new_unit=True).imported(name="Care", hospital=unit.hospital_id)
    care = Unit.objects.get(name="Care")
    Unit.objects.update(leave_counting="weekdays")
    publish(care.rosters.get(), None, "As it was worked")
    leave = [each for person in care.staff.all() for each in person.requests.filter(rest__code="U")]
    found = {(each.first_day.day, each.last_day.day): sum(each.minutes.values()) / 60 for each in leave}
    assert found == {(1, 14): 80, (3, 16): 80, (16, 23): 48, (19, 31): 72}


def test_half_days_and_days_of_two_parts(send, unit):
    make_shift(unit, "M", minutes=240)
    texts = ["AL am", "AL (afternoon)", "al/2", "M+AL½", "e + d!", "no D+E"]
    rows = [HEADINGS, *(["S01", on(2 * day), text] for day, text in enumerate(texts))]
    rows += [["S02", on(0), "AL am"], ["S02", on(0), "AL pm"]]
    preview = send("requests", rows)
    assert "taken as afternoons" in preview.response.text
    assert not unit.combinations.exists()
    preview.imported()
    first, second, _third = unit.staff.all()
    assert list(map(str, first.requests.all())) == [
        "Annual leave (morning)",
        *["Annual leave (afternoon)"] * 3,
        "Would like to work M",
        "Must work D+E",
        "Would rather not work D+E",
    ]
    assert (hours_by_day(second), unit.combinations.count()) == ([8], 1)
    assert send("requests", rows)["outcome"].changes == []


def test_a_column_can_name_the_half(send, unit):
    send(
        "requests", [[*HEADINGS, "Half day"], ["S01", on(0), "AL", "AM"], ["S01", on(2), "AL", "no"]]
    ).imported()
    assert hours_by_day(unit.staff.first()) == [4, 8]


@pytest.mark.parametrize(
    ("text", "fault"),
    [("D am", "only leave can be half"), ("D+D", "two different"), ("D+AL", "in the other half")],
)
def test_parts_that_make_no_day_name_their_cell(send, text, fault):
    said = send("requests", [HEADINGS, ["S01", on(0), text]])["fault"]
    assert fault in said
    assert "C2" in said


@pytest.mark.parametrize("typed", ["", "2047-05-01"])
def test_a_staff_list_asks_from_when_new_hours_hold(send, unit, typed):
    unit.demand_settings.get().lines.all().delete()
    publish(draft_of(unit, FIRST, "D"), None)
    preview = send("staff", [["Name", "Hours per week"], ["S01", 20], ["S02", 40], ["Newcomer", 30]])
    assert "from 5 Mar 2047, the day after the last published roster" in preview.response.text
    preview.imported(**{"option-hours-from": typed})
    first = dt.date.fromisoformat(typed or "2047-03-05")
    assert list(map(terms, unit.staff.all())) == [
        [(None, None), (first, 20)],
        *[[(None, None)]] * 2,
        [(None, 30)],
    ]


def test_a_list_of_todays_hours_keeps_a_coming_change(send, unit):
    change_contracts({unit.staff.first(): 20}, FIRST)
    preview = send("staff", [["Name", "Hours per week"], ["S01", 40]])
    assert (preview["form"].questions, preview["outcome"].changes) == ([], [])
