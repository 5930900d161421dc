"""The month that an administrator downloads, and the dates of a report."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models.periods import month_length
from scheduling.models.units import Hospital
from scheduling.planning.forms.period import PeriodForm
from scheduling.reports.selectors.report import DAY, MONTH, WEEK
from scheduling.web.fields import DayField

MOST_DAYS, MOST_SINGLE_DAYS = 731, 92
# Unless another is chosen, the trend is by the day up to the first length, and by the week up to the second.
USUALLY_DAYS, USUALLY_WEEKS = 14, 126

Dates = tuple[dt.date, dt.date]


class DownloadMonthForm(forms.Form):
    month = PeriodForm.base_fields["month"]


class ReportForm(forms.Form):
    """Given no dates, it has this month."""

    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day"), help_text=_("At most two years in all."))
    by = forms.ChoiceField(
        label=_("Trend"),
        required=False,
        choices=(
            ("", _("To suit the dates")),
            (DAY, _("By day")),
            (WEEK, _("By week")),
            (MONTH, _("By month")),
        ),
    )

    def __init__(self, data: Mapping[str, Any], today: dt.date) -> None:
        self.today, given = today, {name: data.get(name, "") for name in self.base_fields}
        if not (given["first"] or given["last"]):
            given["first"], given["last"] = map(str, _months(today, 1))
        super().__init__(given)
        for name in ("first", "last"):
            self.fields[name].error_messages |= {
                "invalid": _("Write a real date, such as 2027-03-31."),
                "required": _("Give both the first and the last day."),
            }

    @property
    def quick_choices(self) -> dict[str, Dates]:
        return {
            gettext("Last month"): _months(self.today.replace(day=1) - dt.timedelta(1), 1),
            gettext("This month"): _months(self.today, 1),
            gettext("Last 12 months"): _months(self.today, 12),
        }

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "first" not in data or "last" not in data:
            return data
        days = (data["last"] - data["first"]).days + 1
        if days < 1:
            self.add_error("last", _("The last day cannot come before the first."))
        elif days > MOST_DAYS:
            text = _("A report can be at most %(most)d days long, and these are %(days)d.")
            self.add_error("last", text % {"most": MOST_DAYS, "days": days})
        elif data.get("by") == DAY and days > MOST_SINGLE_DAYS:
            self.add_error("by", _("A trend by day can be at most %d days long.") % MOST_SINGLE_DAYS)
        elif not data.get("by"):
            data["by"] = DAY if days <= USUALLY_DAYS else WEEK if days <= USUALLY_WEEKS else MONTH
        return data


class HospitalReportForm(ReportForm):
    hospital = forms.ModelChoiceField(
        Hospital.objects.all(), label=_("Hospital"), required=False, empty_label=_("All hospitals")
    )
    field_order = ("hospital",)


def _months(day: dt.date, count: int) -> Dates:
    """As many whole months, of which the last has that day."""
    year, month = divmod(day.year * 12 + day.month - count, 12)
    return dt.date(year, month + 1, 1), day.replace(day=month_length(day))
