from tests.scheduling.portal.conftest import ward
from tests.support.staff_side import clock, mailbox

__all__ = ["clock", "mailbox", "ward"]
