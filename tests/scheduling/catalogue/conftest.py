import pytest

from tests.factories import make_head_nurse, make_ward


@pytest.fixture
def nurse(db):
    """A ward of one, in which a rule's amount is that of one row."""
    unit = make_ward(staff=1)
    unit.rest_kinds.create(code="NO", name="Night off", fixed=False, placed="always")
    unit.rest_kinds.create(code="PO", name="Holiday in lieu", fixed=False, placed="always")
    return unit


@pytest.fixture
def ward(db):
    return make_ward(staff=4)


@pytest.fixture
def head(client, ward):
    client.force_login(make_head_nurse(ward))
    return client
