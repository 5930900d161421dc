"""What people worked just before a period, and their shifts on other published rosters."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from scheduling.catalogue.clock import span_of
from scheduling.models.rosters import RosterRow
from scheduling.models.staff import HistoryDay, Staff
from scheduling.units.selectors.published import published_rosters
from scheduling.units.selectors.vocabulary import UnitCells, solver_shift
from solvers.problem import OFF, Shift

# No rule of the catalogue looks further back.
HISTORY_DAYS = 28


class KnownDay(NamedTuple):
    unit_id: int
    code: str
    shift: Shift | None = None  # None for a day not worked
    absent: bool = False

    @property
    def precedence(self) -> tuple[bool, bool]:
        """Ranks two units' entries for a day of a loan.

        A shift wins, then the entry that is not an absence.
        """
        return self.shift is not None, not self.absent


KnownDays = dict[dt.date, KnownDay]


def known_days(unit_id: int, staff: Sequence[Staff], start: dt.date, days: int) -> dict[int, KnownDays]:
    """Each person's published and entered days, by staff id, up to the day after the period.

    What this unit has published for the period itself is left out.
    """
    ids, after = [person.pk for person in staff], start + dt.timedelta(days)
    published: dict[int, KnownDays] = defaultdict(dict)
    for staff_id, date, day in _published(ids, start - dt.timedelta(HISTORY_DAYS), after):
        replaced = day.unit_id == unit_id and start <= date < after
        rival = published[staff_id].get(date)
        if not replaced and (rival is None or day.precedence >= rival.precedence):
            published[staff_id][date] = day
    known: dict[int, KnownDays] = {staff_id: {} for staff_id in ids}
    entered = HistoryDay.objects.filter(staff__in=ids, date__lt=start)
    for row in entered.select_related("staff", "duty__shift", "rest"):
        shift = solver_shift(row.duty.shift) if row.duty else None
        known[row.staff_id][row.date] = KnownDay(
            row.staff.unit_id, row.code, shift, bool(row.rest and row.rest.fixed)
        )
    return {staff_id: known[staff_id] | published[staff_id] for staff_id in ids}


def last_days(person: Staff, known: KnownDays, start: dt.date) -> list[KnownDay]:
    """The person's consecutive known days up to `start`, oldest first."""
    days = []
    while (start := start - dt.timedelta(1)) in known and person.employed_on(start):
        days.append(known[start])
    return days[::-1]


def local_code(day: KnownDay, cells: UnitCells) -> str | None:
    """Translates a known day into the unit's present codes. None for an absence that it has no code for.

    Another unit's shift, or one whose duty has since been renamed, becomes the duty nearest to it in time.
    """
    if day.shift is None:
        if any(rest.code == day.code and rest.fixed == day.absent for rest in cells.rests):
            return day.code
        return None if day.absent else OFF
    if day.unit_id == cells.unit.pk and any(duty.code == day.code for duty in cells.duties):
        return day.code
    worked = day.shift
    nearest = min(cells.duties, key=lambda duty: _distance(solver_shift(duty.shift), worked), default=None)
    return nearest.code if nearest else None


def _distance(one: Shift, other: Shift) -> tuple[int, bool, bool]:
    """How far apart two shifts are in time. The end counts double, since rest is measured from it."""
    here, there = span_of(one), span_of(other)
    minutes = abs(here.start - there.start) + 2 * abs(here.end - there.end) if here and there else 10**6
    return minutes, one.night != other.night, one.code != other.code


def _published(ids: list[int], first: dt.date, last: dt.date) -> Iterable[tuple[int, dt.date, KnownDay]]:
    in_force = published_rosters(None, first, last)
    rows = list(
        RosterRow.objects.filter(staff__in=ids, roster__in=in_force).values_list("roster", "staff", "codes")
    )
    heads = in_force.filter(pk__in={roster_id for roster_id, _staff, _codes in rows}).values_list(
        "pk", "start", "unit", "problem__shifts", "problem__duties", "problem__rests"
    )
    legends = {pk: (start, _legend(*parts)) for pk, start, *parts in heads}
    dates_from = cache(lambda start, count: [start + dt.timedelta(offset) for offset in range(count)])
    for roster_id, staff_id, codes in rows:
        # A roster may have been replaced between the two queries.
        start, legend = legends.get(roster_id, (first, {}))
        for date, code in zip(dates_from(start, len(codes)), codes, strict=True):
            if code in legend and first <= date <= last:
                yield staff_id, date, legend[code]


def _legend(unit_id: int, shifts: Any, duties: Any, rests: Any) -> dict[str, KnownDay]:
    """The meaning of each code in a stored problem, read without parsing its thousands of rules."""
    by_code = {shift["code"]: Shift(**shift) for shift in shifts}
    days = [KnownDay(unit_id, OFF)]
    days += [KnownDay(unit_id, rest["code"], absent=rest.get("fixed", False)) for rest in rests or ()]
    days += [KnownDay(unit_id, duty["code"], by_code[duty["shift"]]) for duty in duties]
    return {day.code: day for day in days}
