"""A finding's line in a list. A page has hundreds, which a template would be slow to draw after each edit."""

from html import escape

from django import template
from django.utils.safestring import mark_safe

from scheduling.rosters.grid.findings import Finding

register = template.Library()


@register.filter
def finding_line(finding: Finding, on_grid: bool) -> str:
    """Its message, which on the grid's page leads to its cell."""
    message = escape(finding.message)
    if on_grid and (cell := finding.cell):
        return mark_safe(
            f'<button type="button" class="link" data-show="{cell[0]},{cell[1]}">{message}</button>'
        )
    return mark_safe(f"<span>{message}</span>")
