"""The regions of a country, and whether their public holidays differ."""

from functools import cache

import holidays
from django.utils import timezone

from scheduling.models.units import Hospital

# The region of a hospital to which none applies, as in most of France. An empty one has not been chosen yet.
NATIONWIDE = "-"


@cache
def region_names(country: str) -> dict[str, str]:
    """Each region's name by its code, in the order of the names."""
    if not country:
        return {}
    calendar = holidays.country_holidays(country)
    names: dict[str, str] = {}
    for alias, code in calendar.subdivisions_aliases.items():
        if not alias.isupper():
            names.setdefault(code, alias)
    return dict(
        sorted(((code, names.get(code, code)) for code in calendar.subdivisions), key=lambda each: each[1])
    )


def region_code(country: str, text: str) -> str | None:
    """The code of the region that has this code or name, in any letter case."""
    calendar = holidays.country_holidays(country)
    codes = {code: code for code in (NATIONWIDE, *calendar.subdivisions)} | dict(
        calendar.subdivisions_aliases
    )
    return next((code for name, code in codes.items() if name.casefold() == text.casefold()), None)


def regions_differ(country: str) -> bool:
    """Whether any region's holidays, this year or next, fall on other days than the nationwide ones."""
    return bool(country) and _regions_differ(country, timezone.localdate().year)


def lacks_region(hospital: Hospital) -> bool:
    return not hospital.region and regions_differ(hospital.country)


@cache
def _regions_differ(country: str, year: int) -> bool:
    def dates(region: str | None) -> set[object]:
        return set(holidays.country_holidays(country, subdiv=region, years=(year, year + 1)))

    nationwide = dates(None)
    return any(dates(region) != nationwide for region in region_names(country))
