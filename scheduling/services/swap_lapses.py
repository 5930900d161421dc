"""Ending the swaps that can no longer happen."""

from __future__ import annotations

from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.models.notices import Notice
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.swaps import Swap
from scheduling.selectors.swaps import still_as_agreed
from scheduling.selectors.versions import lines_of
from scheduling.services.notices import tell
from scheduling.sheets.meanings import day_name


def lapse_overtaken(roster: Roster) -> None:
    """End the open swaps whose shifts this newly published version has changed."""
    swaps = roster.unit.swaps.open_on(roster.unit.hospital.today()).filter(
        day__range=(roster.start, roster.end)
    )
    lines = lines_of(roster) if swaps else {}
    for swap in swaps:
        if not still_as_agreed(swap, lines):
            lapse(swap, _("The roster has changed."))


def lapse(swap: Swap, why: str) -> None:
    swap.state, swap.reply = Swap.State.LAPSED, why
    swap.save(update_fields=["state", "reply"])
    tell_of(swap, _("The swap of %(day)s is no longer possible"), swap.asker, swap.colleague)


def tell_of(swap: Swap, subject: str, *people: Staff | None) -> None:
    """Notices name no colleague, so that anonymising a person leaves no trace in other people's."""
    subject %= {"day": day_name(swap.day)}
    path = reverse("portal_swaps")
    tell(Notice(staff=staff, subject=subject, body=swap.reply, path=path) for staff in people if staff)
