"""What the user may do in a unit, so that a page offers nothing that would be refused."""

from django import template
from django.http import HttpRequest

from scheduling.access import rights_in
from scheduling.models.units import Unit

register = template.Library()


@register.filter
def may_change(request: HttpRequest, unit: Unit) -> bool:
    return rights_in(request, unit).may_change


@register.filter
def may_approve(request: HttpRequest, unit: Unit) -> bool:
    return rights_in(request, unit).may_approve
