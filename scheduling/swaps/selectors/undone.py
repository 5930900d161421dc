"""Which approved swaps a version of a roster undoes, and which undone ones it brings back."""

from __future__ import annotations

import datetime as dt
from typing import NamedTuple

from django.db.models import F

from scheduling.models.rosters import Roster
from scheduling.models.swaps import Swap
from scheduling.rosters.selectors.versions import Identity, days_by_identity, descends_from
from scheduling.swaps.selectors.exchanges import Exchanges
from scheduling.units.selectors.published import problem_of

Cell = tuple[Identity | None, dt.date]
Codes = dict[Cell, str]


class Reversals(NamedTuple):
    undone: list[Swap]
    restored: list[Swap]


def swap_reversals(roster: Roster, replaced: Roster | None) -> Reversals:
    """Finds the approved swaps that publishing `roster` in place of `replaced` undoes or restores.

    A draft that was not made from `replaced` undoes every swap that it lacks. One that was made from it
    undoes a swap only by giving somebody back the work that they gave away. So a sick call by the colleague
    who took the shift does not undo it.
    """
    decided = roster.unit.swaps.filter(
        state__in=(Swap.State.APPROVED, Swap.State.UNDONE), day__range=(roster.start, roster.end)
    )
    newest_first = decided.order_by(F("approved_at").desc(nulls_last=True), "-pk")
    swaps = list(newest_first.select_related("asker", "colleague"))
    found = Reversals([], [])
    if not swaps:
        return found
    new, old = _codes_of(roster), _codes_of(replaced) if replaced else {}
    is_unrelated = replaced is None or not descends_from(roster, replaced)
    problem = problem_of(roster)
    exchanges = Exchanges(problem)
    duties = {code for code in problem.codes if exchanges.shift_in(code)}
    # Each swap that still holds is reversed in `codes`, newest first. For a shift that was passed on twice,
    # the earlier swap is then compared with the cells as it left them.
    codes = dict(new)
    for swap in swaps:
        before, after = _exchange(swap, exchanges)
        is_held = all(codes.get(cell) == code for cell, code in after.items())
        is_touched = any(new.get(cell) != old.get(cell) for cell in after)
        if swap.state == Swap.State.UNDONE:
            if not (is_held and is_touched):
                continue
            found.restored.append(swap)
        elif is_touched and not is_held:
            works_again = any(
                codes.get(cell) in duties and (codes[cell] == code or after[cell] not in duties)
                for cell, code in before.items()
                if code in duties
            )
            if is_unrelated or works_again:
                found.undone.append(swap)
                continue
        codes |= before
    return found


def _codes_of(roster: Roster) -> Codes:
    return {
        (who, day): code for who, line in days_by_identity(roster).items() for day, code in line.codes.items()
    }


def _exchange(swap: Swap, exchanges: Exchanges) -> tuple[Codes, Codes]:
    """The swap's cells before it was made, and after."""
    before: Codes = {}
    after: Codes = {}
    for day, term in swap.terms.items():
        for staff_id, own, other in (
            (swap.asker_id, term.asker_code, term.colleague_code),
            (swap.colleague_id, term.colleague_code, term.asker_code),
        ):
            before[staff_id, day], after[staff_id, day] = own, exchanges.after(own, other) or other
    return before, after
