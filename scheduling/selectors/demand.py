"""Which demand line holds on which day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from scheduling.models.demand import HOLIDAY, Demand, DemandSetting
from scheduling.models.staff import Group
from scheduling.models.units import Duty, Shift

# A weekday's number, HOLIDAY, or a single date.
When = int | dt.date


class Need(NamedTuple):
    """Who is counted on what work: a row of the demand table."""

    work: Duty | Shift
    group: Group | None = None
    group_excluded: bool = False


class Level(NamedTuple):
    """How many people: a cell of the demand table."""

    minimum: int | None = None
    ideal: int | None = None
    maximum: int | None = None

    @property
    def in_order(self) -> bool:
        figures = [figure for figure in self if figure is not None]
        return figures == sorted(figures)


DemandTable = dict[Need, dict[When, Level]]


def demand_table(setting: DemandSetting) -> DemandTable:
    table: DemandTable = defaultdict(dict)
    for line in setting.lines.select_related("duty__shift", "duty__subunit", "shift", "group"):
        table[_need(line)][_when(line)] = Level(line.minimum, line.ideal, line.maximum)
    return dict(table)


def demand_by_date(
    setting: DemandSetting, dates: Iterable[dt.date], holidays: Container[dt.date]
) -> Iterator[tuple[Need, Level, list[dt.date]]]:
    """Each need with each of its levels, and the dates on which that level holds."""
    dates = list(dates)
    for need, levels in demand_table(setting).items():
        days: dict[Level, list[dt.date]] = defaultdict(list)
        for date in dates:
            on_holiday = levels.get(HOLIDAY) if date in holidays else None
            if level := levels.get(date) or on_holiday or levels.get(date.weekday()):
                days[level].append(date)
        yield from ((need, level, held) for level, held in days.items() if level != Level())


def _need(line: Demand) -> Need:
    work = line.duty or line.shift
    assert work is not None
    return Need(work, line.group, line.group_excluded)


def _when(line: Demand) -> When:
    when = line.date or line.weekday
    assert when is not None
    return when
