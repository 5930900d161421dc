"""What other features' pages show of self-scheduling."""

import datetime as dt
from typing import Any

from django import template

from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.self_scheduling.selectors.rosters import people_with_other_picks
from scheduling.self_scheduling.selectors.windows import (
    State,
    current_windows_of,
    state_of,
    unit_windows,
    with_counts,
)

register = template.Library()


@register.inclusion_tag("self_scheduling/portal_cards.html")
def my_pick_windows(staff: Staff) -> dict[str, Any]:
    return {"staff": staff, "windows": current_windows_of(staff)}


@register.inclusion_tag("self_scheduling/before_a_run.html")
def picks_before_a_run(unit: Unit, first: dt.date, last: dt.date) -> dict[str, Any]:
    windows = with_counts(unit_windows(unit, first, last))
    return {"windows": [(each, state_of(each), (each.start, each.end) != (first, last)) for each in windows]}


@register.inclusion_tag("self_scheduling/since_the_draft.html")
def picks_since(roster: Roster) -> dict[str, Any]:
    """Warns of a window that is still open, and of picks that a draft was not made with."""
    windows = unit_windows(roster.unit, roster.start, roster.end) if roster.is_draft else ()
    waiting = {window: state for window in windows if (state := state_of(window)) != State.PUBLISHED}
    return {
        "still_open": [window for window, state in waiting.items() if state != State.CLOSED],
        "changed": people_with_other_picks(roster) if waiting else 0,
    }
