"""Balances and full days, on the pages of the features that cannot import them."""

from typing import Any

from django import template

from scheduling.leave_balances.results import amount_name, number_name
from scheduling.leave_balances.selectors.checks import check_if_limited
from scheduling.leave_balances.selectors.own_leave import own_leave
from scheduling.leave_balances.selectors.policy import uses_leave_balances
from scheduling.models.staff import Staff

register = template.Library()
register.filter("amount", amount_name)
register.filter("number", number_name)
register.filter("uses_leave_balances", uses_leave_balances)
register.simple_tag(check_if_limited, name="leave_check")


@register.inclusion_tag("leave_balances/own_summary.html")
def own_leave_summary(staff: Staff) -> dict[str, Any]:
    return {"own": own_leave(staff) if uses_leave_balances(staff.unit) else None}
