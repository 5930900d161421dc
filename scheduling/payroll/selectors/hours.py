"""What payroll holds for any dates: locked figures where days are locked, and a fresh count elsewhere."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from scheduling.models.hours import PayBand
from scheduling.models.payroll import LockedPeriod
from scheduling.models.periods import spans
from scheduling.models.units import Unit
from scheduling.payroll.figures import Line, Person
from scheduling.payroll.selectors.counting import count_hours
from scheduling.payroll.selectors.locked import locked_lines
from scheduling.payroll.selectors.terms import Terms, present_terms
from scheduling.units.selectors.locked_days import locked_periods


@dataclass
class Hours:
    lines: list[Line] = field(default_factory=list)  # one for each person in each unit
    columns: set[str] = field(default_factory=set)  # the figures to list even where they are all 0
    bands: list[PayBand] = field(default_factory=list)


def hours_between(units: Collection[Unit], first: dt.date, last: dt.date) -> Hours:
    """These units' hours, without adjustments. Read only the lines' totals."""
    periods = list(locked_periods([unit.pk for unit in units], first, last))
    found, parts = Hours(), []
    for period, lines in locked_lines(periods, first, last).items():
        parts.append((period.first, lines))
        found.columns.update(period.columns)
        found.bands += Terms.from_json(period.terms).bands
    for (begins, ends), group in _open_stretches(units, periods, first, last).items():
        terms = present_terms(group, begins, ends)
        for unit_id, counted in count_hours(terms, begins, ends, by_day=False).items():
            parts.append((begins, counted.lines))
            found.columns |= counted.columns
            found.bands += terms[unit_id].bands
    joined: dict[tuple[int, Person], Line] = {}
    for _begins, lines in sorted(parts, key=lambda part: part[0]):
        for line in lines:  # The latest name and number hold.
            earlier = joined.get((line.unit_id, line.person))
            joined[line.unit_id, line.person] = (
                replace(line, days=earlier.days | line.days) if earlier else line
            )
    found.lines = list(joined.values())
    return found


def _open_stretches(
    units: Collection[Unit], periods: Sequence[LockedPeriod], first: dt.date, last: dt.date
) -> dict[tuple[dt.date, dt.date], list[Unit]]:
    """Each stretch of days that are not locked, with the units that have it."""
    locked = defaultdict(set)
    for period in periods:
        locked[period.unit_id].update(period.dates)
    dates = {first + dt.timedelta(day) for day in range((last - first).days + 1)}
    found = defaultdict(list)
    for unit in units:
        for stretch in spans(dates - locked[unit.pk]):
            found[stretch].append(unit)
    return found
