"""Computes a closed survey's results. Nothing here can be traced to one person."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from scheduling.models.rules import MAX_WEIGHT
from scheduling.models.surveys import Answer, Survey, SurveyItem
from scheduling.surveys.selectors.surveys import question_count
from solvers import ahp
from solvers.rules import SCALE

MIN_RESPONDENTS = 3


@dataclass(frozen=True)
class ItemResult:
    """One rule's result.

    `current` and `proposed` are None if the rule is now deleted, hard or switched off.
    """

    item: SurveyItem
    share: float
    ratios: list[float]
    current: Decimal | None
    proposed: Decimal | None


@dataclass(frozen=True)
class SurveyResults:
    """A survey's results. `priorities` and `items` are empty until enough answers count."""

    finished: int
    inconsistent: int
    counted: int
    priorities: ahp.Priorities | None
    items: list[ItemResult]

    @property
    def left_out(self) -> int:
        return self.finished - self.counted

    @property
    def enough_finished(self) -> bool:
        return self.finished >= MIN_RESPONDENTS

    @property
    def can_include_inconsistent(self) -> bool:
        return can_include_inconsistent(self.finished - self.inconsistent, self.inconsistent)

    @property
    def new_weights(self) -> dict[SurveyItem, Decimal]:
        return {row.item: row.proposed for row in self.items if row.proposed is not None}

    @property
    def consistent(self) -> bool:
        return self.priorities is not None and ahp.is_consistent(self.priorities.matrix)

    @property
    def heaviest(self) -> Decimal:
        return max(weight or Decimal() for row in self.items for weight in (row.current, row.proposed))

    @property
    def changes_weights(self) -> bool:
        return any(row.proposed != row.current for row in self.items)


def can_include_inconsistent(consistent: int, inconsistent: int) -> bool:
    """Whether inconsistent answers can be included without revealing them.

    Comparing the results with and without them gives the inconsistent people's answers, so both are shown
    only if those people are enough to hide each other. If the consistent answers are too few for a result of
    their own, there is nothing to compare.
    """
    return consistent < MIN_RESPONDENTS or not 0 < inconsistent < MIN_RESPONDENTS


def survey_results(survey: Survey) -> SurveyResults | None:
    """The results, or None while the survey is open, when each change would reveal someone's answers."""
    if survey.is_open:
        return None
    items = list(survey.items.select_related("rule"))
    finished = _finished_matrices(survey, len(items))
    consistent = [matrix for matrix in finished if ahp.is_consistent(matrix)]
    inconsistent = len(finished) - len(consistent)
    including = survey.include_inconsistent and can_include_inconsistent(len(consistent), inconsistent)
    counted = finished if including else consistent
    priorities = ahp.prioritise(counted, survey.method) if len(counted) >= MIN_RESPONDENTS else None
    return SurveyResults(
        finished=len(finished),
        inconsistent=inconsistent,
        counted=len(counted),
        priorities=priorities,
        items=_item_results(items, priorities) if priorities else [],
    )


def _finished_matrices(survey: Survey, size: int) -> list[ahp.Matrix]:
    ratios: defaultdict[int, dict[ahp.Pair, float]] = defaultdict(dict)
    for answer in Answer.objects.filter(respondent__survey=survey).order_by("pk"):
        ratios[answer.respondent_id][answer.first, answer.second] = answer.ratio
    questions = question_count(survey)
    return [ahp.matrix_from_pairs(size, pairs) for pairs in ratios.values() if len(pairs) == questions]


def _item_results(items: list[SurveyItem], priorities: ahp.Priorities) -> list[ItemResult]:
    current = {
        item.position: item.rule.weight
        for item in items
        if item.rule and item.rule.enabled and item.rule.weight is not None
    }
    proposed = _share_out(current, priorities.weights)
    return [
        ItemResult(item, share, ratios, current.get(item.position), proposed.get(item.position))
        for item, share, ratios in zip(
            items, priorities.weights.tolist(), priorities.matrix.tolist(), strict=True
        )
    ]


def _share_out(current: dict[int, Decimal], shares: ahp.Weights) -> dict[int, Decimal]:
    """Divides the rules' combined weight among them by the staff's priorities, to the thousandth."""
    if not current:
        return {}
    total = int(sum(current.values()) * SCALE)
    parts = ahp.apportion(total, shares[list(current)], most=MAX_WEIGHT * SCALE)
    return {position: Decimal(part) / SCALE for position, part in zip(current, parts, strict=True)}
