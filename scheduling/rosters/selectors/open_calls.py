"""The undecided sick calls that the roster pages point to."""

from scheduling.models.rosters import Roster
from scheduling.models.sick_calls import SickCall
from scheduling.models.units import Unit
from scheduling.rosters.selectors.rosters import names_of


def open_sick_calls(unit: Unit) -> list[tuple[SickCall, str]]:
    """The unit's sick calls that wait for a decision, each with the person's name."""
    calls = SickCall.objects.filter(roster__unit=unit, state=SickCall.State.OPEN).select_related("roster")
    return [(call, names_of(call.roster)[call.position]) for call in calls]


def sick_call_behind(roster: Roster) -> SickCall | None:
    """The open sick call that this draft is the repair for, if any."""
    if not (roster.is_draft and roster.run_id):
        return None
    return SickCall.objects.filter(run=roster.run_id, state=SickCall.State.OPEN).first()
