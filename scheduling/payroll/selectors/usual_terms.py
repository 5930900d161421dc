"""The overtime thresholds that most units have, for a head nurse to choose from."""

import datetime as dt
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models.units import Unit


class UsualTerms(NamedTuple):
    title: str
    fields: dict[str, str | int]  # of the thresholds' form


def usual_terms(unit: Unit) -> dict[str, UsualTerms]:
    """By key. Cycles begin with the unit's first period, or else with this week."""
    today = unit.hospital.today()
    start = unit.default_start or today - dt.timedelta((today.weekday() - unit.week_start) % 7)
    cycle = {"cycle_start": start.isoformat()}
    weeks = {
        f"week_{hours:g}": UsualTerms(
            _("Past %(hours)g hours a week") % {"hours": hours}, {"week_hours": f"{hours:g}"}
        )
        for hours in sorted({37.5, 40, 45, float(unit.full_time_hours)})
    }
    return weeks | {
        "8_and_80": UsualTerms(
            _("8 a day and 80 a fortnight"), {"day_hours": 8, "cycle_hours": 80, "cycle_days": 14, **cycle}
        ),
        "four_weeks": UsualTerms(_("160 in four weeks"), {"cycle_hours": 160, "cycle_days": 28, **cycle}),
    }
