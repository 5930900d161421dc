import pytest

from tests.scheduling.open_shifts.support import Hospital
from tests.support.staff_side import clock

__all__ = ["clock"]


@pytest.fixture
def site(db, clock):
    return Hospital()
