"""A hospital's region on the pages."""

from django import template

from scheduling.models.units import Hospital
from scheduling.units.selectors.regions import lacks_region, region_names

register = template.Library()
register.filter(lacks_region)


@register.filter
def region_name(hospital: Hospital) -> str:
    return region_names(hospital.country).get(hospital.region, "")
