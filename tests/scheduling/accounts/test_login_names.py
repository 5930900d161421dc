"""Logging in by email address, or in any letter case."""

import pytest
from django.urls import reverse

from scheduling.models.notices import OutgoingMail
from tests.factories import make_staff, make_unit, make_user
from tests.scheduling.accounts.test_login import PASSWORD, log_in

pytestmark = pytest.mark.django_db
NAMES = ("Zoë", "zoë", "ZOË", "Zoe@Example.org", "z.lee@ward.example.org")


def account(name, email="", **fields):
    user = make_user(name, PASSWORD)
    for field, value in {"email": email, **fields}.items():
        setattr(user, field, value)
    user.save()
    return user


@pytest.fixture
def zoe():
    user = account("Zoë", "zoe@example.org")
    make_staff(make_unit(), user=user, email="Z.Lee@ward.example.org")
    return user


def who_gets_in(client, name):
    client.logout()
    log_in(client, name)
    return int(client.session.get("_auth_user_id", 0))


@pytest.mark.parametrize("name", NAMES)
def test_any_capitals_and_either_address_log_in(client, zoe, name):
    assert who_gets_in(client, name) == zoe.pk


def test_wrong_passwords_under_all_of_a_persons_names_count_together(client, zoe):
    for name in NAMES:
        log_in(client, name, "wrong")
    assert [log_in(client, name).status_code for name in NAMES] == [429] * 5


def test_a_name_that_is_nobodys_locks_in_the_same_way(client):
    statuses = [log_in(client, name).status_code for name in ("abc", "Abc", "aBc", "abC", "ABC")]
    assert statuses == [200, 200, 200, 200, 429]


def test_logging_in_by_address_clears_the_count(client, zoe):
    for _ in range(2):
        assert [log_in(client, "zoë", "wrong").status_code for _ in range(4)] == [200] * 4
        assert who_gets_in(client, "zoe@example.org") == zoe.pk
        client.logout()


def test_a_name_that_fits_two_people_logs_in_neither(client):
    upper, lower = account("Ann", "ward@example.org"), account("ann", "ward@example.org")
    names = ("Ann", "ann", "ANN", "ward@example.org")
    assert [who_gets_in(client, name) for name in names] == [upper.pk, lower.pk, 0, 0]
    assert "use your username" in log_in(client, "ward@example.org").text


def test_a_username_comes_before_a_colleagues_address(client):
    ann = account("ann@example.org")
    account("ben", "ann@example.org")
    assert who_gets_in(client, "ANN@example.org") == ann.pk


def test_a_closed_account_does_not_stand_in_the_way_of_a_new_one(client):
    account("ann@example.org", "ann@example.org", is_active=False)
    ann = account("ann", "ann@example.org")
    assert who_gets_in(client, "ann@example.org") == ann.pk


def test_a_forgotten_password_goes_by_the_same_names_and_is_sent_once(client, zoe, settings):
    settings.EMAIL_ENABLED = True
    client.post(reverse("password_forgot"), {"name": "ZOË"})
    first = OutgoingMail.objects.get()
    for name in NAMES:
        client.post(reverse("password_forgot"), {"name": name})
    assert OutgoingMail.objects.get() == first
