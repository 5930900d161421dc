"""The hours that fall in each of a unit's pay bands, by the clock."""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping, Sequence

from scheduling.codes.meanings import Meaning, meanings
from scheduling.models.demand import HOLIDAY
from scheduling.models.hours import PayBand
from scheduling.models.units import MINUTES_A_DAY
from solvers.problem import Problem

# A shift can meet a band that began the day before its column, or up to two days after it.
DAYS_BEFORE, DAYS_AFTER = 1, 2


class BandCounter:
    """Counts the cells of one roster.

    The roster has its own holidays. `holidays_around` are those of the days just before and after it.
    """

    def __init__(
        self, problem: Problem, bands: Sequence[PayBand], holidays_around: Collection[dt.date] = ()
    ) -> None:
        self.bands, self._meanings = bands, meanings(problem)
        outside = (date for date in holidays_around if not 0 <= problem.day_of(date) < problem.days)
        self._holidays = {*outside, *(date for date in problem.holidays if date in problem.dates)}
        self._counted: dict[tuple[dt.date, str], list[int]] = {}

    def minutes(self, cells: Mapping[dt.date, str]) -> dict[PayBand, int]:
        """The paid minutes of work that these cells have in each band."""
        for date, code in cells.items() - self._counted.keys():
            parts = list(_work(self._meanings[code]))
            self._counted[date, code] = [
                sum(round(paid * self._share(band, date, clock)) for clock, paid in parts)
                for band in self.bands
            ]
        counted = [self._counted[cell] for cell in cells.items()]
        return {band: sum(cell[index] for cell in counted) for index, band in enumerate(self.bands)}

    def _share(self, band: PayBand, date: dt.date, clock: tuple[int, int] | None) -> float:
        """The share of a shift in that date's column that lies in the band."""
        opens, closes = (moment.hour * 60 + moment.minute for moment in (band.start, band.end))
        if clock is None:
            return float(opens == closes == 0 and self._begins_on(band, date))
        closes += MINUTES_A_DAY * (closes <= opens)
        start, end = clock
        inside = sum(
            max(0, min(end, closes + day * MINUTES_A_DAY) - max(start, opens + day * MINUTES_A_DAY))
            for day in range(-DAYS_BEFORE, end // MINUTES_A_DAY + 1)
            if self._begins_on(band, date + dt.timedelta(day))
        )
        return inside / (end - start)

    def _begins_on(self, band: PayBand, date: dt.date) -> bool:
        return date.weekday() in band.days or (HOLIDAY in band.days and date in self._holidays)


def _work(cell: Meaning) -> Iterator[tuple[tuple[int, int] | None, int]]:
    """The clock times and paid minutes of each part that is work. A handover belongs to the earlier part."""
    reached = 0
    for part in cell.parts:
        if part.shift and part.kind != "standby" and part.minutes:
            clock = part.shift.clock
            if clock:
                clock, reached = (max(clock[0], reached), clock[1]), max(clock[1], reached)
            yield clock, part.minutes
