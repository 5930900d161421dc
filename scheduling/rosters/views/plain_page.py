"""What a read-only user's page shows of a published roster."""

from collections.abc import Collection

from django.utils.functional import cached_property

from scheduling.models.rosters import Roster
from scheduling.rosters.grid.month import GridRow
from scheduling.rosters.grid.plain import PlainMonth
from scheduling.rosters.views.grid_html import GridHtml
from scheduling.rosters.views.page import RosterPage


class PlainGridHtml(GridHtml):
    def row(self, row: GridRow, pins: Collection[int], earlier: dict[int, str]) -> str:
        return self.plain_row(row)


class PlainPage(RosterPage):
    def __init__(self, roster: Roster) -> None:
        super().__init__(roster)
        self.month, self.earlier = PlainMonth.of(self.month), None

    @cached_property
    def html(self) -> GridHtml:
        return PlainGridHtml(self.month)
