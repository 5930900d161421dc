"""Making a pool, and units that join and leave it."""

from django.urls import reverse

from scheduling.models.allocation import Loan
from scheduling.models.pools import Pool
from scheduling.pools.selectors.transfers import loans_table, why_no_loans
from tests.factories import make_ward
from tests.scheduling.pools.pools import FIRST, LAST, start
from tests.scheduling.pools.test_loans import accept

FIGURES = {"monthly_patients": 900, "patients_per_group_day": 30, "staff_per_day": 3}


def test_a_pool_needs_a_name_of_its_own(client, pool):
    fields = {"working_days": 21, "flexible_percent": 10, "transfer_cost": 50}
    refused = client.post(reverse("pool_create"), fields | {"name": pool.name})
    assert list(refused.context["form"].errors) == ["name"]
    made = client.post(reverse("pool_create"), fields | {"name": "Clinics"})
    assert made.url == Pool.objects.get(name="Clinics", **fields).get_absolute_url()


def test_a_unit_joins_a_pool_once(client, pool):
    address = reverse("pool_member_add", args=[pool.pk])
    joining = FIGURES | {"unit": make_ward(name="West").pk}
    assert client.post(address, joining).status_code == 302
    assert list(client.post(address, joining).context["form"].errors) == ["unit"]
    assert {member.unit.name for member in pool.members.all()} == {"North", "South", "West"}


def test_no_loans_follow_from_an_unfinished_plan_or_one_whose_unit_has_left(client, pool, run_jobs):
    allocation = start(client, pool)
    assert why_no_loans(allocation) == "The allocation has not finished."
    run_jobs()
    allocation.refresh_from_db()
    assert why_no_loans(allocation) == ""
    client.post(reverse("pool_member_remove", args=[pool.pk, pool.members.last().pk]))
    assert "A unit has left the pool" in accept(client, allocation, signature="any").text
    assert not Loan.objects.exists()


def test_loans_stand_when_the_borrower_leaves_the_pool(client, pool, run_jobs):
    allocation = start(client, pool)
    run_jobs()
    accept(client, allocation)
    client.post(reverse("pool_member_remove", args=[pool.pk, pool.members.get(unit__name="South").pk]))
    assert [member.unit.name for member in pool.members.all()] == ["North"]
    assert [row[1:] for row in loans_table(allocation).rows] == [("North", "South", FIRST, LAST, 100)] * 2
