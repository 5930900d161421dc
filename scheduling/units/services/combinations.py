"""Choosing the days of two parts that a run may place."""

from collections.abc import Collection, Iterable
from contextlib import suppress

from django.db import transaction

from scheduling.codes.parts import CodeError
from scheduling.models.units import Combination, Duty, Shift
from scheduling.units.selectors.combinations import combinations_with, in_order, placed_beside
from scheduling.units.selectors.deletion import deletion_blockers
from scheduling.units.selectors.two_parts import day_of_two_parts


@transaction.atomic
def place_combination(one: Duty, other: Duty) -> Combination:
    """Lets a run put these two duties on one day. Raises CodeError."""
    row = day_of_two_parts(one, other)
    row.placed = True
    row.save()
    return row


def stop_placing(row: Combination) -> None:
    """Leaves a day of two parts for use by hand. Its row stays for as long as a request names it."""
    if deletion_blockers(row):
        row.placed = False
        row.save(update_fields=["placed"])
    else:
        row.delete()


@transaction.atomic
def place_standby(standby: Shift, beside: Collection[Duty | None]) -> None:
    """Lets a run put this standby beside these duties and no others. None stands for a day off."""
    before, own = placed_beside(standby), list(standby.duties.all())
    if (None in beside) != (None in before):
        standby.duties.update(placed=Duty.Placed.WITH_DEMAND if None in beside else Duty.Placed.BY_HAND)
    for row in combinations_with(own) & combinations_with(filter(None, before - set(beside))):
        stop_placing(row)
    for other in (duty for duty in beside if duty and duty not in before):
        for duty in own:
            place_combination(duty, other)


def reorder_combinations(duties: Iterable[Duty]) -> None:
    """Keeps the days that have these duties in the order of their codes, after their times have changed."""
    for row in combinations_with(duties):
        with suppress(CodeError):
            if (ordered := in_order(row.first, row.second)) != (row.first, row.second):
                row.first, row.second = ordered
                row.save()
