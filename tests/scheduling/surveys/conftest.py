import datetime as dt

import pytest

from scheduling.catalogue.entries.patterns import LoneShift, ShiftChange
from scheduling.surveys.selectors.items import offered_rules
from scheduling.surveys.services import open_survey
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from tests.support.staff_side import Ward, clock, mailbox

__all__ = ["clock", "mailbox"]


@pytest.fixture
def ward(db, clock):
    """With lone days, evenings and nights weighing 1, 2 and 4, and a change of shift 50."""
    ward = Ward()
    shifts = [ref_of(shift) for shift in ward.unit.shifts.all()]
    for shift, weight in zip(shifts, (1, 2, 4), strict=True):
        add_rule(ward.unit, LoneShift(shift), weight)
    add_rule(ward.unit, ShiftChange(*shifts[:2]), 50)
    return ward


@pytest.fixture
def survey(ward):
    """On the three lone shifts, until 20 February."""
    return open_survey(
        ward.unit, "Lone shifts", offered_rules(ward.unit)[:3], dt.date(2027, 2, 20), ward.head
    )
