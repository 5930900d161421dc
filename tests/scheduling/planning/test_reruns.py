import datetime as dt

from django.urls import reverse

from scheduling.models.units import Hospital
from scheduling.planning.services.reruns import rerun, seek_alternatives
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.editing import set_pins
from scheduling.rosters.services.publishing import begin_change, publish
from scheduling.rosters.services.violations import allow_violations, book_agency
from solvers.rules import Cover, Request
from tests.factories import make_leave, make_request
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    make_roster,
    on,
    open_violations,
    set_cell,
    text_of,
)


def test_a_pinned_day_shift_stays_and_has_no_night_before_it(nurse, week, solved):
    set_cell(week, 0, 2, "N", nurse)
    set_cell(week, 0, 3, "D", nurse)
    set_pins(week, [(0, 3)], True, nurse)
    before = text_of(week)
    again = solved(rerun(week, nurse))
    row = again.rows.first()
    assert (row.codes[3], row.pins, open_violations(again)) == ("D", [3], [])
    assert row.codes[2] != "N"
    assert (text_of(week), again.version, again.parent) == (before, 2, week)


def test_a_pin_is_no_rule_of_the_new_draft(nurse, solved):
    roster = make_roster("D")
    set_pins(roster, [(0, 0)], True, nurse)
    again = solved(rerun(roster, nurse))
    set_cell(again, 0, 0, "E", nurse)
    assert open_violations(again) == []


def test_a_rerun_takes_in_new_leave_and_drops_a_leaver(nurse, week, solved):
    first, second, *_others = week.unit.staff.all()
    first.left = on(0) - dt.timedelta(1)
    first.save()
    make_leave(second, on(0), on(1))
    set_pins(week, [(2, 4)], True, nurse)
    rows = list(solved(rerun(week, nurse)).rows.all())
    assert (len(rows), rows[0].staff, rows[0].codes[:2], rows[1].pins) == (5, second, ["AL", "AL"], [4])


def test_an_allowed_violation_does_not_block_a_rerun(nurse, solved):
    roster = make_roster("ND ND", [NO_DAY_AFTER_NIGHT])
    allow_violations(roster, [month_of(roster).open_violations[0].key], "Her own wish", nurse)
    set_pins(roster, [(0, 0), (0, 1)], True, nurse)
    again = solved(rerun(roster, nurse))
    assert (again.run.hard, text_of(again)[:2], open_violations(again)) == (0, "ND", [])


def test_a_rerun_leaves_an_agencys_shift_to_the_agency(nurse, solved):
    roster = make_roster("--", [ONE_BY_DAY])
    book_agency(roster, month_of(roster).open_violations[0].key, "D", "Bank", nurse)
    again = solved(rerun(roster, nurse))
    assert (text_of(again)[0] != "D", text_of(again)[1], open_violations(again)) == (True, "D", [])


def test_a_rerun_of_the_live_month_keeps_the_days_that_are_gone(nurse, solved, monkeypatch):
    live = publish(make_roster("EEEE", [Request(want="N", weight=1)]), nurse)
    monkeypatch.setattr(Hospital, "today", lambda hospital: on(2))
    assert text_of(solved(rerun(begin_change(live, nurse), nurse))) == "EENN"


def test_alternatives_differ_keep_the_pins_and_are_shown_side_by_side(client, nurse, run_jobs):
    rules = [ONE_BY_DAY, Cover(of=("E", "N"), max=0)]
    roster = make_roster("DDDDDDD ------- -------", rules)
    set_pins(roster, [(0, 0)], True, nurse)
    run = seek_alternatives(roster, 2, nurse)
    run_jobs()
    texts = [text_of(each) for each in (roster, *run.rosters.all())]
    assert len(set(texts)) == 3
    assert {text[0] for text in texts} == {"D"}
    page = client.get(reverse("roster_alternatives", args=(roster.unit_id, run.pk))).text
    assert "Version 3" in page
    assert " changed" in page


def test_a_clash_says_what_each_firm_request_asks(nurse, week, solved):
    person, shifts = week.unit.staff.first(), week.unit.shifts
    for day, code in ((1, "N"), (2, "D")):
        make_request(person, on(day), None, "want", shift=shifts.get(code=code), must=True)
    (cause,) = solved(rerun(week, nurse)).run.causes
    assert all(f"Must work {shifts.get(code=code)}" in cause["message"] for code in "ND")
