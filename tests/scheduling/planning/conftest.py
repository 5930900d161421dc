import pytest

from tests.factories import make_head_nurse, make_ward
from tests.scheduling.rosters.conftest import nurse, solved, week

__all__ = ["nurse", "solved", "week"]


@pytest.fixture
def unit(db, client):
    """With its head nurse logged in."""
    unit = make_ward()
    client.force_login(make_head_nurse(unit))
    return unit
