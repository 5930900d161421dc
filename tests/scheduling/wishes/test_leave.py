"""What it would take to approve a request for leave."""

from django.urls import reverse

from scheduling.models.allocation import Loan
from scheduling.models.notices import Notice
from scheduling.models.requests import Request
from scheduling.models.units import RestKind
from scheduling.portal.services.requests import decline
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.editing import undo
from scheduling.rosters.services.publishing import publish
from tests.factories import make_head_nurse, make_leave, make_request, make_shift
from tests.scheduling.wishes.support import ask_about_leave, moves_of, on, page_of, take, waiting_leave, ward
from tests.support.wards import draft_of, rows_of


def drafts(unit):
    return list(unit.rosters.filter(state="draft").order_by("start", "pk"))


def status_of(request):
    return Request.objects.get(pk=request.pk).status


def test_asking_changes_nothing_and_taking_approves_and_starts_a_change(client, nurse):
    unit, ann, _ben = ward(2)
    make_request(ann, on(1), kind=Request.Kind.WANT, shift=unit.shifts.get(code="D"), must=True)
    roster = publish(draft_of(unit, on(0), "D D -", "- - D"), nurse)
    RestKind.objects.create(unit=unit, code="CL", name="Carer's leave", minutes=300)  # new to the roster
    leave, notices = waiting_leave(ann, 1, 2, code="CL"), Notice.objects.count()
    assert "What would it take?" in client.get(reverse("request_inbox", args=(unit.pk,))).text

    enquiry = ask_about_leave(client, leave)
    assert moves_of(enquiry) == [["S01 1 D>CL", "S01 2 off>CL", "S02 1 off>D"]]
    page = page_of(client, enquiry)
    assert "The leave would count 8 h." in page  # the published hours that it replaces
    assert "Hours stay at 16 h" in page
    assert "replaces “Must work" in page
    assert "broken" not in page
    assert (status_of(leave), ann.requests.count(), Notice.objects.count()) == ("pending", 2, notices)

    assert "Approved for S01" in take(client, enquiry, reply="Enjoy")
    (change,) = drafts(unit)
    assert (change.parent, rows_of(change)) == (roster, ["D CL CL", "- D D"])
    assert (status_of(leave), ann.requests.get().reply) == ("approved", "Enjoy")
    month = month_of(change)
    assert (month.open_violations, month.totals[0].leave) == ([], 480)
    undo(change, nurse)
    assert (rows_of(change), status_of(leave)) == (rows_of(roster), "approved")


def test_leave_over_two_rosters_keeps_the_rest_between_them(client, nurse):
    """Only Ben is free for Ann's evening, and so Cat must have the next morning, against her wish."""
    unit, ann, _ben, cat, dan = ward(4, D=1, E=1)
    make_leave(cat, on(0))
    make_request(cat, on(1))
    make_request(dan, on(1), kind=Request.Kind.WANT, shift=unit.shifts.get(code="E"), must=True)
    make_request(dan, on(0), kind=Request.Kind.WANT, shift=unit.shifts.get(code="D"), must=True)
    publish(draft_of(unit, on(0), "E", "-", "AL", "D"), nurse)
    draft_of(unit, on(1), "- D", "D -", "- -", "E E")
    enquiry = ask_about_leave(client, waiting_leave(ann, 0, 1))
    assert moves_of(enquiry) == [
        ["S01 0 E>AL", "S02 0 off>E"],
        ["S01 1 off>AL", "S02 1 D>off", "S03 1 off>D"],
    ]
    take(client, enquiry)
    assert [rows_of(each) for each in drafts(unit)] == [["AL", "E", "AL", "D"], ["AL D", "- -", "D -", "E E"]]


def test_a_night_that_would_run_into_the_leave_is_moved_in_the_roster_before(client, nurse):
    unit, ann, _ben = ward(2, N=1)
    publish(draft_of(unit, on(0), "N N"), nurse)
    enquiry = ask_about_leave(client, waiting_leave(ann, 2))
    assert moves_of(enquiry) == [["S01 1 N>off", "S02 1 off>N"]]
    assert "a roster that keeps every hard rule can still be made" in page_of(client, enquiry)


def test_of_a_published_roster_and_a_draft_of_the_same_days_she_can_choose(client, nurse):
    unit, ann, _ben = ward(2)
    publish(draft_of(unit, on(0), "D D"), nurse)
    rerun, leave = draft_of(unit, on(0), "D -", "- D"), waiting_leave(ann, 1)
    enquiry = ask_about_leave(client, leave)
    assert moves_of(enquiry) == [["S01 1 D>AL", "S02 1 off>D"]]
    assert "version 2 Draft Ask about this one" in page_of(client, enquiry)
    take(client, ask_about_leave(client, leave, version=rerun.pk))
    assert list(map(rows_of, drafts(unit))) == [["D AL", "- D"]]


def test_half_a_day_takes_only_the_work_in_its_half(client, nurse):
    unit, ann, _ben = ward(2)
    make_shift(unit, "T", "Twilight", 17, 240)
    draft = draft_of(unit, on(0), "D T", "- D")
    enquiry = ask_about_leave(client, waiting_leave(ann, 0, 1, part="am"))
    assert moves_of(enquiry) == [["S01 0 D>AL½", "S01 1 T>T+AL½", "S02 0 off>D"]]
    take(client, enquiry)
    assert rows_of(draft) == ["AL½ T+AL½", "D D"]
    draft.refresh_from_db()
    month = month_of(draft)
    assert (month.open_violations, month.totals[0].leave) == ([], 480)


def test_days_with_no_roster_are_solved_with_the_leave_and_without(client, nurse):
    _unit, ann, ben = ward(2)
    first, second = waiting_leave(ann, 0), waiting_leave(ben, 0)
    take(client, ask_about_leave(client, first))
    assert status_of(first) == "approved"
    enquiry = ask_about_leave(client, second)
    assert "With this leave, no roster can keep the hard rules" in page_of(client, enquiry)
    take(client, enquiry)
    assert status_of(second) == "pending"

    make_leave(ann, on(9))
    make_leave(ben, on(9))
    assert "even without this leave" in page_of(client, ask_about_leave(client, second))


def test_the_roster_of_a_loan_is_worked_out_only_for_those_who_manage_it(client, nurse):
    (home, ann, _ben), (host, _other) = ward(2), ward(1)
    host.staff.update(name="Zoe")
    Loan.objects.create(staff=ann, to_unit=host, first_day=on(0), last_day=on(1))
    publish(draft_of(host, on(0), "D -", "- D"), nurse)
    leave = waiting_leave(ann, 1)
    enquiry = ask_about_leave(client, leave)
    assert moves_of(enquiry) == [["S01 1 D>AL", "Zoe 1 off>D"]]

    client.force_login(make_head_nurse(home))
    assert "Zoe" not in take(client, enquiry)
    assert (status_of(leave), drafts(host)) == ("pending", [])
    page = page_of(client, ask_about_leave(client, leave))
    assert f"S01 is on loan to {host}, 5 Mar 2047, and has 1 published shift there" in page


def test_a_request_that_was_declined_meanwhile_is_not_approved(client, nurse):
    unit, ann, _ben = ward(2)
    draft, leave = draft_of(unit, on(0), "D D"), waiting_leave(ann, 1)
    enquiry = ask_about_leave(client, leave)
    decline(leave, nurse)
    assert "already been decided" in take(client, enquiry)
    assert (status_of(leave), rows_of(draft)) == ("declined", ["D D", "- -"])
