from copy import deepcopy

import pytest
from django.db import transaction

from tests.scheduling.open_shifts.support import Hospital
from tests.support.staff_side import Clock, clock

__all__ = ["clock"]


@pytest.fixture(scope="module")
def shared_site(django_db_setup, django_db_blocker):
    """It lives in a transaction that is never committed, and each test's changes are rolled back in it."""
    with django_db_blocker.unblock(), transaction.atomic():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("django.utils.timezone.now", Clock().now)
            site = Hospital()
        yield site
        transaction.set_rollback(True)


@pytest.fixture
def site(shared_site, db, clock):
    return deepcopy(shared_site)
