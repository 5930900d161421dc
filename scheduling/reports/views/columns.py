"""The columns in which the page and Excel list the report's figures, by unit and over time."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.reports import figures as keys
from scheduling.reports.figures import AIM_DAYS, Figures, shifts_of

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

PERCENT, HOURS, NUMBER = "percent", "hours", "number"
GOOD, WARN, BAD = "good", "warn", "bad"
# Fill rates that are marked, to draw the eye. They are no standard, and the page says so.
LOW_FILL, VERY_LOW_FILL = 95, 90

Value = Callable[[Figures], float | None]


class Column(NamedTuple):
    key: str
    heading: StrOrPromise
    kind: str
    value: Value  # of HOURS, in minutes
    tone: Callable[[float], str] | None = None
    is_on_page: bool = True  # Excel has all.

    def number(self, figures: Figures) -> float | None:
        """As it is shown. Where nothing is published, a unit has no figure, which is not the same as 0."""
        value = self.value(figures)
        if value is None or not (value or figures.sums[keys.PUBLISHED] or self.key == keys.PUBLISHED):
            return None
        return hours(value) if self.kind == HOURS else round(value, 1)


def hours(minutes: float) -> float:
    return round(minutes / 60, 2) or 0


def rounded(share: float | None) -> float | None:
    return None if share is None else round(share, 1)


def fill_tone(rate: float | None) -> str:
    shown = rounded(rate)
    return "" if shown is None or shown >= LOW_FILL else BAD if shown < VERY_LOW_FILL else WARN


def lead_tone(days: float) -> str:
    return GOOD if days >= AIM_DAYS else BAD if days < 0 else WARN


def _sum(key: str) -> Value:
    return lambda figures: figures.sums[key]


def _fill(key: str, heading: StrOrPromise, is_night: bool | None) -> Column:
    return Column(key, heading, PERCENT, lambda figures: figures.fill(is_night).rate, fill_tone)


def _share(key: str, heading: StrOrPromise) -> Column:
    return Column(key, heading, PERCENT, lambda figures: figures.share_away(key))


def _total(key: str, heading: StrOrPromise, kind: str = HOURS) -> Column:
    return Column(key, heading, kind, _sum(key))


def _in_excel(key: str, heading: StrOrPromise, value: Value, kind: str = HOURS) -> Column:
    return Column(key, heading, kind, value, is_on_page=False)


def _shifts(key: str, heading: StrOrPromise) -> Column:
    return _in_excel(shifts_of(key), heading, _sum(shifts_of(key)), NUMBER)


SUMS = (
    _total(keys.PUBLISHED, _("Days published"), NUMBER),
    _fill("fill", _("Fill rate %"), None),
    _fill("day_fill", _("Day fill %"), False),
    _fill("night_fill", _("Night fill %"), True),
    _in_excel("planned", _("Hours planned"), lambda figures: figures.fill().planned),
    _in_excel("worked", _("Hours worked"), lambda figures: figures.fill().worked),
    _total(shifts_of(keys.UNFILLED), _("Unfilled shifts"), NUMBER),
    _total(keys.BELOW_MINIMUM, _("Below the minimum"), NUMBER)._replace(tone=lambda n: BAD if n else ""),
    _total(keys.UNFILLED, _("Unfilled hours"))._replace(is_on_page=False),
    _shifts(keys.BANK, _("Bank shifts")),
    _total(keys.BANK, _("Bank hours")),
    _shifts(keys.AGENCY, _("Agency shifts")),
    _total(keys.AGENCY, _("Agency hours")),
    _shifts(keys.OVERTIME, _("Overtime shifts")),
    _total(keys.OVERTIME, _("Overtime hours")),
    _in_excel("due", _("Contracted hours"), lambda figures: figures.due),
    _in_excel("leave_hours", _("Leave hours"), lambda figures: figures.away(keys.LEAVE)),
    _in_excel("sickness_hours", _("Sickness hours"), lambda figures: figures.away(keys.SICKNESS)),
    _in_excel("study_hours", _("Study hours"), lambda figures: figures.away(keys.STUDY)),
    _share(keys.LEAVE, _("Leave %")),
    _share(keys.SICKNESS, _("Sickness %")),
    _share(keys.STUDY, _("Study %")),
    _in_excel("away", _("Unavailability %"), Figures.share_away, PERCENT),
)
NET = Column("net", _("Net hours"), HOURS, lambda figures: figures.net)
LEAD = Column("lead", _("Lead time, days"), NUMBER, lambda figures: figures.lead, lead_tone)
OVER_TIME = (*SUMS, NET, LEAD)
BY_UNIT = (
    *SUMS,
    NET._replace(is_on_page=False),
    Column("in_hand", _("Hours in hand"), HOURS, lambda figures: figures.in_hand),
    Column("owed", _("Hours owed"), HOURS, lambda figures: figures.owed),
    LEAD,
)
COLUMNS = {column.key: column for column in (*OVER_TIME, *BY_UNIT)}
