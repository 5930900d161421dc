"""The period that a unit is likely to plan next."""

from datetime import date, timedelta

from scheduling.models.periods import following_period, month_length
from scheduling.models.rosters import Roster
from scheduling.models.units import Unit

FOUR_WEEKS = 28


def suggested_period(unit: Unit) -> tuple[date, int]:
    """The period after the last published one; else the unit's own first period; else next month."""
    latest = unit.rosters.filter(state=Roster.State.PUBLISHED).order_by("start").values_list("start", "days")
    if published := latest.last():
        return period_after(unit, *published)
    if unit.default_start and unit.default_days:
        return unit.default_start, unit.default_days
    this_month = unit.hospital.today().replace(day=1)
    return following_period(this_month, month_length(this_month))


def period_after(unit: Unit, start: date, days: int) -> tuple[date, int]:
    """The unit's next period. Four weeks that happen to be February are followed by four weeks."""
    if days == FOUR_WEEKS and _is_in_weeks(unit, start):
        return start + timedelta(days), days
    return following_period(start, days)


def _is_in_weeks(unit: Unit, start: date) -> bool:
    """The roster just before tells, or else the unit's first period."""
    before = unit.rosters.filter(start__lt=start).values_list("start", "days").first()
    if before and before[0] + timedelta(before[1]) == start:
        return before[1] == FOUR_WEEKS
    if unit.default_start is None or unit.default_days != FOUR_WEEKS:
        return False
    if (
        unit.default_start == start
    ):  # A preset in weeks opens the hours accounts with it, and a file does not.
        return unit.accounts_from == start
    return (start - unit.default_start).days % FOUR_WEEKS == 0
