"""A unit's roles, and when they are needed."""

from collections.abc import Mapping, Sequence

from scheduling.models.demand import Role
from scheduling.models.units import Duty, Shift, Unit
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.demand_spans import duties_of

RoleShifts = Sequence[tuple[Role, Sequence[Shift]]]


def role_shifts(unit: Unit) -> RoleShifts:
    """Each role with its shifts. One that has since become standby or other work has no role."""
    return [
        (role, [shift for shift in role.shifts.all() if shift.kind == Shift.Kind.WORK])
        for role in unit.roles.select_related("group").prefetch_related("shifts")
    ]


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
