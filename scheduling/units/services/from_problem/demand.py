"""Turns a problem's cover rules into a demand setting."""

import datetime as dt
from collections import Counter, defaultdict
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models.demand import HOLIDAY, DemandSetting
from scheduling.units.selectors.demand import NO_LIMIT, DemandTarget, StaffingLevel, When
from scheduling.units.services.demand import set_demand
from scheduling.units.services.from_problem.rows import StoredRows
from solvers import limits
from solvers.problem import Problem
from solvers.rules import Cover, Rule

Levels = dict[tuple[DemandTarget, int], StaffingLevel]  # by need and day of the period


class SimpleCover(NamedTuple):
    """A cover rule that names one duty or shift, and everyone or one group."""

    place: int
    rule: Cover
    need: DemandTarget
    days: tuple[int, ...]


def store_demand(rows: StoredRows) -> set[int]:
    """Stores the demand setting, and returns the indexes of the problem's rules that it replaces."""
    lines = [line for place, rule in enumerate(rows.problem.rules) if (line := _line(rows, place, rule))]
    levels: Levels = defaultdict(StaffingLevel)
    hard = [line for line in lines if line.rule.hard and _take(levels, line, _bounds(line.rule))]
    short_weight, wanted = _commonest_weight([x for x in lines if x.rule.weight and x.rule.max is None])
    short = [line for line in wanted if _take(levels, line, {"ideal": line.rule.min})]
    over_weight, over = _commonest_weight([x for x in lines if x.rule.weight and not x.rule.min])
    setting = DemandSetting(unit=rows.unit, name=_("From the file"))
    if short:
        setting.short_weight = short_weight
    if short and _take_ceilings(levels, over):
        setting.over_weight = over_weight
    else:
        over = []
    setting.save()
    taken = hard + short + over
    on_holidays = {line.need for line in taken if "holiday" in (line.rule.days or ())}
    needs = dict.fromkeys(line.need for line in taken)
    set_demand(setting, {need: _weekly(rows.problem, levels, need, need in on_holidays) for need in needs})
    return {line.place for line in taken}


def _line(rows: StoredRows, place: int, rule: Rule) -> SimpleCover | None:
    if not isinstance(rule, Cover) or rule.waived or max(rule.min, rule.max or 0) > limits.STAFF:
        return None
    work, days = rows.work(rows.problem.cells(rule.of)), rows.problem.day_list(rule.days)
    if work is None or not days:
        return None
    if rule.staff is None:
        return SimpleCover(place, rule, DemandTarget(work), days)
    if len(rule.staff) == 1 and rule.staff[0] not in rows.staff:
        return SimpleCover(place, rule, DemandTarget(work, rows.groups[rule.staff[0]]), days)
    return None


def _bounds(rule: Cover) -> dict[str, int]:
    if rule.max is None:
        return {"minimum": rule.min}
    return {"minimum": rule.min, "maximum": rule.max} if rule.min else {"maximum": rule.max}


def _take(levels: Levels, line: SimpleCover, figures: dict[str, int]) -> bool:
    """Writes the figures on all of the rule's days, or on none if one is already set or out of order."""
    old = [levels[line.need, day] for day in line.days]
    new = [level._replace(**figures) for level in old]
    if any(getattr(level, name) is not None for level in old for name in figures):
        return False
    if not all(level.in_order for level in new):
        return False
    if any(level.ideal and level.ideal == level.minimum for level in new):
        return False  # A run would not weigh an ideal that only repeats the minimum, and the file does.
    levels.update({(line.need, day): level for day, level in zip(line.days, new, strict=True)})
    return True


def _commonest_weight(lines: list[SimpleCover]) -> tuple[Decimal, list[SimpleCover]]:
    """The commonest weight and the rules that have it.

    A setting has only one weight for each side of the ideal.
    """
    if not lines:
        return Decimal(0), []
    weight = Counter(line.rule.weight for line in lines).most_common(1)[0][0]
    return Decimal(f"{weight:.3f}"), [line for line in lines if line.rule.weight == weight]


def _take_ceilings(levels: Levels, lines: list[SimpleCover]) -> bool:
    """Stores the weighted maximums, and returns whether they fit: each must repeat one ideal exactly."""
    ceilings = Counter(((line.need, day), line.rule.max) for line in lines for day in line.days)
    ideals: Counter[tuple[tuple[DemandTarget, int], int | None]] = Counter(
        (cell, level.ideal) for cell, level in levels.items() if level.ideal is not None
    )
    unpaired = ceilings - ideals
    fits = all(
        most == 0 and n == 1 and levels[cell] == StaffingLevel() for (cell, most), n in unpaired.items()
    )
    repeats_maximum = any(levels[cell].maximum == ideal for cell, ideal in ideals)
    if ideals - ceilings or not fits or repeats_maximum:
        return False
    levels.update({cell: StaffingLevel(ideal=0) for cell, _most in unpaired})
    return True


def _weekly(
    problem: Problem, levels: Levels, need: DemandTarget, on_holidays: bool
) -> dict[When, StaffingLevel]:
    """Each weekday's usual level, which later months use too, and single dates for the exceptions."""
    dates: dict[int, dict[dt.date, StaffingLevel]] = defaultdict(dict)
    for day, date in enumerate(problem.dates):
        kind = HOLIDAY if on_holidays and date in problem.holidays else date.weekday()
        dates[kind][date] = levels[need, day]
    table: dict[When, StaffingLevel] = {}
    for kind, by_date in dates.items():
        counts = Counter(by_date.values())
        usual = max(counts, key=lambda level: (counts[level], level == StaffingLevel()))
        if usual != StaffingLevel() or kind == HOLIDAY:
            table[kind] = NO_LIMIT if usual == StaffingLevel() else usual
        table |= {
            date: NO_LIMIT if level == StaffingLevel() else level
            for date, level in by_date.items()
            if level != usual
        }
    return table
