"""The box of a request in the inbox is green only if nothing at all speaks against it."""

import datetime as dt
import re

import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from tests.factories import make_demand, make_head_nurse, make_leave, make_request, make_unit, make_ward
from tests.support.staff_side import client_of, march, published_roster, said

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]
WAITING = {"status": Request.Status.PENDING, "from_portal": True}


def first_box(unit):
    page = said(client_of(make_head_nurse(unit)).get(reverse("request_inbox", args=[unit.pk])))
    return re.search(
        r'class="notice (good|warn|bad|plain)[^>]*>(.*?)</div>', page.partition("<h2>S01")[2]
    ).groups()


def test_six_months_with_14_of_33_away_is_not_green():
    unit = make_ward(33)
    asker, *others = unit.staff.all()
    for person in others[:14]:
        make_leave(person, dt.date(2027, 7, 5), dt.date(2027, 7, 11))
    make_leave(asker, march(1), dt.date(2027, 8, 29), **WAITING)
    tone, text = first_box(unit)
    assert tone == "warn"
    assert "1040 h" in text  # 26 weeks of 40 h
    assert "Already away at worst: 14 of 33, on Mon 5 Jul." in text
    assert "It lasts 182 days, and no allowance checks it." in text


def test_a_week_on_a_quiet_ward_is_green():
    unit = make_ward(12)
    make_leave(unit.staff.first(), march(1), march(7), **WAITING)
    tone, text = first_box(unit)
    assert tone == "good"
    assert "40 h" in text
    assert "Nobody else is away then." in text


def test_enough_heads_each_day_is_not_enough_hours_in_the_week():
    unit = make_ward(10)
    unit.demand_settings.all().delete()
    make_demand(unit, D=3, E=2, N=2)
    make_leave(unit.staff.first(), march(1), march(7), **WAITING)
    tone, text = first_box(unit)
    assert tone == "warn"
    assert "need 392 h, and the contracts of those not on leave would give 360 h" in text


def test_others_who_ask_count_on_every_day_and_not_only_the_tightest():
    unit = make_ward(7)
    asker, away, *others = unit.staff.all()
    make_request(asker, march(1), march(2), **WAITING)
    away.limits.create(weekdays=[0])
    for person in others[:3]:
        make_request(person, march(2), **WAITING)
    tone, text = first_box(unit)
    assert tone == "warn"
    assert "3 more ask to be off on Tue 2 Mar" in text


def test_a_published_shift_on_those_days_is_not_green():
    unit = make_ward(12)
    published_roster(unit, S01="DD-----")
    make_leave(unit.staff.first(), march(1), **WAITING)
    assert first_box(unit)[0] == "warn"


def test_days_whose_cover_is_not_known_are_not_green():
    unit = make_ward(12)
    asker = unit.staff.first()
    make_leave(asker, march(1), march(3), **WAITING)
    asker.loans.create(to_unit=make_unit(name="Ward 9"), first_day=march(2), last_day=march(9))
    tone, text = first_box(unit)
    assert tone == "warn"
    assert "Ward 9" in text

    asker.loans.all().delete()
    unit.demand_settings.all().delete()
    tone, text = first_box(unit)
    assert tone == "plain"
    assert "24 h" in text
