"""Surveys, and who has answered them."""

from __future__ import annotations

from dataclasses import dataclass
from math import comb

from django.db.models import Count, QuerySet

from scheduling.access import has_left
from scheduling.models.staff import Staff
from scheduling.models.surveys import Respondent, Survey


@dataclass(frozen=True)
class RespondentProgress:
    """How many questions a person has answered, which is all that the head nurse learns about them."""

    respondent: Respondent
    staff: Staff
    answered: int
    questions: int

    @property
    def finished(self) -> bool:
        return self.answered == self.questions

    @property
    def awaited(self) -> bool:
        return not self.finished and not has_left(self.staff)


def question_count(survey: Survey) -> int:
    return comb(survey.items.count(), 2)


def progress(survey: Survey) -> list[RespondentProgress]:
    questions = question_count(survey)
    people = survey.respondents.select_related("staff__unit__hospital").annotate(answered=Count("answers"))
    people = people.prefetch_related("mails")
    return [
        RespondentProgress(person, person.staff, person.answered, questions)
        for person in people.order_by("staff__name", "pk")
        if person.staff
    ]


def unasked_staff(survey: Survey) -> QuerySet[Staff]:
    """Those who work in the unit while the survey is open, and have no link."""
    employed = survey.unit.staff.employed(survey.unit.hospital.today(), survey.last_day)
    return employed.exclude(survey_links__survey=survey)
