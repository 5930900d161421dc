"""A page that waits for a job goes on asking after a poll fails."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.runs import create_run
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.services import report_sick
from tests.factories import make_administrator, make_ward
from tests.journeys.grid import Grid
from tests.scheduling.rosters.support import MONDAY, ONE_BY_DAY, make_roster, set_cell

FAULTS = {
    "no connection": lambda route: route.abort(),
    "an error": lambda route: route.fulfill(status=502, body="Bad gateway"),
    "no answer": lambda route: None,
}


@pytest.fixture
def nurse(log_in):
    user = make_administrator()
    log_in(user)
    return user


def open_with_failed_poll(page, address, poll, fault):
    page.route(poll, FAULTS[fault], times=1)
    with page.expect_request(poll):
        page.goto(address)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_sick_calls_repair_arrives(page, nurse, run_jobs, fault):
    roster = publish(make_roster("DD --", [ONE_BY_DAY]), nurse)
    call = report_sick(roster, 0, MONDAY, MONDAY, roster.unit.rest_kinds.get(), nurse)
    open_with_failed_poll(page, call.get_absolute_url(), "**/repair/", fault)
    run_jobs()
    expect(page.get_by_role("button", name="Accept the repair")).to_be_visible()
    expect(page.locator("#connection-fault")).to_be_hidden()


@pytest.mark.parametrize("fault", ["no connection", "an error"])
def test_a_runs_roster_arrives(page, nurse, run_jobs, fault):
    unit = make_ward()
    run = create_run(
        unit, build_problem(unit, MONDAY, 7, unit.demand_settings.get()), list(unit.staff.all()), nurse
    )
    open_with_failed_poll(
        page, run.get_absolute_url(), f"**{reverse('run_progress', args=[unit.pk, run.pk])}", fault
    )
    run_jobs()
    expect(page.locator("table#roster")).to_be_visible()


def test_the_grid_brings_in_a_colleagues_edit(page, nurse):
    roster = make_roster("--")
    page.clock.install()
    page.goto(roster.get_absolute_url())
    grid = Grid(page).wait()
    set_cell(roster, 0, 1, "N", make_administrator())
    page.route("**/updates/*", FAULTS["an error"], times=1)
    for _ in range(2):
        with page.expect_response("**/updates/*"):
            page.clock.run_for(15_000)
        grid.saved()
    assert grid.text() == "-N"
