"""Balances, with each figure worked out by hand."""

import datetime as dt
from decimal import Decimal as D

import pytest

from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.services import adjust, set_own_allowances
from scheduling.models.units import RestKind
from scheduling.rosters.services.leave import record_leave
from scheduling.timeline.timesheets import person_totals
from tests.factories import make_leave
from tests.support.actuals import went_home_sick
from tests.support.staff_side import march
from tests.support.timed_ward import MONDAY, make_timed_ward, published


def payroll_leave(person):
    return D(person_totals([person.pk], march(1), march(31))[person.pk].leave) / 60


def test_an_allowance_is_pro_rata_to_contracts_joining_and_leaving(ward):
    ward.allow()
    ward.ann.earlier_contracts.create(last_day=dt.date(2026, 9, 30), hours=None)
    ward.ann.contract_hours, ward.ben.joined, ward.cat.left = 30, dt.date(2027, 1, 18), dt.date(2026, 6, 12)
    for person in (ward.ann, ward.ben, ward.cat):
        person.save()
    assert ward.balance(ward.ann).allowance == D("182.31")  # 202.5 * (183 + 182 * 0.8) / 365
    assert ward.balance(ward.ben).allowance == ward.balance(ward.cat).allowance == D("40.5")  # 73 days
    assert ward.balance(ward.dev, 2027).allowance == D("202.5")  # a leap year


def test_changes_from_one_year_on_leave_earlier_years_alone(ward):
    terms = ward.allow(year=2025)
    set_own_allowances(terms, LeaveYear(dt.date(2026, 4, 1)), {ward.ann: D("217.5")}, None)
    set_own_allowances(terms, LeaveYear(dt.date(2028, 4, 1)), {ward.ann: None}, None)
    ward.allow("210", 2027)
    years = range(2025, 2029)
    assert [ward.balance(ward.ann, year).allowance for year in years] == [202.5, 217.5, 217.5, 210]
    assert [ward.balance(ward.ben, year).allowance for year in years] == [202.5, 202.5, 210, 210]


def test_carry_over_is_capped_and_a_debt_carries_whole(ward):
    terms = ward.allow(carry_cap=D("37.5"))
    adjust(terms, march(1), {ward.ben: D(-190), ward.cat: D(-250)}, "Taken before", None)
    assert [ward.balance(each, 2027).carried for each in (ward.ann, ward.ben, ward.cat)] == [
        37.5,
        12.5,
        -47.5,
    ]
    assert ward.balance(ward.ann).carried == 0
    ward.allow("27", 2027, in_days=True)
    assert ward.balance(ward.ann, 2027).left == 32
    ward.allow("200", 2028)
    assert ward.balance(ward.ann, 2028).carried == 0


def test_a_spell_across_the_years_end_is_shared_and_today_splits_taken_from_booked(ward, clock):
    ward.allow()
    make_leave(ward.ann, march(29), dt.date(2027, 4, 4))
    ward.ask(ward.ann, march(8), part="am")
    ward.ask(ward.ann, march(8), part="pm")
    clock.set(march(29), 12)
    this = ward.balance(ward.ann)
    assert (this.taken, this.booked, this.waiting, this.left, this.left_if_approved) == (
        7.5,
        15,
        7.5,
        180,
        172.5,
    )
    assert ward.balance(ward.ann, 2027).booked == 15


def test_a_half_timer_has_as_many_weeks_in_days_as_a_full_timer(ward):
    ward.allow("25", in_days=True)
    ward.ann.contract_hours = D("18.75")
    ward.ann.save()
    for person in (ward.ann, ward.ben):
        make_leave(person, dt.date(2026, 6, 1), dt.date(2026, 7, 5))
    assert (ward.balance(ward.ann).taken, ward.balance(ward.ann).left) == (12.5, 0)
    assert (ward.balance(ward.ben).taken, ward.balance(ward.ben).left) == (25, 0)


def test_long_shifts_in_days_add_up(ward):
    ward.allow("25", in_days=True)
    published(ward.unit, MONDAY, "LD - LD - LD - -")
    record_leave(ward.ann, ward.annual, [march(1), march(3), march(5)], None)
    balance = ward.balance(ward.ann)
    assert [-line.amount for line in balance.lines[1:]] == [D("1.53"), D("1.54"), D("1.53")]
    assert balance.booked == D("4.6")  # 34.5 h


def test_unpaid_leave_uses_the_days_that_it_would_be_paid(ward):
    unpaid = RestKind.objects.create(unit=ward.unit, code="UL", minutes=0)
    ward.allow("10", kind=unpaid, in_days=True)
    record_leave(ward.ann, unpaid, map(march, range(1, 8)), None)
    ward.ask(ward.ann, march(15), code="UL")
    balance = ward.balance(ward.ann, kind=unpaid)
    assert (balance.booked, balance.waiting) == (5, 1)


def test_typed_leave_half_days_and_going_home_sick_equal_payroll(ward, clock):
    ward.allow()
    ward.allow("100", kind=ward.sick)
    published(ward.unit, MONDAY, "AL AL M+AL½ LD - - -")
    went_home_sick(ward.ann, march(4), "LD", "07:00", "09:00", 9.5)
    clock.set(march(20))
    assert (ward.balance(ward.ann).taken, ward.balance(ward.ann, kind=ward.sick).taken) == (18.75, 9.5)
    assert payroll_leave(ward.ann) == D("28.25")

    published(ward.unit, MONDAY, "AL AL M+AL½ SL - - -")  # Two hours of that day are still paid as work.
    assert ward.balance(ward.ann, kind=ward.sick).taken == 9.5
    assert payroll_leave(ward.ann) == D("28.25")

    assert "not booked" not in str(ward.balance(ward.ann).lines)
    ward.ann.requests.all().delete()
    assert (
        "not booked, but counts while the published roster has it" in ward.balance(ward.ann).lines[1].remark
    )


def test_sick_leave_gives_annual_leave_back_when_payroll_does(ward, clock):
    ward.allow()
    make_leave(ward.ann, march(1), march(3))
    published(ward.unit, MONDAY, "AL AL AL - - - -")
    clock.set(march(20))
    record_leave(ward.ann, ward.sick, [march(2), march(3)], None)
    assert ward.balance(ward.ann).taken == 22.5
    assert "until the published roster is changed" in ward.balance(ward.ann).lines[-1].remark
    published(ward.unit, MONDAY, "AL SL SL - - - -")
    assert ward.balance(ward.ann).taken == 7.5

    ward.unit.rest_kinds.filter(code="AL").update(code="H", name="Holiday")
    assert ward.balance(ward.ann).taken == 7.5


@pytest.mark.parametrize(("today", "used"), [(dt.date(2027, 2, 10), 11.5), (march(20), 0)])
def test_leave_that_the_roster_lacks_counts_only_while_it_is_to_come(ward, clock, today, used):
    ward.allow()
    published(ward.unit, MONDAY, "LD - - - - - -")
    record_leave(ward.ann, ward.annual, [march(1)], None)
    clock.set(today, 12)
    assert ward.balance(ward.ann).left == 202.5 - used


def test_leave_in_the_borrowers_roster_comes_off_the_balance_at_home(ward, clock):
    ward.allow()
    host = make_timed_ward(())
    ward.ann.loans.create(to_unit=host, first_day=march(1), last_day=march(7))
    make_leave(ward.ann, march(1), march(2))
    published(ward.unit, MONDAY, "OUT OUT OUT OUT OUT OUT OUT -")
    assert ward.balance(ward.ann).booked == 15
    published(host, MONDAY, "AL AL E E AL - -")
    clock.set(march(20))
    assert ward.balance(ward.ann).taken == payroll_leave(ward.ann) == 23  # The typed day is the host's 8 h.
