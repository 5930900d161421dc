"""An approval is of exactly what was seen, by somebody else, and publishing cannot go round it."""

import datetime as dt

import pytest

from scheduling.models.approvals import Approval
from scheduling.models.notices import OutgoingMail
from scheduling.models.units import Unit
from scheduling.rosters.selectors.approvals import answered_drafts, standing_of, waiting_for
from scheduling.rosters.selectors.rosters import grid_of, month_of, staff_of
from scheduling.rosters.services.approvals import NotApproved
from scheduling.rosters.services.drafts import RosterError, StaleRoster, create_roster, discard, new_version
from scheduling.rosters.services.editing import Change, edit_cells, set_pins, undo
from scheduling.rosters.services.publishing import publish, publish_change
from scheduling.rosters.services.violations import allow_violations, book_agency
from scheduling.sick_calls.services import accept_repair, accept_stand_ins, report_sick
from scheduling.sign_off.services import approve, mark_seen, send_back, send_for_approval, withdraw
from scheduling.swaps.services.swaps import accept_swap, approve_swap, ask_swap
from scheduling.units.selectors.published import problem_of
from tests.factories import make_administrator, make_approver, make_leave, make_staff, make_user, make_ward
from tests.support.wards import FIRST, SECOND, draft_of, make_ward_with_rules, rows_of

EDIT = [Change(2, 6, "off", "D")]


def approved(draft, head, approver, reason=""):
    approve(send_for_approval(draft, head, reason=reason), approver)
    return draft


def test_a_draft_is_published_only_after_its_approval(draft, head, approver, settings):
    settings.EMAIL_ENABLED = True
    for by in (head, make_administrator(), None):
        with pytest.raises(NotApproved, match="Send it for approval first"):
            publish(draft, by)
    sent = send_for_approval(draft, head, "As agreed")
    assert send_for_approval(draft, head) == sent
    with pytest.raises(NotApproved, match="still waits"):
        publish(draft, head)
    assert list(waiting_for(approver)) == [sent]
    approve(sent, approver, "Fine")
    with pytest.raises(StaleRoster, match="already been answered"):
        send_back(sent, approver, "No")
    assert (waiting_for(approver).count(), answered_drafts(draft.unit).count()) == (0, 1)
    assert [mail.address for mail in OutgoingMail.objects.order_by("pk")] == [approver.email, head.email]

    assert publish(draft, head).is_published
    assert list(draft.events.order_by("pk").values_list("action", "by", "reason"))[1:] == [
        ("sent", head.pk, "As agreed"),
        ("approved", approver.pk, "Fine"),
        ("published", head.pk, ""),
    ]
    assert not answered_drafts(draft.unit)
    with pytest.raises(NotApproved):
        publish_change(draft, {(2, 6): "D"}, head, "No urgency")


def test_the_setting_is_read_when_publishing(db):
    draft = draft_of(make_ward_with_rules(1), FIRST, "D")
    Unit.objects.update(needs_approval=True)
    with pytest.raises(NotApproved):
        publish(draft, None)


def test_an_edit_voids_it_even_if_undone_and_a_pin_does_not(draft, head, approver):
    approved(draft, head, approver)
    set_pins(draft, [(0, 0)], True, head)
    undo(draft, head)
    assert standing_of(draft).is_approved
    edit_cells(draft, EDIT, head)
    undo(draft, head)
    set_pins(draft, [(0, 0)], True, head)
    with pytest.raises(NotApproved, match="has been changed since"):
        publish(draft, head)
    assert publish(approved(draft, head, approver), head).is_published


@pytest.mark.parametrize("change", ["allowance", "booking"])
def test_an_allowance_or_an_agency_booking_voids_it(db, change):
    unit = make_ward(1, needs_approval=True)
    head, draft = make_user(), draft_of(unit, FIRST, "D")
    approved(draft, head, make_approver(unit), "Short")
    month = month_of(draft)
    gap = month.open_violations[0]
    if change == "allowance":
        allow_violations(draft, {gap.key}, "Short", head)
    else:
        book_agency(draft, gap.key, month.gap_codes(gap.violation.rule)[0], "Agency", head)
    with pytest.raises(NotApproved, match="has been changed since"):
        publish(draft, head, "Short")


def test_leave_booked_since_voids_it_and_no_reason_gets_round_that(draft, head, approver):
    approved(draft, head, approver)
    make_leave(staff_of(draft)[0], FIRST)
    with pytest.raises(NotApproved, match="breaks a hard rule that it kept"):
        publish(draft, head, "I know")
    with pytest.raises(RosterError, match="Give a reason"):
        send_for_approval(draft, head)
    publish(approved(draft, head, approver, "She will work it"), head, "Something else")
    assert {each.reason for each in month_of(draft).allowed_violations} == {"She will work it"}


def test_a_violation_that_the_approver_did_not_see_is_not_approved(draft, head, approver):
    leave = make_leave(staff_of(draft)[0], FIRST)
    sent = send_for_approval(draft, head, reason="She will work it")
    leave.delete()
    approve(sent, approver)
    make_leave(staff_of(draft)[0], FIRST)
    assert not standing_of(draft).is_approved


def test_a_neighbour_published_since_voids_it(unit, head, approver):
    """A night on Sunday leaves no rest before Monday's day shift."""
    first = approved(draft_of(unit, FIRST, "- - - - - - N"), head, approver)
    publish(approved(draft_of(unit, SECOND, "D - - - - - -"), head, approver), head)
    with pytest.raises(NotApproved, match="breaks a hard rule"):
        publish(first, head, "Short rest")
    assert publish(approved(first, head, approver, "Short rest"), head).is_published


def test_a_stale_form_is_refused(draft, head, approver):
    first = send_for_approval(draft, head)
    edit_cells(draft, EDIT, head)
    assert not waiting_for(approver)
    with pytest.raises(StaleRoster, match="has been changed since"):
        approve(first, approver)
    second = send_for_approval(draft, head)
    with pytest.raises(StaleRoster, match="replaced by a later one"):
        approve(first, approver)
    withdraw(second, head)
    with pytest.raises(StaleRoster, match="withdrawn"):
        approve(second, approver)


def test_whoever_sent_or_edited_it_or_the_draft_behind_it_cannot_approve(unit, draft, head, approver):
    editor, later_editor = make_administrator(), make_administrator()
    unit.approvers.add(head)
    edit_cells(draft, EDIT, editor)
    copy = new_version(draft, head)
    edit_cells(draft, [Change(2, 0, "off", "D")], later_editor)
    for _ in range(2):
        sent = send_for_approval(copy, head)
        for user in (head, editor):
            assert not waiting_for(user)
            with pytest.raises(RosterError, match="somebody else must decide"):
                approve(sent, user)
        assert list(waiting_for(later_editor)) == [sent]
        withdraw(sent, head)
        if draft.pk:
            discard(draft)
            copy.refresh_from_db()
    with pytest.raises(RosterError, match="not an approver"):
        approve(send_for_approval(copy, head), make_approver(make_ward(1)))


def test_a_copy_has_no_approval_even_when_the_approved_draft_is_discarded(draft, head, approver):
    copy = new_version(approved(draft, head, approver), head)
    discard(draft)
    assert not copy.events.filter(action="approved")
    assert copy.unit.audit_entries.filter(action="roster_approved")
    with pytest.raises(NotApproved):
        publish(copy, head)


def test_a_swap_is_published_at_once_shown_afterwards_and_voids_a_change_that_it_overtakes(
    draft, head, approver
):
    publish(approved(draft, head, approver), head)
    change = approved(new_version(draft, head), head, approver)
    asker, _second, colleague = staff_of(draft)
    colleague.user = make_user()
    colleague.save()
    swap = ask_swap(asker, FIRST, colleague.pk)
    accept_swap(swap, colleague)
    assert rows_of(approve_swap(swap, head))[2] == "D - - - - - -"
    with pytest.raises(NotApproved, match="Another version"):
        publish(change, head)
    assert answered_drafts(change.unit).get().roster == change

    (urgent,) = waiting_for(approver)
    assert (urgent.urgency, urgent.sent_by) == (Approval.Urgency.SWAP, head)
    administrator = make_administrator()
    assert not waiting_for(administrator)
    make_staff(make_ward(1), "Abel", user=approver, left=dt.date(2000, 1, 1))
    assert list(waiting_for(administrator)) == [urgent]
    assert [mark_seen([urgent.pk], user) for user in (head, administrator, administrator)] == [0, 1, 0]


def test_stand_ins_are_published_at_once(unit, draft, head, approver):
    publish(approved(draft, head, approver), head)
    call = report_sick(draft, 0, FIRST, FIRST, None, head)
    assert accept_stand_ins(call, {0: 2}, head).is_published
    assert waiting_for(approver).get().urgency == Approval.Urgency.SICK_CALL


def test_a_repair_carries_no_edit_that_is_far_from_the_absence(unit, draft, head, approver):
    publish(approved(draft, head, approver), head)
    call = report_sick(draft, 0, FIRST, FIRST, unit.rest_kinds.get(), head)
    repair = create_roster(unit, problem_of(draft), grid_of(draft), staff_of(draft), head, call.run, draft)
    edit_cells(repair, [Change(0, 0, "D", call.leave.code), Change(2, 0, "off", "D")], head)
    edit_cells(repair, EDIT, head)
    with pytest.raises(RosterError, match="edited by hand on Sun 10 Mar"):
        accept_repair(call, head)
    undo(repair, head)
    assert accept_repair(call, head).is_published
