"""The columns of totals beside the grid, as formulas that carry the page's figures."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import groupby

import numpy as np
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from scheduling.codes.weekends import weekends_begun
from scheduling.rosters.excel.formulas import Legend
from scheduling.rosters.grid.month import MonthGrid
from scheduling.sheets.writer import Formula
from scheduling.timeline.totals import Totals, code_totals


class TotalColumns:
    """Standby, paid leave and the hours due have columns only in a roster that has them."""

    def __init__(self, month: MonthGrid, legend: Legend, balances: Mapping[int, int] | None) -> None:
        """`balances` are the minutes brought forward, by position, where the unit keeps hours accounts."""
        self.month, self.legend, self.balances = month, legend, balances or {}
        self._adds = code_totals(month.problem)
        self.has_due = balances is not None
        self.has_leave = self.has_due or any(each.leave for each in month.totals)
        self.has_standby = any(shift.kind == "standby" for shift in month.shifts)
        counted = (*month.totals, *(row.totals for row in month.extra_rows if row.totals))
        self.has_tagged = any(each.tagged for each in counted)
        self.headings = [
            _("Shifts"),
            *(shift.code for shift in month.shifts),
            _("Hours"),
            _("Weekends"),
            *[_("Standby hours")] * self.has_standby,
            *[_("Bank and overtime")] * self.has_tagged,
            *[_("Paid leave")] * self.has_leave,
            *[_("Hours due"), _("Over/under"), _("Balance")] * self.has_due,
        ]
        # If everyone worked every day, these would still leave out a weekend that the last roster counted.
        checked = month.own_problem
        self._may_begin = weekends_begun(checked, np.full_like(month.grid, checked.first_duty))

    def row(self, at: int, position: int) -> Iterator[Formula | float | None]:
        """The figures of the person at this position, whose cells are in the sheet's row `at`."""
        totals, last_day = self.month.totals[position], self.month.problem.days
        days = xl_range(at, 1, at, last_day)

        change = self.month.recorded_totals.get(position, Totals())

        def added(figure: Callable[[Totals], int]) -> str:
            """The cells' sum, and then what actuals add to it."""
            cells = self.legend.sum_of_row(days, {code: figure(each) for code, each in self._adds.items()})
            return f"({cells}{figure(change):+d})" if figure(change) else cells

        yield Formula(f"={added(lambda each: each.shifts)}", totals.shifts)
        for shift in self.month.shifts:
            yield Formula(f"={added(partial(_times_on, shift.code))}", totals.by_shift[shift.code])
        yield Formula(f"=ROUND({added(lambda each: each.worked)}/60,2)", _hours(totals.worked))
        if position in self.month.recorded_totals:
            yield totals.weekends  # The cells no longer say which days were worked.
        else:
            yield Formula(f"={'+'.join(self._weekends(at, position)) or 0}", totals.weekends)
        if self.has_standby:
            yield Formula(f"=ROUND({added(lambda each: each.standby)}/60,2)", _hours(totals.standby))
        if self.has_tagged:
            yield _hours(totals.tagged)
        if self.has_leave:
            yield _hours(totals.leave)
        if self.has_due:
            yield _hours(totals.credited - totals.over)
            leave, due = (xl_rowcol_to_cell(at, last_day + len(self.headings) - back) for back in (3, 2))
            # Those two cells are rounded. Rounding again to minutes gives back what they were.
            credited = added(lambda each: each.worked + each.standby - each.tagged + each.elsewhere)
            over = f"{credited}+ROUND({leave}*60,0)-ROUND({due}*60,0)"
            yield Formula(f"=ROUND(({over})/60,2)", _hours(totals.over))
            if (forward := self.balances.get(position)) is None:
                yield None  # Another unit keeps their account.
            else:
                yield Formula(f"=ROUND(({over}{forward:+d})/60,2)", _hours(forward + totals.over))

    def visitor(self, totals: Totals) -> list[float]:
        by_shift = (totals.by_shift[shift.code] for shift in self.month.shifts)
        return [
            totals.shifts,
            *by_shift,
            _hours(totals.worked),
            totals.weekends,
            *[_hours(totals.standby)] * self.has_standby,
            *[_hours(totals.tagged)] * self.has_tagged,
        ]

    def _weekends(self, at: int, position: int) -> Iterator[str]:
        work = {duty.code: 1 for duty in self.month.problem.duties}
        for weekend in self.month.problem.weekends:
            days = [day for day in weekend if day >= 0]
            if self._may_begin[position, days[0]]:
                in_a_row = groupby(enumerate(days), key=lambda pair: pair[1] - pair[0])
                stretches = [[day + 1 for _index, day in stretch] for _gap, stretch in in_a_row]
                cells = (xl_range(at, columns[0], at, columns[-1]) for columns in stretches)
                yield f"MIN(1,{'+'.join(self.legend.sum_of_row(each, work) for each in cells)})"


def _times_on(shift: str, totals: Totals) -> int:
    return totals.by_shift[shift]


def _hours(minutes: float) -> float:
    return round(minutes / 60, 2)
