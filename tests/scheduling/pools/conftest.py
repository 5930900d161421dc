import pytest

from tests.factories import make_administrator
from tests.scheduling.pools.pools import make_pool


@pytest.fixture
def pool(db, client):
    """With an administrator logged in."""
    client.force_login(make_administrator())
    return make_pool()
