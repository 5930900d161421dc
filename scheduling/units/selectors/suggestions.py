"""The rules that the Rules page suggests to a unit."""

from dataclasses import dataclass
from typing import NamedTuple

from scheduling.catalogue.suggestions import repeats_a_study, suggestions
from scheduling.models.rules import UnitRule
from scheduling.models.units import Unit
from scheduling.units.selectors.rules import DescribedRule, as_chosen, describe, describe_as
from scheduling.units.selectors.vocabulary import UnitCells


class SuggestedRule(NamedTuple):
    key: str
    rule: DescribedRule  # its row is not saved
    reason: str


@dataclass(frozen=True)
class SuggestedRules:
    offered: list[SuggestedRule]
    set_aside: list[SuggestedRule]  # those that she dismissed, or all where the unit repeats a study

    def find(self, key: str) -> SuggestedRule | None:
        return next((each for each in (*self.offered, *self.set_aside) if each.key == key), None)


def suggested_rules(unit: Unit) -> SuggestedRules:
    words = UnitCells(unit).vocabulary()
    rules = [as_chosen(describe(row, words)) for row in unit.rules.all()]
    found, is_quiet = SuggestedRules([], []), repeats_a_study(rules)
    for key, entry, weight, reason, scope in suggestions(words, rules, unit.wish_weight):
        row = UnitRule(unit=unit, weight=weight)
        row.scope = scope
        place = found.set_aside if is_quiet or key in unit.dismissed_suggestions else found.offered
        place.append(SuggestedRule(key, describe_as(row, entry, words), reason))
    return found
