"""Every template, imported untouched, changes nothing and leaves nothing open."""

import datetime as dt
from decimal import Decimal

import pytest

from scheduling.catalogue.presets import PRESETS
from scheduling.imports.selectors import template_book
from scheduling.imports.services.questions import proposed_answers
from scheduling.imports.services.uploads import IMPORTERS, preview_import
from scheduling.models.demand import HOLIDAY
from scheduling.models.imports import Upload
from scheduling.models.requests import Request
from scheduling.samples import branches, imaging, nursery, sample_hospital, ward
from scheduling.sheets.files.source import open_content
from scheduling.sheets.reading.found import Hints
from scheduling.units.selectors.demand import NO_LIMIT, DemandTarget, StaffingLevel, demand_table
from scheduling.units.services.contracts import change_contracts
from scheduling.units.services.demand import set_demand
from scheduling.units.services.presets import apply_preset
from tests.factories import make_head_nurse, make_leave, make_request, make_shift, make_staff, make_unit

pytestmark = pytest.mark.django_db


def importer_of(unit, kind, content=None):
    return IMPORTERS[kind](open_content(content or template_book(unit, kind), "x.xlsx"), Hints(), unit)


def assert_no_change(unit):
    user = make_head_nurse(unit)
    for kind in Upload.Kind:
        importer = importer_of(unit, kind)
        answers = proposed_answers(importer.questions)
        assert [asked.text for asked in importer.questions if asked.key not in answers] == [], kind
        outcome = preview_import(importer, answers, user)
        assert (outcome.changes, outcome.refused) == ([], []), (unit, kind)


def test_the_samples():
    hospital = sample_hospital()
    imaging.load(hospital)
    nursery.load(hospital)
    ward.load(hospital, hospital.today().replace(day=1))
    branches.load(hospital)
    for unit in hospital.units.exclude(name__endswith="B").exclude(name__endswith="C"):  # These are like A.
        assert_no_change(unit)


@pytest.mark.parametrize("preset", PRESETS)
def test_the_presets(preset):
    unit = make_unit()
    apply_preset(unit, preset)
    make_staff(unit, "Ann Lee"), make_staff(unit, "Bo Chan")
    assert_no_change(unit)


def test_a_unit_that_uses_everything(unit):
    day = unit.hospital.today() + dt.timedelta(30)
    days = [day + dt.timedelta(n) for n in range(8)]
    make_shift(unit, "OC", "On call", hour=23, kind="standby")
    early, late, night, standby = (unit.duties.get(code=code) for code in ("D", "E", "N", "OC"))
    unit.duties.create(code="H", shift=early.shift, subunit=unit.subunits.create(code="B", name="Bay"))
    ann = make_staff(unit, "Lee, Ann", ["Band 5, ICU", "7"], number="007", contract_hours=Decimal("18.75"))
    change_contracts({ann: Decimal(30)}, day)
    make_leave(ann, days[0], part="am", note="Dentist")
    make_leave(ann, days[1], days[2])
    make_request(ann, days[3], must=True)
    make_request(ann, days[4], kind=Request.Kind.WANT, shift=early.shift)
    make_request(ann, days[5], kind=Request.Kind.AVOID, shift=early.shift, must=True)
    make_request(ann, days[6], kind=Request.Kind.AVOID, duty=standby)
    both = unit.combinations.create(first=early, second=late)
    make_request(ann, days[7], kind=Request.Kind.WANT, combination=both)
    group = unit.groups.get(name="Band 5, ICU")
    table = {
        DemandTarget(early.shift, group, True): {0: StaffingLevel(2, 3, 4), HOLIDAY: NO_LIMIT},
        DemandTarget(early.shift, group): {day: StaffingLevel(1)},
        DemandTarget(early): {1: StaffingLevel(None, 2)},
        DemandTarget(night): {2: StaffingLevel(None, None, 3)},
        DemandTarget(night.shift): {2: StaffingLevel(1)},
        DemandTarget(standby): {6: StaffingLevel(1, None, 1)},
    }
    summer = unit.demand_settings.create(name="Summer")
    set_demand(summer, table)
    assert_no_change(unit)

    # The templates hold all of it, so they bring it back.
    requests = sorted((each.first_day, str(each), each.note) for each in ann.requests.all())
    books = {kind: template_book(unit, kind) for kind in ("demand", "requests")}
    summer.delete(), ann.requests.all().delete()
    for kind, content in books.items():
        importer_of(unit, kind, content).run(unit, {}, make_head_nurse(unit))
    assert demand_table(unit.demand_settings.get(name="Summer")) == table
    assert sorted((each.first_day, str(each), each.note) for each in ann.requests.all()) == requests
