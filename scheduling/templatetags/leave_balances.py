"""Balances and full days, on the pages of the features that cannot import them."""

from typing import Any

from django import template

from scheduling.leave_balances.results import amount_name, number_name
from scheduling.leave_balances.selectors.checks import LeaveCheck, check_leave
from scheduling.leave_balances.selectors.own_leave import own_leave
from scheduling.leave_balances.selectors.policy import units_with_policy, uses_leave_balances
from scheduling.models.requests import Request
from scheduling.models.staff import Staff

register = template.Library()
register.filter("amount", amount_name)
register.filter("number", number_name)
register.filter("uses_leave_balances", uses_leave_balances)


@register.inclusion_tag("leave_balances/own_summary.html")
def own_leave_summary(staff: Staff) -> dict[str, Any]:
    return {"own": own_leave(staff) if uses_leave_balances(staff.unit) else None}


@register.simple_tag
def leave_check(leave: Request | None) -> LeaveCheck | None:
    """None unless an allowance or a limit can apply."""
    if not leave or not leave.rest or not units_with_policy([leave.staff], leave.first_day, leave.last_day):
        return None
    return check_leave(leave)
