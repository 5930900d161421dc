"""Writing a unit's rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.catalogue.entries.from_file import CELL_FIELDS, STAFF_FIELDS, FromFile, exact_ref
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.recognition import recognised
from scheduling.catalogue.vocabulary import ANY, OFF, REST, WORK, Refs
from scheduling.codes.parts import HALF
from scheduling.errors import RefusalError
from scheduling.models.rules import NAME_LENGTH, UnitRule
from scheduling.models.staff import Group, Staff
from scheduling.models.units import Duty, RestKind, Shift, Subunit, Unit
from scheduling.units.selectors.vocabulary import UnitCells, ref_of
from solvers.formats.problem_file import rule_to_dict
from solvers.problem import Mask, Problem
from solvers.rules import Pattern, Rule, Words

MOST_RULES = 2000


def add_rule(unit: Unit, entry: Entry, weight: float | Decimal | None = None, **details: Any) -> UnitRule:
    """Adds a rule, which is hard unless it has a weight.

    `details` are the row's `name`, `group`, `person` and `enabled`.
    """
    row = UnitRule(unit=unit, weight=_decimal(weight), **details)
    return save_rule(row, entry)


def save_rule(row: UnitRule, entry: Entry) -> UnitRule:
    if row.pk is None and row.unit.rules.count() >= MOST_RULES:
        raise RefusalError(_("A unit can have %(most)d rules. Delete one first.") % {"most": MOST_RULES})
    row.kind, row.settings = entry.kind, entry.dump()
    row.save()
    return row


def switch_rule(row: UnitRule, enabled: bool) -> None:
    row.enabled = enabled
    row.save(update_fields=["enabled"])


def delete_rule(row: UnitRule) -> None:
    row.delete()


def dismiss_suggestion(unit: Unit, key: str) -> None:
    unit.dismissed_suggestions = sorted({*unit.dismissed_suggestions, key})
    unit.save(update_fields=["dismissed_suggestions"])


@transaction.atomic
def set_weights(unit: Unit, weights: Mapping[int, float | Decimal]) -> None:
    """Sets the weights of the unit's rules, given by rule id."""
    for pk, weight in weights.items():
        unit.rules.filter(pk=pk).update(weight=_decimal(weight))


def add_problem_rules(unit: Unit, problem: Problem, rules: Iterable[Rule]) -> None:
    """Stores the rules of an uploaded problem, whose shifts, rests and people the unit already has.

    Those that the catalogue can express exactly become its entries. The others are kept as they are, one row
    for each label and weight.
    """
    translator = _Translator(unit, problem)
    alike: dict[tuple[str, float | None], list[Rule]] = defaultdict(list)
    for rule in rules:
        alike[rule.title[:NAME_LENGTH], rule.weight].append(rule)
    rows = []
    for (name, weight), group in alike.items():
        kept = []
        for rule in map(translator.with_refs, group):
            entry = recognised(rule) if len(group) <= _Translator.MOST_EDITABLE else None
            scope = translator.scope(rule.staff)
            if entry and scope is not None and translator.exact.isdisjoint(entry.refs()):
                own_name = name if rule.label else ""
                rows.append(_row(unit, entry, weight, name=own_name, **scope))
            else:
                kept.append(rule_to_dict(replace(rule, label=None, weight=None, key=None)))
        if kept:
            rows.append(_row(unit, FromFile(tuple(kept)), weight, name=name))
    UnitRule.objects.bulk_create(rows)


class _Translator:
    """Translates a problem's codes and names into references to the unit's rows."""

    # More rules than this under one label, as one for each person, would swamp the list.
    MOST_EDITABLE = 6

    def __init__(self, unit: Unit, problem: Problem) -> None:
        self.problem = problem
        cells = UnitCells(unit)
        self.cells = {word: word for word in (WORK, REST, OFF, ANY)}
        codes: list[Duty | RestKind] = [*cells.duties, *cells.rests]
        sets: list[Subunit | Shift] = [*cells.subunits, *cells.shifts]
        self.cells |= {thing.code: ref_of(thing) for thing in codes}
        self.sets = {cells.selector(thing): ref_of(thing) for thing in sets}
        self.exact: set[str] = set()  # the exact references that were needed, which no form can show
        self.people: dict[str, Group | Staff] = {
            ref_of(one): one for one in (*cells.groups, *unit.staff.all())
        }
        self.named: dict[str, list[str]] = defaultdict(list)
        for ref, one in self.people.items():
            self.named[one.name].append(ref)

    def with_refs(self, rule: Rule) -> Rule:
        fields: dict[str, Any] = {}
        for name, selector in vars(rule).items():
            if selector is not None and name in CELL_FIELDS:
                fields[name] = self._cell_refs(selector)
            elif selector is not None and name in STAFF_FIELDS:
                fields[name] = tuple(ref for word in selector for ref in self.named[word])
        if isinstance(rule, Pattern):
            fields["sequence"] = tuple(map(self._cell_refs, rule.sequence))
        return replace(rule, **fields)

    def scope(self, refs: Refs | None) -> dict[str, Group | Staff] | None:
        """The `group` or `person` field that limits a rule to these people, or None if neither can."""
        if refs is None:
            return {}
        if len(refs) != 1:
            return None
        one = self.people[refs[0]]
        return {"group" if isinstance(one, Group) else "person": one}

    def _cell_refs(self, selector: Words) -> Refs:
        refs = []
        for word in selector:
            if ref := self.sets.get((word,)) or self.cells.get(word):
                refs.append(ref)
            else:
                refs += self._code_by_code(self.problem.cells(word))
        return tuple(dict.fromkeys(refs))

    def _code_by_code(self, meant: Mask) -> Iterator[str]:
        """A row's reference also matches the days that have it as a part, so some codes need exact ones."""
        problem, left = self.problem, meant.copy()
        halves = {rest.code: self.cells[rest.half_of] + HALF for rest in problem.rests if rest.half_of}
        for index in meant.nonzero()[0].tolist():
            code = problem.codes[index]
            if code in self.cells and not (problem.cells(code) & ~meant).any():
                left &= ~problem.cells(code)
                yield self.sets.get((code,)) or self.cells[code]
        for index in left.nonzero()[0].tolist():
            parts = (problem.codes[part] for part in problem.part_minutes.get(index, [index]))
            ref = exact_ref(halves.get(part) or self.cells[part] for part in parts)
            self.exact.add(ref)
            yield ref


def _row(unit: Unit, entry: Entry, weight: float | None, **details: Any) -> UnitRule:
    return UnitRule(unit=unit, kind=entry.kind, settings=entry.dump(), weight=_decimal(weight), **details)


def _decimal(weight: float | Decimal | None) -> Decimal | None:
    return None if weight is None else Decimal(f"{weight:.3f}")
