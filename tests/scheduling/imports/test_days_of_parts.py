"""Importing rosters that have double shifts, standby, half days and leave."""

import datetime as dt

import pytest

from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.codes.by_hand import by_hand_codes
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.reports.selectors.downloads import roster_book
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.published import problem_of
from scheduling.units.services.rules import add_rule
from tests.factories import make_demand, make_leave
from tests.scheduling.sheets.support import MARCH, opened, saved
from tests.support.timed_ward import MONDAY, make_timed_ward, published
from tests.support.wards import rows_of


@pytest.fixture
def unit(db):
    unit = make_timed_ward()
    make_demand(unit).lines.create(duty=unit.duties.get(code="E"), weekday=0, maximum=5)
    return unit


def sheet(*cells, first=0):
    return [["Name", *MARCH[first : first + 7]], ["Ann", *cells], ["Ben", "E", "L", "E", "", "E", "L", ""]]


def test_cells_of_several_parts_are_read_without_questions(send, unit):
    preview = send("roster", sheet("E+L", "l + e", "E+OC", "M+AL", "AL½", "AL/2", "On call + early"))
    assert preview.asked == {}
    preview.imported()
    roster = unit.rosters.get()
    assert rows_of(roster)[0] == "E+L E+L E+OC M+AL½ AL½ AL½ E+OC"
    assert unit.shifts.count() == 7
    assert {"E+L", "E+OC"} <= set(by_hand_codes(problem_of(roster)))
    month = month_of(roster)
    assert (month.totals[0].worked, month.totals[0].leave, month.open_violations) == (50 * 60, 12 * 60, [])
    publish(roster, None)
    ann = unit.staff.first()
    assert [(each.first_day.day, each.last_day.day, each.part) for each in ann.requests.all()] == [
        (4, 6, "pm")
    ]
    assert [day.code for day in ann.history.all()] == ["L", "L", "E", "M", "off", "off", "E"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("E+M", "are at the same time"),
        ("E/2", "Only leave can be half a day"),
        ("AL+SL", "cannot be one day"),
    ],
)
def test_a_day_that_cannot_be_made_is_asked_about(send, unit, text, reason):
    preview = send("roster", sheet("E", text))
    question = preview.asked[text]
    assert (question.proposal, "C2" in question.detail, reason in question.detail) == ("", True, True)
    preview.imported({text: "E: Early"})
    assert rows_of(unit.rosters.get())[0].startswith("E E -")


def test_only_the_unknown_part_is_asked_about(send, unit):
    preview = send("roster", sheet("E+RB", "RB + L", "U½"))
    assert {text: question.proposal for text, question in preview.asked.items()} == {"RB": "", "U": ""}
    preview.confirm({"RB": "A day off", "U": "A new kind of leave"})
    assert "Cell B2: “E+RB” cannot be one day. A day off fills the whole day" in str(preview["fault"])
    preview.imported({"RB": "New standby", "U": "A new kind of leave"})
    assert rows_of(unit.rosters.get())[0].startswith("E+RB L+RB U½ -")
    assert month_of(unit.rosters.get()).totals[0].worked == 16 * 60


def test_a_new_unit_gets_no_shift_for_a_double_and_has_its_parts_in_demand(send, unit):
    rows = [*sheet("E+L", "E+OC", "AL/2", "CT/2"), [], ["E = Early 07:00-15:00, L = Late 14:00-22:00"]]
    preview = send("roster", rows, new_unit=True)
    proposals = {
        text: question.proposal for text, question in preview.asked.items() if question.topic == "code"
    }
    assert proposals == {
        "E": "new-shift",
        "L": "new-shift",
        "OC": "new-standby",
        "AL": "new-leave",
        "CT/2": "",
    }
    answers = {"OC": "New standby", "AL": "A new kind of leave", "CT/2": "A new shift"}
    preview.imported(answers, name="New", hospital=unit.hospital_id)
    new = Unit.objects.get(name="New")
    assert rows_of(new.rosters.get())[0] == "E+L E+OC AL½ CT/2 - - -"
    monday = new.demand_settings.get().lines.filter(weekday=0, minimum__gt=0)
    assert dict(monday.values_list("duty__code", "minimum")) == {"E": 2, "L": 1}


def test_our_own_export_reads_back_the_same(send, unit):
    make_leave(unit.staff.first(), MARCH[3], part="am")
    roster = published(unit, MONDAY, "E+L E+OC M+AL½ AL½ ST OC N", "E L - - - - -")
    export = roster_book(roster)
    preview = send("roster", export)
    assert (preview.asked, preview["outcome"].changes) == ({}, [])
    book = opened(export)
    book["Roster"]["D6"] = "oc+l"
    assert send("roster", saved(book))["outcome"].cells == [("Ben", MARCH[2], "off", "L+OC")]


@pytest.mark.parametrize("first", [0, 2, 5])
def test_any_fourteen_days_of_imported_leave_are_eighty_hours(send, unit, first):
    send("roster", [["Name", *MARCH], ["Ann", *[""] * first, *["AL"] * 14], ["Ben", *"E" * 31]]).imported()
    assert month_of(unit.rosters.get()).totals[0].leave == 80 * 60
    publish(unit.rosters.get(), None, "As it was worked")
    assert sum(unit.staff.first().requests.get().minutes.values()) == 80 * 60


def test_the_verdict_sees_the_next_published_roster(send, unit):
    add_rule(unit, RestBetweenShifts(11))
    published(unit, MARCH[7], "E - -")
    rows = [["Name", *MARCH[:7]], ["Ann", "E", *[""] * 5, "N"], ["Ben", "E", "E", "", "N"]]
    assert send("roster", rows)["outcome"].verdict.startswith(
        "The imported roster breaks a hard rule in 1 place"
    )


def test_a_new_shift_says_whether_a_run_will_place_it(send, unit):
    def placed():
        return set(unit.duties.values_list("code", flat=True)) - set(
            by_hand_codes(build_problem(unit, dt.date(2027, 4, 1), 7, unit.demand_settings.get()))
        )

    preview = send("roster", sheet("10-18", "E"))
    assert "For use by hand, since a run places only what has demand: 10-18." in preview["outcome"].changes
    preview.imported()
    preview = send("demand", [["Shift", "Mon", "Tue", "Wed"], ["E", 1, 1, 1], ["Twilight 16-24", 1, 1, 1]])
    assert "A run may place: Twilight 16-24." in preview["outcome"].changes
    preview.imported()
    assert placed() == {"E", "Twilight 16-24"}
