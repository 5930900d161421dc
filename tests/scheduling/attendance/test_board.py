"""Today, the ward's board."""

import datetime as dt
import html
import re

import pytest
from django.urls import reverse

from scheduling.attendance.selectors.board import ward_board
from scheduling.models.actuals import Actual
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.services import report_sick
from solvers.problem import Duty, Shift
from solvers.rules import Cover
from tests.factories import make_head_nurse, make_hospital, make_reader, make_staff, make_unit, make_ward
from tests.scheduling.rosters.support import make_roster
from tests.support.actuals import called_out, extra, floated, moment, went_home_sick, worked
from tests.support.preset_wards import MONDAY, acute_ward, in_force, make_service
from tests.support.staff_side import client_of, clock
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.django_db
TUESDAY = MONDAY + dt.timedelta(1)


def sections(unit, time, date=MONDAY):
    board = ward_board(unit, moment(unit, date, time))
    return {
        each.title: [(card.title, card.date) for card in each.cards] for each in board.sections if each.cards
    }


def cards(unit, time="10:00"):
    board = ward_board(unit, moment(unit, MONDAY, time))
    return {card.title: card for section in board.sections for card in section.cards if card.date == MONDAY}


def needs(card):
    return [(need.title, need.count.present, need.count.ideal) for need in card.needs]


def marks(card):
    people = (person for team in card.teams for person in team.people)
    return {person.name: [mark.text for mark in person.marks] for person in people if person.marks}


def page_of(user, unit, **query):
    return html.unescape(client_of(user).get(reverse("today", args=[unit.pk]), query).text)


def test_last_nights_shift_stays_through_the_day_on_which_it_ends():
    unit, _people = acute_ward(days=3)
    assert sections(unit, "03:00", TUESDAY) == {
        "On now": [("Night", MONDAY)],
        "Next": [("Long day", TUESDAY)],
        "After that": [("Night", TUESDAY)],
    }
    assert sections(unit, "07:15", TUESDAY)["On now"] == [("Night", MONDAY), ("Long day", TUESDAY)]
    assert sections(unit, "20:00", TUESDAY)["Ended"] == [("Long day", TUESDAY), ("Night", MONDAY)]


def test_a_night_after_midnight_of_the_last_roster_goes_by_the_hospitals_clock():
    unit = make_ward(staff=2, hospital=make_hospital(timezone="Asia/Taipei"))
    night = {"shifts": (Shift("N", 480, "Night", "00:00", day_offset=1),), "duties": (Duty("N", "N"),)}
    publish(make_roster("N -", unit=unit, **night), None)
    publish(make_roster("- N", unit=unit, start=TUESDAY, **night), None)
    board = ward_board(unit, dt.datetime.combine(MONDAY, dt.time(19), dt.UTC))
    current, following = (each.cards[0].teams[0].people[0].name for each in board.sections[:2])
    assert (board.date, current, following) == (TUESDAY, "S01", "S02")


def test_shifts_that_share_the_hours_of_the_day_share_a_card():
    unit, _people = acute_ward({"Nurse 3": "E", "Nurse 4": "E+L", "Nurse 9": "ST"})
    found = cards(unit)
    day = found["Long day, Early, Late"]
    assert needs(day) == [
        ("Nurse in charge", 1, 1),
        ("07:00\N{EN DASH}13:00 · Anyone but Assistant", 5, 5),
        ("07:00\N{EN DASH}13:00 · Assistant", 3, 3),
        ("13:00\N{EN DASH}19:30 · Anyone but Assistant", 4, 5),
        ("13:00\N{EN DASH}19:30 · Assistant", 3, 3),
    ]
    assert day.needs[0].holders == ["Senior 1"]
    assert [(gap.figure, gap.title, gap.whom) for gap in day.gaps] == [
        ("1 below ideal", "Late", "Anyone but Assistant")
    ]
    assert [[each.name for each in team.people] for team in day.teams[1:]] == [
        ["Nurse 3", "Nurse 4"],
        ["Nurse 4"],
    ]
    assert [card.kind for card in found.values() if not card.needs] == ["other"]


def test_rooms_and_standby_have_their_own_figures():
    unit = make_service("imaging_taiwan", dict.fromkeys(["Ann", "Ben"], ""))
    room = unit.duties.filter(shift__code="D").first()
    in_force(draft_of(unit, MONDAY, f"{room.code}+OC", room.code))
    called_out(unit.staff.get(name="Ann"), MONDAY, "OC", "22:00", "23:30")
    found = cards(unit)
    assert {(f"{room.subunit.name} ({room.code})", 2, 2), ("All staff", 2, 6)} < set(needs(found["Day"]))
    assert sum(gap.number for gap in found["Day"].gaps) == 4
    assert needs(found["On call"]) == [("All staff", 1, 1)]
    assert marks(found["On call"]) == {"Ann": ["Called out 22:00\N{EN DASH}23:30"]}
    assert marks(found["Day"]) == {}


def test_demand_over_several_shifts_has_a_card_of_its_own():
    roster = publish(make_roster("D E", [Cover(of=("D", "E"), min=3, weight=1)]), None)
    found = cards(roster.unit)
    assert needs(found["Day or Evening"]) == [("All staff", 2, 3)]
    assert [len(found[title].gaps) for title in ("Day", "Evening", "Day or Evening")] == [0, 0, 1]


@pytest.fixture
def busy_day(clock):
    clock.set(MONDAY, 8)
    unit, people = acute_ward(days=2)
    other, others = acute_ward(hospital=unit.hospital, name="Ward 9")
    worked(people["Nurse 1"], MONDAY, "LD", "08:30", "20:15", note="Her bus broke down")
    went_home_sick(people["Nurse 2"], MONDAY, "LD", "07:00", "07:45", 10.75)
    floated(people["Assistant 1"], MONDAY, "LD", other)
    floated(others["Assistant 4"], MONDAY, "N", unit, there="LD")
    extra(make_staff(make_unit(unit.hospital, is_bank=True), "Bea"), MONDAY, "N", unit, tag="bank")
    Actual.objects.create(
        staff=people["Nurse 9"], date=MONDAY, kind="note", unit=unit, note="Rang about Friday"
    )
    report_sick(unit.rosters.get(), 4, MONDAY, MONDAY, None, make_head_nurse(unit))
    return unit


def test_the_board_says_what_has_happened_to_each_person(busy_day):
    found = cards(busy_day, "08:00")
    assert marks(found["Long day"]) == {
        "Nurse 1": ["Late, from 08:30", "Stayed on until 20:15"],
        "Nurse 2": ["Went home sick at 07:45"],
        "Nurse 3": ["Reported sick"],
        "Assistant 1": ["Floated to Ward 9"],
        "Assistant 4": ["Floated from Ward 9"],
    }
    assert marks(found["Night"]) == {"Bea": ["Bank"]}
    assert [(need.count.present, need.still_to_come) for need in found["Long day"].needs[1:4]] == [
        (3, 1),
        (3, 0),
        (3, 0),
    ]


def test_a_head_nurse_has_the_actions_and_each_leads_somewhere(busy_day):
    head, group = busy_day.head_nurses.get(), busy_day.groups.get(name="Assistant")
    page = page_of(head, busy_day)
    offer = reverse("open_shift_offer", args=[busy_day.pk])
    assert f'{offer}?date={MONDAY}&code=LD&places=1&group={group.pk}&excluded=1&start=07%3A45"' in page
    assert f'{offer}?date={MONDAY}&code=LD&places=1&group={group.pk}&excluded=1"' in page
    assert all(
        text in page for text in ("Her bus broke down", "Rang about Friday", "Float to another unit: Nurse 4")
    )
    links = re.findall(r'href="(/[^"]+)"', page.partition('id="today"')[2])
    one_of_each = {re.sub(r"\d+", "", link): link for link in links}
    assert {client_of(head).get(link).status_code for link in one_of_each.values()} == {200}


def test_a_reader_sees_the_cover_and_no_action_note_time_or_reason(busy_day):
    page = page_of(make_reader(busy_day), busy_day).partition('id="today"')[2]
    assert all(text in page for text in ("3 of 5", "Nurse 1", "Late", "Away", "Bea"))
    for hidden in (
        "home",
        "08:30",
        "20:15",
        "07:45",
        "07%3A45",
        "bus",
        "Friday",
        "Nurse 9",
        "sick",
        "Offer",
        "Float to",
    ):
        assert hidden not in page


def test_a_gap_that_is_on_offer_is_not_offered_twice(clock):
    clock.set(MONDAY, 8)
    unit, people = acute_ward({"Nurse 5": "-", "Nurse 6": "-", "Assistant 4": "-"})
    group, lapses = unit.groups.get(name="Assistant"), moment(unit, MONDAY, "19:00")
    shift = OpenShift.objects.create(unit=unit, date=MONDAY, code="N", lapses_at=lapses, group=group)
    Claim.objects.create(shift=shift, staff=people["Nurse 9"])
    assert [(gap.whom, gap.not_offered, *map(str, gap.offers)) for gap in cards(unit)["Night"].gaps] == [
        ("Anyone but Assistant", 2),
        ("Assistant", 0, "1 on offer, 1 claim waits"),
    ]


def test_other_days_and_a_date_that_is_none(clock):
    clock.set(TUESDAY, 12)
    unit, _people = acute_ward({"Nurse 5": "-"}, days=2)
    head = make_head_nurse(unit)
    past = page_of(head, unit, date=MONDAY)
    assert all(text in past for text in ("Monday 4 March 2047", "1 below minimum", f"?date={TUESDAY}"))
    assert "Offer this shift" not in past
    assert "No roster is published for this day" in page_of(head, unit, date="2047-05-01")
    assert all("Today is shown instead" in page_of(head, unit, date=bad) for bad in ("soon", "0001-01-01"))


def test_a_unit_without_demand_or_neighbours_gets_only_its_people(clock):
    clock.set(MONDAY, 8)
    unit = publish(make_roster("D E"), None).unit
    page = page_of(make_head_nurse(unit), unit).partition('id="today"')[2]
    assert "Report sick: S01" in page
    assert not any(text in page for text in ("board-needs", "badge", "Float"))


def test_only_hours_that_had_begun_are_short_from_when_somebody_went_home():
    unit, people = acute_ward()
    went_home_sick(people["Nurse 1"], MONDAY, "LD", "07:00", "09:00", 9.5)
    short = [need for need in cards(unit)["Long day"].needs if need.count.short]
    assert [need.since for need in short] == [moment(unit, MONDAY, "09:00"), None]


def test_a_row_says_who_of_its_count_has_left_early_and_nobody_is_spare_for_them():
    unit, people = acute_ward({"Nurse 9": "LD"})
    worked(people["Nurse 1"], MONDAY, "LD", "07:00", "10:00")
    for time, gone in [("09:00", []), ("11:00", [1, 1]), ("14:00", [1]), ("20:00", [])]:
        card = cards(unit, time)["Long day"]
        assert [need.gone_early for need in card.needs if need.gone_early] == gone
    assert card.spare == []


def test_the_day_of_someone_who_went_home_offers_their_own_gap_once(clock):
    clock.set(MONDAY, 10)
    unit, people = acute_ward({"Nurse 1": "-"})
    ill, group = people["Assistant 1"], unit.groups.get(name="Assistant")
    went_home_sick(ill, MONDAY, "LD", "07:00", "09:00", 9.5)
    client, url = client_of(make_head_nurse(unit)), reverse("record_day", args=[unit.pk, ill.pk])
    assert f'code=LD&places=1&group={group.pk}&start=09%3A00"' in html.unescape(client.get(url).text)
    lapses = moment(unit, MONDAY, "19:30")
    OpenShift.objects.create(unit=unit, date=MONDAY, code="LD", lapses_at=lapses, group=group)
    page = client.get(url).text
    assert ("Offer the rest" in page, "1 on offer" in page) == (False, True)
