"""A unit's days of two parts, and which of its codes a run leaves for use by hand."""

from collections.abc import Collection, Iterable

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from scheduling.codes.parts import CodeError, with_parts
from scheduling.models.units import Combination, Duty, Shift
from scheduling.units.selectors.vocabulary import bare_problem


def in_order(one: Duty, other: Duty) -> tuple[Duty, Duty]:
    """The two duties in the order of their day's code. Raises CodeError if they cannot be one day."""
    if one == other:
        raise CodeError(_("Choose two different duties."))
    problem = bare_problem({one.shift, other.shift}, sorted((one, other), key=lambda duty: duty.pk))
    parts = with_parts(problem, (one.code, other.code))[0].duties[-1].parts
    return (one, other) if parts[0] == one.code else (other, one)


def combinations_with(duties: Iterable[Duty]) -> QuerySet[Combination]:
    duties = list(duties)
    rows = Combination.objects.filter(Q(first__in=duties) | Q(second__in=duties))
    return rows.select_related("first__shift", "second__shift")


def placed_beside(standby: Shift) -> set[Duty | None]:
    """The duties beside which a run may put this standby, with None for a day off."""
    own = list(standby.duties.all())
    placed = combinations_with(own).filter(placed=True)
    found: set[Duty | None] = {duty for row in placed for duty in (row.first, row.second) if duty not in own}
    return found | {None for duty in own if duty.placed != Duty.Placed.BY_HAND}


def lacks_demand(duty: Duty, needed: Collection[int]) -> bool:
    """Whether the lack of demand keeps a run from placing it. Where nothing has demand, it keeps out nothing.

    `needed` are the ids of the duties that have demand.
    """
    return bool(needed) and duty.pk not in needed and duty.placed != Duty.Placed.ALWAYS


def is_by_hand(row: Duty | Combination, needed: Collection[int]) -> bool:
    """Whether a run places it only where a request or a pin asks for it."""
    if isinstance(row, Duty):
        return row.placed == Duty.Placed.BY_HAND or lacks_demand(row, needed)
    standby = (duty for duty in (row.first, row.second) if duty.shift.kind == Shift.Kind.STANDBY)
    return not row.placed or any(lacks_demand(duty, needed) for duty in standby)
