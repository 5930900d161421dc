"""The demand table, for the week or for one date."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from scheduling.models.demand import HOLIDAY, DemandSetting
from scheduling.units.selectors.codes import tone_of, tones_by_shift
from scheduling.units.selectors.demand import (
    NO_LIMIT,
    DemandTarget,
    StaffingLevel,
    When,
    demand_table,
    level_on,
    needs_to_show,
)
from scheduling.units.selectors.holidays import holidays_between
from scheduling.web.merging import CHANGED_MEANWHILE
from solvers import limits

WEEK: tuple[When, ...] = (*range(7), HOLIDAY)
FIGURES = (_("minimum"), _("ideal"), _("maximum"))


def when_name(when: When) -> str:
    if isinstance(when, dt.date):
        return date_format(when, "l j F Y")
    return str(_("Holidays") if when == HOLIDAY else WEEKDAYS[when])


class LevelWidget(forms.MultiWidget):
    def __init__(self, place: str) -> None:
        shared = {"inputmode": "numeric", "maxlength": 4, "autocomplete": "off"}
        boxes: dict[str, forms.Widget | type[forms.Widget]] = {
            name: forms.TextInput({**shared, "aria-label": f"{place}, {label}"})
            for name, label in zip(StaffingLevel._fields, FIGURES, strict=True)
        }
        super().__init__(boxes)

    def decompress(self, value: StaffingLevel | None) -> list[int | None]:
        return list(value or StaffingLevel())


class LevelField(forms.MultiValueField):
    """A minimum, an ideal and a maximum, any of which may be empty. If all are empty, the value is None."""

    def __init__(self, place: str, level: StaffingLevel | None) -> None:
        figures = [
            forms.IntegerField(min_value=0, max_value=limits.STAFF, required=False) for _name in FIGURES
        ]
        widget = LevelWidget(place)
        super().__init__(
            figures, label=place, initial=level, widget=widget, required=False, require_all_fields=False
        )

    def compress(self, data_list: list[int | None]) -> StaffingLevel | None:
        level = StaffingLevel(*data_list)
        if not level.in_order:
            raise forms.ValidationError(_("The minimum, the ideal and the maximum must be in that order."))
        return None if level == StaffingLevel() else level


class TableRow(NamedTuple):
    need: DemandTarget
    tone: str
    cells: list[forms.BoundField]


class DemandTableForm(forms.Form):
    """The demand table, with a row for each demand target and a column for each of `whens`.

    The page sends back the figures that it was drawn with. So only what its editor changed is written, and
    she is told where someone else has changed the same cell meanwhile.
    """

    def __init__(
        self, *args: Any, setting: DemandSetting, whens: Sequence[When] = WEEK, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.unit, self.whens = setting.unit, whens
        self.table = demand_table(setting)
        self.needs = needs_to_show(setting.unit, self.table)
        for need in self.needs:
            for when in whens:
                level = self.table.get(need, {}).get(when)
                self.fields[f"{need.key}-{when}"] = LevelField(f"{need}, {when_name(when)}", level)

    def headings(self) -> list[tuple[str, bool]]:
        """Each column's name, and whether it is a day of the weekend."""
        return [(when_name(when), when in self.unit.weekend) for when in self.whens]

    def rows(self) -> list[TableRow]:
        tones = tones_by_shift(self.unit)
        return [
            TableRow(need, tone_of(need.work, tones), [self[f"{need.key}-{when}"] for when in self.whens])
            for need in self.needs
        ]

    def seen(self) -> str:
        """The figures that the page was drawn with, for its hidden `seen` field."""
        return urlencode({name: figures for name, figures in self._seen.items() if figures})

    def clean(self) -> dict[str, Any]:
        for name, level in list(self.cleaned_data.items()):
            stored = self[name].initial
            if not self._is_edited(name):
                del self.cleaned_data[name]
            elif stored != level and _figures(stored) != self._seen.get(name, ""):
                self._seen[name] = _figures(stored)
                self.add_error(name, CHANGED_MEANWHILE % {"value": stored or _("empty")})
        return self.cleaned_data

    def changes(self) -> dict[DemandTarget, dict[When, StaffingLevel | None]]:
        return {
            row.need: {
                when: self.cleaned_data[cell.name]
                for when, cell in zip(self.whens, row.cells, strict=True)
                if cell.name in self.cleaned_data
            }
            for row in self.rows()
        }

    @cached_property
    def _seen(self) -> dict[str, str]:
        if "seen" in self.data:
            return dict(parse_qsl(self.data["seen"]))
        return {cell.name: _figures(cell.initial) for cell in self}

    def _is_edited(self, name: str) -> bool:
        posted = not self.fields[name].widget.value_omitted_from_data(self.data, self.files, name)
        return posted and _figures(self.cleaned_data[name]) != self._seen.get(name, "")


def _figures(level: StaffingLevel | None) -> str:
    return ".".join("" if figure is None else str(figure) for figure in level or ())


class DemandDateForm(DemandTableForm):
    """One date's figures. They start as the usual ones, and only those that differ are kept."""

    def __init__(self, *args: Any, setting: DemandSetting, date: dt.date, **kwargs: Any) -> None:
        super().__init__(*args, setting=setting, whens=[date], **kwargs)
        is_holiday = bool(holidays_between(self.unit, date, date))
        self.usual: dict[DemandTarget, StaffingLevel | None] = {}
        for need in self.needs:
            levels = dict(self.table.get(need, {}))
            own = levels.pop(date, None)
            self.usual[need] = level_on(levels, date, is_holiday)
            self.initial[f"{need.key}-{date}"] = own or self.usual[need]

    def changes(self) -> dict[DemandTarget, dict[When, StaffingLevel | None]]:
        return {
            need: {
                when: None if level == self.usual[need] else level or NO_LIMIT
                for when, level in cells.items()
            }
            for need, cells in super().changes().items()
        }
