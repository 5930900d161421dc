"""Rules from an uploaded problem file that no other entry can express."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entry import Entry, Example
from scheduling.catalogue.facts import UnitFacts
from scheduling.catalogue.settings import Input, setting
from scheduling.catalogue.vocabulary import Vocabulary
from solvers.formats.problem_file import rule_from_dict
from solvers.rules import Cycle, Pattern, Rule, Total

CELL_FIELDS = ("of", "want", "avoid")
STAFF_FIELDS = ("staff", "mentors")


@dataclass(frozen=True)
class FromFile(Entry):
    """Rules kept in a problem file's format. In `stored`, references take the place of codes and names."""

    kind = "file"
    heading = _("Rules from a problem file")
    help = _("They came with the uploaded file. You can rename them, weigh them, or switch them off.")
    has_scope = False
    stored: tuple[dict[str, Any], ...] = setting((), Input.STORED, "")

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        for rule in map(rule_from_dict, self.stored):
            fields: dict[str, Any] = {}
            for name, refs in vars(rule).items():
                if refs is not None and name in CELL_FIELDS:
                    fields[name] = unit.words.words(refs)
                elif refs is not None and name in STAFF_FIELDS:
                    fields[name] = sum(map(unit.named, refs), ())
            if isinstance(rule, Pattern):
                fields["sequence"] = tuple(map(unit.words.words, rule.sequence))
            yield replace(rule, **fields)

    @property
    def looks_back(self) -> int:
        spans = (rule.per for rule in map(rule_from_dict, self.stored) if isinstance(rule, Total))
        return max(
            (per.days if isinstance(per, Cycle) else per for per in spans if not isinstance(per, str)),
            default=0,
        )

    def example(self, words: Vocabulary) -> Example:
        first = rule_from_dict(self.stored[0]) if self.stored else None
        return first.sequence if isinstance(first, Pattern) and all(first.sequence) else ()

    def refs(self) -> set[str]:
        """The cells that the rules name. People and groups are not needed: a deleted one simply drops out."""
        selectors = [rule[name] for rule in self.stored for name in CELL_FIELDS if name in rule]
        selectors += [step for rule in self.stored for step in rule.get("sequence", ())]
        return {ref for refs in selectors for ref in ([refs] if isinstance(refs, str) else refs)}
