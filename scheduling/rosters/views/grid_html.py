"""Renders a month's cells as HTML in Python, since a template node for each of 31,000 would take seconds."""

from collections.abc import Collection, Iterable, Sequence
from html import escape

from django.utils.formats import number_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from scheduling.rosters.grid.findings import Finding, most_serious
from scheduling.rosters.grid.month import CoverLine, GridRow, MonthGrid
from solvers.problem import OFF

MOST_SHIFT_TOTALS = 4  # more columns than this would push the month off the screen


class GridHtml:
    """Builds the grid's HTML. Everything that users wrote is escaped here, before it is joined."""

    def __init__(self, month: MonthGrid, shift_totals: bool = True) -> None:
        self.month = month
        self.shift_totals = (
            month.shifts if shift_totals and 1 < len(month.shifts) <= MOST_SHIFT_TOTALS else []
        )
        self._shades = [" weekend" if day.weekend or day.holiday else "" for day in month.days]
        self._plain = {
            code: [self.cell(code, day) for day in range(len(month.days))] for code in month.legend
        }
        self.no_totals = '<td class="total"></td>' * (3 + len(self.shift_totals))

    def cell(self, code: str, day: int, classes: Sequence[str] = (), notes: Sequence[str] = ()) -> str:
        entry = self.month.legend[code]
        names = " ".join((f"tone-{entry.tone.name}{self._shades[day]}", *classes))
        return f'<td class="{names}"{_title(notes)}>{escape(entry.text)}</td>'

    def row(self, row: GridRow, pins: Collection[int], earlier: dict[int, str]) -> str:
        """A person's table row. `earlier` holds what the changed cells were, by day."""
        cells = [self._plain[code][day] for day, code in enumerate(row.codes)]
        for day in {*row.marks, *pins, *earlier}:
            findings = row.marks.get(day, [])
            classes, notes = _classes(findings), _messages(findings)
            if day in pins:
                classes.append("pinned")
            if day in earlier:
                classes.append("changed")
                notes.append(_("Was %s.") % earlier[day])
            cells[day] = self.cell(row.codes[day], day, classes, notes)
        heading = _heading(row.name, _messages(row.notes), _classes(row.notes))
        return f'<tr data-row="{row.position}">{heading}{"".join(cells)}{self.totals(row)}</tr>'

    def totals(self, row: GridRow) -> str:
        totals = row.totals
        hours = f"{totals.hours:.0f}" if totals.hours.is_integer() else number_format(round(totals.hours, 1))
        figures = (totals.shifts, *totals.by_shift[: len(self.shift_totals)], hours, totals.weekends)
        return "".join(f'<td class="total">{figure}</td>' for figure in figures)

    def foot(self) -> SafeString:
        """The rows under the people: bank and agency staff, then the cover of each day."""
        return joined(
            [
                *(self._agency_row(*line) for line in self.month.agency_rows),
                *map(self._cover_row, self.month.cover),
            ]
        )

    def _agency_row(self, name: str, codes: list[str]) -> str:
        cells = "".join(
            "<td></td>" if code == OFF else self._plain[code][day] for day, code in enumerate(codes)
        )
        heading = _heading(name, [_("Bank or agency")])
        return f'<tr class="agency">{heading}{cells}{self.no_totals}</tr>'

    def _cover_row(self, line: CoverLine) -> str:
        swatch = "" if line.is_duty else f'<span class="code tone-{line.tone.name}"></span>'
        cells = "".join(
            self._cover_cell(day, count, line.marks.get(day, [])) for day, count in enumerate(line.counts)
        )
        kind = "duty" if line.is_duty else "cover"
        heading = f'<th scope="row">{swatch}{escape(line.title)}</th>'
        return f'<tr class="{kind}">{heading}{cells}{self.no_totals}</tr>'

    def _cover_cell(self, day: int, count: int, findings: list[Finding]) -> str:
        arrows = "".join(sorted({"↓" if finding.is_gap else "↑" for finding in findings}))
        classes = " ".join(_classes(findings)) + self._shades[day]
        return f'<td class="{classes}"{_title(_messages(findings))}>{count}{arrows}</td>'


def joined(parts: Iterable[str]) -> SafeString:
    """Joins pieces of HTML from GridHtml, which are already escaped."""
    return mark_safe("\n".join(parts))


def _heading(name: str, notes: Sequence[str], classes: Sequence[str] = ()) -> str:
    return f'<th scope="row" class="{" ".join(classes)}"{_title([name, *notes])}>{escape(name)}</th>'


def _classes(findings: Sequence[Finding]) -> list[str]:
    return [most_serious(findings)] if findings else []


def _messages(findings: Sequence[Finding]) -> list[str]:
    return [
        each.message if each.reason is None else f"{each.message} {_('Allowed: %s') % each.reason}"
        for each in findings
    ]


def _title(notes: Sequence[str]) -> str:
    return ' title="{}"'.format(escape("\n".join(notes))) if notes else ""
