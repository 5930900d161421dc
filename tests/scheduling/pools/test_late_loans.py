"""Loans that are made or withdrawn after a unit has published."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.allocation import Loan
from scheduling.models.notices import OutgoingMail
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.planning.services.reruns import rerun
from scheduling.planning.services.runs import create_run
from scheduling.reports.selectors.downloads import payroll
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.loans import published_mismatches
from tests.factories import make_administrator, make_head_nurse, make_leave
from tests.scheduling.pools.pools import FIRST, LAST, start
from tests.scheduling.pools.test_loans import accept, draft
from tests.scheduling.rosters.support import url

BUTTON = "Take the loans into a new draft</button>"


@pytest.fixture
def allocation(client, pool, run_jobs):
    """Six each, so North lends S01 and S02."""
    allocation = start(client, pool)
    run_jobs()
    return allocation


@pytest.fixture
def north(pool):
    return pool.members.first().unit


@pytest.fixture
def south(pool):
    return pool.members.last().unit


def page(client, name, unit):
    return client.get(reverse(name, args=[unit.pk])).text


def take_in(client, roster):
    client.post(url("roster_take_in_loans", roster))
    return roster.children.get()


def codes(roster, person):
    return " ".join(roster.rows.get(staff=person).codes)


def test_both_units_are_told_until_the_borrower_publishes_again(client, allocation, north, south, settings):
    settings.EMAIL_ENABLED = True
    heads = {unit: make_head_nurse(unit, email=f"{unit.name}@example.org") for unit in (north, south)}
    roster = publish(draft(south), None, "test")
    told = "North S01 is lent by North to South, whose roster leaves them out on 3 Mar to 9 Mar 2031."
    assert told in accept(client, allocation).text
    assert told in client.get(reverse("export_list"), {"month": "2031-03"}).text
    letters = OutgoingMail.objects.filter(body__contains=told).values_list("address", flat=True)
    assert sorted(letters) == ["North@example.org", "South@example.org"]
    for unit, mark in ((north, "lent to South, 3 Mar"), (south, "lent by North, 3 Mar")):
        client.force_login(heads[unit])
        for name in ("unit_home", "roster_list", "staff_list"):
            text = page(client, name, unit)
            assert told in text
            assert (BUTTON in text) == (unit == south)
        assert text.count(mark) == text.count("missing from the roster") == 2

    lent = north.staff.get(name="North S01")
    make_leave(lent, LAST)
    take_in(client, roster)
    mended = take_in(client, roster)  # A second tap opens the same draft.
    assert codes(mended, lent) == "off off off off off off AL"
    assert codes(mended, south.staff.first()) == "D D D D D D D"
    assert told in page(client, "unit_home", south)
    publish(mended, None, "test")
    assert published_mismatches() == []
    assert ("South", "North S01") in [(row[1], row[3]) for row in payroll(FIRST.replace(day=1)).rows]
    text = page(client, "staff_list", south)
    assert "lent by North" in text
    assert "missing from the roster" not in text


def test_withdrawing_tells_a_lender_that_has_published_without_its_people(client, allocation, north, south):
    accept(client, allocation)
    roster = publish(draft(north), None, "test")
    assert published_mismatches() == []
    told = "North S01 is no longer lent to South, but the roster of North leaves them out on 3 Mar to 9 Mar"
    assert told in client.post(reverse("allocation_withdraw", args=[allocation.pk]), follow=True).text
    for unit in (north, south):
        text = page(client, "staff_list", unit)
        assert told in text
        assert text.count("missing from the roster") == 2
    assert publish(take_in(client, roster), None, "test").rows.count() == 8
    assert published_mismatches() == []


def test_lending_the_same_people_again_also_mends_a_withdrawal(client, allocation, north):
    accept(client, allocation)
    publish(draft(north), None, "test")
    client.post(reverse("allocation_withdraw", args=[allocation.pk]))
    accept(client, allocation)
    assert published_mismatches() == []


def test_a_loan_over_a_rosters_end_takes_only_its_own_days(client, north, south):
    lender, borrower = (publish(draft(unit), None, "test") for unit in (north, south))
    person = north.staff.first()
    Loan.objects.create(
        staff=person, to_unit=south, first_day=LAST - dt.timedelta(1), last_day=LAST + dt.timedelta(5)
    )
    assert "is lent to South, but still has shifts in North on 8 Mar to 9 Mar 2031." in page(
        client, "unit_home", south
    )
    assert codes(publish(take_in(client, lender), None, "test"), person) == "D D D D D OUT OUT"
    assert codes(publish(take_in(client, borrower), None, "test"), person) == "OUT OUT OUT OUT OUT off off"
    assert published_mismatches() == []


def test_a_draft_from_before_the_loan_warns_and_run_again_takes_the_people_in(
    client, allocation, south, run_jobs
):
    by, demand = make_administrator(), south.demand_settings.get()
    staff = period_staff(south, FIRST, 7)
    run = create_run(south, build_problem(south, FIRST, 7, demand, staff), staff, by, demand=demand)
    run_jobs()
    accept(client, allocation)
    older = run.rosters.get()
    assert "This draft does not agree with the loans" in client.get(url("roster_publish", older)).text
    again = rerun(older, by)
    run_jobs()
    assert again.rosters.get().rows.count() == 6
