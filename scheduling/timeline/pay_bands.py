"""The hours that fall in each of a unit's pay bands, by the clock."""

import datetime as dt
from collections.abc import Collection, Sequence

from scheduling.models.demand import HOLIDAY
from scheduling.models.hours import PayBand
from scheduling.models.units import MINUTES_A_DAY
from scheduling.timeline.pieces import Clock, Piece
from solvers.problem import Problem

# Work can begin on the day before its column, in a band of the day before that, and end two days after it.
DAYS_BEFORE, DAYS_AFTER = 2, 2


class BandCounter:
    """Counts the work on the days of one roster, or on days that have none.

    A roster has its own holidays. `holidays` are the unit's, for the days outside it.
    """

    def __init__(
        self, problem: Problem | None, bands: Sequence[PayBand], holidays: Collection[dt.date] = ()
    ) -> None:
        self.bands, self._holidays = bands, set(holidays)
        if problem:
            self._holidays -= set(problem.dates)
            self._holidays |= set(problem.holidays) & set(problem.dates)
        self._counted: dict[tuple[dt.date, Clock | None, int], list[int]] = {}

    def minutes(self, piece: Piece) -> list[int]:
        """The paid minutes that a shift or call-out has in each band."""
        key = date, clock, paid = piece.date, piece.clock, piece.minutes if piece.is_work else 0
        if key not in self._counted:
            self._counted[key] = [
                paid and round(paid * self._share(band, date, clock)) for band in self.bands
            ]
        return self._counted[key]

    def _share(self, band: PayBand, date: dt.date, clock: Clock | None) -> float:
        """The share of a shift in that date's column that lies in the band."""
        opens, closes = (moment.hour * 60 + moment.minute for moment in (band.start, band.end))
        if clock is None:
            return float(opens == closes == 0 and self._begins_on(band, date))
        closes += MINUTES_A_DAY * (closes <= opens)
        start, end = clock
        inside = sum(
            max(0, min(end, closes + day * MINUTES_A_DAY) - max(start, opens + day * MINUTES_A_DAY))
            for day in range(start // MINUTES_A_DAY - 1, end // MINUTES_A_DAY + 1)
            if self._begins_on(band, date + dt.timedelta(day))
        )
        return inside / (end - start)

    def _begins_on(self, band: PayBand, date: dt.date) -> bool:
        return date.weekday() in band.days or (HOLIDAY in band.days and date in self._holidays)
