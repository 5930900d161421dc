"""What other features' pages show of swaps."""

from django import template

from scheduling.models.rosters import Roster
from scheduling.models.swaps import Swap
from scheduling.swaps.selectors.options import answerable_by
from scheduling.swaps.selectors.undone import swap_reversals

register = template.Library()


@register.simple_tag(takes_context=True)
def swaps_to_answer(context: template.Context) -> int:
    """The number of swaps to answer, for the portal's tab bar.

    It reuses the Swaps page's list if there is one.
    """
    return len(context["to_answer"] if "to_answer" in context else answerable_by(context["staff"]))


@register.inclusion_tag("swaps/undone.html")
def undone_swaps(draft: Roster, in_force: Roster | None) -> dict[str, list[Swap]]:
    """Warns of the approved swaps that publishing the draft would undo."""
    return {"undone_swaps": swap_reversals(draft, in_force).undone}
