"""Claims at one moment. Each thread waits after its check for the other's, unless a lock keeps it out."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from threading import Event

import pytest
from django.db import connection

from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.requests import Request
from scheduling.open_shifts.services import claims
from scheduling.units.services import request_book
from scheduling.units.services.requests import record_request
from tests.scheduling.open_shifts.support import TUESDAY, WEDNESDAY, Hospital, last_notice
from tests.support.races import race
from tests.support.staff_side import march


@pytest.fixture
def site(transactional_db, clock):
    return Hospital()


@pytest.fixture
def at_once(monkeypatch):
    """Runs two steps together, and returns the refusals."""
    return lambda *steps: race(monkeypatch, claims, "taker_of", steps, seconds=0.7)


def test_two_claims_never_both_win_the_last_place(site, at_once):
    shift = site.offer()
    refusals = at_once(*(partial(claims.claim_shift, shift, each) for each in (site.cat, site.bea)))
    assert (refusals, Actual.objects.count()) == (["Every place on this shift has been taken."], 1)


def test_one_persons_claims_in_two_units_never_both_win_against_her_rest(site, at_once):
    shifts = site.offer(WEDNESDAY, "L"), site.offer(march(4), "E", site.west)  # nine hours apart
    (refusal,) = at_once(*(partial(claims.claim_shift, each, site.bea) for each in shifts))
    assert (refusal.startswith("You cannot take this shift."), Actual.objects.count()) == (True, 1)


def test_two_head_nurses_never_both_choose_her_and_she_is_told(site, at_once):
    shifts = site.offer(WEDNESDAY, "L", first_come=False), site.offer(march(4), "E", site.west, False)
    waiting = [claims.claim_shift(each, site.cat) for each in shifts]
    (refusal,) = at_once(*(partial(claims.choose, each, site.head) for each in waiting))
    assert "can no longer take this shift" in refusal
    assert sorted(site.cat.claims.values_list("state", flat=True)) == ["lapsed", "won"]
    assert "is no longer possible" in last_notice(site.cat)


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite runs one transaction at a time")
@pytest.mark.parametrize("other", ["claim", "cancel"])
def test_leave_and_the_unit_where_she_is_booked_never_wait_for_each_other(site, monkeypatch, other):
    """Her leave has locked her, and East its unit, when the leave comes to cancel her booking in East."""
    booking, later = claims.claim_shift(site.offer(), site.win), site.offer(march(5))
    has_person, has_unit = Event(), Event()
    cancel, lock_people = request_book.cancel_what_they_miss, claims.lock_people

    def cancel_when_both_hold_one(staff_ids):
        has_person.set()
        assert has_unit.wait(30)
        return cancel(staff_ids)

    def lock_after_the_unit(people):
        has_unit.set()
        lock_people(people)

    def grant():
        rest = site.west.rest_kinds.get(code="AL")
        with closing(connection):
            leave = Request(kind="leave", rest=rest, first_day=TUESDAY, last_day=TUESDAY)
            return record_request(leave, [site.win], site.west_head).cancelled

    monkeypatch.setattr(request_book, "cancel_what_they_miss", cancel_when_both_hold_one)
    monkeypatch.setattr(claims, "lock_people", lock_after_the_unit)
    with ThreadPoolExecutor(1) as pool:
        granted = pool.submit(grant)
        assert has_person.wait(30)
        if other == "claim":
            claims.claim_shift(later, site.win)
        else:
            with pytest.raises(RefusalError, match="no longer booked"):
                claims.cancel(booking, site.head, offer_again=True)
    assert granted.result() == ["Win: the extra shift LD on Tue 2 Mar in East is cancelled."]
    assert [each.date for each in Actual.objects.all()] == ([march(5)] if other == "claim" else [])
