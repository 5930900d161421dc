"""A person's payroll figures for one day, and their sums and differences.

Figures are minutes or counts, by key, and one that is 0 is left out. Locked periods store them as they are.
"""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from scheduling.timeline.overtime import Thresholds

Figures = Mapping[str, float]
Days = dict[dt.date, Figures]
Person = int | str  # a staff id, or the name in a roster's row that came from a file

ROSTERED, OVERTIME = "rostered", "overtime"
# The keys of these three go on with more after the colon.
BAND = "band:"  # its name
LEAVE_DAYS = "leave_days:"  # the kind's id or 0, a colon, and its name
UNTIMED = "untimed:"  # the shift's place in the roster's list, its paid minutes and its code, between colons
NOT_PAID = (ROSTERED, UNTIMED)  # A change to these alone is no correction.


@dataclass
class Line:
    """One person's days in one unit."""

    unit_id: int
    staff_id: int | None
    name: str
    number: str = ""
    days: Days = field(default_factory=dict)
    thresholds: Thresholds = field(default_factory=Thresholds)

    @property
    def person(self) -> Person:
        return self.staff_id or self.name

    @property
    def total(self) -> dict[str, float]:
        return summed(self.days.values())

    def add(self, date: dt.date, figures: Figures) -> None:
        """Days share their figures, so these are never changed in place."""
        had = self.days.get(date)
        self.days[date] = summed((had, figures)) if had else figures

    def stored_days(self) -> dict[str, Figures]:
        return {date.isoformat(): self.days[date] for date in sorted(self.days)}


def summed(many: Iterable[Figures]) -> dict[str, float]:
    total: dict[str, float] = {}
    for figures in many:
        for key, value in figures.items():
            total[key] = total.get(key, 0) + value
    return {key: exact for key, value in total.items() if (exact := round(value, 6))}  # Days have fractions.


def difference(now: Figures, paid: Figures) -> dict[str, float]:
    """What is still to pay. A kind of leave keeps the name under which it was paid."""
    if now == paid:
        return {}
    kinds = [key for key in paid if key.startswith(LEAVE_DAYS)]
    owed = [{_as_paid(key, kinds): value} for key, value in now.items()]
    found = summed([*owed, {key: -value for key, value in paid.items()}])
    return {key: value for key, value in found.items() if not key.startswith(NOT_PAID)}


def leave_key(kind_id: int | None, name: str) -> str:
    return f"{LEAVE_DAYS}{kind_id or 0}:{name}"


def leave_name(key: str) -> str:
    return key.split(":", 2)[2]


def _as_paid(key: str, paid: list[str]) -> str:
    if key in paid or not key.startswith(LEAVE_DAYS):
        return key
    _start, kind, name = key.split(":", 2)
    same = (each for each in paid if leave_name(each) == name or each.split(":")[1] == kind != "0")
    return next(same, key)
