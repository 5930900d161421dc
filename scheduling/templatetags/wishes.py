"""What the list of a roster's unmet wishes needs, to ask what one would take."""

from django import template

from scheduling.models.rosters import Roster
from scheduling.rosters.grid.wishes import UnmetWish
from scheduling.wishes.selectors.enquiries import wish_key

register = template.Library()
register.filter("wish_key", wish_key)


@register.filter
def can_still_be_met(wish: UnmetWish, roster: Roster) -> bool:
    is_gone = roster.is_published and wish.problem.dates[wish.days[-1]] < roster.unit.hospital.today()
    return roster.state != Roster.State.SUPERSEDED and not is_gone
