import datetime as dt
import itertools

import pytest
from django.utils import timezone

from tests.scheduling.catalogue.conftest import head, nurse, ward

__all__ = ["head", "nurse", "ward"]


_ticks = itertools.count()


@pytest.fixture
def set_time(monkeypatch):
    """It is 1 February 2027 until this is called. The clock ticks, since caches tell rosters apart by it."""

    def set_to(moment):
        monkeypatch.setattr(timezone, "now", lambda: moment + dt.timedelta(microseconds=next(_ticks)))

    set_to(dt.datetime(2027, 2, 1, tzinfo=dt.UTC))
    return set_to
