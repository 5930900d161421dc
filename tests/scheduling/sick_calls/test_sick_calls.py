import datetime as dt

import pytest
from django.utils import timezone

from scheduling.models.rosters import Roster
from scheduling.models.units import Hospital
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import RosterError, StaleRoster, create_roster
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.sick_calls.selectors.absences import absence_of, repair_of
from scheduling.sick_calls.selectors.stand_ins import lost_shifts
from scheduling.sick_calls.services import accept_repair, accept_stand_ins, decline, report_again, report_sick
from solvers.formats.problem_file import read_problem
from solvers.formats.roster_file import read_roster
from solvers.rules import Cover, Mentor, Request, Total
from tests.factories import make_leave, make_unit
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    make_roster,
    on,
    open_violations,
    text_of,
    url,
)

RULES = [ONE_BY_DAY, NO_DAY_AFTER_NIGHT]


@pytest.fixture
def call_in(nurse):
    """The first person falls sick on a published roster."""

    def report(text, first, last=None, rules=RULES, **fields):
        roster = publish(make_roster(text, rules, **fields), nurse, "As agreed")
        return report_sick(roster, 0, on(first), on(last or first), None, nurse)

    return report


def ranking(call):
    (shift,) = lost_shifts(call, absence_of(call))
    return [(each.row.name, bool(each.breaks), bool(each.costs)) for each in shift.stand_ins]


def test_stand_ins_are_ranked_by_hard_rules_then_wishes_then_hours(call_in):
    wish = Request(label="wish", staff="S03", days=on(1), want="off", weight=5)
    leave = Request(staff="S06", days=on(1), want="AL")
    call = call_in("DDD N-- --- E-E --- -L- -E-", 1, rules=[*RULES, wish, leave])
    assert ranking(call) == [
        ("S05", False, False),
        ("S04", False, False),
        ("S03", False, True),
        ("S02", True, False),
    ]


def test_a_senior_is_best_replaced_by_a_senior_who_is_not_kept_apart_from_the_team(call_in):
    rules = [Cover(of="D", staff="senior", min=1), Cover(of="D", staff=("S02", "S04"), max=1)]
    call = call_in("D D - - -", 0, rules=rules, seniors=[0, 3, 4])
    assert ranking(call) == [("S05", False, False), ("S04", True, False), ("S03", True, False)]


def test_a_trainee_is_not_offered_without_a_mentor_nor_left_without_one(call_in):
    rules = [Mentor(staff=("S02", "S03"), of="D", mentors="senior")]
    call = call_in("D D - - -", 0, rules=rules, seniors=[0, 4])
    assert ranking(call) == [("S05", False, False), ("S04", True, False), ("S03", True, False)]


def test_nobody_is_given_a_last_night_before_their_day_shift_in_the_next_roster(client, nurse, run_jobs):
    rules = [Cover(of="N", days="Mon", min=1), NO_DAY_AFTER_NIGHT]
    roster = publish(make_roster("N - - -", rules), nurse)
    publish(make_roster("- D D -", rules, roster.unit, start=on(1)), nurse)
    call = report_sick(roster, 0, on(0), on(0), None, nurse)
    run_jobs()
    assert ranking(call) == [("S04", False, False), ("S02", True, False), ("S03", True, False)]
    assert text_of(repair_of(call).roster) == "S - - N"


def test_leave_granted_since_publishing_is_respected(nurse, run_jobs):
    roster = publish(make_roster("D - -", RULES), nurse)
    make_leave(roster.unit.staff.get(name="S02"), on(0))
    call = report_sick(roster, 0, on(0), on(0), None, nurse)
    run_jobs()
    assert ranking(call) == [("S03", False, False)]
    assert text_of(repair_of(call).roster) == "S - D"


def test_an_accepted_repair_is_published_and_the_leave_recorded_past_the_rosters_end(
    call_in, nurse, run_jobs
):
    call = call_in("DDD ---", 1, 5)
    run_jobs()
    assert text_of(Roster.objects.get(state="published")) == "DDD ---"
    roster = accept_repair(call, nurse)
    assert (roster.state, text_of(roster), open_violations(roster)) == ("published", "DSS -DD", [])
    leave = roster.unit.staff.first().requests.get()
    assert (leave.first_day, leave.last_day, leave.rest.name) == (on(1), on(5), "Sick leave")
    with pytest.raises(StaleRoster):
        accept_repair(call, nurse)


def test_the_past_stays_even_where_the_absence_began_in_it(call_in, nurse, run_jobs, monkeypatch):
    monkeypatch.setattr(Hospital, "today", lambda hospital: on(2))
    call = call_in("DDDD ----", 1, 3)
    run_jobs()
    assert text_of(accept_repair(call, nurse)) == "DSSS --DD"


@pytest.fixture
def set_clock(monkeypatch):
    def set_to(day, hour):
        monkeypatch.setattr(timezone, "now", lambda: dt.datetime.combine(on(day), dt.time(hour), dt.UTC))

    return set_to


@pytest.mark.parametrize(("hour", "repaired"), [(3, "-S- -N-"), (9, "-S- ---")])
def test_last_night_gets_cover_while_it_is_still_running(call_in, nurse, run_jobs, set_clock, hour, repaired):
    set_clock(2, hour)
    call = call_in("-N- ---", 1, rules=[Cover(of="N", days="Tue", min=1)])
    assert len(lost_shifts(call, absence_of(call))) == repaired.count("N")
    run_jobs()
    assert text_of(accept_repair(call, nurse)) == repaired


@pytest.mark.parametrize(("hour", "repaired"), [(5, "S N D"), (18, "S D -")])
def test_a_repair_leaves_the_shifts_that_have_begun_today(
    call_in, nurse, run_jobs, set_clock, hour, repaired
):
    set_clock(0, hour)
    rules = [ONE_BY_DAY, Cover(of="N", min=1), Request(staff="S03", avoid="N")]
    call = call_in("N D -", 0, rules=rules)
    run_jobs()
    assert text_of(accept_repair(call, nurse, "Nobody could come")) == repaired


def test_neither_an_allowance_nor_the_absent_persons_own_hours_block_the_repair(call_in, nurse, run_jobs):
    call = call_in(
        "D-- --- -ND ---",
        0,
        rules=[Cover(of="D", days="Mon", min=1), NO_DAY_AFTER_NIGHT, Total(staff="S01", of="work", min=1)],
    )
    run_jobs()
    repair = repair_of(call)
    assert (len(repair.changes), repair.breaks) == (2, [])
    assert open_violations(accept_repair(call, nurse)) == []


def test_declining_leaves_no_trace_on_the_roster(call_in, run_jobs):
    call = call_in("D -", 0)
    run_jobs()
    decline(call)
    assert [text_of(each) for each in Roster.objects.all()] == ["D -"]
    assert not call.roster.unit.staff.first().requests.exists()


def test_she_can_choose_a_colleague_for_one_day_and_an_agency_for_another(call_in, client):
    page = call_in("DD --", 0, 1).get_absolute_url()
    assert "Choose who steps in on Tue 5 Mar" in client.post(page, {"day0": 1, "day1": 0}).text
    response = client.post(page, {"day0": 1, "day1": "agency", "agency": "Bank"})
    roster = Roster.objects.get(state="published")
    assert (response.url, text_of(roster), open_violations(roster)) == (
        roster.get_absolute_url(),
        "SS D-",
        [],
    )
    assert month_of(roster).agency_rows == [("Bank", ["off", "D"])]


def test_a_repair_is_published_only_through_its_call(call_in, client, run_jobs):
    call = call_in("D -", 0)
    run_jobs()
    assert client.post(url("roster_publish", repair_of(call).roster)).url == call.get_absolute_url()


def test_a_call_on_a_draft_publishes_nothing(nurse):
    call = report_sick(make_roster("D -", RULES), 0, on(0), on(0), None, nurse)
    roster = accept_stand_ins(call, {0: 1}, nurse)
    assert (roster.state, text_of(roster)) == ("draft", "S D")


def test_leaving_a_gap_takes_a_reason(call_in, nurse):
    call = call_in("D -", 0)
    with pytest.raises(RosterError, match="reason"):
        accept_stand_ins(call, {}, nurse)
    assert text_of(accept_stand_ins(call, {}, nurse, "Ward is half empty")) == "S -"


def test_a_call_that_a_swap_has_overtaken_is_worked_out_again(call_in, nurse, run_jobs):
    call = call_in("D - -", 0, rules=[*RULES, Request(staff="S02", avoid="D", weight=1)])
    run_jobs()
    publish_change(call.roster, {(1, 0): "E"}, nurse, "Swap")
    with pytest.raises(StaleRoster):
        accept_repair(call, nurse)
    again = report_again(call, nurse)
    run_jobs()
    assert text_of(accept_repair(again, nurse)) == "S E D"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"first_day": on(9)}, "Choose a day of this roster"),
        ({"first_day": on(1), "last_day": on(0)}, "cannot be before"),
        ({"last_day": on(999)}, "at most a year"),
        ({"position": 7}, "valid choice"),
        ({"first_day": on(1)}, "already away"),
    ],
)
def test_a_bad_report_is_explained(client, nurse, fields, message):
    response = client.post(
        url("roster_sick_report", make_roster("DL")), {"position": 0, "first_day": on(0), **fields}
    )
    assert message in response.text


def test_the_papers_sick_call_takes_nine_changes_at_no_penalty(nurse, run_jobs, shared):
    problem = read_problem(shared / "cases" / "imaging-01.json")
    grid = read_roster(problem, shared / "cases" / "imaging-01.roster.csv")
    roster = publish(create_roster(make_unit(), problem, grid, [None] * 16, nurse), nurse)
    call = report_sick(roster, problem.person_index["T04"], problem.dates[11], problem.dates[15], None, nurse)
    run_jobs()
    repair = repair_of(call)
    assert (len(repair.changes), repair.month.report.hard, repair.month.report.penalty) == (9, 0, 0)


def leaving_after_day_one(text, nurse):
    roster = publish(make_roster(text), nurse, "As agreed")
    roster.unit.staff.filter(pk=roster.rows.get(position=0).staff_id).update(left=on(1))
    return roster


def test_sick_leave_ends_on_the_persons_last_day(nurse):
    roster = leaving_after_day_one("DD-- --DD", nurse)
    with pytest.raises(RosterError, match="does not work in this unit on those days"):
        report_sick(roster, 0, on(2), on(3), None, nurse)
    assert report_sick(roster, 0, on(1), on(3), None, nurse).last_day == on(1)


def test_a_shift_left_standing_after_the_last_day_can_still_be_covered(nurse):
    call = report_sick(leaving_after_day_one("DDD- ---D", nurse), 0, on(2), on(2), None, nurse)
    assert absence_of(call).lost == {2: "D"}
