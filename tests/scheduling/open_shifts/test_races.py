"""Claims at one moment. Each thread waits after its check for the other's, unless a lock keeps it out."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection

from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.open_shifts.services import claims
from tests.scheduling.open_shifts.support import WEDNESDAY, Hospital, last_notice
from tests.support.staff_side import march


@pytest.fixture
def site(transactional_db, clock):
    return Hospital()


@pytest.fixture
def at_once(monkeypatch):
    """Runs two steps together, and returns the refusals."""

    def run(*steps):
        start, checked, check = Barrier(2), Barrier(2), claims.taker_of

        def check_and_wait(shift, staff):
            taker = check(shift, staff)
            with suppress(BrokenBarrierError):
                checked.wait(timeout=0.7)
            return taker

        def attempt(step):
            start.wait()
            try:
                step()
            except RefusalError as refusal:
                return str(refusal)
            finally:
                connection.close()

        monkeypatch.setattr(claims, "taker_of", check_and_wait)
        with ThreadPoolExecutor(2) as pool:
            return list(filter(None, pool.map(attempt, steps)))

    return run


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
