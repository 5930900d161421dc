import datetime as dt
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils.html import strip_tags

from scheduling.planning.services.reruns import rerun
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import begin_change, publish
from scheduling.sick_calls.services import report_sick
from solvers.problem import Duty, Shift
from solvers.rules import Mentor, Request
from tests.factories import make_staff, make_unit, make_ward
from tests.scheduling.rosters.support import (
    NO_DAY_AFTER_NIGHT,
    ONE_BY_DAY,
    make_roster,
    on,
    post_cells,
    set_cell,
    text_of,
    url,
)


def redrawn_rows(response):
    return [int(row) for row in re.findall(r'data-row="(\d+)"', response.text)]


def test_an_edit_answers_with_its_row_and_asks_why_a_hard_rule_is_broken(client, nurse):
    roster = make_roster("N- -- --", [NO_DAY_AFTER_NIGHT])
    response = post_cells(client, "roster_edit", roster, [[0, 1, "off", "D"]], revision=0)
    assert redrawn_rows(response) == [0]
    assert "1 hard rule broken" in response.text
    assert "To keep this, give a reason" in response.text


def test_another_editors_rows_come_with_the_next_answer(client, nurse, colleague):
    roster = make_roster("- - -")
    assert client.get(url("roster_updates", roster), {"revision": 0}).status_code == 204
    set_cell(roster, 2, 0, "N", colleague)
    assert redrawn_rows(client.get(url("roster_updates", roster), {"revision": 0})) == [2]


def test_a_trainee_is_redrawn_when_her_mentor_is_taken_off(client, nurse):
    roster = make_roster("D D -", [Mentor(staff="S02", of="D", mentors="S01")])
    assert redrawn_rows(post_cells(client, "roster_edit", roster, [[0, 0, "D", "off"]], revision=0)) == [0, 1]


@pytest.mark.parametrize(
    "cells",
    [
        "",
        "{",
        "7",
        "[[0, 0]]",
        '[[0, true, "off", "D"]]',
        '[[0, 0.0, "off", "D"]]',
        pytest.param("[" * 100_000, id="deep"),
    ],
)
def test_cells_that_cannot_be_read_get_a_message(client, nurse, cells):
    roster = make_roster("--")
    assert "could not be read" in client.post(url("roster_edit", roster), {"cells": cells}).text
    assert text_of(roster) == "--"


def test_names_and_codes_stay_text(client, nurse):
    unit, code = make_unit(), '<b>"'
    for name in ("<i>=Lee", "O'Neil, Jo", "陳怡君"):
        make_staff(unit, name)
    rules = [Request(label="<u>", staff="<i>=Lee", want=code, weight=1)]
    first = make_roster("- - -", rules, unit, shifts=(Shift(code, 60, "<s>"),), duties=(Duty(code, code),))
    second = begin_change(first, nurse)
    for position in range(3):
        set_cell(second, position, 0, code, nurse)
    compare = f"{reverse('roster_compare', args=[unit.pk])}?versions={first.pk}&versions={second.pk}"
    for address in (
        first.get_absolute_url(),
        second.get_absolute_url(),
        url("roster_history", second),
        compare,
    ):
        text = client.get(address).text
        assert not re.search("<[ibus]>", text)
        assert all(name in text for name in ("&lt;i&gt;=Lee", "O&#x27;Neil, Jo", "陳怡君"))


def test_refused_requests_are_listed_by_person(client, nurse):
    wishes = [
        Request(label="wish", staff=name, days=on(0), want="off", weight=1) for name in ("S03", "S01", "S02")
    ]
    text = client.get(make_roster("D - D", wishes).get_absolute_url()).text
    named = re.findall(r"<strong>(\w+)</strong>, Mon 4 Mar: would like to be off, and has Day", text)
    assert named == ["S01", "S03"]


def test_the_audit_trail_says_who_changed_what_and_why(client, nurse):
    roster = make_roster("D")
    set_cell(roster, 0, 0, "N", nurse)
    publish(roster, nurse, "Agreed on Friday")
    text = client.get(url("roster_history", roster)).text
    assert all(part in text for part in ("Head Nurse", "S01, Mon 4 Mar: D → N", "Agreed on Friday"))


def test_versions_with_other_people_and_other_days_can_be_compared(client, nurse):
    one = make_roster("DD EE")
    other = make_roster("DNN", unit=one.unit, staff=[one.unit.staff.first()])
    text = client.get(reverse("roster_compare", args=[one.unit_id]), {"versions": [one.pk, other.pk]}).text
    assert text.count('class="absent"') == 5


@pytest.mark.parametrize("other", [None, "foreign", "x", "9" * 30])
def test_only_two_or_more_of_the_units_own_versions_are_compared(client, nurse, other):
    roster = make_roster("D")
    others = {None: [], "foreign": [make_roster("N").pk]}.get(other, [other])
    response = client.get(
        reverse("roster_compare", args=[roster.unit_id]), {"versions": [roster.pk, *others]}
    )
    assert response.url == reverse("roster_list", args=[roster.unit_id])


def test_query_counts_do_not_grow_with_staff(client, nurse):
    def queries(size):
        unit = make_ward(staff=size)
        start = unit.hospital.today()
        live = publish(
            make_roster("DND " + "--N " * (size - 1), [ONE_BY_DAY], unit, start=start), nurse, "Test"
        )
        draft = begin_change(live, nurse)
        call = report_sick(live, 0, start, start + dt.timedelta(2), None, nurse)
        everyone = [[position, 1] for position in range(size)]
        steps = [
            *(
                lambda name=name: client.get(url(name, draft))
                for name in ("roster_detail", "roster_history", "roster_publish")
            ),
            *(
                lambda name=name: client.get(reverse(name, args=[unit.pk]))
                for name in ("roster_list", "today")
            ),
            lambda: client.get(call.get_absolute_url()),
            lambda: client.get(reverse("roster_compare", args=[unit.pk]), {"versions": [live.pk, draft.pk]}),
            lambda: post_cells(client, "roster_edit", draft, [[0, 0, "D", "E"]], revision=0),
            lambda: post_cells(client, "roster_pin", draft, everyone, pinned="true"),
            lambda: client.post(url("roster_undo", draft)),
        ]
        counts = []
        for step in steps:
            with CaptureQueriesContext(connection) as captured:
                assert step().status_code == 200
            counts.append(len(captured))
        return counts

    assert queries(3) == queries(40)


def test_the_reason_for_a_gap_goes_as_soon_as_the_gap_is_filled(client, nurse, solved):
    roster = solved(rerun(make_roster("L", [ONE_BY_DAY]), nurse))
    assert "It is impossible" in client.get(roster.get_absolute_url()).text
    booking = {"key": month_of(roster).open_violations[0].key, "code": "D", "name": "Bank"}
    answer = client.post(url("roster_agency", roster), booking)
    assert re.search(r'id="roster-causes"[^>]* data-part>\s*</div>', answer.text)


@pytest.mark.parametrize("status", ["impossible", "not_found"])
def test_the_runs_reason_stays_with_its_own_break_and_explains_no_later_one(client, nurse, solved, status):
    roster = solved(rerun(make_roster("LD", [ONE_BY_DAY]), nurse))
    roster.unit.runs.update(status=status)

    def gives_reason():
        return "The roster is the nearest one" in client.get(roster.get_absolute_url()).text

    first_gap = month_of(roster).open_violations[0].key
    set_cell(roster, 0, 1, "off", nurse)
    assert gives_reason()
    client.post(url("roster_agency", roster), {"key": first_gap, "code": "D", "name": "Bank"})
    assert len(month_of(roster).open_violations) == 1
    assert not gives_reason()


def test_the_key_says_which_subunit_each_duty_is_in(client, nurse):
    duties = (Duty("D", "D", "W"), Duty("H", "D", "HD"), Duty("N", "N", "W"))
    roster = make_roster("DH", duties=duties)
    roster.unit.subunits.create(code="HD", name="High-dependency bay")
    page = " ".join(strip_tags(client.get(roster.get_absolute_url()).text).split())
    assert "D N W H High-dependency bay" in page
