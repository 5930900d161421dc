"""The leave year, group and kind that a page's address chooses."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db.models import Model
from django.http import HttpRequest

from scheduling.leave_balances.forms import YEARS_EITHER_WAY
from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.selectors.policy import LeavePolicy

Row = TypeVar("Row", bound=Model)


def chosen_year(request: HttpRequest, policy: LeavePolicy, *, with_allowance: bool = False) -> LeaveYear:
    """By default this one or, `with_allowance`, the first that has any if they all begin later."""
    this = policy.this_year.number
    years = {str(number): number for number in range(this - YEARS_EITHER_WAY, this + YEARS_EITHER_WAY + 1)}
    earliest = min((row.from_year for row in policy.allowances), default=this) if with_allowance else this
    return policy.year(years.get(request.GET.get("year", ""), max(this, earliest)))


def year_context(policy: LeavePolicy, year: LeaveYear) -> dict[str, Any]:
    near = (policy.year(year.number + step) for step in (-1, 1))
    before, after = (
        each if abs(each.number - policy.this_year.number) <= YEARS_EITHER_WAY else None for each in near
    )
    return {"year": year, "year_before": before, "year_after": after}


def chosen_row(request: HttpRequest, name: str, rows: Iterable[Row]) -> Row | None:
    return next((row for row in rows if str(row.pk) == request.GET.get(name)), None)
