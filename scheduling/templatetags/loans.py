"""Template tags for the loan notices and badges that several of a unit's pages show."""

from collections import defaultdict
from typing import Any, NamedTuple

from django import template

from scheduling.access import managed_units
from scheduling.models.allocation import Loan
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.loans import Mismatch, current_loans, published_mismatches

register = template.Library()


class StaffLoans(NamedTuple):
    mismatches: list[Mismatch]
    by_person: dict[Staff, list[Loan]]
    borrowed: list[Staff]


@register.inclusion_tag("pools/mismatches.html", takes_context=True)
def loan_notices(context: template.Context, about: Unit | list[Mismatch]) -> dict[str, Any]:
    """A notice for each published roster that does not agree with a unit's loans, or for these mismatches."""
    by_roster: defaultdict[Roster, list[Mismatch]] = defaultdict(list)
    for mismatch in published_mismatches([about.pk]) if isinstance(about, Unit) else about:
        by_roster[mismatch.roster].append(mismatch)
    managed = set(managed_units(context["request"].user)) if by_roster else set()
    return {
        "rosters": [(roster, found, roster.unit in managed) for roster, found in by_roster.items()],
        "csrf_token": context.get("csrf_token"),
    }


@register.simple_tag
def staff_loans(unit: Unit) -> StaffLoans:
    mismatches = published_mismatches([unit.pk])
    by_person: dict[Staff, list[Loan]] = {}
    unmended = (each.loan for each in mismatches if isinstance(each.loan, Loan))
    for loan in dict.fromkeys((*unmended, *current_loans(unit))):
        by_person.setdefault(loan.staff, []).append(loan)
    people = dict.fromkeys((*by_person, *(each.staff for each in mismatches)))
    return StaffLoans(mismatches, by_person, [person for person in people if person.unit_id != unit.pk])


@register.inclusion_tag("pools/loan_badges.html")
def loan_badges(person: Staff, unit: Unit, loans: StaffLoans) -> dict[str, Any]:
    own = [each for each in loans.mismatches if each.staff == person]
    return {
        "is_borrowed": person.unit_id != unit.pk,
        "loans": loans.by_person.get(person, []),
        "is_missing": any(each.is_missing for each in own),
        "is_still_rostered": any(not each.is_missing for each in own),
    }
