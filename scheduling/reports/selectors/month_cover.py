"""A month's hours planned and worked by group, and its unfilled, bank and agency shifts."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from scheduling.reports import figures as keys
from scheduling.rosters.needs.day import DayCover, RosterCover
from scheduling.rosters.needs.places import Place
from scheduling.rosters.needs.plan import LineSet, Who
from scheduling.rosters.needs.presence import VisitorGroups
from scheduling.timeline.day_sheets import DaySheets, GridDays
from scheduling.timeline.pieces import CALL_OUT, EXTRA, Piece, pieces_of, plain_code

Days = defaultdict[str, NDArray[np.float64]]  # one unit's sums by key, each by the day of the month
Covers = Mapping[int, Mapping[dt.date, DayCover]]  # by unit id and date


@lru_cache(maxsize=4096)
def fill_key(measure: str, is_night: bool, who: Who) -> str:
    return json.dumps([measure, is_night, *who])


class Grades:
    """The group under which a shift of one roster is reported, which is the one that its demand names."""

    def __init__(self, cover: RosterCover) -> None:
        self.plan, self.presence = cover.plan, cover.presence
        needed = (self.plan.works[place[0]] for kind in self.plan.figures["needed"] for place in kind)
        self.has_demand = any(work.shift.kind == "work" for work in needed)
        self._every_line = frozenset(range(len(self.plan.lines)))
        self._found: dict[tuple[LineSet, str], Who] = {}

    def lines_of_row(self, position: int) -> LineSet:
        return self.plan.counting(position, self._every_line)

    def lines_of(self, staff_id: int) -> LineSet:
        """The lines of the demand that count this person, whatever they work."""
        if (position := self.presence.positions.get(staff_id)) is not None:
            return self.lines_of_row(position)
        groups = self.presence.changes.groups.get(staff_id, VisitorGroups())
        return frozenset(line.number for line in self.plan.lines if groups.is_among(line.who))

    def who(self, own: LineSet, code: str) -> Who:
        """On a shift that asks for nobody like them, people stay in the group that they have on others."""
        if (own, code) not in self._found:
            parts = self.plan.parts_of(code) or self.plan.parts_of(plain_code(code))
            here = own.intersection(parts[0][1] if parts else ())
            self._found[own, code] = self.plan.grade(self.plan.lines[each] for each in sorted(here or own))
        return self._found[own, code]


def count_cover(sheets: DaySheets, covers: Covers, sums: Mapping[int, Days]) -> None:
    """Adds to the sums of each unit that `covers` has."""
    grades: dict[int, Grades] = {}
    for unit_id, days in covers.items():
        by_roster = defaultdict(list)
        for day in days.values():
            by_roster[day.roster].append(day)
        for roster, its_days in by_roster.items():
            grades[roster.roster_id] = Grades(roster)
            _count_needs(its_days, grades[roster.roster_id], sums[unit_id])
    for grid in sheets.grids:
        if grid.roster_id in grades and grades[grid.roster_id].has_demand:
            _count_cells(grid, grades[grid.roster_id], sums[grid.codes.unit_id])

    def add(pieces: Iterable[Piece], times: int) -> None:
        for piece in pieces:
            day = covers.get(piece.unit_id, {}).get(piece.date)
            if day and piece.kind in ("work", CALL_OUT) and (known := grades[day.roster_id]).has_demand:
                who = known.who(known.lines_of(piece.staff_id or 0), piece.code)
                key = fill_key(keys.WORKED, piece.shift.night, who)
                sums[piece.unit_id][key][piece.date.day - 1] += times * piece.minutes

    for staff_id, recorded in sheets.records.items():
        for date, records in recorded.items():
            cells = sheets.cells.on(staff_id, date)
            real = pieces_of(staff_id, date, cells, records)
            add(pieces_of(staff_id, date, cells), -1)
            add(real, 1)
            for piece in real:
                if piece.tag and piece.actual and piece.actual.kind == EXTRA and piece.unit_id in covers:
                    sums[piece.unit_id][keys.shifts_of(piece.tag)][date.day - 1] += 1


def _count_needs(days: list[DayCover], grades: Grades, sums: Days) -> None:
    alike = defaultdict(list)  # Days of one kind share their list of places.
    for day in days:
        column = day.date.day - 1
        alike[id(day.needed)].append(day)
        for gap in day.gaps:
            sums[keys.shifts_of(keys.UNFILLED)][column] += 1
            sums[keys.BELOW_MINIMUM][column] += gap.is_minimum
            sums[keys.UNFILLED][column] += 0 if gap.shift.kind == "standby" else gap.minutes
    for same in alike.values():
        columns = [day.date.day - 1 for day in same]
        sums[keys.PUBLISHED][columns] = 1
        sums[keys.WITHOUT_DEMAND][columns] = not grades.has_demand
        for key, minutes in _planned(same[0].needed).items():
            sums[key][columns] += minutes
    wanted = {day.day: day.date.day - 1 for day in days}
    for _id, booked, code, numbers in grades.plan.figures["bookings"]:
        for work, _lines in grades.plan.parts_of(code) if booked in wanted else ():
            sums[keys.shifts_of(keys.AGENCY)][wanted[booked]] += 1
            sums[keys.AGENCY][wanted[booked]] += 0 if work.shift.kind == "standby" else work.minutes
            if work.shift.kind == "work" and grades.has_demand:
                key = fill_key(keys.WORKED, work.shift.night, grades.who(frozenset(numbers), work.code))
                sums[key][wanted[booked]] += work.minutes


def _planned(places: Iterable[Place]) -> dict[str, int]:
    found: dict[str, int] = defaultdict(int)
    for place in places:
        if place.shift.kind == "work":
            found[fill_key(keys.PLANNED, place.shift.night, place.who)] += place.minutes
    return found


def _count_cells(grid: GridDays, grades: Grades, sums: Days) -> None:
    """Rows that count on the same lines are taken together, through a table of each code's minutes."""
    alike = defaultdict(list)
    for index, row in enumerate(grid.rows):
        alike[grades.lines_of_row(row.position)].append(index)
    columns = slice(grid.first.day - 1, grid.first.day - 1 + grid.cells.shape[1])
    for own, rows in alike.items():
        cells = grid.cells[rows]
        tables: dict[str, NDArray[np.int64]] = defaultdict(lambda: np.zeros(len(grid.meanings), np.int64))
        for code in set(cells.ravel().tolist()):
            for part in grid.meanings[code].parts:
                if part.shift and part.kind == "work":
                    key = fill_key(keys.WORKED, part.shift.night, grades.who(own, part.code))
                    tables[key][code] += part.minutes
        for key, table in tables.items():
            sums[key][columns] += table[cells].sum(axis=0)
