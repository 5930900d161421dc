"""Two people at one moment. Each waits after its check for the other's, unless a lock keeps it out."""

from functools import partial

import pytest

from scheduling.leave_balances import services as leave_services
from scheduling.models.requests import Request
from scheduling.payroll.selectors.review import review_of
from scheduling.payroll.services import locking
from scheduling.portal.services.requests import approve
from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.self_scheduling.services import picks
from scheduling.sign_off import services as sign_off
from tests.factories import make_approver
from tests.scheduling.leave_balances.conftest import LeaveWard
from tests.scheduling.self_scheduling.support import PickingWard
from tests.support.races import race
from tests.support.staff_side import clock, march
from tests.support.timed_ward import make_timed_ward, published

__all__ = ["clock"]
pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def at_once(monkeypatch, clock):
    """Runs two steps together, and returns the refusals. They meet after calling `module.name`."""
    return partial(race, monkeypatch, seconds=0.5)


def test_days_are_never_locked_twice(at_once):
    unit = make_timed_ward()
    published(unit, march(1), "LD LD - LD - - -")

    def locking_from(first):
        review = review_of(unit, first, march(7))
        return partial(locking.lock_hours, unit, first, march(7), None, review.seen(), review.unsettled.kinds)

    (refusal,) = at_once(locking, "why_not_lockable", [locking_from(march(1)), locking_from(march(2))])
    assert ("locked already" in refusal, unit.locked_periods.count()) == (True, 1)


def test_a_draft_is_never_both_approved_and_sent_back(at_once, unit, head, approver, draft):
    sign_off.send_for_approval(draft, head, reason="Short of staff")
    steps = [
        partial(sign_off.approve, draft.approvals.get(), approver),
        partial(sign_off.send_back, draft.approvals.get(), make_approver(unit), "Too many nights"),
    ]
    assert at_once(sign_off, "_require_second_person", steps) == [
        "This request for approval has already been answered."
    ]


def test_two_approvals_never_take_the_last_place_away(at_once):
    ward = LeaveWard()
    ward.limit(most=1)
    steps = [partial(approve, ward.ask(each, march(2)), ward.head) for each in (ward.ann, ward.ben)]
    assert len(at_once(leave_services, "check_leave", steps)) == 1
    assert Request.objects.approved().count() == 1


def test_taps_on_two_phones_never_pass_the_limit(at_once):
    ward = PickingWard()
    ward.pick(ward.ann, "DDDDD--DDDD")  # 72 h of 80 h
    steps = [
        partial(picks.save_taps, PickSheet(ward.window, [ward.ann]), [picks.Tap(date, ward.shifts["D"].pk)])
        for date in (march(12), march(13))
    ]
    at_once(picks, "_refusal", steps)
    assert ward.ann.picks.count() == 10
