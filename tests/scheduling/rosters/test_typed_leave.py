from scheduling.models.requests import Request
from scheduling.planning.services.reruns import rerun
from scheduling.rosters.selectors.rosters import grid_of, month_of
from scheduling.rosters.services.editing import undo
from scheduling.rosters.services.publishing import publish
from scheduling.timeline.timesheets import person_totals
from scheduling.units.selectors.published import problem_of
from solvers.check import check
from solvers.rules import Request as Wish
from tests.factories import make_leave
from tests.scheduling.rosters.support import make_roster, on, open_violations, set_cell, text_of, url
from tests.support.timed_ward import make_timed_ward
from tests.support.wards import FIRST, draft_of


def test_it_breaks_no_rule_and_can_be_undone(nurse):
    roster = make_roster("DD")
    set_cell(roster, 0, 0, "AL", nurse)
    assert open_violations(roster) == []
    undo(roster, nurse)
    assert (text_of(roster), open_violations(roster), Request.objects.count()) == ("DD", [], 0)


def test_it_outlasts_reruns_and_can_still_be_taken_out(nurse, solved):
    roster = make_roster("DD", [Wish(want="D", weight=1)])
    set_cell(roster, 0, 0, "AL", nurse)
    again = solved(rerun(solved(rerun(roster, nurse)), nurse))
    assert (text_of(again), open_violations(again)) == ("LD", [])
    set_cell(again, 0, 0, "D", nurse)
    assert open_violations(again) == []


def test_a_rerun_keeps_it_but_not_leave_that_was_withdrawn(nurse, week, solved):
    leave = make_leave(week.unit.staff.first(), on(0))
    granted = solved(rerun(week, nurse))
    leave.delete()
    set_cell(granted, 1, 3, "AL", nurse)
    again = solved(rerun(granted, nurse))
    assert (text_of(again).count("L"), text_of(again).split()[1][3], open_violations(again)) == (1, "L", [])


def test_publishing_makes_it_the_persons_leave(client, nurse):
    roster = make_roster("DDD -LL")
    assert "2 days of leave" in client.get(url("roster_publish", roster)).text
    publish(roster, nurse)
    roster.refresh_from_db()
    leave = Request.objects.approved().get()
    assert (leave.staff.name, leave.rest.code, leave.days()) == ("S02", "AL", [on(1), on(2)])
    assert check(problem_of(roster), grid_of(roster)).hard == 0


def test_leave_typed_over_other_leave_has_the_same_hours_in_the_grid_and_in_payroll(db, nurse):
    unit = make_timed_ward(("Ann",))
    unit.rest_kinds.create(code="UL", name="Unpaid leave", minutes=0)
    ann = unit.staff.get()
    make_leave(ann, FIRST)
    draft = draft_of(unit, FIRST, "UL SL E")
    assert {each.cell for each in month_of(draft).open_violations} == {(0, 0)}
    live = publish(draft, nurse, "She has no annual leave left")
    paid = person_totals([ann.pk], live.start, live.end)[ann.pk]
    assert (month_of(live).totals[0].leave, paid.leave) == (8 * 60, 8 * 60)
