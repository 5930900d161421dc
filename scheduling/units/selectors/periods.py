"""The period that a unit is likely to plan next."""

from datetime import date

from scheduling.models.periods import following_period, month_length
from scheduling.models.rosters import Roster
from scheduling.models.units import Unit


def suggested_period(unit: Unit) -> tuple[date, int]:
    """The period after the last published one; else the unit's own first period; else next month."""
    latest = unit.rosters.filter(state=Roster.State.PUBLISHED).order_by("start").values_list("start", "days")
    if published := latest.last():
        return following_period(*published)
    if unit.default_start and unit.default_days:
        return unit.default_start, unit.default_days
    this_month = unit.hospital.today().replace(day=1)
    return following_period(this_month, month_length(this_month))
