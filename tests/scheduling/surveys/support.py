from django.urls import reverse

from scheduling.surveys.services import save_answer

# Strengths for the pairs (0, 1), (0, 2) and (1, 2).
SIX_THREE_ONE = (2, 6, 3)
CIRCULAR = (9, -9, 9)


def answer(survey, staff, strengths):
    for pair, strength in zip([(0, 1), (0, 2), (1, 2)], strengths, strict=False):
        save_answer(survey.respondents.get(staff=staff), pair, strength, device="elsewhere")


def link(survey, staff):
    return reverse("questionnaire", args=[survey.respondents.get(staff=staff).token])


def route(name, survey, *args):
    return reverse(name, args=[survey.unit_id, survey.pk, *args])
