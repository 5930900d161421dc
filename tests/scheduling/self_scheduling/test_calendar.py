"""What a person may pick, the places left, their hours, and the rules that their picks go against."""

import datetime as dt

from scheduling.catalogue.entries.hours import MostHours
from scheduling.catalogue.entries.patterns import LoneShift
from scheduling.catalogue.entries.people import NeverWork
from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.catalogue.entries.stretches import RestAfterNights, StretchLength
from scheduling.models.allocation import Loan
from scheduling.models.picks import PickWindow
from scheduling.self_scheduling.selectors.windows import windows_of
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.demand_spans import Hours
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from tests.factories import make_leave, make_shift, make_staff, make_ward
from tests.scheduling.self_scheduling.support import february
from tests.support.staff_side import client_of, march, published_roster, said


def test_only_what_a_person_may_work_is_offered(ward):
    day_staff = ward.unit.groups.create(name="Days")
    day_staff.members.add(ward.ann)
    add_rule(ward.unit, NeverWork((ref_of(ward.shifts["N"]),)), group=day_staff)
    make_shift(ward.unit, "ST", kind="other")
    make_shift(ward.unit, "OC", kind="standby")
    ward.ann.limits.create(weekdays=[1])
    ward.ann.limits.create(weekdays=[2], shift=ward.shifts["E"])
    make_leave(ward.ann, march(4))
    Loan.objects.create(staff=ward.ann, to_unit=make_ward(), first_day=march(5), last_day=march(5))
    ward.ann.left = march(6)
    ward.ann.save()

    offered = ward.choices(ward.ann)

    assert ["".join(offered[day]) for day in range(1, 8)] == ["DE", "", "D", "", "", "DE", ""]
    assert len(ward.pick(ward.ann, "NDEDDDD").refusals) == 6
    assert ward.picks(ward.ann) == "-----D"


def test_a_shift_is_not_offered_on_a_day_that_allows_nobody(ward):
    set_demand(ward.demand, {DemandTarget(ward.unit.duties.get(code="E")): {6: StaffingLevel(0, None, 0)}})

    assert ["".join(ward.choices(ward.ann)[day]) for day in (6, 7)] == ["DEN", "DN"]


def test_a_borrowed_person_picks_their_days_of_the_loan_in_the_borrowing_unit(ward):
    guest, stranger = (make_staff(make_ward(0)) for _person in range(2))
    Loan.objects.create(staff=guest, to_unit=ward.unit, first_day=march(3), last_day=march(9))

    assert (list(windows_of(guest)), list(windows_of(stranger))) == ([ward.window], [])
    assert [day for day, choices in ward.choices(guest).items() if choices] == list(range(3, 10))
    assert [week.due / 60 for week in ward.calendar(guest).weeks] == [1714 / 60, 686 / 60]


def test_places_that_only_a_senior_can_fill_are_not_left_for_others(ward):
    seniors, day = ward.unit.groups.create(name="Senior"), ward.shifts["D"]
    seniors.members.add(ward.ann)
    ward.need({DemandTarget(day): StaffingLevel(1, 2), DemandTarget(day, seniors): StaffingLevel(1)})
    ward.pick(ward.ben, "-DD")
    ward.pick(ward.cat, "--D")

    junior, senior = ward.choices(ward.dev), ward.choices(ward.ann)

    assert [junior[day]["D"] for day in (1, 2, 3)] == [1, 0, -1]
    assert [senior[day]["D"] for day in (1, 2, 3)] == [2, 1, 1]
    assert "N" not in junior[1]  # With no demand, it is for use by hand.


def test_subunits_add_up_to_their_shift_and_limit_who_may_pick_it(ward):
    room, hall = (ward.unit.subunits.create(code=code) for code in "RH")
    ward.unit.duties.update(subunit=room)
    second = ward.unit.duties.create(code="DH", shift=ward.shifts["D"], subunit=hall)
    first, night = (ward.unit.duties.get(code=code) for code in "DN")
    levels = {first: StaffingLevel(1, None, 1), second: StaffingLevel(2, None, 2), night: StaffingLevel(1)}
    ward.need({DemandTarget(duty): level for duty, level in levels.items()})
    ward.ann.subunits.add(hall)
    ward.pick(ward.ann, "D")

    assert ward.choices(ward.ann)[1] == {"D": 2}
    assert ward.choices(ward.ben)[1] == {"D": 2, "N": 1}


def test_a_long_day_has_the_places_of_the_fuller_half_of_the_day(ward):
    ward.shifts["L"] = make_shift(ward.unit, "L", hour=7, minutes=16 * 60)
    morning, evening = Hours(dt.time(7), dt.time(15)), Hours(dt.time(15), dt.time(23))
    ward.need({DemandTarget(morning): StaffingLevel(1, 3), DemandTarget(evening): StaffingLevel(1, 3)})
    ward.pick(ward.ben, "L")
    ward.pick(ward.cat, "E")

    assert ward.choices(ward.ann)[1] == {"D": 2, "E": 1, "L": 1}


def test_hours_count_leave_and_picks_stop_at_the_hours_due(ward):
    make_leave(ward.ann, march(8), march(9))

    refusals = ward.pick(ward.ann, "DDDDDD---DDD").refusals

    assert ward.picks(ward.ann) == "DDDDDD---DD"
    assert refusals == [
        "Fri 12 Mar is not saved: the picks have reached the limit of 64 h. Take one back first."
    ]
    assert [(week.credited / 60, week.due / 60) for week in ward.calendar(ward.ann).weeks] == [
        (48, 40),
        (32, 40),
    ]
    assert not ward.pick(ward.ann, "E").refusals  # Another shift on the same day is no more hours.


def test_hours_owed_raise_the_limit_and_the_last_pick_may_pass_it(ward):
    ward.unit.accounts_from = march(1)
    ward.unit.save()
    ward.ann.contract_hours, ward.ann.opening_minutes = 8, -2 * 60
    ward.ann.save()

    ward.pick(ward.ann, "DDDDD")

    assert ward.picks(ward.ann) == "DDD"


def test_a_pick_that_leave_overtakes_lapses_and_frees_its_place(ward):
    ward.pick(ward.ann, "DD")
    make_leave(ward.ann, march(2))

    assert [ward.choices(ward.ben)[day]["D"] for day in (1, 2)] == [0, 1]
    assert "1 pick has lapsed" in said(client_of(ward.ann.user).get(ward.portal_url))
    ward.tap(ward.ann, 2, "D", "drop")
    assert ward.picks(ward.ann) == "D"


def test_hard_rules_are_checked_against_the_roster_before_and_mild_ones_pass(ward):
    add_rule(ward.unit, RestBetweenShifts(11))
    add_rule(ward.unit, StretchLength(most=3))
    add_rule(ward.unit, LoneShift(ref_of(ward.shifts["D"])), 60)
    add_rule(ward.unit, MostHours("week", hours=32), 3)
    published_roster(ward.unit, february(22), Ann="------N")
    ward.pick(ward.ann, "D-D----EEEE-E")

    found = [(each.level, each.violation.days[0]) for each in ward.calendar(ward.ann).breaches]

    assert found == [("hard", 0), ("hard", 7), ("soft", 7)]
    assert "Mon 1 Mar is saved. At least 11 h" in said(ward.tap(ward.ann, 1, "D"))


def test_days_off_after_nights_that_the_run_would_give_their_code_are_no_breach(ward):
    earned = ward.unit.rest_kinds.create(code="NO", fixed=False)
    add_rule(ward.unit, RestAfterNights(2, ref_of(earned)))
    ward.pick(ward.ann, "NN--D")
    ward.pick(ward.ben, "NN-D")

    assert ward.calendar(ward.ann).breaches == []
    assert len(ward.calendar(ward.ben).breaches) == 1


def test_a_full_shift_is_picked_with_a_warning_and_no_colleague_is_named(ward):
    ward.pick(ward.ben, "D")

    page = said(ward.tap(ward.ann, 1, "D"))

    assert "That shift was full already" in page
    assert "1 over" in page
    assert "Ben" not in page
    assert ward.picks(ward.ann) == "D"
    assert not ward.ann.requests.exists()


def test_taps_say_what_a_day_holds_so_repeats_and_stale_tabs_do_no_harm(ward):
    for code in "DDE":
        ward.tap(ward.ann, 1, code)
    ward.tap(ward.ann, 1, "D", "drop")
    assert ward.picks(ward.ann) == "E"

    for value in ("", "pick:2027-02-30:1", "pick:2027-03-01:x", f"pick:2027-03-01:{10**30}"):
        page = client_of(ward.ann.user).post(ward.portal_url, {"tap": value}, follow=True)
        assert "could not be read" in said(page)
    assert "cannot be picked on that day" in said(ward.tap(ward.ann, 15, "D"))


def test_the_window_is_open_on_its_first_and_last_day_by_the_hospitals_clock(ward, clock):
    PickWindow.objects.update(opens_on=february(11))
    assert "picking opens on Thu 11 Feb" in said(ward.tap(ward.ann, 1, "D"))
    clock.set(february(20), 22, 50)
    ward.tap(ward.ann, 2, "D")
    clock.set(february(20), 23, 5)  # It is the 21st in Berlin.
    assert "picking has closed" in said(ward.tap(ward.ann, 3, "D", headers={"HX-Request": "true"}))
    assert ward.picks(ward.ann) == "-D"
