from decimal import Decimal
from io import BytesIO

import pytest
from openpyxl import load_workbook

from scheduling.errors import RefusalError
from scheduling.surveys.selectors.results import survey_results
from scheduling.surveys.services import apply_weights, ask_newcomers, close_survey, delete_survey
from scheduling.units.selectors.rules import applied_survey
from tests.factories import make_staff
from tests.scheduling.surveys.support import CIRCULAR, SIX_THREE_ONE, answer, route
from tests.support.staff_side import client_of, said


@pytest.fixture
def answered(ward, survey):
    for staff in (ward.ann, ward.ben, ward.cat):
        answer(survey, staff, SIX_THREE_ONE)
    answer(survey, ward.dev, CIRCULAR)
    return survey


@pytest.fixture
def closed(answered):
    close_survey(answered)
    return answered


def weights(ward):
    return [rule.weight and float(rule.weight) for rule in ward.unit.rules.all()]


def assert_no_results(ward, survey):
    head = client_of(ward.head)
    assert "matrix" not in said(head.get(survey.get_absolute_url()))
    assert head.get(route("survey_excel", survey)).status_code == 404
    head.post(route("survey_apply", survey))
    assert weights(ward) == [1, 2, 4, 50]


def test_nothing_shows_before_closing(ward, answered):
    assert_no_results(ward, answered)


@pytest.mark.parametrize("third", [SIX_THREE_ONE[:2], CIRCULAR], ids=["unfinished", "inconsistent"])
def test_nothing_shows_where_only_two_answers_count(ward, survey, third):
    for staff, strengths in ((ward.ann, SIX_THREE_ONE), (ward.ben, SIX_THREE_ONE), (ward.cat, third)):
        answer(survey, staff, strengths)
    close_survey(survey)
    assert_no_results(ward, survey)


def test_inconsistent_answers_are_left_out_until_she_includes_them(ward, answered):
    others = [make_staff(ward.unit) for _ in range(2)]
    ask_newcomers(answered)
    for staff in others:
        answer(answered, staff, CIRCULAR)
    close_survey(answered)
    results = survey_results(answered)
    assert [row.share for row in results.items] == pytest.approx([0.6, 0.3, 0.1])
    assert (results.counted, results.left_out) == (3, 3)
    assert results.priorities.agreement == pytest.approx(1)

    choice = {"method": "eigenvector", "include_inconsistent": "on"}
    page = client_of(ward.head).post(route("survey_arithmetic", answered), choice, follow=True)
    results = page.context["results"]
    assert (results.counted, results.left_out) == (6, 0)
    assert results.priorities.agreement < 0.9


def test_the_surveyed_rules_keep_their_combined_weight(ward, closed):
    client_of(ward.head).post(route("survey_apply", closed))
    assert weights(ward) == [4.2, 2.1, 0.7, 50]
    assert applied_survey(ward.unit) == closed


def test_a_rule_made_hard_or_deleted_meanwhile_is_left_alone(ward, closed):
    lone_day, lone_evening, *_ = ward.unit.rules.all()
    ward.unit.rules.filter(pk=lone_day.pk).update(weight=None)
    apply_weights(closed)
    assert weights(ward) == [None, 4.5, 1.5, 50]
    lone_evening.delete()
    assert "no longer has a weight" in said(client_of(ward.head).get(closed.get_absolute_url()))
    with pytest.raises(RefusalError, match="Fewer than two"):
        apply_weights(closed)


def test_a_survey_is_no_longer_in_use_once_all_its_weights_are_retyped(ward, closed):
    apply_weights(closed)
    ward.unit.rules.update(weight=Decimal(9))
    assert applied_survey(ward.unit) is None


def test_a_survey_that_was_used_is_kept(closed):
    apply_weights(closed)
    with pytest.raises(RefusalError):
        delete_survey(closed)


def test_deleting_a_person_does_not_move_the_result(ward, closed):
    ward.ann.delete()
    assert survey_results(closed).counted == 3


def test_the_workbook_has_the_groups_figures_and_no_names(ward, closed):
    closed.items.filter(position=0).update(title="=Lee")
    book = load_workbook(BytesIO(client_of(ward.head).get(route("survey_excel", closed)).content))
    assert [cell.value for cell in book["Weights"][2]] == ["=Lee", 0.6, 1, 4.2]
    assert book["Weights"]["A2"].data_type == "s"
    assert [cell.value for cell in book["Matrix"][2]] == ["=Lee", 1, 2, 6]
    assert not {"Ann", "Ben", "Cat", "Dev"} & {
        value for sheet in book for row in sheet.values for value in row
    }
