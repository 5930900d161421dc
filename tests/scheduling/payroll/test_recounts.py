"""Whatever changes a fresh count of locked days is an adjustment at once."""

from decimal import Decimal

import pytest
from django.utils import timezone

from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.selectors.own_leave import own_balances
from scheduling.leave_balances.selectors.policy import LeavePolicy
from scheduling.leave_balances.services import set_allowance
from scheduling.models.payroll import Recount
from scheduling.models.rosters import Roster
from scheduling.models.sick_calls import SickCall
from scheduling.planning.services.reruns import take_in_loans
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import discard, new_version
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.units.services.contracts import change_contracts, change_full_time
from scheduling.units.services.holidays import remove_holiday, set_holiday
from scheduling.units.services.requests import clear_requests
from scheduling.units.services.rows import save_row
from tests.factories import make_leave
from tests.scheduling.payroll.support import adjustments, day, lock, paid
from tests.support.actuals import extra
from tests.support.preset_wards import in_force
from tests.support.staff_side import clock
from tests.support.timed_ward import make_timed_ward, published
from tests.support.wards import draft_of

__all__ = ["clock"]
WORKED, LEAVE = "Hours worked", "Paid leave hours"


@pytest.fixture
def ann(db, clock):
    unit = make_timed_ward(["Ann"], name="A")
    published(unit, day(1), "LD LD - - AL - -")
    return unit.staff.get()


def change(row, **fields):
    for name, value in fields.items():
        setattr(row, name, value)
    save_row(row)


@pytest.mark.parametrize("left", [None, day(20)])
def test_a_last_day_that_is_cleared_or_put_later_brings_an_extra_shift_back(ann, left):
    extra(ann, day(7), "E", created_at=timezone.now())
    change(ann, left=day(6))
    lock(ann.unit, day(1), day(7))
    change(ann, name="Anne")
    assert not Recount.objects.exists()
    change(ann, left=left)
    assert adjustments(8, 14, WORKED) == [(8,)]


def test_a_sick_call_that_goes_with_its_draft_brings_an_extra_shift_back(ann):
    extra(ann, day(7), "E", created_at=timezone.now())
    draft, days = draft_of(ann.unit, day(1), "LD LD - - AL - -"), ("first_day", "last_day", "repair_from")
    leave = ann.unit.rest_kinds.get(code="SL")
    SickCall.objects.create(roster=draft, revision=0, position=0, leave=leave, **dict.fromkeys(days, day(7)))
    lock(ann.unit, day(1), day(7))
    discard(draft)
    assert adjustments(8, 14, WORKED) == [(8,)]


@pytest.mark.parametrize(
    ("step", "hours"),
    [
        (lambda ann: change_contracts({ann: Decimal(20)}, day(1)), -4),
        (lambda ann: change_full_time(ann.unit, Decimal(5), day(1)), -3),
        (lambda ann: ann.limits.create(weekdays=[4]), -8),
        (lambda ann: change(ann, joined=day(6)), -8),
    ],
)
def test_leave_that_only_a_cell_holds_follows_the_persons_terms(ann, step, hours):
    clear_requests([ann], day(5), day(5), None)
    lock(ann.unit, day(1), day(7))
    step(ann)
    assert adjustments(8, 14, LEAVE) == [(hours,)]


def test_leave_that_only_a_cell_holds_follows_its_spell_in_the_period_before(ann):
    published(ann.unit, day(8), "AL - - - - - -")
    make_leave(ann, day(3), day(7), minutes={str(day(number)): 480 for number in range(3, 8)})
    clear_requests([ann], day(8), day(8), None)
    lock(ann.unit, day(8), day(14))
    clear_requests([ann], day(3), day(4), None)
    assert adjustments(15, 21, LEAVE) == [(8,)]


@pytest.mark.parametrize(
    ("step", "heading", "hours"),
    [
        (lambda unit: set_holiday(unit, day(9), "Feast", observed=True, whole_hospital=True), "Holiday", 8),
        (lambda unit: remove_holiday(unit, day(10)), "Holiday", -8),
        (lambda unit: change(unit, weekend=[1]), "Weekend", 8),
        (lambda unit: change(unit.shifts.get(code="E"), is_night=True), "Night", 16),
    ],
)
def test_shifts_on_days_without_a_roster_follow_the_units_settings(ann, step, heading, hours):
    set_holiday(ann.unit, day(10), "Fair", observed=True)
    for date in (day(9), day(10)):
        extra(ann, date, "E")
    lock(ann.unit, day(8), day(14))
    step(ann.unit)
    assert adjustments(15, 21, f"{heading} hours") == [(hours,)]


def test_leave_in_two_rosters_is_the_borrowing_units_whichever_was_published_last(ann):
    """Her own unit has the leave too, on a day for which it has lent her."""
    host = make_timed_ward((), name="B", hospital=ann.unit.hospital)
    home_roster = published(ann.unit, day(1), "LD LD - - AL - E")
    ann.loans.create(to_unit=host, first_day=day(5), last_day=day(7))
    host_roster = published(host, day(1), "OUT OUT OUT OUT AL - -")
    home_roster = publish(take_in_loans(home_roster, None), None)
    home_roster = publish_change(home_roster, {(0, 4): "AL"}, None, "Her leave")
    set_allowance(ann.unit.rest_kinds.get(code="AL"), LeaveYear(day(1)), Decimal(100), None)
    for roster in (home_roster, host_roster):
        Roster.objects.filter(pk=roster.pk).update(state="superseded")
        in_force(new_version(roster, None))
        assert paid(1, 7, "Unit", LEAVE) == [("A", 0), ("B", 8)]
        assert [month_of(each).totals[0].leave / 60 for each in (home_roster, host_roster)] == [0, 8]
        assert own_balances(LeavePolicy(ann.unit), ann, LeaveYear(day(1)))[0].left == 100 - 8
