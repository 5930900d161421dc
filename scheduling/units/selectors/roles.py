"""When a unit's roles are needed."""

from collections.abc import Mapping, Sequence

from scheduling.models.units import Duty, Shift
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.demand_spans import duties_of


def staffed_shifts(levels: Mapping[DemandTarget, StaffingLevel], duties: Sequence[Duty]) -> set[Shift]:
    """The shifts that one day's figures ask somebody for, and do not close with a maximum of 0."""
    asked: set[Duty] = set()
    closed: set[Duty] = {duty for duty in duties if duty.placed == Duty.Placed.BY_HAND}
    for need, level in levels.items():
        if level.minimum or level.ideal:
            asked.update(duties_of(need.work, duties))
        elif level.maximum == 0 and need.group is None:
            closed.update(duties_of(need.work, duties))
    return {duty.shift for duty in asked - closed}
