"""Rules about weekends. Each unit chooses which days make its weekend."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduling.catalogue.entries.hours import PRO_RATA, pro_rata
from scheduling.catalogue.entries.sequences import starting_on_weekdays
from scheduling.catalogue.entry import Entry, between, range_fault
from scheduling.catalogue.facts import UnitFacts
from scheduling.catalogue.settings import Input, number, setting
from scheduling.catalogue.vocabulary import ANY, REST, WORK, Vocabulary
from solvers.problem import WEEKDAYS
from solvers.rules import Request, Rule, Weekends, Words


def weekend_of(unit: UnitFacts) -> list[int]:
    """The weekend's weekday numbers in calendar order. Days after Sunday are numbered on from 7."""
    chosen = [WEEKDAYS.index(name) for name in unit.problem.weekend]
    orders = (sorted(opening + (day - opening) % 7 for day in chosen) for opening in sorted(chosen))
    return min(orders, key=lambda days: days[-1] - days[0], default=[])


@dataclass(frozen=True)
class WeekendCount(Entry):
    kind = "weekend_count"
    heading = _("Number of weekends worked")
    help = _("A weekend is worked if any of its days is.")
    usual_weight = 25
    least: int | None = number(None, _("At least"), 0, 53, optional=True)
    most: int | None = number(3, _("At most"), 0, 53, optional=True)
    pro_rata: bool = setting(True, Input.FLAG, PRO_RATA)

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        whole = (self.least or 0, self.most)
        for (least, most), staff in unit.people_grouped_by(
            lambda one: pro_rata(unit, one, *whole) if self.pro_rata else whole
        ):
            yield Weekends(min=least, max=most, staff=staff)

    def label(self, words: Vocabulary) -> str:
        count = self.most or self.least or 0
        title = ngettext("{range} weekend in a roster", "{range} weekends in a roster", count)
        return title.format(range=between(self.least, self.most))

    def fault(self) -> str:
        return range_fault(self.least, self.most)


@dataclass(frozen=True)
class WholeWeekends(Entry):
    kind = "whole_weekends"
    heading = _("Whole weekends")
    help = _("A weekend is worked whole or is wholly free. One that leave cuts does not count.")
    usual_weight = 10

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        free = unit.all_but((WORK,), unit.absences)
        for day, following in pairwise(weekend_of(unit)):
            gap = [(ANY,)] * (following - day - 1)
            yield from starting_on_weekdays(unit, ((WORK,), *gap, free), [day % 7])
            yield from starting_on_weekdays(unit, (free, *gap, (WORK,)), [day % 7])


@dataclass(frozen=True)
class AlternateWeekends(Entry):
    kind = "alternate_weekends"
    heading = _("Never two weekends running")
    help = _("Whoever works a weekend has the next one free.")
    usual_weight = 15

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        """Matches the last day worked of one weekend and the first of the next, so each pair counts once."""
        days = weekend_of(unit)
        resting = {*days, *(day + 7 for day in days)}
        for last in days:
            for first in days:
                gap: list[Words] = [(REST if day in resting else ANY,) for day in range(last + 1, first + 7)]
                yield from starting_on_weekdays(unit, ((WORK,), *gap, (WORK,)), [last % 7])


@dataclass(frozen=True)
class WeekendRota(Entry):
    kind = "weekend_rota"
    heading = _("Fixed weekends: one in two, one in three")
    help = _("Weekend work falls only on set weekends, which can be known a year ahead.")
    title = _("Works only one set weekend in {every}")
    every: int = number(2, _("One weekend in"), 2, 8)
    worked: str = setting("", Input.DATE, _("A day of one weekend that is worked"))

    def rules(self, unit: UnitFacts) -> Iterator[Rule]:
        weekend, problem = weekend_of(unit), unit.problem
        if not weekend:
            return

        def week_of(date: dt.date) -> int:
            """Numbers the weeks so that each ends with the weekend.

            A weekday belongs to the weekend after it.
            """
            return (date.toordinal() - 2 - weekend[-1]) // 7

        worked = week_of(dt.date.fromisoformat(self.worked))
        free = [
            day
            for day in problem.day_list(problem.weekend)
            if (week_of(problem.dates[day]) - worked) % self.every
        ]
        if free:
            yield Request(avoid=(WORK,), days=unit.dates(free))
