"""What stands in the way of deleting a row, and what would go with it."""

from collections import Counter
from collections.abc import Iterable

from django.contrib.admin.utils import NestedObjects
from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model
from django.utils.translation import gettext as _

from scheduling.models.demand import Demand
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.rules import UnitRule
from scheduling.models.runs import Run
from scheduling.models.staff import Group, HistoryDay, Staff, StandingLimit
from scheduling.models.units import Duty, RestKind, Shift, Subunit, Unit
from scheduling.selectors.rules import rules_using

# Rows that a person would miss. The rest are bookkeeping.
WORTH_NAMING = (Staff, Duty, Demand, Request, StandingLimit, HistoryDay, UnitRule, Run, Roster)


def obstacles(row: Model) -> list[str]:
    """Everything that must be changed or removed before this row can go."""
    collector = _collect(row)
    kept = [other.roster if isinstance(other, RosterRow) else other for other in collector.protected]
    reasons = _counted(other for other in kept if not isinstance(other, UnitRule))
    if isinstance(row, Shift | Duty | Subunit | RestKind | Group | Staff):
        reasons += [_("the rule “%(rule)s”") % {"rule": label} for label in dict.fromkeys(rules_using(row))]
    if isinstance(row, Subunit):
        # Having no subunits means being allowed in all of them, so nobody's list may be emptied by the way.
        reasons += _counted(row.staff.all())
    if isinstance(row, Unit) and row.runs.filter(job__state__in=("queued", "running")).exists():
        reasons.append(_("a run that has not finished"))
    return reasons


def dependants(row: Model) -> list[str]:
    """What would be deleted with this row, as "3 duties"."""
    found = [other for others in _collect(row).model_objs.values() for other in others if other != row]
    return _counted(other for model in WORTH_NAMING for other in found if isinstance(other, model))


def _collect(row: Model) -> NestedObjects:
    collector = NestedObjects(using=DEFAULT_DB_ALIAS)
    collector.collect([row])
    return collector


def _counted(rows: Iterable[Model]) -> list[str]:
    counts = Counter(row._meta for row in rows)
    return [f"{n} {meta.verbose_name if n == 1 else meta.verbose_name_plural}" for meta, n in counts.items()]
