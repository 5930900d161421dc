"""Who counts as what. access/test_every_route.py checks that each page asks."""

import datetime as dt

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from roster_site.authentication import Backend
from scheduling import access
from scheduling.accounts.selectors.links import accounts, link_with
from scheduling.accounts.selectors.logins import may_log_in, users_known_as
from scheduling.accounts.services.links import invite
from scheduling.models.links import AccountLink
from tests.factories import make_administrator, make_head_nurse, make_staff, make_unit, make_user

pytestmark = pytest.mark.django_db


def test_a_head_nurse_may_open_a_unit_only_in_her_own_hospitals():
    own, other = make_unit(), make_unit()
    assert list(access.managed_hospitals(make_head_nurse(own))) == [own.hospital]
    assert set(access.managed_hospitals(make_administrator())) == {own.hospital, other.hospital}
    assert list(access.managed_hospitals(make_user())) == []


def test_an_administrator_is_a_manager_before_there_is_any_unit():
    administrator = make_administrator()
    assert access.require_manager(administrator) == administrator


def test_strangers_staff_and_closed_accounts_manage_nothing():
    unit = make_unit()
    closed = [make_head_nurse(unit, is_active=False), make_administrator(is_active=False)]
    for user in (AnonymousUser(), make_staff(unit, user=make_user()).user, *closed):
        assert not access.managed_units(user)
        with pytest.raises(PermissionDenied):
            access.require_manager(user)


def test_a_head_nurse_is_chosen_from_free_users_and_the_units_own_staff():
    unit = make_unit()
    make_user("free")
    make_user("closed", is_active=False)
    make_administrator(username="administrator")
    make_head_nurse(unit, username="present", is_active=False)
    make_staff(unit, user=make_user("ours"))
    make_staff(make_unit(), user=make_user("theirs"))
    assert [user.username for user in access.possible_head_nurses(unit)] == ["free", "ours", "present"]


@pytest.mark.parametrize(("days_ago", "stays"), [(0, True), (1, False)])
def test_staff_keep_their_pages_through_their_last_day(clock, days_ago, stays):
    unit = make_unit()
    staff = make_staff(unit, user=make_user(), left=unit.hospital.today() - dt.timedelta(days_ago))
    assert (may_log_in(staff.user), access.own_staff(staff.user)) == (stays, staff if stays else None)


def test_a_last_day_does_not_lock_out_an_administrator():
    assert may_log_in(make_staff(make_unit(), user=make_administrator(), left=dt.date(2020, 1, 1)).user)


def test_a_session_leads_to_its_own_user_and_to_nobody_once_that_user_is_deleted():
    make_user()
    user = make_user()
    number = user.pk
    assert Backend().get_user(number) == user
    user.delete()
    assert Backend().get_user(number) is None


def test_the_list_of_accounts_marks_head_nurses_and_administrators():
    unit = make_unit()
    users = {"A": make_administrator(), "B": make_head_nurse(make_unit()), "C": make_user(), "D": None}
    for name, user in users.items():
        make_staff(unit, name, user=user)
    assert [account.is_manager for account in accounts(unit)] == [True, True, False, False]


def test_a_link_works_up_to_the_moment_of_its_expiry(monkeypatch):
    token = invite(make_staff(make_unit())).token
    link = AccountLink.objects.get()
    monkeypatch.setattr(timezone, "now", lambda: link.expires_at - dt.timedelta(seconds=1))
    assert link_with(token) == link
    monkeypatch.setattr(timezone, "now", lambda: link.expires_at)
    assert link_with(token) is None


@pytest.mark.parametrize("name", ["", "ann\0", "\0"])
def test_an_empty_name_or_one_with_a_null_character_is_nobodys(name):
    make_user("ann")
    assert users_known_as(name) == []
