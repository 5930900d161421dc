"""Runs keep what has begun, and look into the rosters on both sides."""

import datetime as dt

import pytest
from django.utils import timezone

from scheduling.catalogue.entries.hours import ContractHours
from scheduling.models.runs import Run
from scheduling.models.units import Shift
from scheduling.planning.services.changes import start_change
from scheduling.planning.services.reruns import mend, rerun, seek_alternatives
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.versions import differences
from scheduling.rosters.services.publishing import begin_change, publish
from scheduling.rosters.services.violations import allow_violations, book_agency
from scheduling.sick_calls.services import report_sick
from scheduling.units.services.rules import add_rule
from scheduling.units.services.shifts import save_shift
from tests.factories import make_demand, make_leave, make_request, make_shift, make_staff
from tests.scheduling.rosters.support import open_violations, set_cell, url
from tests.support.wards import (
    FIRST,
    SECOND,
    draft_of,
    from_a_run,
    make_ward_with_rules,
    queue_new_run,
    rows_of,
)

WEDNESDAY = FIRST + dt.timedelta(2)


@pytest.fixture
def ward(db):
    """Three people, of whom one is needed by day."""
    unit = make_ward_with_rules()
    unit.demand_settings.all().delete()
    make_demand(unit, D=1)
    return unit


@pytest.fixture
def set_clock(monkeypatch):
    def set_to(date, hour):
        monkeypatch.setattr(timezone, "now", lambda: dt.datetime.combine(date, dt.time(hour), dt.UTC))

    return set_to


def wants_every_day(person, code, first=FIRST, days=7):
    shift = person.unit.shifts.get(code=code)
    make_request(person, first, first + dt.timedelta(days - 1), "want", shift=shift)


@pytest.mark.parametrize("is_fresh", [True, False])
def test_a_run_looks_ahead_into_the_next_roster(ward, nurse, solved, is_fresh):
    publish(draft_of(ward, SECOND, "D D D D - - -", "- - - - D D D"), nurse)
    wants_every_day(ward.staff.first(), "D", FIRST + dt.timedelta(4), days=3)
    before = from_a_run(draft_of(ward, FIRST, "- - - - D D D", "D D D D - - -"), nurse)
    draft = solved(queue_new_run(ward, FIRST, 7, nurse) if is_fresh else rerun(before, nurse))
    # Of her three wishes she can have two: any three would make seven days in a row, and the last two six.
    assert rows_of(draft)[0][-5:] in ("D D -", "D - D")
    assert (draft.run.hard, open_violations(draft)) == (0, [])


@pytest.mark.parametrize("is_fresh", [True, False])
def test_at_nine_the_days_before_and_the_morning_shift_stay(ward, nurse, solved, set_clock, is_fresh):
    live = publish(from_a_run(draft_of(ward, FIRST, "D D D D D - -", "- - - - - D D"), nurse), nurse)
    wants_every_day(ward.staff.last(), "D", days=5)
    set_clock(WEDNESDAY, 9)
    draft = solved(
        queue_new_run(ward, FIRST, 7, nurse) if is_fresh else rerun(begin_change(live, nurse), nurse)
    )
    assert [row[:9] for row in rows_of(draft)] == ["D D D - -", "- - - - -", "- - - D D"]
    assert draft.run.hard == 0


@pytest.mark.parametrize(("has_leave", "on_monday"), [(False, ["D", "D", "-"]), (True, ["AL", "-", "D"])])
def test_too_many_on_a_shift_are_allowed_only_for_the_same_people(ward, nurse, solved, has_leave, on_monday):
    ward.demand_settings.get().lines.update(maximum=1)
    draft = from_a_run(draft_of(ward, FIRST, "D -", "D D"), nurse)
    allow_violations(draft, [each.key for each in month_of(draft).open_violations], "Shadowing", nurse)
    first, second, third = ward.staff.all()
    wants_every_day(third, "D", days=1)
    make_request(second, FIRST)
    if has_leave:
        make_leave(first, FIRST)
    again = solved(rerun(draft, nurse))
    assert [row.split()[0] for row in rows_of(again)] == on_monday
    assert (again.run.hard, len(month_of(again).allowed_violations)) == (0, int(not has_leave))


def test_before_the_morning_shift_today_can_still_change(ward, nurse, solved, set_clock):
    publish(draft_of(ward, FIRST, "D D D D D - -", "- - - - - D D"), nurse)
    wants_every_day(ward.staff.last(), "D", days=5)
    set_clock(WEDNESDAY, 6)
    assert rows_of(solved(queue_new_run(ward, FIRST, 7, nurse)))[2][:9] == "- - D D D"


def test_a_new_run_keeps_past_gaps_agency_shifts_and_those_who_are_left_out(ward, nurse, solved, set_clock):
    live = draft_of(ward, FIRST, "D - - D D - -", "- - - - - D D")
    book_agency(live, month_of(live).open_violations[0].key, "D", "Bank", nurse)
    publish(live, nurse, "Nobody on Wednesday")
    set_clock(WEDNESDAY, 9)
    draft = solved(queue_new_run(ward, FIRST, 7, nurse, staff=list(ward.staff.all())[1:]))
    month = month_of(draft)
    assert (rows_of(draft)[0], draft.run.hard, month.open_violations) == ("D - - - - - -", 0, [])
    assert [(each.day, each.name) for each in month.bookings] == [(1, "Bank")]


def test_a_month_that_has_ended_stays_as_it_was_worked(ward, nurse, solved, set_clock):
    live = publish(from_a_run(draft_of(ward, FIRST, "D D D"), nurse), nurse)
    wants_every_day(ward.staff.last(), "D")
    set_clock(SECOND, 9)
    assert rows_of(solved(rerun(begin_change(live, nurse), nurse))) == rows_of(live)


def test_a_shift_that_was_made_longer_keeps_its_hours_in_a_month_being_worked(ward, nurse, solved, set_clock):
    live = publish(from_a_run(draft_of(ward, FIRST, "D D D"), nurse), nurse)
    ward.shifts.filter(code="D").update(minutes=600)
    set_clock(WEDNESDAY, 9)
    assert month_of(solved(rerun(begin_change(live, nurse), nurse))).totals[0].worked == 3 * 480


def test_a_rerun_of_a_repair_keeps_the_absence(ward, nurse, solved):
    live = publish(from_a_run(draft_of(ward, FIRST, "D D D -", "- - - D"), nurse), nurse)
    wants_every_day(ward.staff.first(), "D")
    call = report_sick(live, 0, FIRST, WEDNESDAY, None, nurse)
    again = solved(rerun(solved(call.run), nurse))
    assert (rows_of(again)[0][:8], open_violations(again)) == ("SL SL SL", [])


def test_typed_leave_counts_in_a_rerun_as_booked_leave_does(ward, nurse, solved):
    """Two weeks are 80 hours. Less one booked day and five typed ones, that leaves four shifts."""
    add_rule(ward, ContractHours(0), 3, person=ward.staff.first())
    make_leave(ward.staff.first(), FIRST)
    draft = from_a_run(draft_of(ward, FIRST, "AL - - - - - - AL AL AL AL AL - -"), nurse)
    totals = month_of(solved(rerun(draft, nurse))).totals[0]
    assert (totals.worked, totals.leave, totals.over) == (32 * 60, 48 * 60, 0)


def test_what_is_for_use_by_hand_stays_and_is_not_added(ward, nurse, solved):
    make_shift(ward, "ST", hour=9, kind="other")
    add_rule(ward, ContractHours(0), 3)  # which more study days would help to reach
    draft = from_a_run(draft_of(ward, FIRST, "- ST - - D+E"), nurse)
    again = rows_of(solved(rerun(draft, nurse)))
    assert (again[0].split()[1], again[0].split()[4]) == ("ST", "D+E")
    assert (" ".join(again).count("ST"), " ".join(again).count("E")) == (1, 1)


def test_alternatives_keep_leave_that_was_booked_later(ward, nurse, run_jobs):
    draft = draft_of(ward, FIRST, "D D D")
    make_leave(ward.staff.first(), WEDNESDAY)
    run = seek_alternatives(draft, 1, nurse)
    run_jobs()
    assert {rows_of(each)[0][-2:] for each in run.rosters.all()} == {"AL"}


def test_a_change_takes_a_starter_and_a_new_code_and_keeps_the_rules_for_them(ward, nurse, client):
    live = publish(draft_of(ward, FIRST, "D D D"), nurse)
    starter = make_staff(ward, "Starter", joined=FIRST + dt.timedelta(1))
    make_shift(ward, "T", hour=18)
    ward.rules.all().delete()
    page = client.post(url("roster_change", live), follow=True)
    assert "now in this draft: Starter and T." in page.text
    draft = page.context["roster"]
    assert (rows_of(draft)[3], draft.rows.last().staff, open_violations(draft)) == ("X - -", starter, [])
    assert differences(live, draft) == differences(draft, live) == []
    set_cell(draft, 3, 1, "T", nurse)
    set_cell(draft, 3, 2, "D", nurse)
    assert [cell.after for cell in differences(live, draft)] == ["T", "D"]
    assert [message.split(":")[0] for message in open_violations(draft)] == [
        "Staffing",
        "At least 11 hours' rest between shifts",
    ]
    assert start_change(live, nurse) == (draft, (), (), [])


def test_a_change_that_takes_a_new_code_keeps_what_was_allowed(ward, nurse):
    live = publish(draft_of(ward, FIRST, "E D D", "D - -"), nurse, "She asked for it")
    make_shift(ward, "T", hour=6)
    draft = start_change(live, nurse).roster
    assert open_violations(draft) == []
    assert [each.reason for each in month_of(draft).allowed_violations] == ["She asked for it"]
    assert open_violations(begin_change(publish(draft, nurse), nurse)) == []


def test_somebody_who_was_left_out_of_the_run_is_not_brought_back(ward, nurse, solved):
    live = publish(solved(queue_new_run(ward, FIRST, 3, nurse, staff=list(ward.staff.all())[:2])), nurse)
    draft = start_change(live, nurse).roster
    assert draft.rows.count() == solved(rerun(draft, nurse)).rows.count() == 2


def test_mending_keeps_her_edit_and_moves_the_fewest_cells(ward, nurse, solved, client):
    draft = begin_change(publish(draft_of(ward, FIRST, "D D D D", "- - - -", "- - - -"), nurse), nurse)
    assert "nothing to mend" in client.post(url("roster_mend", draft), follow=True).text
    set_cell(draft, 0, 1, "off", nurse)
    mended = solved(mend(draft, nurse))
    assert (rows_of(mended)[0], sorted(rows_of(mended)[1:])) == ("D - D D", ["- - - -", "- D - -"])
    assert (mended.run.purpose, open_violations(mended)) == (Run.Purpose.REPAIR, [])


def test_a_run_adds_no_standby_to_make_up_hours(ward, nurse, solved):
    standby = Shift(unit=ward, code="OC", start=dt.time(17), minutes=900, kind="standby", credit_minutes=180)
    save_shift(standby)
    ward.demand_settings.get().lines.create(shift=standby, weekday=0, minimum=1)
    add_rule(ward, ContractHours(0), 3)
    rows = [row.split() for row in rows_of(solved(queue_new_run(ward, FIRST, 3, nurse)))]
    assert [day.count("OC") for day in zip(*rows, strict=True)] == [1, 0, 0]
