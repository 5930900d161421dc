import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from scheduling.models.links import CalendarFeed
from tests.factories import make_administrator, make_head_nurse, make_staff, make_unit, make_user

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def administrator(client):
    user = make_administrator(username="root")
    client.force_login(user)
    return user


def edit(client, user, **fields):
    return client.post(reverse("user_edit", args=[user.pk]), {"username": user.username, **fields})


def test_a_new_user_gets_her_roles_and_password(client):
    unit = make_unit(name="Ward 7")
    staff = make_staff(unit)
    fields = {"username": "ann", "new_password": "kettle-lantern", "units": [unit.pk], "staff": staff.pk}
    page = client.post(reverse("user_create"), {**fields, "is_active": "on"}, follow=True)
    ann = User.objects.get(username="ann")
    assert (ann.headed_units.get(), ann.staff, ann.is_superuser) == (unit, staff, False)
    assert ann.check_password("kettle-lantern")
    assert "Head nurse of Ward 7" in page.text


def test_with_no_password_a_link_is_offered(client):
    page = client.post(reverse("user_create"), {"username": "ann", "is_active": "on"}, follow=True)
    assert "They cannot log in yet" in page.text


@pytest.mark.parametrize(
    ("fields", "field"), [({"username": "ROOT"}, "username"), ({"new_password": "12345678"}, "new_password")]
)
def test_a_taken_name_or_a_weak_password_is_refused(client, fields, field):
    response = client.post(reverse("user_create"), {"username": "ann", **fields})
    assert list(response.context["form"].errors) == [field]


def test_a_person_with_a_login_cannot_be_given_to_another(client):
    taken = make_staff(make_unit(), user=make_user())
    assert "staff" in edit(client, make_user(), staff=taken.pk).context["form"].errors


def test_an_edit_with_no_password_keeps_the_old_one(client):
    ann = make_user(password="kettle-lantern")
    edit(client, ann, is_active="on", first_name="Ann")
    ann.refresh_from_db()
    assert (ann.first_name, ann.check_password("kettle-lantern")) == ("Ann", True)


def test_switching_off_ends_sessions_and_feeds_for_good(client):
    unit = make_unit()
    ann, her_browser = make_head_nurse(unit), Client()
    staff = make_staff(unit, user=ann)
    CalendarFeed.objects.create(staff=staff)
    her_browser.force_login(ann)

    edit(client, ann, staff=staff.pk)
    edit(client, ann, staff=staff.pk, is_active="on", units=[unit.pk])
    assert her_browser.get(reverse("staff_list", args=[unit.pk])).url.startswith("/login/")
    assert not CalendarFeed.objects.exists()


@pytest.mark.parametrize("kept", ["is_active", "is_superuser"])
def test_an_administrator_cannot_lock_herself_out(client, administrator, kept):
    assert "your own access" in edit(client, administrator, **{kept: "on"}).text
    assert User.objects.filter(is_active=True, is_superuser=True).exists()


def test_users_are_found_by_their_unit(client):
    make_staff(make_unit(name="Nursery"), user=make_user("ann"))
    make_user("ben")
    page = client.get(reverse("user_list"), {"q": "nurs"}).context["page"]
    assert [user.username for user in page] == ["ann"]
