"""Reads "D (whole shift)", which tells a shift from the duty that has the same code."""

import re

from scheduling.imports.selectors import WHOLE_SHIFT
from scheduling.models.units import Shift, Unit
from scheduling.sheets.matching import Matcher
from scheduling.sheets.text import same

MARKED = re.compile(r"(.+?)\s*\(([^()]+)\)")


class WholeShifts:
    def __init__(self, unit: Unit | None) -> None:
        shifts = list(unit.shifts.all()) if unit else []
        self._by_code = Matcher((shift.code, shift) for shift in shifts)
        self._by_name = Matcher((shift.name, shift) for shift in shifts if shift.name)

    def named(self, text: str) -> Shift | None:
        """The shift with that code or name."""
        return self._by_code.find(text) or self._by_name.find(text)

    def marked(self, text: str) -> Shift | None:
        """The shift that the text names, if it is marked as a whole one."""
        parts = MARKED.fullmatch(text)
        return (
            self.named(parts[1])
            if parts and same(parts[2]) in ("whole shift", same(str(WHOLE_SHIFT)))
            else None
        )
