"""The swaps that concern a person or a unit."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping

from django.db.models import Exists, OuterRef, Q, QuerySet

from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.swaps import Swap, SwapQuerySet
from scheduling.models.units import Unit
from scheduling.rosters.selectors.versions import Identity, PersonDays


def own_swaps(staff: Staff) -> QuerySet[Swap]:
    return _swaps().filter(Q(asker=staff) | Q(colleague=staff))


def asked_of(staff: Staff) -> QuerySet[Swap]:
    """The swaps and offers that still wait for this person to accept."""
    return open_to(staff).open_on(staff.unit.hospital.today()).filter(state=Swap.State.OFFERED)


def open_to(staff: Staff) -> SwapQuerySet:
    """The swaps that the person was asked for and the open offers in their rosters, in any state."""
    in_that_roster = RosterRow.objects.filter(
        staff=staff,
        roster__state=Roster.State.PUBLISHED,
        roster__unit=OuterRef("unit"),
        roster__start__lte=OuterRef("day"),
        roster__end__gte=OuterRef("day"),
    )
    return _swaps().filter(Q(colleague=staff) | Q(Exists(in_that_roster), is_offer=True)).exclude(asker=staff)


def awaiting_approval(unit: Unit) -> QuerySet[Swap]:
    accepted = _swaps().filter(unit=unit, state=Swap.State.ACCEPTED)
    return accepted.open_on(unit.hospital.today()).order_by("day", "pk")


def still_as_agreed(swap: Swap, lines: Mapping[Identity, PersonDays]) -> bool:
    def code(staff_id: int, day: dt.date) -> str | None:
        return lines[staff_id].codes.get(day) if staff_id in lines else None

    return all(
        code(swap.asker_id, day) == term.asker_code
        and (swap.colleague_id is None or code(swap.colleague_id, day) == term.colleague_code)
        for day, term in swap.terms.items()
    )


def _swaps() -> SwapQuerySet:
    return Swap.objects.select_related("unit__hospital", "asker", "colleague")
