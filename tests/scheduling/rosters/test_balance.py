import datetime as dt
from dataclasses import replace

import pytest
from django.urls import reverse

from scheduling.models.units import Duty
from scheduling.rosters.selectors.rosters import grid_of
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from scheduling.units.services.workloads import set_patient_counts
from tests.factories import make_head_nurse, make_shift, make_staff, make_unit
from tests.solvers.test_workload import HEAVY, UNEVEN, centre

pytestmark = pytest.mark.django_db


@pytest.fixture
def unit(client):
    unit = make_unit()
    client.force_login(make_head_nurse(unit))
    return unit


def uneven_roster(unit, problem=None):
    staff = [make_staff(unit, name) for name in ("T0", "T1")]
    return create_roster(unit, problem or centre(), UNEVEN, staff, by=None)


def address(roster):
    return reverse("roster_balance", args=(roster.unit_id, roster.pk))


def test_the_page_charts_before_and_after_and_changes_nothing(client, unit):
    response = client.get(address(uneven_roster(unit)))
    assert response.context["loads"]["people"] == [["T0", 9, 7], ["T1", 5, 7]]
    assert "data-chart" in response.text
    assert unit.rosters.count() == 1


def test_saving_makes_a_new_draft_that_keeps_its_pins(client, unit):
    roster = uneven_roster(unit)
    roster.rows.filter(position=0).update(pins=[0, 1])
    response = client.post(address(roster))
    draft = roster.children.get()
    assert response.url == draft.get_absolute_url()
    assert (grid_of(draft)[0] == HEAVY).tolist() == [True, True, False, False]
    assert (grid_of(roster) == UNEVEN).all()


def test_the_days_already_worked_of_a_published_month_stay(client, unit):
    roster = uneven_roster(unit, replace(centre(), start=unit.hospital.today() - dt.timedelta(2)))
    publish(roster, by=None)
    client.post(address(roster))
    assert (grid_of(roster.children.get())[0] == HEAVY).tolist() == [True, True, True, False]


def test_it_asks_for_patient_counts_and_uses_those_entered_after_the_run(client, unit):
    shift = make_shift(unit)
    duties = [Duty.objects.create(unit=unit, code=code, shift=shift) for code in ("R1", "P1", "R3")]
    roster = uneven_roster(unit)
    assert "Enter patient counts" in client.get(address(roster)).text
    assert "cannot be made more even" in client.post(address(roster), follow=True).text
    set_patient_counts(unit, {duties[0]: (20, None), duties[1]: (40, None)})
    assert client.get(address(roster)).context["loads"]["people"] == [["T0", 5, 7.5], ["T1", 10, 7.5]]


def test_another_units_roster_is_not_found(client, unit):
    other = address(uneven_roster(make_unit()))
    assert (client.get(other).status_code, client.post(other).status_code) == (404, 404)
