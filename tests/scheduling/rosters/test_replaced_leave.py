"""Leave that is booked in place of the leave in a roster's cells."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.jobs import Job
from scheduling.models.requests import Request
from scheduling.planning.selectors.to_solve import problem_to_solve
from scheduling.planning.services.changes import start_change
from scheduling.planning.services.reruns import rerun
from scheduling.planning.services.runs import create_run
from scheduling.rosters.selectors.rosters import month_of, staff_of
from scheduling.rosters.selectors.started_shifts import begun_in
from scheduling.rosters.services.drafts import new_version
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.services import accept_stand_ins, report_sick
from scheduling.units.services.requests import record_request
from solvers.check import check
from tests.factories import make_demand
from tests.scheduling.reports.test_hours_agree import in_excel, in_portal, paid
from tests.scheduling.rosters.support import set_cell
from tests.support.staff_side import clock, said
from tests.support.timed_ward import MONDAY, make_timed_ward, published
from tests.support.wards import draft_of, rows_of

__all__ = ["clock"]
pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def unit(db):
    return make_timed_ward()


def on(day):
    return MONDAY + dt.timedelta(day)


def book(unit, code, first, last=None, part=""):
    entry = Request(first_day=on(first), last_day=on(last or first), kind="leave", must=True, part=part)
    entry.rest = unit.rest_kinds.get(code=code)
    record_request(entry, [unit.staff.get(name="Ann")], None)


def marked(roster):
    return [finding.cell for finding in month_of(roster).open_violations]


def leave_hours(roster):
    """The same on every page."""
    grid, portal = month_of(roster).totals[0].leave / 60, in_portal(roster.unit, MONDAY)["totals"]
    assert grid == portal.leave_hours == paid(MONDAY)[0]["Paid leave hours"]
    assert grid == in_excel(roster).get("Paid leave", 0)
    return grid


@pytest.mark.parametrize("was_typed", [False, True])
@pytest.mark.parametrize(("code", "hours"), [("SL", 24), ("UL", 8), ("NEW", 16)])
def test_the_cells_are_marked_and_a_change_writes_the_new_kind(unit, nurse, was_typed, code, hours):
    unit.rest_kinds.create(code="UL", name="Unpaid leave", minutes=0)
    if not was_typed:
        book(unit, "AL", 0, 2)
    live = published(unit, MONDAY, "AL AL AL E")
    unit.rest_kinds.create(code="NEW", name="Carer's leave", minutes=240)
    book(unit, code, 1, 2)
    assert (marked(live), leave_hours(live)) == ([(0, 1), (0, 2)], 24)
    assert "booked since the roster was made" in month_of(live).open_violations[0].message

    draft = start_change(live, nurse).roster
    assert (rows_of(draft)[0], marked(draft)) == (f"AL {code} {code} E", [])
    assert start_change(live, nurse).roster.revision == draft.revision
    changed = publish(draft, nurse)
    assert (marked(changed), leave_hours(changed), paid(MONDAY)[0]["Annual leave (days)"]) == ([], hours, 1)
    assert [each.rest.code for each in Request.objects.approved().order_by("first_day")] == ["AL", code]

    book(unit, "AL", 2)
    assert rows_of(start_change(changed, nurse).roster)[0] == f"AL {code} AL E"


@pytest.mark.parametrize(
    ("cell", "code", "part", "becomes"),
    [
        ("M+AL½", "SL", "pm", "M+SL½"),
        ("M+AL½", "SL", "", "SL"),
        ("AL½", "AL", "", "AL"),
        ("AL", "AL", "pm", "AL½"),
    ],
)
def test_half_days(unit, nurse, cell, code, part, becomes):
    book(unit, "AL", 0, part="pm" if "½" in cell else "")
    live = published(unit, MONDAY, f"{cell} -")
    book(unit, code, 0, part=part)
    assert set(marked(live)) == {(0, 0)}
    draft = start_change(live, nurse).roster
    assert (rows_of(draft)[0], marked(draft)) == (f"{becomes} -", [])


def test_the_new_kind_can_be_typed_or_placed_by_a_run(unit, nurse):
    live = published(unit, MONDAY, "AL -")
    book(unit, "SL", 0)
    draft, month = new_version(live, nurse), month_of(live)
    set_cell(draft, 0, 0, "SL", nurse)
    assert marked(draft) == []
    assert check(problem_to_solve(month, begun_in(unit, month.problem)), month_of(draft).grid).hard == 0


def test_running_again_starts_from_the_new_kind(unit, nurse, monkeypatch):
    book(unit, "AL", 0)
    live = published(unit, MONDAY, "AL - -")
    live.run = create_run(unit, month_of(live).problem, staff_of(live), None, demand=make_demand(unit, E=0))
    Job.objects.update(state=Job.State.FINISHED)
    book(unit, "SL", 0)
    monkeypatch.setattr(type(unit.hospital), "today", lambda _hospital: on(2))
    run = rerun(live, nurse)
    assert run.base_rows[0][0] == "SL"


def test_leave_that_was_only_withdrawn_stays_in_its_cell(unit, nurse):
    book(unit, "AL", 0)
    live = published(unit, MONDAY, "AL -")
    Request.objects.all().delete()
    assert (marked(live), rows_of(start_change(live, nurse).roster)[0]) == ([], "AL -")


def test_a_change_says_whose_leave_it_wrote(unit, nurse, client):
    live = published(unit, MONDAY, "AL -")
    book(unit, "SL", 0)
    page = said(client.post(reverse("roster_change", args=[unit.pk, live.pk]), follow=True))
    assert "booked in place of other leave is now in this draft, for Ann." in page


def test_a_sick_call_names_the_days_that_keep_their_leave_and_marks_the_next_roster(unit, nurse, client):
    first = published(unit, MONDAY, "E AL")
    second = publish(draft_of(unit, on(2), "AL -"), None)
    call = report_sick(first, 0, on(0), on(2), unit.rest_kinds.get(code="SL"), nurse)
    assert "These days keep the leave that they have: Tue 2 Mar." in said(client.get(call.get_absolute_url()))
    assert rows_of(accept_stand_ins(call, {0: 1}, nurse))[0] == "SL AL"
    assert marked(second) == [(0, 0)]
    assert rows_of(start_change(second, nurse).roster)[0] == "SL -"
