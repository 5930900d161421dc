import pytest

from tests.factories import make_approver, make_head_nurse
from tests.support.wards import FIRST, draft_of, make_ward_with_rules


@pytest.fixture
def unit(db):
    return make_ward_with_rules(needs_approval=True)


@pytest.fixture
def head(unit):
    return make_head_nurse(unit, first_name="Hana", email="hana@example.org")


@pytest.fixture
def approver(unit):
    return make_approver(unit, first_name="Abel", email="abel@example.org")


@pytest.fixture
def draft(unit):
    return draft_of(unit, FIRST, "D D D - - - -", "- - - D D D -")
