"""Renders rows of many small cells in Python, since template loops would take most of the page's time."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from scheduling.reports.selectors.fairness import FairnessColumn
from scheduling.units.selectors.day_grids import PaintedCell, PaintedDay

register = template.Library()


@register.filter
def painted_cells(cells: Iterable[tuple[PaintedDay, PaintedCell]]) -> SafeString:
    return mark_safe("".join(_painted(day, cell) for day, cell in cells))


@register.filter
def balance_cells(columns: Iterable[FairnessColumn]) -> SafeString:
    return mark_safe("".join(map(_balance, columns)))


def _painted(day: PaintedDay, cell: PaintedCell) -> str:
    look = escape(cell.look) + (" weekend" if day.weekend else "") + (" ends-week" if day.ends_week else "")
    title = f' title="{escape(cell.meaning)}"' if cell.meaning else ""
    return f'<td class="{look}"{title}>{escape(cell.code)}</td>'


def _balance(column: FairnessColumn) -> str:
    side = "ahead" if column.balance > 0 else "behind"
    return (
        f'<td class="month"><svg role="img"><title>{column.balance:z.1f}</title>'
        f'<line x2="100%" y1="50%" y2="50%"/><rect class="{side}" x="20%" width="60%" '
        f'y="{column.top:g}%" height="{column.height:g}%"/></svg></td>'
    )
