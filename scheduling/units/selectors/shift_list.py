"""The duties, rests and days of two parts on the shifts page, each with why a run does not place it."""

from collections.abc import Collection
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.catalogue.given_rests import giving, in_rotas
from scheduling.models.units import Combination, Duty, RestKind, Shift, Unit
from scheduling.units.selectors.codes import tone_of, tones_by_shift
from scheduling.units.selectors.combinations import is_by_hand, lacks_demand
from scheduling.units.selectors.demand import duties_in_demand
from scheduling.units.selectors.rules import chosen_rules
from scheduling.units.selectors.vocabulary import UnitCells, ref_of


class ListedCode(NamedTuple):
    row: Duty | Combination
    tone: str
    note: str
    needs_demand: bool  # whether demand is all that it lacks


def listed_codes(unit: Unit) -> tuple[list[ListedCode], list[ListedCode]]:
    """The duties, and the days of two parts that the unit lets a run place."""
    needed = set().union(*map(duties_in_demand, unit.demand_settings.all()))
    tones = tones_by_shift(unit)
    days = list(unit.combinations.filter(placed=True).select_related("first__shift", "second__shift"))
    parts = {duty for row in days for duty in (row.first, row.second)}
    duties = unit.duties.select_related("shift", "subunit")
    return (
        [ListedCode(duty, tone_of(duty, tones), *_note(duty, needed, duty in parts)) for duty in duties],
        [ListedCode(row, tone_of(row.first, tones), *_note(row, needed)) for row in days],
    )


def rests_without_a_rule(unit: Unit) -> list[RestKind]:
    """The rests that a run would place, if only a rule gave them."""
    rests = list(unit.rest_kinds.filter(fixed=False, placed=RestKind.Placed.WITH_RULE))
    rules = chosen_rules(unit, UnitCells(unit).vocabulary()) if rests else []
    return [rest for rest in rests if not (giving(ref_of(rest), rules) or in_rotas(ref_of(rest), rules))]


def _note(row: Duty | Combination, needed: Collection[int], is_part: bool = False) -> tuple[str, bool]:
    if not is_by_hand(row, needed):
        return "", False
    if isinstance(row, Combination):
        return _("Its standby has no demand yet, so it is for use by hand."), True
    may_be_placed = row.placed != Duty.Placed.BY_HAND or (is_part and row.shift.kind == Shift.Kind.STANDBY)
    if may_be_placed and lacks_demand(row, needed) and row.shift.kind != Shift.Kind.OTHER:
        return _("It has no demand yet, so it is for use by hand."), True
    return (_("A run places it only beside another duty.") if is_part else _("For use by hand.")), False
