"""A closed survey and an open one, whose made-up answers are marked as samples."""

import datetime as dt
import random
from collections.abc import Iterator, Sequence

from django.utils import timezone

from scheduling.models.surveys import Answer, Respondent, Survey
from scheduling.models.units import Unit
from scheduling.surveys.selectors.items import offered_rules, usual_items
from scheduling.surveys.selectors.questionnaire import nearest_strength
from scheduling.surveys.services import open_survey
from scheduling.units.selectors.rules import DescribedRule
from solvers.ahp import question_order

OPEN_FOR = dt.timedelta(days=90)
CLOSED_SINCE = dt.timedelta(days=14)
OWN_TASTE, CARELESSNESS = 0.35, 2.0  # spreads, on a logarithmic scale


def load(unit: Unit) -> None:
    rules, rng, today = usual_items(offered_rules(unit)), random.Random(1), unit.hospital.today()
    closed = open_survey(unit, "Sample: what bothers you most in a roster?", rules, today, by=None)
    _answer(closed, rules, rng, finished=12, careless=2)
    closed.closes_at = timezone.now() - CLOSED_SINCE
    still_open = open_survey(unit, "Sample: has anything changed?", rules, today + OPEN_FOR, by=None)
    _answer(still_open, rules, rng, finished=4, careless=0)
    for survey in (closed, still_open):
        survey.is_sample = True
        survey.save()


def _answer(
    survey: Survey, rules: Sequence[DescribedRule], rng: random.Random, finished: int, careless: int
) -> None:
    """Makes up answers for the last people on the list, which leaves the first ones' links free to try."""
    people = list(survey.respondents.order_by("-staff")[:finished])
    survey.respondents.filter(pk__in=[person.pk for person in people]).update(is_sample=True)
    Answer.objects.bulk_create(
        answer
        for number, person in enumerate(people)
        for answer in _answers(person, rules, rng, noise=CARELESSNESS if number < careless else 0)
    )


def _answers(
    person: Respondent, rules: Sequence[DescribedRule], rng: random.Random, noise: float
) -> Iterator[Answer]:
    """One made-up person's answers, scattered around the rules' present weights."""
    tastes = [float(rule.row.weight or 1) * rng.lognormvariate(0, OWN_TASTE) for rule in rules]
    for first, second in question_order(len(rules)):
        ratio = tastes[first] / tastes[second] * rng.lognormvariate(0, noise)
        yield Answer(respondent=person, first=first, second=second, strength=nearest_strength(ratio))
