"""Who could work one more shift, or float to it."""

import datetime as dt

import pytest

from scheduling.catalogue.entries.hours import ContractHours, MostHours
from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.models.allocation import Loan
from scheduling.models.staff import StandingLimit
from scheduling.rosters.selectors.extra_work import extra_work, float_work
from scheduling.units.services.rules import add_rule
from tests.factories import make_demand, make_leave, make_staff, make_unit
from tests.support.actuals import extra, moment, worked
from tests.support.timed_ward import MONDAY, make_timed_ward, published

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("set_time")]
MON, TUE, WED, THU, FRI, SAT, SUN = (MONDAY + dt.timedelta(day) for day in range(7))
REST = "At least 11 hours' rest between shifts"


def ward_of(names, **fields):
    unit = make_timed_ward(names, **fields)
    for entry in (RestBetweenShifts(11), MostHours("window", window=7, hours=48), NoShiftIntoLeave()):
        add_rule(unit, entry)
    return unit


def against(verdicts):
    """The obstacles and the broken rules' titles, in the order of the people."""
    return [
        [*each.obstacles, *dict.fromkeys(finding.violation.rule.title for finding in each.findings)]
        for _pk, each in sorted(verdicts.items())
    ]


def ids(unit):
    return list(unit.staff.values_list("pk", flat=True))


def test_people_of_another_unit_are_judged_in_their_own_roster():
    home = ward_of(list("ABCDEFGH"))
    host = make_timed_ward([], hospital=home.hospital)
    _a, _b, _c, _d, away, limited, claimed, left = home.staff.all()
    published(home, MON, "- - - - - - -", "- L - - - - -", "- - E - - - -", "E E - E E E -")
    make_leave(away, WED)
    StandingLimit.objects.create(staff=limited, shift=home.shifts.get(code="LD"))
    extra(claimed, TUE, "N", host)
    home.staff.filter(pk=left.pk).update(left=TUE)

    together = against(extra_work(host, WED, "LD", ids(home), tag="overtime"))
    alone = [against(extra_work(host, WED, "LD", [pk], tag="overtime"))[0] for pk in sorted(ids(home))]
    assert alone == together
    assert together == [
        [],
        [REST],
        ["Has Early on Wed 3 Mar, at the same time"],
        ["At most 48 hours in any 7 days"],
        ["Annual leave"],
        ["Standing limit: no Long day shifts"],
        [REST],
        ["Not on the staff"],
    ]


def test_only_untagged_hours_break_a_contract_and_what_is_broken_already_is_no_objection():
    ward = ward_of(["Ann"])
    add_rule(ward, ContractHours(4))
    published(ward, MON, "E E E E E - -")
    worked(ward.staff.get(), MON, "E", "12:00", "21:00")

    assert against(extra_work(ward, SUN, "M", ids(ward), tag="bank")) == [[]]
    assert against(extra_work(ward, SUN, "M", ids(ward))) == [["Contract hours, within 4 h"]]


def test_doubles_the_rest_of_a_shift_and_nights_into_leave():
    ward = ward_of(["Ann", "Ben"])
    published(ward, MON, "E - - - - - -")
    make_leave(ward.staff.last(), TUE)

    assert against(extra_work(ward, MON, "L", ids(ward))) == [[], []]
    assert against(extra_work(ward, MON, "LD", ids(ward), start=moment(ward, MON, "15:00"))) == [[], []]
    assert against(extra_work(ward, MON, "N", ids(ward))) == [
        ["Has Early on Mon 1 Mar, and both would make too long a day"],
        ["Runs into the next day: Annual leave"],
    ]


def test_bank_people_are_judged_by_the_hosts_rules_on_rest_and_working_time(django_assert_max_num_queries):
    host = ward_of([])
    add_rule(host, StretchLength(least=2, most=4))
    add_rule(host, ContractHours(0))
    other, bank = make_timed_ward([], hospital=host.hospital), make_unit(host.hospital, is_bank=True)
    _free, tired, busy, lent, *_more = (make_staff(bank) for _ in range(30))
    extra(tired, SAT, "E", other)
    for date in (MON, TUE, WED, THU):
        extra(busy, date, "LD", other)
    Loan.objects.create(staff=lent, to_unit=other, first_day=SAT, last_day=SUN)
    published(other, SAT, "E -")

    with django_assert_max_num_queries(61):
        found = against(extra_work(host, FRI, "L", ids(bank), tag="bank"))

    assert found[:4] == [
        [],
        [REST],
        ["At most 48 hours in any 7 days", "2 to 4 working days in a row"],
        [REST],
    ]
    assert not any(found[4:])


def test_a_float_replaces_a_shift_and_names_the_gap_at_home():
    home = ward_of(["Ann", "Ben", "Cat", "Dan"])
    host = make_timed_ward([], hospital=home.hospital)
    make_demand(home, L=1)
    published(home, MON, "E E", "E -", "L L", "- -")

    verdicts = float_work(host, MON, "L", ids(home))

    assert against(verdicts) == [[REST], [], [], ["Has no rostered shift in another unit to float from"]]
    assert [(each.rostered_code, each.gaps) for _pk, each in sorted(verdicts.items())][1:3] == [
        ("E", []),
        ("L", ["Staffing: Late on Mon 1 Mar needs 1, has 0."]),
    ]


@pytest.mark.parametrize("extra_day", [-2, 8])
def test_an_extra_shift_counts_across_a_day_that_no_roster_holds(extra_day):
    """Three long days and one more are 46 h, and an early makes 54."""
    unit = ward_of(["Ann", "Ben"])
    row = "LD LD LD - - - -" if extra_day < 0 else "- - - - LD LD LD"
    published(unit, MON, row, row)
    extra(unit.staff.first(), MON + dt.timedelta(extra_day), "LD")
    verdicts = extra_work(unit, THU, "E", ids(unit))
    assert [each.is_lawful for each in map(verdicts.get, ids(unit))] == [False, True]
