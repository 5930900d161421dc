"""A window's period as the run will see it: who may work which shift on each day, and what they picked."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from django.utils.functional import cached_property
from numpy.typing import NDArray

from scheduling.catalogue.chosen import source_of
from scheduling.codes.picks import allowed_cells
from scheduling.models.picks import PickWindow
from scheduling.models.staff import Staff
from scheduling.models.units import Shift
from scheduling.planning.selectors.carry_over import with_absences
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.rosters import with_context
from scheduling.timeline.team import period_staff
from scheduling.timeline.timesheets import hours_balances
from scheduling.units.selectors.vocabulary import ref_of
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Grid, Mask

Picked = Mapping[tuple[int, int], int]  # the shift's id, by row and day
SHUT = -1


class PickLimit(NamedTuple):
    """What a person's picks may add up to, in minutes."""

    due: int
    leave: int
    owed: int  # of their hours account, as far as one roster clears it

    @property
    def to_pick(self) -> int:
        return max(self.due - self.leave + self.owed, 0)


class PickSheet:
    """`staff` are the rows, by default everyone who is with the unit in the period. There must be some."""

    def __init__(self, window: PickWindow, staff: Sequence[Staff] | None = None) -> None:
        self.window, self.unit = window, window.unit
        self.staff = period_staff(self.unit, window.start, window.days) if staff is None else staff
        self.rows = {person.pk: row for row, person in enumerate(self.staff)}
        self.demand = window.demand or self.unit.demand_settings.first()
        self.problem = build_problem(
            self.unit, window.start, window.days, self.demand, self.staff, for_counting=True
        )
        self.shifts = {shift.pk: shift for shift in self.unit.shifts.all()}

    @cached_property
    def masks(self) -> dict[int, Mask]:
        """The codes of each shift that can be picked, by its id.

        Standby cannot. It adds next to no hours, so the limit on picks would not hold for it.
        """
        source = source_of(self.problem)
        assert source is not None
        return {
            pk: self.problem.cells(source.words.words(ref_of(shift)))
            for pk, shift in self.shifts.items()
            if shift.kind != Shift.Kind.STANDBY
        }

    @cached_property
    def codes(self) -> dict[int, NDArray[np.intp]]:
        """By shift id, [row, day]: the plainest code with which the person could work it, or SHUT."""
        allowed = allowed_cells(self.problem)
        fits = {pk: allowed & mask for pk, mask in self.masks.items()}
        return {pk: np.where(fit.any(axis=2), fit.argmax(axis=2), SHUT) for pk, fit in fits.items()}

    def may_work(self, row: int, day: int, shift_id: int) -> bool:
        return shift_id in self.codes and self.codes[shift_id][row, day] != SHUT

    def read_picks(self) -> Picked:
        """The stored picks of the sheet's people, with those that have lapsed."""
        stored = self.window.picks.filter(staff__in=list(self.rows)).values_list("staff", "date", "shift")
        return {(self.rows[pk], self.problem.day_of(date)): shift_id for pk, date, shift_id in stored}

    def standing(self, picked: Picked) -> Picked:
        """The picks, less those that leave, a loan or a new limit has overtaken."""
        return {cell: shift_id for cell, shift_id in picked.items() if self.may_work(*cell, shift_id)}

    def picked_minutes(self, picked: Picked, row: int) -> int:
        own = (shift_id for (its_row, _day), shift_id in self.standing(picked).items() if its_row == row)
        return sum(self.shifts[shift_id].paid_minutes for shift_id in own)

    @cached_property
    def blank(self) -> MonthGrid:
        """The period in its context, with leave and absences and no shifts."""
        problem = self.problem
        rows = [with_absences(problem, row, [OFF] * problem.days) for row in self.rows.values()]
        return with_context(MonthGrid(problem, grid_from_rows(problem, rows)), self.unit, list(self.rows))

    def grid_of(self, picked: Picked) -> Grid:
        grid = self.blank.grid.copy()
        for cell, shift_id in self.standing(picked).items():
            grid[cell] = self.codes[shift_id][cell]
        return grid

    @cached_property
    def pick_limits(self) -> list[PickLimit]:
        """By row."""
        balances = hours_balances(self.unit, self.window.start, list(self.rows)) or {}
        assert self.blank.context is not None
        return [
            PickLimit(
                round(totals.due),
                totals.leave,
                round(min(max(-balances.get(facts.staff_id, 0), 0), facts.weekly_minutes)),
            )
            for totals, facts in zip(self.blank.totals, self.blank.context.people, strict=True)
        ]
