"""Delete pages count in the database, and deleting loads nothing large."""

import pytest
from django.db.models.signals import post_init
from django.urls import reverse

from scheduling.models.rosters import Roster
from scheduling.rosters.services.drafts import new_version
from scheduling.units.selectors.deletion import deletion_blockers, dependants
from tests.factories import make_administrator, make_leave, make_ward
from tests.scheduling.rosters.support import MONDAY, make_roster

pytestmark = pytest.mark.django_db


def test_a_units_page_and_its_deletion_load_no_problem_and_no_cells(client):
    client.force_login(make_administrator())
    roster = make_roster("DD EE NN")
    for _ in range(3):
        new_version(roster, None)
    address = reverse("unit_delete", args=[roster.unit_id])
    loaded = set()

    def note(instance, **_signal):
        loaded.update(vars(instance))

    post_init.connect(note)
    try:
        shown = client.get(address).context["dependants"]
        client.post(address)
    finally:
        post_init.disconnect(note)
    assert "name" in loaded
    assert not loaded & {"problem", "codes", "cells"}
    assert [line.split()[0] for line in shown] == ["3", "3", "21", "4"]  # staff, duties, demand, rosters
    assert not Roster.objects.exists()


def test_a_roster_in_the_way_is_counted_once_however_many_of_the_people_it_holds():
    lender, borrower = make_ward(2), make_ward(1)
    borrower.staff.update(name="Own")
    make_roster("D E N", unit=borrower, staff=[*borrower.staff.all(), *lender.staff.all()])
    assert deletion_blockers(lender) == ["1 roster"]
    assert deletion_blockers(borrower) == []
    assert deletion_blockers(lender.hospital) == ["1 unit"]


def test_a_row_that_goes_with_its_unit_is_in_the_way_only_of_a_smaller_deletion():
    unit = make_ward(1)
    make_leave(unit.staff.get(), MONDAY)
    assert deletion_blockers(unit.rest_kinds.get()) == ["1 request"]
    assert deletion_blockers(unit) == []
    assert dependants(unit.shifts.first()) == ["1 duty", "7 demand figures"]
