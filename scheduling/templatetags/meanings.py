"""A roster's codes in words."""

import datetime as dt

from django import template

from scheduling.codes.meanings import Meaning

register = template.Library()


@register.filter
def on_day(cell: Meaning, day: dt.date) -> str:
    return cell.on(day)
