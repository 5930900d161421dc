import pytest

from tests.support.staff_side import Ward, clock, mailbox

__all__ = ["clock", "mailbox"]


@pytest.fixture
def ward(db, clock):
    return Ward()
