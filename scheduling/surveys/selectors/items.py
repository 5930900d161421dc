"""Which of a unit's rules a survey can ask about."""

from django.utils.translation import gettext as _

from scheduling.models.units import Unit
from scheduling.units.selectors.rules import DescribedRule, described_rules

PAPERS_KINDS = ("shift_change", "lone_shift", "quick_return")
USUAL_SIZE = 7


def offered_rules(unit: Unit) -> list[DescribedRule]:
    return [rule for rule in described_rules(unit, weighted=True) if not rule.broken]


def usual_items(rules: list[DescribedRule]) -> list[DescribedRule]:
    """The seven rules to ask about by default: the papers' patterns first, then the unit's other patterns."""
    return sorted(rules, key=lambda rule: (rule.row.kind not in PAPERS_KINDS, not rule.strip))[:USUAL_SIZE]


def item_title(rule: DescribedRule) -> str:
    """The rule's label and whom it binds, since two rules may differ in nothing else."""
    scope = _("one person") if rule.row.person_id else rule.row.group
    return f"{rule.label} ({scope})" if scope else rule.label
