"""The audit trail's words for self-scheduling."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from scheduling.codes.meanings import day_name
from scheduling.models.periods import period_name


def _window(values: Mapping[str, Any]) -> dict[str, str]:
    start, first, last = (dt.date.fromisoformat(values[name]) for name in ("start", "opens_on", "closes_on"))
    return {"period": period_name(start, values["days"]), "first": day_name(first), "last": day_name(last)}


WORDING = {
    "pick_window_opened": lambda values: (
        _("Opened self-scheduling for %(period)s, from %(first)s to %(last)s.") % _window(values)
    ),
    "pick_window_changed": lambda values: (
        _("Changed self-scheduling for %(period)s, now from %(first)s to %(last)s.") % _window(values)
    ),
    "pick_window_reopened": lambda values: (
        _("Reopened self-scheduling for %(period)s, until %(last)s.") % _window(values)
    ),
    "pick_window_closed": lambda values: _("Closed self-scheduling for %(period)s.") % _window(values),
    "pick_window_deleted": lambda values: (
        _("Deleted self-scheduling for %(period)s, with its picks.") % _window(values)
    ),
    "pick_entered": lambda values: _("Entered a pick of %(code)s.") % values,
    "pick_removed": lambda values: _("Took back a pick of %(code)s.") % values,
}
