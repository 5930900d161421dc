"""The pages on which a sick call is decided, and the calls that cannot be taken or decided."""

import pytest
from django.urls import reverse

from scheduling.models.rosters import Roster
from scheduling.models.sick_calls import SickCall
from scheduling.rosters.services.drafts import RosterError, StaleRoster
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.sick_calls.services import accept_repair, accept_stand_ins, report_again, report_sick
from tests.scheduling.rosters.support import ONE_BY_DAY, make_roster, on, text_of
from tests.support.staff_side import said


@pytest.fixture
def roster(nurse):
    return publish(make_roster("DD --", [ONE_BY_DAY]), nurse)


@pytest.fixture
def call(roster, nurse):
    return report_sick(roster, 0, on(0), on(0), None, nurse)


def press(client, button, call, **fields):
    address = reverse(f"roster_sick_{button}", args=[call.roster.unit_id, call.pk])
    return said(client.post(address, fields, follow=True))


def in_force():
    return text_of(Roster.objects.filter(state="published").earliest("start"))


def test_accepting_the_repair_publishes_it_and_a_second_decision_is_refused(client, call, run_jobs):
    run_jobs()
    assert "The new version is published" in press(client, "accept", call)
    assert "already been decided" in press(client, "decline", call)
    assert (in_force(), SickCall.objects.get().state) == ("SD D-", "accepted")


def test_a_repair_that_has_not_arrived_cannot_be_accepted(client, call):
    assert "There is no repair to accept" in press(client, "accept", call)
    assert (in_force(), SickCall.objects.get().state) == ("DD --", "open")


def test_a_reason_that_is_too_long_accepts_nothing(client, call, run_jobs):
    run_jobs()
    assert "Ensure this value has at most" in press(client, "accept", call, reason="x" * 5000)
    assert in_force() == "DD --"


def test_an_absence_that_runs_into_the_next_published_roster_is_pointed_out(client, roster, nurse, run_jobs):
    later = publish(make_roster("DD --", [ONE_BY_DAY], roster.unit, start=on(2)), nurse)
    call = report_sick(roster, 0, on(1), on(2), None, nurse)
    run_jobs()
    assert f"The absence goes on into {later.period}, which is published" in press(client, "accept", call)
    assert (in_force(), text_of(later)) == ("DS -D", "DD --")


def test_a_repair_of_a_draft_stays_a_draft(client, nurse, run_jobs):
    call = report_sick(make_roster("D -", [ONE_BY_DAY]), 0, on(0), on(0), None, nurse)
    run_jobs()
    assert "are in this new draft" in press(client, "accept", call)
    assert set(Roster.objects.values_list("state", flat=True)) == {"draft"}


def test_two_people_who_take_one_call_share_it_unless_the_leave_differs(roster, call, admin_user):
    assert report_sick(roster, 0, on(0), on(0), None, admin_user) == call
    assert report_sick(roster, 0, on(0), on(0), call.leave, admin_user) == call
    assert report_sick(roster, 0, on(0), on(0), roster.unit.rest_kinds.get(code="AL"), admin_user) != call


def test_a_call_on_a_replaced_version_is_refused(roster, nurse):
    publish_change(roster, {(1, 0): "E"}, nurse, "Clinic")
    roster.refresh_from_db()
    with pytest.raises(StaleRoster, match="newer version"):
        report_sick(roster, 0, on(0), on(0), None, nurse)


def test_leave_whose_code_is_a_duty_in_this_roster_is_refused(roster, nurse):
    roster.unit.duties.filter(code="E").update(code="L")
    leave = roster.unit.rest_kinds.create(code="E", name="Emergency leave")
    with pytest.raises(RosterError, match="“E” is a duty"):
        report_sick(roster, 0, on(0), on(0), leave, nurse)


def test_sick_leave_gets_a_code_that_is_free(roster, nurse):
    roster.unit.rest_kinds.create(code="SL", name="Study leave")
    leave = report_sick(roster, 0, on(0), on(0), None, nurse).leave
    assert (leave.code, leave.name) == ("SL2", "Sick leave")


def test_a_call_whose_person_has_left_the_roster_is_not_worked_out_again(roster, call, nurse):
    publish(make_roster("DD", [ONE_BY_DAY], roster.unit, [roster.unit.staff.last()]), nurse)
    with pytest.raises(RosterError, match="no longer on the roster"):
        report_again(call, nurse)
    assert SickCall.objects.get().state == "open"


def test_choosing_a_stand_in_drops_the_repair_for_good(call, nurse, run_jobs):
    run_jobs()
    accept_stand_ins(call, {0: "Bank"}, nurse)
    with pytest.raises(StaleRoster, match="already been decided"):
        accept_repair(call, nurse)
    assert (in_force(), Roster.objects.filter(state="draft").count()) == ("SD --", 0)
