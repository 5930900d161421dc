"""The demand table, and what is added to it."""

import datetime as dt
from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.db.models import F
from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from scheduling.forms.inputs import DayField, LineField, PlainDecimalField, offer, refuse_twin
from scheduling.models.demand import HOLIDAY, DemandSetting
from scheduling.models.units import Shift, Unit
from scheduling.selectors.codes import kinds_of_work, tone_of, tones_by_shift
from scheduling.selectors.demand import NO_LIMIT, Level, Need, When, demand_table, level_on, needs_to_show
from scheduling.selectors.holidays import holidays_between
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
            for name, label in zip(Level._fields, FIGURES, strict=True)
        }
        super().__init__(boxes)

    def decompress(self, value: Level | None) -> list[int | None]:
        return list(value or Level())


class LevelField(forms.MultiValueField):
    """A minimum, an ideal and a maximum, any of which may be empty. All empty is None."""

    def __init__(self, place: str, level: Level | None) -> None:
        figures = [
            forms.IntegerField(min_value=0, max_value=limits.STAFF, required=False) for _name in FIGURES
        ]
        widget = LevelWidget(place)
        super().__init__(
            figures, label=place, initial=level, widget=widget, required=False, require_all_fields=False
        )

    def compress(self, data_list: list[int | None]) -> Level | None:
        level = Level(*data_list)
        if not level.in_order:
            raise forms.ValidationError(_("The minimum, the ideal and the maximum must be in that order."))
        return None if level == Level() else level


class TableRow(NamedTuple):
    need: Need
    tone: str
    cells: list[forms.BoundField]


class DemandTableForm(forms.Form):
    """A row for each need and a column for each of `whens`."""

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

    def changes(self) -> dict[Need, dict[When, Level | None]]:
        """The cells that were posted. A row that someone added since the page was drawn is left alone."""
        return {
            row.need: {
                when: self.cleaned_data[cell.name]
                for when, cell in zip(self.whens, row.cells, strict=True)
                if not cell.field.widget.value_omitted_from_data(self.data, self.files, cell.html_name)
            }
            for row in self.rows()
        }


class DemandDateForm(DemandTableForm):
    """One date's figures. They start as the usual ones, and only those that differ are kept."""

    def __init__(self, *args: Any, setting: DemandSetting, date: dt.date, **kwargs: Any) -> None:
        super().__init__(*args, setting=setting, whens=[date], **kwargs)
        is_holiday = bool(holidays_between(self.unit, date, date))
        self.usual: dict[Need, Level | None] = {}
        for need in self.needs:
            levels = dict(self.table.get(need, {}))
            own = levels.pop(date, None)
            self.usual[need] = level_on(levels, date, is_holiday)
            self.initial[f"{need.key}-{date}"] = own or self.usual[need]

    def changes(self) -> dict[Need, dict[When, Level | None]]:
        return {
            need: {
                when: None if level == self.usual[need] else level or NO_LIMIT
                for when, level in cells.items()
            }
            for need, cells in super().changes().items()
        }


class SettingForm(forms.ModelForm):
    copy_of = forms.ModelChoiceField(
        DemandSetting.objects.none(),
        label=_("Start with the figures of"),
        required=False,
        empty_label=_("None"),
    )
    field_order = ("name", "copy_of")

    class Meta:
        model = DemandSetting
        fields = ("name", "short_weight", "over_weight")
        field_classes = {
            "name": LineField,
            "short_weight": PlainDecimalField,
            "over_weight": PlainDecimalField,
        }
        labels = {"short_weight": _("Weight below the ideal"), "over_weight": _("Weight above the ideal")}
        help_texts = {
            "name": _("Such as Usual, Summer or Flu season."),
            "short_weight": _("The penalty for each person too few, on each day."),
            "over_weight": _("The penalty for each person too many. With 0, spare hands are welcome."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others = self.instance.unit.demand_settings
        offer(self, "copy_of", others.none() if self.instance.pk else others.all(), or_drop=True)
        if self.instance.pk is None:
            usual = others.values("short_weight", "over_weight", copy_of=F("pk")).first()
            self.initial.update(usual or {"name": _("Usual")})

    def clean_name(self) -> str:
        return refuse_twin(self.cleaned_data["name"], self.instance, self.instance.unit.demand_settings.all())


class NeedForm(forms.Form):
    """A new row: "a senior on every night", "three on days, not counting trainees"."""

    work = forms.ChoiceField(label=_("On"))
    counted = forms.ChoiceField(label=_("Counting"))
    minimum = forms.IntegerField(label=_("At least"), min_value=0, max_value=limits.STAFF, initial=1)

    def __init__(self, *args: Any, unit: Unit, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        works = kinds_of_work(unit)
        self.works = {Need(work).key: [work] for work in works}
        self.works["every"] = [work for work in works if isinstance(work, Shift)]
        self.fields["work"].choices = [  # type: ignore[attr-defined]
            ("every", _("Every shift")),
            *((Need(work).key, work.full_name) for work in works),
        ]
        groups = list(unit.groups.all())
        self.people = {f"only-{group.pk}": (group, False) for group in groups}
        self.people |= {f"but-{group.pk}": (group, True) for group in groups}
        self.fields["counted"].choices = [  # type: ignore[attr-defined]
            *((key, Need.counting(*people)) for key, people in self.people.items()),
            ("everyone", _("everyone")),
        ]

    def changes(self) -> dict[Need, dict[When, Level]]:
        data = self.cleaned_data
        people = self.people.get(data["counted"], (None, False))
        week: dict[When, Level] = dict.fromkeys(range(7), Level(minimum=data["minimum"]))
        return {Need(work, *people): week for work in self.works[data["work"]]}


class DateForm(forms.Form):
    date = DayField(label=_("Date"))
