"""A finding's line in a list. A page has hundreds, which a template would be slow to draw after each edit."""

from django import template
from django.utils.html import format_html

from scheduling.rosters.grid.findings import Finding

register = template.Library()


@register.filter
def finding_line(finding: Finding, on_grid: bool) -> str:
    """Its message, which on the grid's page leads to its cell."""
    if on_grid and finding.cell:
        button = '<button type="button" class="link" data-show="{},{}">{}</button>'
        return format_html(button, *finding.cell, finding.message)
    return format_html("<span>{}</span>", finding.message)
