"""Where a head nurse changes the things that a cause names."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.codes.demand_keys import read_key
from scheduling.codes.roles import ROLE
from scheduling.models.units import Unit
from scheduling.planning.selectors.to_solve import PINNED
from scheduling.rosters.grid.commitments import CANNOT_WORK, LEAVE
from scheduling.units.selectors.rules import describe
from scheduling.units.selectors.vocabulary import UnitCells


class Pointer(NamedTuple):
    text: str
    url: str = ""


class Pointers:
    """Follows the keys of a cause's rules to the unit's pages. What has been deleted since gets none."""

    def __init__(self, unit: Unit, demand_id: int | None, keys: Iterable[str]) -> None:
        """`keys` are those of all the causes that will be asked about."""
        self.unit, self.demand_id, keys = unit, demand_id, set(keys)
        self.groups, self.rules = {}, {}
        if any(read_key(key).group_id for key in keys):
            self.groups = {group.pk: group for group in unit.groups.all()}
        if any(key.startswith("rule:") for key in keys):
            words = UnitCells(unit).vocabulary()
            self.rules = {row.key: describe(row, words) for row in unit.rules.all() if row.key in keys}

    def of(self, keys: Iterable[str]) -> list[Pointer]:
        return list(dict.fromkeys(pointer for key in keys for pointer in self._for_key(key)))

    def _for_key(self, key: str) -> Iterator[Pointer]:
        kind, unit_id, counted = key.partition("@")[0].partition(":")[0], self.unit.pk, read_key(key)
        if not counted.group_excluded and (group := self.groups.get(counted.group_id or 0)):
            text = _("Choose who is in “%s”") % group
            yield Pointer(text, reverse("group_edit", args=(unit_id, group.pk)))
        if kind == "demand" and self.demand_id:
            yield Pointer(_("Change the demand"), reverse("demand_table", args=(unit_id, self.demand_id)))
        elif kind == "demand":
            yield Pointer(_("Change the demand"), reverse("demand_list", args=(unit_id,)))
        elif rule := self.rules.get(key):
            yield Pointer(_("Change “%s”") % rule.label, reverse("rule_edit", args=(unit_id, rule.row.pk)))
        elif kind == "request" or key in (LEAVE, CANNOT_WORK):
            yield Pointer(_("Open Leave and wishes"), reverse("request_grid", args=(unit_id,)))
        elif kind in ("limit", "subunits") or key.startswith(ROLE):
            yield Pointer(_("Open Staff"), reverse("staff_list", args=(unit_id,)))
        elif key == PINNED:
            yield Pointer(_("Unpin a cell in the grid"))
