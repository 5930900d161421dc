"""Contracts and the full-time week hold from a date."""

import datetime as dt

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.hours import ContractHours
from scheduling.models.hours import EarlierContract, EarlierFullTime
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.timeline.timesheets import person_totals
from scheduling.units.selectors.contracts import contract_terms, employments
from scheduling.units.services.contracts import change_contracts, change_full_time
from scheduling.units.services.rows import delete_row
from scheduling.units.services.rules import add_rule
from tests.scheduling.units.test_leave_hours import grant
from tests.support.html_forms import forms_of
from tests.support.staff_side import clock, said
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.usefixtures("clock")
APRIL, MAY, JUNE = (dt.date(2027, month, 1) for month in (4, 5, 6))


@pytest.fixture
def person(unit):
    return unit.staff.first()


@pytest.fixture
def april(unit, person):
    unit.demand_settings.get().lines.all().delete()
    add_rule(unit, ContractHours(), weight=3)
    grant(person, 7, 13)
    return publish(draft_of(unit, APRIL, "D D - - " + "AL " * 7 + "D D - " * 6 + "D"), None)


def submit(client, url, **typed):
    page = client.get(url).text
    form = next(form for form in forms_of(page, url) if "seen" in form.values)
    return said(client.post(url, form.values | form.ticked | typed, follow=True))


def terms(person):
    return [(term.first, term.hours) for term in contract_terms(person)]


@pytest.mark.parametrize(
    ("route", "field"), [("staff_edit", "contract_hours"), ("unit_settings", "full_time_hours")]
)
def test_a_change_on_the_first_of_may_leaves_april_as_it_was(nurse, unit, person, april, route, field):
    def figures():
        totals = person_totals([person.pk], APRIL, MAY - dt.timedelta(1))[person.pk]
        return totals.leave / 60, round(totals.due / 60, 1), month_of(april).report.penalty

    before = figures()
    assert before[:2] == (40, 171.4)
    assert before[2] > 0
    url = reverse(route, args=[unit.pk, person.pk] if route == "staff_edit" else [unit.pk])
    assert "30 h a week from 1 May 2027, the day after the last published" in submit(
        nurse, url, **{field: "30"}
    )
    april.refresh_from_db()
    april.unit.refresh_from_db()
    assert figures() == before
    assert employments([person.pk])[person.pk].weekly_minutes(MAY) == 30 * 60
    assert "30 from 1 May 2027" in said(nurse.get(reverse("staff_list", args=[unit.pk])))


def test_with_nothing_published_it_holds_from_the_beginning(nurse, unit, person):
    grant(person, 0)
    page = submit(nurse, reverse("staff_edit", args=[unit.pk, person.pk]), contract_hours="20")
    assert "20 h a week from the beginning" in page
    assert "Leave that is already granted keeps its hours" in page
    assert terms(person) == [(None, 20)]


def test_a_date_alone_is_refused(nurse, unit, person):
    assert "The hours are as they were" in submit(
        nurse, reverse("staff_edit", args=[unit.pk, person.pk]), hours_from=MAY
    )


def test_an_earlier_date_replaces_a_coming_change_and_says_so(person, april):
    change_contracts({person: 20}, JUNE)
    assert change_contracts({person: 30}, APRIL)[person].lines()[:3] == [
        "30 h a week from 1 Apr 2027.",
        "The hours due in published rosters change from that day.",
        "It replaces “20 h a week from 1 Jun 2027”.",
    ]
    assert terms(person) == [(None, None), (APRIL, 30)]


def test_a_wrong_contract_is_corrected_or_removed(nurse, unit, person):
    change_contracts({person: 20}, APRIL), change_contracts({person: 30}, JUNE)
    url = reverse("staff_contracts", args=[unit.pk, person.pk])
    assert "begin on the same day" in submit(nurse, url, **{f"first-{APRIL}": JUNE})
    page = submit(nurse, url, **{f"first-{APRIL}": MAY, f"hours-{APRIL}": "24"})
    assert "1 May 2027 to 31 May 2027" in page
    assert terms(person) == [(None, None), (MAY, 24), (JUNE, 30)]
    submit(nurse, url, **{f"remove-{JUNE}": "on", "remove-start": "on"})
    assert terms(person) == [(None, 24)]


def test_a_correction_does_not_undo_a_change_that_it_never_saw(nurse, unit, person):
    url = reverse("staff_contracts", args=[unit.pk, person.pk])
    form = next(form for form in forms_of(nurse.get(url).text, url) if "seen" in form.values)
    change_contracts({person: 20}, MAY)
    nurse.post(url, form.values | {"hours-start": "36"})
    assert terms(person) == [(None, 36), (MAY, 20)]
    assert "Someone else has just changed" in submit(nurse, url, **{f"hours-{JUNE}": "10"})


def test_a_wrong_full_time_week_is_corrected(nurse, unit, person):
    change_full_time(unit, 36, MAY)
    submit(nurse, reverse("unit_full_time", args=[unit.pk]), **{"hours-start": "38"})
    weekly = employments([person.pk])[person.pk].weekly_minutes
    assert (weekly(APRIL), weekly(MAY)) == (38 * 60, 36 * 60)


def test_contracts_go_with_their_person_or_unit(unit, person):
    change_contracts(dict.fromkeys(unit.staff.all(), 20), MAY), change_full_time(unit, 36, MAY)
    delete_row(person)
    assert EarlierContract.objects.count() == 2
    delete_row(unit)
    assert (EarlierContract.objects.count(), EarlierFullTime.objects.count()) == (0, 0)
