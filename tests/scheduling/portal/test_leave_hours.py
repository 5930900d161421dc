"""The hours of leave that staff ask for, half days, and requests for standby."""

import pytest
from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.portal.selectors.cover_forecast import CoverForecast
from scheduling.portal.selectors.requests import own_requests
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.combinations import place_combination
from tests.factories import make_demand, make_leave, make_request, make_shift
from tests.scheduling.units.test_leave_hours import grant, hours_by_day, on
from tests.support.staff_side import client_of, said
from tests.support.wards import draft_of


def ask(ward, first, last, what=None, **fields):
    data = {
        "what": what or f"leave-{ward.unit.rest_kinds.get().pk}",
        "first_day": on(first),
        "last_day": on(last),
    }
    assert client_of(ward.ann.user).post(reverse("portal_ask"), data | fields).status_code == 302
    return ward.ann.requests.get(status="pending")


def approve(ward, asked, **fields):
    url = reverse("request_inbox_decide", args=[ward.unit.pk, asked.pk])
    return said(client_of(ward.head).post(url, {"decision": "approve", **fields}, follow=True))


@pytest.mark.parametrize(("typed", "paid"), [("", 40), ("30", 30), ("0", 0)])
def test_approving_fixes_the_hours_that_were_shown_or_typed(ward, typed, paid):
    asked = ask(ward, 0, 6)
    assert (
        "<strong>40 h</strong>"
        in client_of(ward.head).get(reverse("request_inbox", args=[ward.unit.pk])).text
    )
    assert "Not approved. Paid hours" in approve(ward, asked, hours="-1")
    assert f"It counts {paid} h." in approve(ward, asked, hours=typed)
    assert hours_by_day(ward.ann) == [*[paid / 5] * 5, 0, 0]
    assert f"It counts {paid} h." in client_of(ward.ann.user).get(reverse("portal_requests")).text


def test_leave_that_overlaps_granted_leave_counts_once(ward):
    asked = ask(ward, 0, 6)
    grant(ward.ann, 3, 6)
    approve(ward, asked)
    assert sum(hours_by_day(ward.ann)) == 40


@pytest.mark.parametrize(("first", "last", "hours"), [(1, 1, [8]), (0, 2, [4, 8, 4])])
def test_the_other_half_of_a_day_makes_it_whole(ward, first, last, hours):
    grant(ward.ann, 1, part="am")
    approve(ward, ask(ward, first, last, part="pm"))
    assert hours_by_day(ward.ann) == hours
    assert ward.ann.requests.approved().touching(on(1), on(1)).get().part == ""
    assert (ward.ann.requests.filter(from_portal=True).count(), ward.ann.notices.count()) == (1, 1)


def test_she_can_ask_for_all_of_a_day_that_she_has_half_of(ward):
    grant(ward.ann, 1, part="am")
    approve(ward, ask(ward, 1, 1))
    assert (hours_by_day(ward.ann), ward.ann.notices.count()) == ([8], 1)


def test_a_request_is_met_by_any_part_of_a_day(ward):
    morning, standby = (
        make_shift(ward.unit, "M", minutes=240),
        make_shift(ward.unit, "OC", hour=17, kind="standby"),
    )
    both = place_combination(ward.unit.duties.get(code="D"), standby.duties.get())
    approve(ward, ask(ward, 0, 0, f"want-both-{both.pk}", part="am"))
    make_request(ward.ann, on(1), kind="want", shift=standby)
    make_request(ward.ann, on(2), kind="avoid", combination=both)
    make_leave(ward.ann, on(3), part="pm")
    make_request(ward.ann, on(3), kind="want", shift=morning)
    make_request(ward.ann, on(4))
    ward.unit.demand_settings.get().lines.all().delete()
    publish(draft_of(ward.unit, on(0), "D+OC D+OC D M+AL½ OC"), None)
    assert [each.met for each in own_requests(ward.ann)] == [True] * 5 + [False]


def test_the_forecast_knows_standby_and_half_days(ward):
    make_shift(ward.unit, "M", minutes=240)
    standby = make_shift(ward.unit, "OC", hour=17, kind="standby")
    ward.unit.demand_settings.all().delete()
    make_demand(ward.unit, M=2, OC=2)
    forecast = CoverForecast(ward.unit)

    def effect(**fields):
        found = forecast.effect_of(Request(staff=ward.ann, first_day=on(0), last_day=on(0), **fields))
        return found.tightest.free_after, bool(found.shortages)

    leave = {"kind": "leave", "rest": ward.unit.rest_kinds.get()}
    assert effect(**leave) == effect(**leave, part="am") == (3, True)
    assert effect(**leave, part="pm") == effect(kind="avoid", shift=standby) == (4, False)
