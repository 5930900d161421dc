"""Reads a demand setting as a table, and finds the staffing levels that apply on each date."""

import datetime as dt
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduling.models.demand import HOLIDAY, Demand, DemandSetting
from scheduling.models.staff import Group
from scheduling.models.units import Duty, Shift, Unit

# A weekday's number, HOLIDAY, or a single date.
When = int | dt.date


class DemandTarget(NamedTuple):
    """A row of the demand table: a duty or shift, and which people count towards it."""

    work: Duty | Shift
    group: Group | None = None
    group_excluded: bool = False

    def __str__(self) -> str:
        return f"{self.work}, {self.counted}" if self.group else str(self.work)

    @property
    def key(self) -> str:
        people = f"-{'but' if self.group_excluded else 'only'}{self.group.pk}" if self.group else ""
        return f"{self.work._meta.model_name}{self.work.pk}{people}"

    @property
    def is_head_count(self) -> bool:
        """Whether the row sets a number of people, and not a skill mix."""
        return self.group is None or self.group_excluded

    @property
    def counted(self) -> str:
        return self.counting(self.group, self.group_excluded) if self.group else ""

    @staticmethod
    def counting(group: Group, excluded: bool) -> str:
        return (_("everyone but %(group)s") if excluded else _("only %(group)s")) % {"group": group}


class StaffingLevel(NamedTuple):
    """A cell of the demand table: the minimum, ideal and maximum number of people."""

    minimum: int | None = None
    ideal: int | None = None
    maximum: int | None = None

    def __str__(self) -> str:
        if self.minimum is not None and self.minimum == self.maximum:
            return str(self.minimum)
        words = (_("at least %d"), _("ideally %d"), _("at most %d"))
        return ", ".join(
            text % figure for text, figure in zip(words, self, strict=True) if figure is not None
        )

    @property
    def in_order(self) -> bool:
        figures = [figure for figure in self if figure is not None]
        return figures == sorted(figures)


# Stored for a date or for holidays to mean "no demand", since an empty cell would fall back on the weekday's.
NO_LIMIT = StaffingLevel(minimum=0)
DemandTable = dict[DemandTarget, dict[When, StaffingLevel]]


def demand_table(setting: DemandSetting) -> DemandTable:
    table: DemandTable = defaultdict(dict)
    for line in setting.lines.select_related("duty__shift", "duty__subunit", "shift", "group"):
        table[_need(line)][_when(line)] = StaffingLevel(line.minimum, line.ideal, line.maximum)
    return dict(table)


def demand_by_date(
    setting: DemandSetting, dates: Iterable[dt.date], holidays: Container[dt.date]
) -> Iterator[tuple[DemandTarget, StaffingLevel, list[dt.date]]]:
    """Yields each row of the table with each of its staffing levels, and the dates that have it."""
    dates = list(dates)
    for need, levels in demand_table(setting).items():
        days: dict[StaffingLevel, list[dt.date]] = defaultdict(list)
        for date in dates:
            if level := level_on(levels, date, date in holidays):
                days[level].append(date)
        yield from (
            (need, level, held) for level, held in days.items() if level not in (StaffingLevel(), NO_LIMIT)
        )


def duties_in_demand(setting: DemandSetting) -> set[int]:
    """The ids of the duties that need somebody on some day, themselves or as one of their shift's."""
    lines = setting.lines.filter(Q(minimum__gt=0) | Q(ideal__gt=0) | Q(maximum__gt=0))
    return {pk for ids in lines.values_list("duty", "shift__duties").distinct() for pk in ids if pk}


def settings_with_demand(work: Duty | Shift) -> list[DemandSetting]:
    """The settings that have figures for this duty, or for this shift or one of its duties."""
    named = Q(duty=work) if isinstance(work, Duty) else Q(shift=work) | Q(duty__shift=work)
    return list(work.unit.demand_settings.filter(pk__in=Demand.objects.filter(named).values("setting")))


def level_on(levels: dict[When, StaffingLevel], date: dt.date, is_holiday: bool) -> StaffingLevel | None:
    """The date's own level, or else the holidays', or else its weekday's."""
    return levels.get(date) or (levels.get(HOLIDAY) if is_holiday else None) or levels.get(date.weekday())


def needs_to_show(unit: Unit, table: DemandTable) -> list[DemandTarget]:
    """The table's rows in order of shift, with skill mix last.

    A duty with no head count gets an empty row, unless it is other work, which gives no cover.
    """
    rows: list[DemandTarget] = []
    for shift in unit.shifts.prefetch_related("duties__subunit"):
        duties = list(shift.duties.all())
        works: list[Shift | Duty] = [shift, *duties]
        found: list[DemandTarget] = []
        for work in works:
            needs = [need for need in table if need.work == work]
            same_work = (shift, work) if len(duties) == 1 else (work,)
            has_row = any(need.is_head_count and need.work in same_work for need in table)
            if work != shift and not has_row and shift.kind != Shift.Kind.OTHER:
                needs.append(DemandTarget(work))
            found += sorted(needs, key=lambda need: need.group is not None)
        rows += sorted(found, key=lambda need: not need.is_head_count)
    return rows


def single_dates(table: DemandTable) -> dict[dt.date, list[tuple[DemandTarget, StaffingLevel]]]:
    """The dates that have figures of their own, in order."""
    dates: dict[dt.date, list[tuple[DemandTarget, StaffingLevel]]] = defaultdict(list)
    for need, levels in table.items():
        for when, level in levels.items():
            if isinstance(when, dt.date):
                dates[when].append((need, level))
    return dict(sorted(dates.items()))


def _need(line: Demand) -> DemandTarget:
    work = line.duty or line.shift
    assert work is not None
    return DemandTarget(work, line.group, line.group_excluded)


def _when(line: Demand) -> When:
    when = line.date or line.weekday
    assert when is not None
    return when
