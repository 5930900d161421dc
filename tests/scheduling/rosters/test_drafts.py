"""How drafts are numbered, named and shared, and that their editors take turns."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models.rosters import Roster
from scheduling.rosters.services.drafts import StaleRoster, discard, new_version
from scheduling.rosters.services.publishing import begin_change, publish, publish_change
from scheduling.web.locks import lock_unit
from tests.scheduling.rosters.support import make_roster, on


def queries_of(action):
    with CaptureQueriesContext(connection) as queries:
        action()
    return [query["sql"] for query in queries if "SAVEPOINT" not in query["sql"]]


CHANGES = {
    "begin a change": lambda published, draft, by: begin_change(published, by),
    "publish a change": lambda published, draft, by: publish_change(published, {(0, 0): "E"}, by, "Swap"),
    "publish": lambda published, draft, by: publish(draft, by),
    "discard": lambda published, draft, by: discard(draft),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_unit_is_locked_before_anything_is_read(nurse, change):
    published = publish(make_roster("D"), nurse)
    draft = new_version(published, nurse)
    (lock,) = queries_of(lambda: lock_unit(published.unit_id))
    assert queries_of(lambda: CHANGES[change](published, draft, nurse))[0] == lock


def test_the_unit_is_locked_before_a_new_draft_is_given_its_number(nurse):
    unit = make_roster("D").unit
    staff = list(unit.staff.all())
    (lock,) = queries_of(lambda: lock_unit(unit.pk))
    assert queries_of(lambda: make_roster("E", unit=unit, staff=staff))[0] == lock


def test_each_period_of_each_unit_has_its_own_version_numbers(nurse):
    unit = make_roster("D").unit
    later = [make_roster("D", unit=unit), make_roster("D", unit=unit, start=on(1)), make_roster("D")]
    assert [roster.version for roster in later] == [2, 1, 1]


def test_a_draft_from_a_run_is_named_after_its_purpose(week):
    assert week.note == week.run.get_purpose_display() != ""


def test_a_draft_that_was_made_for_something_else_is_not_the_shared_one(nurse):
    published = publish(make_roster("D"), nurse)
    other = new_version(published, nurse, note="Balanced")
    assert begin_change(published, nurse) != other


def test_changing_a_draft_always_makes_a_new_copy(nurse):
    draft = make_roster("D")
    assert len({draft, begin_change(draft, nurse), begin_change(draft, nurse)}) == 3


@pytest.mark.parametrize(
    ("meanwhile", "message"), [("publish", "has been published"), ("discard", "has been discarded")]
)
@pytest.mark.parametrize("change", ["publish", "discard"])
def test_the_second_of_two_editors_is_told_what_the_first_did(nurse, colleague, meanwhile, message, change):
    mine = make_roster("D")
    CHANGES[meanwhile](None, Roster.objects.get(), colleague)
    with pytest.raises(StaleRoster, match=message):
        CHANGES[change](None, mine, nurse)


def test_publishing_replaces_neither_another_period_nor_another_unit(nurse):
    first = publish(make_roster("D"), nurse)
    others = [
        publish(make_roster("D", unit=first.unit, start=on(1)), nurse),
        publish(make_roster("D"), nurse),
    ]
    second = publish_change(first, {(0, 0): "E"}, nurse, "Swap")
    assert set(Roster.objects.filter(state="published")) == {second, *others}
