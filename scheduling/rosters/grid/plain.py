"""A roster for those who may see its shifts, and not what was asked for or why a rule was broken."""

from dataclasses import fields

from django.utils.functional import cached_property

from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import MonthGrid


class PlainMonth(MonthGrid):
    """Has the same cells, totals and cover. Its only findings are the gaps, without their reasons."""

    @classmethod
    def of(cls, month: MonthGrid) -> "PlainMonth":
        return cls(
            **{each.name: getattr(month, each.name) for each in fields(month) if each.name != "allowances"}
        )

    @cached_property
    def findings(self) -> list[Finding]:
        return [finding for finding in super().findings if finding.is_gap]
