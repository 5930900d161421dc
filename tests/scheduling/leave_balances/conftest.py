"""A ward on 37.5 h whose leave year begins on 1 April. Today is 10 February 2027, in the year 2026/27."""

import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.selectors.own_leave import own_balances
from scheduling.leave_balances.selectors.policy import LeavePolicy
from scheduling.leave_balances.services import save_limit, set_allowance
from scheduling.models.leave import AwayLimit
from scheduling.models.requests import Request
from tests.factories import make_head_nurse, make_leave
from tests.support.staff_side import client_of, clock, said
from tests.support.timed_ward import make_timed_ward

__all__ = ["clock"]


class LeaveWard:
    def __init__(self):
        self.unit = make_timed_ward(("Ann", "Ben", "Cat", "Dev"), full_time_hours=Decimal("37.5"))
        self.unit.rest_kinds.update(minutes=450)
        self.annual, self.sick = self.unit.rest_kinds.all()
        self.ann, self.ben, self.cat, self.dev = self.unit.staff.all()
        self.head = make_head_nurse(self.unit)
        self.client = client_of(self.head)

    def allow(self, amount="202.5", year=2026, kind=None, **terms):
        return set_allowance(
            kind or self.annual, LeaveYear(dt.date(year, 4, 1)), Decimal(amount), None, **terms
        )

    def limit(self, **fields):
        limit = AwayLimit(unit=self.unit, **fields)
        save_limit(limit, [self.annual], None)
        return limit

    def balance(self, person, year=2026, kind=None):
        policy = LeavePolicy(self.unit)
        person.refresh_from_db()
        (found,) = (
            each
            for each in own_balances(policy, person, policy.year(year))
            if each.kind == (kind or self.annual)
        )
        assert sum(line.amount for line, _left in found.statement()) == found.left
        return found

    def ask(self, person, first, last=None, **fields):
        return make_leave(person, first, last, status=Request.Status.PENDING, from_portal=True, **fields)

    def url(self, name, *ids):
        return reverse(name, args=[self.unit.pk, *ids])

    def get(self, name, *ids, **query):
        return said(self.client.get(self.url(name, *ids), query))

    def post(self, name, *ids, query="", **data):
        return said(self.client.post(self.url(name, *ids) + query, data, follow=True))


@pytest.fixture
def ward(db, clock):
    return LeaveWard()
