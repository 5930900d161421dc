"""Limits on those away, and going over them or over a balance only knowingly."""

import datetime as dt
import re
from decimal import Decimal as D

import pytest
from django.urls import reverse

from scheduling.leave_balances.selectors.away import bounds_of
from scheduling.leave_balances.selectors.checks import ExcessError, check_leave
from scheduling.leave_balances.services import save_limit
from scheduling.models.leave import AwayLimit
from scheduling.portal.services.requests import approve
from tests.factories import make_leave, make_staff
from tests.support.staff_side import client_of, march, said
from tests.support.timed_ward import make_timed_ward


def stamp_in(page):
    return re.search(r'name="accept_excess" value="(\w+)"', page)[1]


def decide(ward, asked, **data):
    page = ward.post("request_inbox_decide", asked.pk, decision="approve", **data)
    asked.refresh_from_db()
    return page


@pytest.mark.parametrize(("people", "bounds"), [(33, (4, 5)), (100, (11, 17)), (5, (1, 1)), (10, (1, 1))])
def test_a_percentage_in_people(people, bounds):
    assert bounds_of(AwayLimit(least=D(11), most=D(17), is_percentage=True), people) == bounds


def test_a_limit_counts_its_group_its_kinds_and_each_half_of_the_day(ward):
    group = ward.unit.groups.create(name="Nurses")
    group.members.set([ward.ann, ward.ben, ward.cat])
    ward.limit(group=group, most=1)
    make_leave(ward.dev, march(1), march(3))
    make_leave(ward.cat, march(1), march(3), code="SL")
    make_leave(ward.ben, march(2), part="am")
    assert not check_leave(ward.ask(ward.ann, march(2), part="pm")).excesses
    assert not check_leave(ward.ask(ward.ann, march(2), code="SL")).excesses
    ward.ask(ward.ben, march(9), part="am")
    assert not check_leave(ward.ask(ward.cat, march(9), part="pm")).limits[0].is_contested
    assert check_leave(ward.ask(ward.ann, march(9), part="am")).limits[0].is_contested
    assert check_leave(ward.ask(ward.ann, march(1), march(3))).excesses == [
        "Nurses: Already away at worst: 1 of 3, on Tue 2 Mar. The most is 1. Full on 1 day: 2 Mar 2027."
    ]


def test_leave_during_a_loan_meets_the_borrowers_limit(ward):
    host = make_timed_ward((), name="Ward 9")
    save_limit(AwayLimit(unit=host, most=1), host.rest_kinds.all(), None)
    make_leave(make_staff(host), march(1))
    ward.ann.loans.create(to_unit=host, first_day=march(1), last_day=march(7))
    with pytest.raises(ExcessError, match="Ward 9, Everyone"):
        approve(ward.ask(ward.ann, march(1)), ward.head)


def test_the_inbox_shows_the_balance_and_an_overdraft_needs_the_tick(ward):
    ward.allow("30")
    asked = ward.ask(ward.ann, march(1), march(7))
    inbox = ward.get("request_inbox")
    assert "this uses 37.5 h of the 30 h left, and overdraws it by 7.5 h" in inbox
    assert "Nothing is approved yet" in decide(ward, asked)
    assert asked.status == "pending"
    assert "is now overdrawn by 7.5 h" in decide(ward, asked, accept_excess=stamp_in(inbox))
    assert asked.status == "approved"
    assert ward.unit.audit_entries.filter(action="leave_overdrawn", staff=ward.ann).count() == 1


def test_an_approval_in_between_is_asked_about_again(ward):
    ward.limit(most=1)
    first, second, third = (ward.ask(each, march(1)) for each in (ward.ann, ward.ben, ward.cat))
    assert "There is not room for all who ask." in ward.get("request_inbox")
    decide(ward, first)
    page = decide(ward, third, reply="Enjoy it")
    assert 'value="Enjoy it"' in page
    decide(ward, second, accept_excess=check_leave(second).stamp)
    page = decide(ward, third, accept_excess=stamp_in(page))
    assert "Already away that day: 2 of 4." in page
    assert third.status == "pending"
    decide(ward, third, accept_excess=stamp_in(page))
    assert third.status == "approved"


def test_typed_hours_that_overdraw_are_asked_about_and_kept(ward):
    ward.allow("10")
    asked = ward.ask(ward.ann, march(1))
    page = decide(ward, asked, hours="11.5")
    assert 'name="hours" value="11.5"' in page
    decide(ward, asked, hours="11.5", accept_excess=stamp_in(page))
    assert ward.balance(ward.ann).left == -1.5


def test_the_forecast_is_what_approving_does_where_spells_and_halves_join(ward):
    ward.allow()
    for first, last, part in ((1, 5, ""), (8, 12, ""), (6, 7, ""), (22, 22, "am"), (22, 22, "pm")):
        asked = ward.ask(ward.ann, march(first), march(last), part=part)
        (change,) = check_leave(asked).balances
        approve(asked, ward.head)
        assert change.after.left == ward.balance(ward.ann).left
    assert ward.balance(ward.ann).booked == 82.5


def test_leave_that_next_year_counts_on_cannot_be_spent_unsaid(ward):
    ward.allow("37.5", carry_cap=D("37.5"))
    make_leave(ward.ann, dt.date(2027, 6, 7), dt.date(2027, 6, 20))
    assert check_leave(ward.ask(ward.ann, march(1))).excesses == [
        "Annual leave 2027/28: less is carried into it, which overdraws it by 7.5 h."
    ]
    # Three days of March leave 15 h to carry.
    _this, following = check_leave(ward.ask(ward.ben, march(29), dt.date(2027, 4, 2))).balances
    assert "this uses 15 h of the 52.5 h left, and leaves 37.5 h" in str(following)


def test_leave_that_she_enters_herself_says_what_it_is_over(ward):
    ward.allow("10")
    ward.limit(most=1)
    make_leave(ward.ben, march(2))
    entry = {"staff": ward.ann.pk, "first_day": march(1), "last_day": march(2), "must": True}
    entry["brush"] = re.search(r'value="(leave[^"]+)"', ward.get("request_grid_create"))[1]
    assert "overdraws it by 5 h" in ward.post("request_grid_create", preview="yes", **entry)
    page = ward.post("request_grid", query="?month=2027-03", **entry)
    assert "Ann: Annual leave 2026/27 is now overdrawn by 5 h." in page
    assert "too many are away on 2 Mar 2027: up to 2, and the most is 1." in page


def test_a_nurse_sees_her_balance_and_the_full_days_but_no_names(ward):
    ward.allow()
    ward.limit(most=1)
    make_leave(ward.ben, march(3), march(4))
    client, ask = client_of(ward.ann.user), reverse("portal_ask")
    asking = {"what": f"leave-{ward.annual.pk}", "first_day": march(1), "last_day": march(7)}
    form, calendar = said(client.get(ask)), said(client.get(reverse("portal_leave")))
    preview = said(client.post(ask, asking | {"preview": "yes"}))
    assert not ward.ann.requests.exists()
    sent = said(client.post(ask, asking, follow=True))
    assert "202.5 h left" in form
    assert "3 Mar to 4 Mar 2027" in form
    assert calendar.count('class="full"') == 2
    assert "this uses 37.5 h of the 202.5 h left, and leaves 165 h" in preview
    assert "Full on 2 days" in preview
    assert "37.5 h waiting" in sent
    assert "Ben" not in form + calendar + preview + sent


def test_a_day_is_full_only_for_the_kinds_that_its_limit_counts(ward):
    group = ward.unit.groups.create(name="Nurses")
    ward.ann.groups.add(group)
    ward.limit(most=1)
    ward.limit(most=1, group=group).kinds.set([ward.sick])
    make_leave(ward.ben, march(3))
    client = client_of(ward.ann.user)
    form, calendar = said(client.get(reverse("portal_ask"))), said(client.get(reverse("portal_leave")))
    assert "Full days for Annual leave:" in form
    assert "No day of the next twelve months is full for Sick leave." in form
    assert [part.count('class="full"') for part in calendar.split("Places left for")] == [0, 1, 0]


def test_a_unit_that_uses_none_of_it_shows_none_of_it(ward):
    assert "My leave" not in said(client_of(ward.ann.user).get(reverse("portal_ask")))
    assert not check_leave(ward.ask(ward.ann, march(1), march(31))).excesses


def test_what_it_would_take_approves_over_a_balance_only_with_the_tick(ward, run_jobs):
    ward.allow("5")
    asked = ward.ask(ward.ann, march(1))
    ward.post("enquiry_about_leave", asked.pk)
    run_jobs()
    enquiry = ward.unit.enquiries.get()
    page = ward.post("enquiry_take", enquiry.pk)
    assert "Not approved for Ann" in page
    assert "is now overdrawn by 2.5 h" in ward.post("enquiry_take", enquiry.pk, accept_excess=stamp_in(page))
