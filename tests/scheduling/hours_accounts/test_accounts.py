import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.catalogue.entries.hours import ContractHours
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.rules import add_rule
from solvers.rules import Total
from tests.factories import make_head_nurse, make_shift, make_staff, make_unit
from tests.scheduling.units.test_contracts import submit
from tests.support.staff_side import said
from tests.support.wards import FIRST, draft_of

NEXT = FIRST + dt.timedelta(28)


@pytest.fixture
def unit(db, client):
    """Ann is on 23 h a week, and works nine shifts of 11.5 h in four weeks."""
    unit = make_unit()
    make_shift(unit, "LD", minutes=750, unpaid_minutes=60)
    unit.ann = make_staff(unit, "Ann", contract_hours=23)
    add_rule(unit, ContractHours(margin=0), weight=3)
    publish(draft_of(unit, FIRST, "LD - - " * 9 + "-"), None)
    client.force_login(make_head_nurse(unit))
    return unit


def set_up(client, unit, since, opening=""):
    url = reverse("hours_accounts_opening", args=[unit.pk])
    page = submit(client, url, since=since, **{f"staff-{unit.ann.pk}": opening})
    unit.refresh_from_db()
    return page


def lines(client, unit, **query):
    found = client.get(reverse("hours_accounts", args=[unit.pk]), query).context["lines"]
    return [
        [
            round(minutes / 60, 2)
            for minutes in (each.brought_forward, each.totals.worked, each.totals.due, each.balance)
        ]
        for each in found
    ]


def aim(unit):
    (rule,) = (rule for rule in build_problem(unit, NEXT, 28, None).rules if isinstance(rule, Total))
    return rule.min / 60, rule.max / 60


def test_time_in_hand_comes_off_the_next_runs_aim(client, unit):
    assert "keeps no hours accounts" in said(client.get(reverse("hours_accounts", args=[unit.pk])))
    assert aim(unit) == (92, 92)
    assert "11.5 h in hand" in set_up(client, unit, FIRST)
    assert (lines(client, unit), aim(unit)) == ([[0, 103.5, 92, 11.5]], (80.5, 80.5))
    assert "keeps no hours accounts" in set_up(client, unit, "")
    assert aim(unit) == (92, 92)


def test_each_period_brings_forward_the_balance_of_the_last(client, unit):
    set_up(client, unit, FIRST, "-1.5")
    publish(draft_of(unit, NEXT, "LD - - - - - -"), None)
    assert lines(client, unit, period=FIRST) == [[-1.5, 103.5, 92, 10]]
    assert lines(client, unit, period=NEXT) == [[10, 11.5, 23, -1.5]]
    assert lines(client, unit) == lines(client, unit, period="soon") == [[-1.5, 115, 115, -1.5]]


def test_accounts_may_begin_within_a_roster_or_after_the_last(client, unit):
    set_up(client, unit, FIRST + dt.timedelta(21))
    assert lines(client, unit) == [[0, 23, 23, 0]]
    assert "Publish a roster for those days" in set_up(client, unit, NEXT + dt.timedelta(7), "4")
    assert lines(client, unit) == [[4, 0, 0, 4]]


def test_more_staff_take_no_more_queries(client, unit):
    set_up(client, unit, FIRST)
    counts = []
    for week, more in enumerate((2, 20)):
        [make_staff(unit) for _ in range(more)]
        publish(draft_of(unit, NEXT + dt.timedelta(7 * week), "LD - - - - - -"), None)
        lines(client, unit)
        with CaptureQueriesContext(connection) as queries:
            lines(client, unit)
        counts.append(len(queries))
    assert counts[0] == counts[1]
