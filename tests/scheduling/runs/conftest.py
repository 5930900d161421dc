import pytest

from tests.factories import make_head_nurse, make_ward


@pytest.fixture
def unit(db, client):
    """With its head nurse logged in."""
    unit = make_ward()
    client.force_login(make_head_nurse(unit))
    return unit
