"""Sets allowances, adjustments and limits, each with its line in the audit trail."""

import datetime as dt
from collections.abc import Collection, Mapping
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from scheduling.audit.services import log_action
from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.selectors.checks import ExcessError, check_leave
from scheduling.leave_balances.selectors.policy import LeavePolicy, own_figures, units_with_policy
from scheduling.models.leave import Allowance, AwayLimit, LeaveAdjustment, LeaveYearStart, OwnAllowance
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind, Unit
from scheduling.web.locks import lock_unit


@transaction.atomic
def set_year_start(unit: Unit, month: int, day: int, by: User | None) -> None:
    if not LeaveYearStart.objects.filter(unit=unit, month=month, day=day).exists():
        LeaveYearStart.objects.update_or_create(unit=unit, defaults={"month": month, "day": day})
        log_action(unit, "leave_year_set", by, month=month, day=day)


@transaction.atomic
def set_allowance(
    kind: RestKind,
    year: LeaveYear,
    amount: Decimal | None,
    by: User | None,
    *,
    in_days: bool = False,
    carry_cap: Decimal = Decimal(0),
    day_minutes: int | None = None,
) -> Allowance:
    """Sets a full-timer's allowance from that year on, or with None ends it. Earlier years stay as they are.

    The unit's leave year then begins on the day that `year` does.
    """
    set_year_start(kind.unit, year.first.month, year.first.day, by)
    day_minutes = day_minutes or LeavePolicy(kind.unit).usual_day_minutes(kind)
    values = {"amount": amount, "in_days": in_days, "carry_cap": carry_cap, "day_minutes": day_minutes}
    allowance, _is_new = Allowance.objects.update_or_create(kind=kind, from_year=year.number, defaults=values)
    if amount is None:
        log_action(kind.unit, "allowance_ended", by, kind=kind.code, year=str(year))
    else:
        log_action(
            kind.unit,
            "allowance_set",
            by,
            kind=kind.code,
            year=str(year),
            amount=float(amount),
            cap=float(carry_cap),
            in_days=in_days,
        )
    return allowance


@transaction.atomic
def remove_allowance(allowance: Allowance, by: User | None) -> None:
    """Its years take the allowance before it, if there is one."""
    kind = allowance.kind
    allowance.delete()
    year = LeavePolicy(kind.unit).year(allowance.from_year)
    log_action(kind.unit, "allowance_removed", by, kind=kind.code, year=str(year))


@transaction.atomic
def set_own_allowances(
    terms: Allowance, year: LeaveYear, amounts: Mapping[Staff, Decimal | None], by: User | None
) -> list[Staff]:
    """Gives people their own full-time figures from that year on, and returns those whose figure changes.

    With None, a person has the unit's again.
    """
    kind, had = terms.kind, own_figures(terms, year, amounts)
    changed = [person for person, amount in amounts.items() if had.get(person.pk) != amount]
    for person in changed:
        amount = amounts[person]
        values = {"amount": amount, "in_days": terms.in_days}
        OwnAllowance.objects.update_or_create(staff=person, kind=kind, from_year=year.number, defaults=values)
        if amount is None:
            log_action(kind.unit, "own_allowance_ended", by, person, kind=kind.code, year=str(year))
        else:
            log_action(
                kind.unit,
                "own_allowance_set",
                by,
                person,
                kind=kind.code,
                year=str(year),
                amount=float(amount),
                in_days=terms.in_days,
            )
    return changed


@transaction.atomic
def adjust(
    terms: Allowance, date: dt.date, amounts: Mapping[Staff, Decimal], reason: str, by: User | None
) -> None:
    """Adds to people's balances, in the measure of these terms. An amount below 0 takes leave away."""
    for person, amount in amounts.items():
        adjustment = person.leave_adjustments.create(
            kind=terms.kind, date=date, amount=amount, in_days=terms.in_days, reason=reason, created_by=by
        )
        _log_adjustment("leave_adjusted", adjustment, by)


@transaction.atomic
def remove_adjustment(adjustment: LeaveAdjustment, by: User | None) -> None:
    adjustment.delete()
    _log_adjustment("leave_adjustment_removed", adjustment, by)


@transaction.atomic
def save_limit(limit: AwayLimit, kinds: Collection[RestKind], by: User | None) -> None:
    set_year_start(limit.unit, *LeavePolicy(limit.unit).start, by)
    limit.save()
    limit.kinds.set(kinds)
    log_action(
        limit.unit,
        "away_limit_set",
        by,
        group=limit.group.name if limit.group else None,
        least=None if limit.least is None else float(limit.least),
        most=None if limit.most is None else float(limit.most),
        is_percentage=limit.is_percentage,
        kinds=", ".join(kind.code for kind in kinds),
    )


@transaction.atomic
def remove_limit(limit: AwayLimit, by: User | None) -> None:
    limit.delete()
    log_action(limit.unit, "away_limit_removed", by, group=limit.group.name if limit.group else None)


def lock_limits(request: Request) -> bool:
    """Locks each unit whose balances or limits this request meets, and says whether there is one.

    Two approvals then never take the same last place. Call it before locking the person.
    """
    units = units_with_policy([request.staff], request.first_day, request.last_day) if request.rest_id else []
    for unit in units:
        lock_unit(unit.pk)
    return bool(units)


def admit_leave(request: Request, minutes: int | None, accepted: Collection[str], by: User | None) -> None:
    """Refuses leave that is over a balance or a limit, unless `accepted` has the stamp of just that."""
    check, person = check_leave(request, minutes), request.staff
    if check.excesses and check.stamp not in accepted:
        raise ExcessError(person, check)
    code = request.rest.code if request.rest else ""
    if any(each.overdraws for each in check.balances):
        log_action(person.unit, "leave_overdrawn", by, person, request.first_day, kind=code)
    if any(each.full for each in check.limits):
        log_action(person.unit, "leave_overfilled", by, person, request.first_day, kind=code)


def _log_adjustment(action: str, adjustment: LeaveAdjustment, by: User | None) -> None:
    log_action(
        adjustment.staff.unit,
        action,
        by,
        adjustment.staff,
        adjustment.date,
        adjustment.reason,
        kind=adjustment.kind.code,
        amount=float(adjustment.amount),
        in_days=adjustment.in_days,
    )
