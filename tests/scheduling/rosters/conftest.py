import pytest

from tests.factories import make_administrator


@pytest.fixture
def nurse(db, client):
    """Somebody who may run every unit, logged in."""
    user = make_administrator(first_name="Head", last_name="Nurse")
    client.force_login(user)
    return user


@pytest.fixture
def colleague(db):
    return make_administrator(first_name="Deputy")
