import datetime as dt

import pytest
from django.urls import reverse

from scheduling.errors import RefusalError
from scheduling.models.allocation import Allocation, Loan
from scheduling.models.notices import Notice
from scheduling.models.pools import Pool
from scheduling.models.staff import Group
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.rosters.services.drafts import create_roster
from scheduling.rosters.services.publishing import publish
from tests.factories import make_leave, make_user
from tests.scheduling.pools.pools import FIRST, LAST, start


@pytest.fixture
def allocation(client, pool, run_jobs):
    """Six each, so North lends two."""
    allocation = start(client, pool)
    run_jobs()
    return allocation


@pytest.fixture
def north(pool):
    return pool.members.first().unit


@pytest.fixture
def south(pool):
    return pool.members.last().unit


def proposal(client, allocation, **query):
    return client.get(reverse("allocation_loans", args=[allocation.pk]), query).context["proposal"]


def lent(client, allocation, **query):
    return [transfer.staff.name[-3:] for transfer in proposal(client, allocation, **query).transfers]


def accept(client, allocation, signature=None):
    signature = signature or proposal(client, allocation).signature
    return client.post(
        reverse("allocation_accept", args=[allocation.pk]), {"signature": signature}, follow=True
    )


def draft(unit, first=FIRST, code="D"):
    """A week in which everyone works the same duty."""
    staff = period_staff(unit, first, 7)
    problem = build_problem(unit, first, 7, None, staff)
    return create_roster(unit, problem, problem.empty_grid() + problem.code_index[code], staff, None)


def test_accepting_changes_whom_each_unit_rosters_in_that_period_only(client, allocation, north, south):
    accept(client, allocation)
    assert [len(period_staff(unit, FIRST, 7)) for unit in (north, south)] == [6, 6]
    assert [len(period_staff(unit, LAST + dt.timedelta(1), 7)) for unit in (north, south)] == [8, 4]
    assert [notice.subject[:21] for notice in Notice.objects.all()] == ["You are lent to South"] * 2


def test_the_loan_shows_in_the_persons_portal(client, allocation):
    accept(client, allocation)
    person = Loan.objects.first().staff
    person.user = make_user()
    person.save()
    Notice.objects.all().delete()
    client.force_login(person.user)
    assert "South" in client.get(reverse("portal"), {"month": f"{FIRST:%Y-%m}"}).text


def test_history_follows_the_person(client, allocation, north, south):
    publish(draft(north, FIRST - dt.timedelta(7), "N"), None, "test")
    accept(client, allocation)
    assert build_problem(south, FIRST, 7, None).staff[-1].history[-1] == "N"


def test_the_unwilling_leavers_and_the_kept_stay_and_leave_goes_last(client, allocation, north):
    north.staff.filter(name__endswith="01").update(willing_to_move=False)
    north.staff.filter(name__endswith="02").update(left=FIRST)
    make_leave(north.staff.get(name__endswith="03"), FIRST)
    assert lent(client, allocation, keep=north.staff.get(name__endswith="04").pk) == ["S05", "S06"]


def test_skills_seniors_and_costs_are_respected(client, allocation, pool, north, south):
    staff = list(north.staff.all())
    Group.objects.create(unit=north, name="ct").members.set(staff[5:])
    Group.objects.create(unit=north, name="Senior", is_senior=True).members.set(staff[5:6])
    pool.members.filter(unit=north).update(least_seniors=1)
    member, skill = pool.members.last(), Group.objects.create(unit=south, name="CT")
    figures = {"monthly_patients": 1000, "patients_per_group_day": 30, "staff_per_day": 3, "least_seniors": 0}
    chosen = {"required_skills": [skill.pk], f"cost_{north.pk}": 70}
    client.post(reverse("pool_member_edit", args=[pool.pk, member.pk]), figures | chosen)
    assert lent(client, allocation) == ["S07", "S08"]
    assert proposal(client, allocation).cost == 140


def test_nobody_on_a_published_roster_is_lent(client, allocation, north):
    publish(draft(north), None, "test")
    page = client.get(reverse("allocation_loans", args=[allocation.pk])).text
    assert "South stays 2 short" in page
    assert "8 on a published roster" in page


def test_an_older_draft_cannot_roster_someone_who_is_lent(client, allocation, north):
    older = draft(north)
    accept(client, allocation)
    with pytest.raises(RefusalError, match="South"):
        publish(older, None, "test")


def test_a_proposal_that_has_gone_stale_is_not_accepted(client, allocation, north):
    shown = proposal(client, allocation).signature
    north.staff.filter(name__endswith="01").update(willing_to_move=False)
    assert "changed meanwhile" in accept(client, allocation, shown).text
    assert not Loan.objects.exists()


def test_a_period_has_one_accepted_plan(client, allocation, pool):
    other, shown = start(client, pool), proposal(client, allocation).signature
    accept(client, allocation)
    assert "accepted already" in accept(client, allocation, shown).text
    assert "Withdraw it first" in accept(client, other, shown).text
    assert Loan.objects.count() == 2


def test_loans_keep_their_plan_and_pool_until_withdrawn(client, allocation, pool):
    accept(client, allocation)
    client.post(reverse("allocation_delete", args=[allocation.pk]))
    client.post(reverse("pool_delete", args=[pool.pk]))
    assert Allocation.objects.exists()
    client.post(reverse("allocation_withdraw", args=[allocation.pk]))
    assert "no longer lent" in Notice.objects.first().subject
    client.post(reverse("pool_delete", args=[pool.pk]))
    assert not Pool.objects.exists()


def test_loans_stand_once_the_borrower_has_published(client, allocation, south):
    accept(client, allocation)
    publish(draft(south), None, "test")
    assert "must stand" in client.post(reverse("allocation_withdraw", args=[allocation.pk]), follow=True).text
    assert Loan.objects.count() == 2
