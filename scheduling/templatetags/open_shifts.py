"""What other features' pages show of open shifts."""

import datetime as dt
from typing import Any
from urllib.parse import urlencode

from django import template

from scheduling.codes.demand_keys import DemandKey
from scheduling.models.open_shifts import OpenShift
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.open_shifts.selectors import own
from scheduling.open_shifts.selectors.offers import (
    Standing,
    awaiting_a_choice,
    on_offer,
    standings,
    with_claims,
)
from scheduling.rosters.grid.groups import outside

register = template.Library()
register.filter("anyone_but", outside)


@register.simple_tag
def offers_on(unit: Unit, date: dt.date) -> list[OpenShift]:
    """That day's offers that have `places_left`, each with the number of claims `waiting`."""
    return list(on_offer(unit, date))


@register.inclusion_tag("open_shifts/link.html")
def offer_link(unit: Unit, date: dt.date, code: str, people: DemandKey) -> dict[str, Any]:
    """Leads to offering that duty to those people, and to the offers that it has."""
    query: dict[str, object] = {"date": date, "code": code}
    if people.group_id:
        query |= {"group": people.group_id, "excluded": int(people.group_excluded)}
    return {"unit": unit, "query": urlencode(query), "offers": on_offer(unit, date).filter(code=code)}


@register.simple_tag
def waiting_claims(unit: Unit) -> list[Standing]:
    return standings(with_claims(awaiting_a_choice(unit)))


@register.simple_tag
def has_open_shifts(staff: Staff) -> bool:
    return staff.unit.is_bank or own.has_open_shifts(staff)
