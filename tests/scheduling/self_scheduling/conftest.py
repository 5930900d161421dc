import pytest

from tests.scheduling.self_scheduling.support import PickingWard
from tests.support.staff_side import clock

__all__ = ["clock"]


@pytest.fixture
def ward(db, clock):
    return PickingWard()
