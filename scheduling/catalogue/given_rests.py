"""Which rests a unit's rules give, and to whom.

To the solver, a rest that is not fixed is as good as a day off, so it would scatter any that it may.
"""

from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _

from scheduling.catalogue.chosen import ChosenRule
from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.entries.patterns import Rota
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.facts import UnitFacts
from scheduling.catalogue.settings import Input
from solvers.rules import Request, Rule

NOT_GIVEN = "rest_not_given"  # the key of the rules from `only_for_those_given`


def giving(rest: str, rules: Iterable[ChosenRule]) -> list[ChosenRule]:
    """The rules that leave a run to choose the days of this rest. A rota asks for it on days of its own."""
    return [rule for rule in rules if _gives(rule.entry, rest)]


def in_rotas(rest: str, rules: Iterable[ChosenRule]) -> list[ChosenRule]:
    return [rule for rule in rules if isinstance(rule.entry, Rota) and rest in rule.entry.cycle]


def only_for_those_given(rest: str, rules: Sequence[ChosenRule], unit: UnitFacts) -> Iterator[Rule]:
    """Where the rules that give a rest are for some people only, keeps it from the others."""
    scopes = [rule.scope for rule in (*giving(rest, rules), *in_rotas(rest, rules))]
    if "" in scopes:
        return
    if others := tuple(one.name for one in unit.people if not any(unit.is_in(one, ref) for ref in scopes)):
        label = _("{rest} is only for those to whom a rule gives it").format(rest=unit.words.name(rest))
        yield Request(label=label, key=NOT_GIVEN, avoid=unit.words.words(rest), staff=others)


def _gives(entry: Entry, rest: str) -> bool:
    if isinstance(entry, ShiftCount):
        return bool(entry.least) and rest in entry.of
    settings = entry.settings().items()
    return any(each.input is Input.FREE_REST and getattr(entry, name) == rest for name, each in settings)
