"""Rules from an uploaded problem file that no other entry can express."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entry import Entry, Example
from scheduling.catalogue.facts import UnitFacts
from scheduling.catalogue.settings import Input, setting
from scheduling.catalogue.vocabulary import Refs, Vocabulary
from scheduling.codes.parts import HALF, JOIN, half_day_code
from solvers.formats.problem_file import rule_from_dict
from solvers.problem import ONLY
from solvers.rules import Cycle, Pattern, Rule, Total, Words

CELL_FIELDS = ("of", "want", "avoid")
STAFF_FIELDS = ("staff", "mentors")
_EXACT = "only:"


def exact_ref(parts: Iterable[str]) -> str:
    """The reference to the one code that has just these parts, which matches no other day that has them.

    Each part is the reference to a duty or a rest, followed by "½" for half a day of that rest.
    """
    return _EXACT + JOIN.join(parts)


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
                    fields[name] = _words(unit, refs)
                elif refs is not None and name in STAFF_FIELDS:
                    fields[name] = sum(map(unit.named, refs), ())
            if isinstance(rule, Pattern):
                fields["sequence"] = tuple(_words(unit, step) for step in rule.sequence)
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
        if not isinstance(first, Pattern) or not all(first.sequence):
            return ()
        return first.sequence if all(words.knows(ref) for step in first.sequence for ref in step) else ()

    def refs(self) -> set[str]:
        """The cells that the rules name. People and groups are not needed: a deleted one simply drops out."""
        selectors = [rule[name] for rule in self.stored for name in CELL_FIELDS if name in rule]
        selectors += [step for rule in self.stored for step in rule.get("sequence", ())]
        named = (ref for refs in selectors for ref in ([refs] if isinstance(refs, str) else refs))
        return {part.removesuffix(HALF) for ref in named for part in _parts(ref)}


def _parts(ref: str) -> list[str]:
    return ref.removeprefix(_EXACT).split(JOIN)


def _words(unit: UnitFacts, refs: Refs) -> Words:
    found = (_exactly(unit, ref) if ref.startswith(_EXACT) else unit.words.words(ref) for ref in refs)
    return tuple(dict.fromkeys(word for words in found for word in words))


def _exactly(unit: UnitFacts, ref: str) -> Words:
    """The selector for an exact reference. It is empty where the problem has no such code."""
    problem, codes = unit.problem, set()
    for part in _parts(ref):
        (code,) = unit.words.cells[part.removesuffix(HALF)].words
        codes.add(half_day_code(problem, code) if part.endswith(HALF) else code)
    if len(codes) > 1:
        return tuple(duty.code for duty in problem.duties if set(duty.parts) == codes)
    return tuple(ONLY + code for code in codes if code)
