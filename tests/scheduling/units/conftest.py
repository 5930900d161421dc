import pytest

from tests.factories import make_head_nurse, make_ward
from tests.scheduling.catalogue.conftest import head, ward

__all__ = ["head", "ward"]


@pytest.fixture
def unit(db):
    return make_ward(staff=3)


@pytest.fixture
def nurse(client, unit):
    """A client logged in as the unit's head nurse."""
    client.force_login(make_head_nurse(unit))
    return client
