"""No two results of a survey differ by one or two people."""

import datetime as dt
from io import BytesIO

import pytest
from openpyxl import load_workbook

from scheduling.errors import RefusalError
from scheduling.models.surveys import Survey
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.surveys import services as surveys
from scheduling.surveys.selectors.results import survey_results
from tests.factories import make_administrator, make_staff
from tests.scheduling.surveys.support import CIRCULAR, SIX_THREE_ONE, answer, route
from tests.support.staff_side import client_of, said

INCLUDING = {"method": "geometric", "include_inconsistent": "on"}


def fill(survey, consistent, inconsistent):
    people = [make_staff(survey.unit) for _ in range(consistent + inconsistent)]
    surveys.ask_newcomers(survey)
    for number, staff in enumerate(people):
        answer(survey, staff, SIX_THREE_ONE if number < consistent else CIRCULAR)
    return people


@pytest.mark.parametrize(
    ("consistent", "inconsistent", "counts"),
    [(3, 1, {3}), (3, 2, {3}), (3, 3, {3, 6}), (2, 1, {3}), (0, 4, {4}), (1, 1, set())],
)
def test_the_results_that_can_be_seen_are_three_people_apart(ward, survey, consistent, inconsistent, counts):
    fill(survey, consistent, inconsistent)
    surveys.close_survey(survey)
    head, seen = client_of(ward.head), set()
    for choice in ({"method": "geometric"}, INCLUDING):
        results = head.post(route("survey_arithmetic", survey), choice, follow=True).context["results"]
        seen |= {results.counted} if results.priorities else set()
    assert seen == counts


def test_one_inconsistent_person_is_in_no_page_file_or_weight(ward, survey):
    fill(survey, 3, 1)
    head = client_of(ward.head)
    head.post(route("survey_arithmetic", survey), INCLUDING)  # while it is open, so the choice is stored
    surveys.close_survey(survey)
    page = said(head.get(survey.get_absolute_url()))
    assert "they cannot be included" in page
    assert 'name="include_inconsistent"' not in page
    book = load_workbook(BytesIO(head.get(route("survey_excel", survey)).content))
    assert [cell.value for cell in book["Matrix"][2]][1:] == [1, 2, 6]
    head.post(route("survey_apply", survey))
    assert [float(rule.weight) for rule in ward.unit.rules.all()] == [4.2, 2.1, 0.7, 50]
    assert "stay left out" in said(head.post(route("survey_arithmetic", survey), INCLUDING, follow=True))


def test_a_request_that_began_before_closing_neither_answers_nor_reopens(ward, survey):
    fill(survey, 3, 0)
    answer(survey, ward.ann, CIRCULAR[:2])
    surveys.close_survey(Survey.objects.get())
    assert survey.is_open  # as that request read it
    with pytest.raises(RefusalError, match="closed"):
        surveys.save_answer(survey.respondents.get(staff=ward.ann), (1, 2), 9, "phone")
    with pytest.raises(RefusalError, match="closed"):
        surveys.move_closing(survey, dt.date(2027, 3, 1))
    assert survey_results(Survey.objects.get()).finished == 3


def test_anonymising_or_deleting_people_moves_nothing(ward, survey):
    people = fill(survey, 3, 3)
    surveys.close_survey(survey)
    surveys.choose_arithmetic(survey, "geometric", True)
    before = survey_results(survey).priorities.matrix.tolist()
    anonymise(people[0], None, make_administrator())
    people[-1].delete()
    assert survey_results(survey).priorities.matrix.tolist() == before
