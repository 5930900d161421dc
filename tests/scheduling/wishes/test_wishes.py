"""What it would take to meet a wish."""

import datetime as dt
from dataclasses import replace
from unittest.mock import patch

from django.urls import reverse
from django.utils import timezone

from scheduling.models.enquiries import Enquiry
from scheduling.models.jobs import Job
from scheduling.models.requests import Request
from scheduling.personal_data.selectors import personal_data
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.editing import Change, edit_cells, set_pins, undo
from scheduling.rosters.services.publishing import begin_change, publish
from scheduling.wishes.services import enquiry_job
from tests.factories import make_leave, make_request
from tests.scheduling.wishes.support import ask_about_wish, moves_of, on, page_of, take, ward
from tests.support.wards import draft_of, rows_of


def wishing_ward():
    """Ann would like Tuesday off, on which she works and Ben is free."""
    unit, ann, ben = ward(2)
    make_request(ann, on(1))
    return unit, ben, draft_of(unit, on(0), "D D -", "- - D")


def test_the_answer_says_who_bears_it_and_is_taken_as_one_edit(client, nurse):
    _unit, ben, draft = wishing_ward()
    make_request(ben, on(1))  # approved after the roster was made
    enquiry = ask_about_wish(client, draft)
    assert moves_of(enquiry) == [["S01 1 D>off", "S02 1 off>D"]]
    page = page_of(client, enquiry)
    assert "2 cells change, and 1 colleague is affected. These are the fewest changes" in page
    assert "Hours go from 16 h to 8 h" in page
    assert "Hours go from 8 h to 16 h" in page
    assert "Loses a wish Tue 5 Mar: would like to be off" in page
    assert rows_of(draft) == ["D D -", "- - D"]

    assert "The changes are in the draft" in take(client, enquiry)
    assert "have been made already" in take(client, enquiry)
    assert rows_of(draft) == ["D - -", "- D D"]
    assert draft.events.filter(reason="To meet a wish", by=nurse).count() == 1
    undo(draft, nurse)
    assert rows_of(draft) == ["D D -", "- - D"]


def test_a_published_roster_is_changed_in_the_draft_that_its_editors_share(client, nurse):
    _unit, _ben, roster = wishing_ward()
    change = begin_change(publish(roster, nurse), nurse)
    edit_cells(change, [Change(0, 0, "D", "off"), Change(1, 0, "off", "D")], nurse)
    assert "once you publish it" in take(client, ask_about_wish(client, roster))
    assert (rows_of(roster), rows_of(change)) == (["D D -", "- - D"], ["- - -", "D D D"])


def test_an_answer_is_refused_once_a_cell_or_somebodys_leave_has_changed(client, nurse):
    _unit, ben, draft = wishing_ward()
    enquiry = ask_about_wish(client, draft)
    edit_cells(draft, [Change(0, 2, "off", "E")], nurse)
    assert "Nothing was changed, since this answer is out of date" in take(client, enquiry)

    enquiry = ask_about_wish(client, draft)  # The evening that nobody needs was there before, and stays.
    assert moves_of(enquiry) == [["S01 1 D>off", "S02 1 off>D"]]
    make_leave(ben, on(1))
    assert "Work it out again" in take(client, enquiry)
    assert rows_of(draft) == ["D D E", "- - D"]


def test_pins_forbid_it_and_are_named(client, nurse):
    _unit, _ben, draft = wishing_ward()
    set_pins(draft, [(1, 1)], True, nurse)
    enquiry = ask_about_wish(client, draft)
    page = page_of(client, enquiry)
    assert all(words in page for words in ("It cannot be done", "Staffing", "pinned"))
    assert "Make these changes" not in page
    assert "no changes to make" in take(client, enquiry)

    set_pins(draft, [(0, 1)], True, nurse)
    assert "S01 is pinned, 5 Mar 2047" in page_of(client, ask_about_wish(client, draft))


def test_the_published_night_before_forbids_it(client, nurse):
    unit, ann, _ben = ward(2)
    publish(draft_of(unit, on(-1), "-", "N"), nurse, "As worked")
    make_request(ann, on(0))
    page = page_of(client, ask_about_wish(client, draft_of(unit, on(0), "D D", "- -")))
    assert "It cannot be done" in page
    assert "11 hours" in page


def test_all_days_of_a_wish_can_be_asked_about_but_not_a_shift_that_has_begun(client, nurse):
    unit, ann, _ben = ward(2)
    make_request(ann, on(0), on(2))
    roster = publish(draft_of(unit, on(0), "D D D"), nurse)
    nine = dt.datetime.combine(on(0), dt.time(9), unit.hospital.zone)
    with patch("django.utils.timezone.now", return_value=nine):
        client.force_login(nurse)
        page = page_of(client, ask_about_wish(client, roster))
        assert "What has begun can no longer be changed" in page
        assert "Ask about all 3 unmet days" in page
        enquiry = ask_about_wish(client, roster, all_days="on")
        assert moves_of(enquiry) == [["S01 1 D>off", "S01 2 D>off", "S02 1 off>D", "S02 2 off>D"]]
        assert "What has begun stays as it is: 4 Mar 2047" in page_of(client, enquiry)


def test_an_allowed_violation_stays_and_does_not_hold_the_person_on_their_shift(client, nurse):
    unit, ann, _ben, _cat = ward()
    make_request(ann, on(0))
    make_request(ann, on(2), kind=Request.Kind.WANT, shift=unit.shifts.get(code="D"))
    roster = publish(draft_of(unit, on(0), "D - -", "D - D"), nurse, "Agreed")
    assert len(month_of(roster).allowed_violations) == 2
    assert moves_of(ask_about_wish(client, roster)) == [["S01 0 D>off"]]
    assert moves_of(ask_about_wish(client, roster, 1)) == [["S01 2 off>D", "S02 2 D>off"]]


def test_without_a_proof_it_claims_neither_the_fewest_nor_that_there_is_no_way(client, nurse, monkeypatch):
    _unit, _ben, draft = wishing_ward()
    repair, outcome = enquiry_job.repair, {"is_fewest": False}
    monkeypatch.setattr(
        enquiry_job, "repair", lambda *given, **more: replace(repair(*given, **more), **outcome)
    )
    page = page_of(client, ask_about_wish(client, draft))
    assert "fewest" not in page
    assert "Look for longer" in page

    outcome["status"] = "not_found"
    page = page_of(client, ask_about_wish(client, draft, longer="on"))
    assert "Time ran out. It is not known whether this can be done." in page
    assert "Look for longer" not in page


def test_a_wish_that_is_not_listed_is_refused(client, nurse):
    unit, _ben, draft = wishing_ward()
    response = client.post(
        reverse("enquiry_about_wish", args=(unit.pk, draft.pk)), {"wish": "x"}, follow=True
    )
    assert "no longer among" in response.text
    assert not Enquiry.objects.exists()


def test_a_persons_export_has_the_questions_about_their_own_wishes(client, nurse):
    unit, ben, draft = wishing_ward()
    ask_about_wish(client, draft)
    (asked,) = personal_data(unit.staff.exclude(pk=ben.pk).get(), None)["staff"]["enquiries"]
    assert (asked["subject"], asked["taken_at"]) == (Enquiry.objects.get().subject, None)
    assert personal_data(ben, None)["staff"]["enquiries"] == []


def test_a_new_question_clears_away_old_jobs_even_if_their_roster_is_gone(client, nurse):
    unit, _ben, draft = wishing_ward()
    ask_about_wish(client, draft)
    draft.delete()
    Job.objects.update(ended_at=timezone.now() - dt.timedelta(days=8))
    ask_about_wish(client, draft_of(unit, on(0), "D D -", "- - D"))
    assert Job.objects.get() == Enquiry.objects.get().job


def test_anonymising_a_colleague_deletes_the_answers_that_name_them(client, nurse):
    _unit, ben, draft = wishing_ward()
    ask_about_wish(client, draft)
    anonymise(ben, None, nurse)
    assert not Enquiry.objects.exists()
