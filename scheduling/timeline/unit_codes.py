"""What a unit's codes and dates mean: in its published roster, or as they are set up now if it has none."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import cache

from scheduling.codes.meanings import Meaning
from scheduling.models.units import Unit
from scheduling.timeline.cells import CellMaker
from scheduling.timeline.pieces import plain_code
from scheduling.units.selectors.holidays import holidays_between
from scheduling.units.selectors.published import RosterCodes, codes_by_roster, published_rosters
from scheduling.units.selectors.vocabulary import bare_problem
from solvers.problem import WEEKDAYS, Shift


class UnitCodes:
    """For some units, from `first` to `last`. Each thing is read when it is first needed."""

    def __init__(self, unit_ids: Collection[int], first: dt.date, last: dt.date) -> None:
        self.first, self.last = first, last
        self.units = Unit.objects.select_related("hospital").in_bulk(unit_ids)
        rosters = published_rosters(None, first, last).filter(unit__in=unit_ids)
        self._published: dict[int, list[RosterCodes]] = defaultdict(list)
        for codes in codes_by_roster(list(rosters.values_list("pk", flat=True))).values():
            self._published[codes.unit_id].append(codes)
        self._makers: dict[int, CellMaker] = {}  # by the id of the problem
        self.present = cache(self._present)
        self.weekend = cache(lambda unit_id, date: self.maker(unit_id, date).weekend_of(date))

    def codes(self, unit_id: int, date: dt.date) -> RosterCodes:
        held = self._published[unit_id]
        found = next((each for each in held if 0 <= each.problem.day_of(date) < each.problem.days), None)
        return found or self.present(unit_id)

    def maker(self, unit_id: int, date: dt.date) -> CellMaker:
        return self._maker(self.codes(unit_id, date))

    def meaning(self, unit_id: int, date: dt.date, code: str) -> Meaning:
        """A code that the unit no longer has is plain work, with no usual times."""
        for read in (lambda: self.maker(unit_id, date), lambda: self._maker(self.present(unit_id))):
            known = read().meanings
            plain = known.get(plain_code(code))
            if (found := known.get(code, plain)) and found.shift:
                is_role = plain and plain.shift == found.shift
                return replace(found, code=code, title=plain.title if plain and is_role else found.title)
        return Meaning(code, code, Shift(code or "?", 0))

    def _maker(self, codes: RosterCodes) -> CellMaker:
        if id(codes.problem) not in self._makers:
            zone = self.units[codes.unit_id].hospital.timezone
            self._makers[id(codes.problem)] = CellMaker(codes.unit_id, codes.problem, zone)
        return self._makers[id(codes.problem)]

    def _present(self, unit_id: int) -> RosterCodes:
        unit = self.units[unit_id]
        problem = replace(
            bare_problem(unit.shifts.all(), list(unit.duties.select_related("shift", "subunit"))),
            start=self.first,
            holidays=tuple(holidays_between(unit, self.first, self.last)),
            weekend=tuple(WEEKDAYS[day] for day in unit.weekend),
        )
        return RosterCodes(unit_id, problem, {}, frozenset())
