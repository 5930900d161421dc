"""Handing a role, such as nurse in charge, to someone else on the shift."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.attendance.selectors.board import ward_board
from scheduling.attendance.selectors.board_hospital import hospital_board
from scheduling.attendance.selectors.day import PersonDay
from scheduling.open_shifts.selectors.gaps import coming_gaps
from scheduling.rosters.grid.unfilled import short_days
from scheduling.rosters.selectors.needs import days_of_units
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish_change
from scheduling.sick_calls.services import report_sick
from scheduling.timeline.timesheets import person_totals
from tests.factories import make_head_nurse, make_staff, make_unit
from tests.support.actuals import extra, floated, moment, went_home_sick, worked
from tests.support.preset_wards import MONDAY, acute_ward
from tests.support.recording import post, text_of
from tests.support.staff_side import client_of, clock

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


class Ward:
    """Senior 1 is in charge of the long day, and Senior 2 is the other senior among its five nurses."""

    def __init__(self):
        self.unit, self.people = acute_ward({"Senior 2": "LD", "Nurse 4": "N"})
        self.first, self.second = self.people["Senior 1"], self.people["Senior 2"]
        self.roster, self.head = self.unit.rosters.get(), make_head_nurse(self.unit)
        self.client = client_of(self.head)
        self.url = f"{reverse('record_role', args=[self.unit.pk])}?date={MONDAY}&code=LD*"

    def press(self, button, staff):
        return post(self.client, self.url, {button: staff.pk})

    def record(self, action, time):
        url = f"{reverse('record_day', args=[self.unit.pk, self.second.pk])}?date={MONDAY}"
        return post(self.client, url, {"action": action, "shift": "shift:LD", "time": time})

    def gaps(self):
        """The long day's, on which the boards and the open shifts must agree."""
        day = days_of_units([self.unit.pk], MONDAY, MONDAY)[self.unit.pk][MONDAY]
        codes = [place.code for place in day.gaps if place.shift.code != "N"]
        offered = [gap.duty.meaning.code for gap in coming_gaps(self.unit)]
        assert [code for code in offered if not code.startswith("N")] == codes
        return codes

    def in_charge_on_the_grid(self):
        month = month_of(self.roster)
        (line,) = (each for each in month.cover if each.codes == ["LD*"])
        assert bool(line.marks) == (line.counts[0] != 1)
        unfilled = [gap.violation.rule.of for day in short_days(month) for gap in day.gaps]
        assert (("LD*",) in unfilled) == (line.counts[0] == 0)
        return line.counts[0]

    def hours(self):
        return person_totals([self.second.pk], MONDAY, MONDAY)[self.second.pk].worked / 60


@pytest.fixture
def ward(clock):
    clock.set(MONDAY, 10)
    return Ward()


@pytest.mark.parametrize("why", ["sick", "absent", "floated"])
def test_the_role_is_filled_and_an_ordinary_place_is_short(ward, why):
    if why == "sick":
        went_home_sick(ward.first, MONDAY, "LD*", "07:00", "09:00", 9.5)
    elif why == "absent":
        worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    else:
        floated(ward.first, MONDAY, "LD*", acute_ward(hospital=ward.unit.hospital)[0], "LD")
    assert (ward.gaps(), ward.in_charge_on_the_grid()) == (["LD*"], 0)
    assert "Name a new Nurse in charge" in text_of(ward.client.get(reverse("today", args=[ward.unit.pk])))
    for _tap in range(2):
        assert "Senior 2 is now Nurse in charge" in ward.press("give", ward.second)
    assert (ward.gaps(), ward.in_charge_on_the_grid(), ward.hours()) == (["LD"], 1, 11.5)
    board = hospital_board(moment(ward.unit, MONDAY, "10:00"), 1, None, None)
    line = next(each for each in board.lines if each.unit == ward.unit)
    assert [gap.place.code for gap in line.days[0].gaps if gap.place.shift.code != "N"] == ["LD"]
    trail = text_of(ward.client.get(reverse("unit_audit", args=[ward.unit.pk])))
    assert (trail.count("Named them as Nurse in charge"), ward.unit.rosters.count()) == (1, 1)
    ward.press("undo", ward.second)
    assert (ward.gaps(), ward.second.actuals.count()) == (["LD*"], 0)


def test_a_role_that_a_new_version_has_published_goes_only_with_the_roster(ward):
    worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    ward.press("give", ward.second)
    board = reverse("today", args=[ward.unit.pk])
    assert "Nurse in charge: change" in text_of(ward.client.get(board))
    rows = dict(ward.roster.rows.values_list("staff", "position"))
    cells = {(rows[ward.first.pk], 0): "off", (rows[ward.second.pk], 0): "LD*"}
    publish_change(ward.roster, cells, None, "A new nurse in charge")
    assert "Nurse in charge: change" not in text_of(ward.client.get(board))
    assert "The published roster has Senior 2 as Nurse in charge" in ward.press("undo", ward.second)
    assert ward.gaps() == ["LD"]


def test_the_role_of_someone_who_left_early_can_be_handed_over(ward):
    def in_charge():
        need = ward_board(ward.unit, moment(ward.unit, MONDAY, "10:00")).sections[0].cards[0].needs[0]
        return need.holders, need.is_vacant

    worked(ward.first, MONDAY, "LD*", "07:00", "09:00")
    assert in_charge() == ([], True)
    assert "Senior 2 is now Nurse in charge" in ward.press("give", ward.second)
    assert (in_charge(), ward.gaps()) == ((["Senior 2"], False), [])
    assert not next(each for each in month_of(ward.roster).cover if each.codes == ["LD*"]).marks


def test_it_merges_with_other_times_and_outlasts_them(ward):
    worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    ward.record("late", "07:30")
    ward.press("give", ward.second)
    assert "Long day, Nurse in charge: 07:30-20:30" in ward.record("stayed", "20:30")
    assert (ward.gaps(), ward.hours()) == (["LD"], 12)
    ward.press("undo", ward.second)
    assert (ward.gaps(), ward.hours()) == (["LD*"], 12)
    ward.press("give", ward.second)
    ward.record("late", "07:00")
    ward.record("stayed", "19:30")
    assert (ward.gaps(), ward.hours()) == (["LD"], 11.5)
    (item,) = PersonDay(ward.second, MONDAY).items
    remove = f"{reverse('record_remove', args=[ward.unit.pk, ward.second.pk])}?date={MONDAY}"
    post(ward.client, remove, {"record": item.row.pk})
    assert ward.gaps() == ["LD*"]


def test_only_someone_of_the_group_on_the_shift_gets_a_role_that_nobody_has(ward):
    assert "Someone else is already Nurse in charge" in ward.press("give", ward.second)
    assert "nothing to undo" in ward.press("undo", ward.second)
    worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    assert "which is only for: Senior" in ward.press("give", ward.people["Nurse 1"])
    assert "not on that shift" in ward.press("give", ward.people["Nurse 5"])
    assert "not on that shift" in ward.press("give", ward.first)
    assert ward.unit.actuals.count() == 1


def test_a_senior_from_the_bank_can_take_it_and_keeps_her_shift_without_it(ward):
    worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    bea = make_staff(make_unit(ward.unit.hospital, is_bank=True), "Bea", ["Senior"])
    extra(bea, MONDAY, "LD", ward.unit, tag="bank")
    ward.press("give", bea)
    assert (ward.gaps(), ward.in_charge_on_the_grid()) == ([], 1)
    ward.press("undo", bea)
    assert (ward.gaps(), bea.actuals.get().code) == (["LD*"], "LD")


def test_someone_who_was_named_ahead_and_then_reports_sick_is_not_in_charge(clock):
    clock.set(MONDAY - dt.timedelta(1), 20)
    ward = Ward()
    worked(ward.first, MONDAY, "LD*", "07:00", "07:00")
    assert "is now" in ward.press("give", ward.second)
    position = ward.roster.rows.get(staff=ward.second).position
    report_sick(ward.roster, position, MONDAY, MONDAY, ward.unit.rest_kinds.get(code="SL"), by=ward.head)
    assert sorted(ward.gaps()) == ["LD", "LD*"]
