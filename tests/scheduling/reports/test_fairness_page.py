"""The fairness page: single shifts, teams and holiday turns."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.catalogue import shares
from scheduling.catalogue.entries.fairness import HolidayTurns, ShiftShare
from scheduling.models.rosters import RosterTally
from scheduling.reports.selectors.fairness import fairness_page
from scheduling.reports.selectors.holiday_turns import holiday_turns
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from tests.factories import make_head_nurse, make_ward
from tests.scheduling.catalogue.support import MONDAY, day, publish_rows, ref


@pytest.fixture
def ward(db, client):
    unit = make_ward(staff=4)
    client.force_login(make_head_nurse(unit))
    return unit


def shown(client, unit, **query):
    return client.get(reverse("fairness", args=[unit.pk]), query)


def test_each_shift_has_a_tab_unless_it_repeats_the_nights(client, ward):
    publish_rows(ward, "EEE-", "---E", "NN--")
    evening = ref(ward, "E")
    page = shown(client, ward, measure=evening)
    assert list(dict(page.context["tabs"])) == [shares.NIGHTS, shares.SHIFTS, evening]
    assert [line.standing for line in page.context["page"].lines] == [(3, 1), (1, 1), (0, 1), (0, 1)]
    assert "No rule makes up for it" in page.text
    add_rule(ward, ShiftShare(evening), 10)
    assert "A rule makes up for it" in shown(client, ward, measure=evening).text


def test_rosters_without_figures_for_a_shift_are_owned_up_to(client, ward):
    publish_rows(ward, "E")
    tally = RosterTally.objects.get()
    del tally.measures[ref(ward, "E")]
    tally.save()
    publish_rows(ward, "E", start=day(1))
    assert "1 earlier roster has no figures" in shown(client, ward, measure=ref(ward, "E")).text


def test_people_stand_in_the_teams_that_share_the_work(ward):
    assistants, setting = ward.groups.create(name="Assistant"), ward.demand_settings.create(name="By grade")
    assistants.members.set(ward.staff.all()[2:])
    night, week = ward.shifts.get(code="N"), dict.fromkeys(range(7), StaffingLevel(1))
    set_demand(setting, {DemandTarget(night, assistants, excluded): week for excluded in (True, False)})
    publish_rows(ward, "NNNN", "", "N", "-N", demand=setting)
    teams = fairness_page(ward, None, shares.NIGHTS).teams
    assert [(name, [line.standing for line in lines]) for name, lines in teams] == [
        ("Everyone but Assistant", [(4, 2), (0, 2)]),
        ("Assistant", [(1, 1), (1, 1)]),
    ]


def test_those_who_worked_a_holiday_are_due_to_have_it_off(client, ward):
    for date in (MONDAY, dt.date(2028, 3, 6)):
        ward.hospital.holidays.create(date=date, name="Founders' Day")
    publish_rows(ward, "D", "N")
    assert "Holiday turns" not in shown(client, ward).text
    add_rule(ward, HolidayTurns(), 60)
    ward.staff.filter(name="S04").update(left=day(30))
    (turn,) = holiday_turns(ward, 2028)
    assert (turn.last_time, turn.off, turn.may_work) == (MONDAY, ["S01", "S02"], ["S03"])
    assert "no holiday the year before" in shown(client, ward, measure="holiday_turns", year=2027).text
